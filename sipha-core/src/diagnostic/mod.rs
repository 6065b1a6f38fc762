//! What went wrong in a text: as a tree stores it, and as a person reads it.

pub(crate) mod fault;
