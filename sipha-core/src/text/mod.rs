//! Text as a parse reads it, and edits to it.

pub(crate) mod batch;
mod diff;
pub(crate) mod edit;
pub(crate) mod escape;
