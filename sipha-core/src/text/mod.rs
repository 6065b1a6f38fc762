//! Text as a parse reads it, and edits to it.

pub(crate) mod batch;
mod diff;
pub(crate) mod edit;
pub(crate) mod escape;
pub(crate) mod input;
pub(crate) mod source;
