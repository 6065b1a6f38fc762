//! The lossless tree: how it is stored, built and read.

pub(crate) mod cell;
pub(crate) mod green;
pub(crate) mod rope;
pub(crate) mod unit;
