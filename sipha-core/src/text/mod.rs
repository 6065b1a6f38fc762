//! Text as a parse reads it, and edits to it.

pub(crate) mod batch;
pub(crate) mod edit;
