//! The lossless tree: how it is stored, built and read.

pub(crate) mod builder;
pub(crate) mod cell;
pub(crate) mod changes;
pub(crate) mod chunks;
pub(crate) mod cursor;
pub(crate) mod element;
mod equality;
pub(crate) mod green;
pub(crate) mod handle;
mod heap;
pub(crate) mod lines;
pub(crate) mod node;
pub(crate) mod pack;
pub(crate) mod place;
mod print;
pub(crate) mod rope;
pub(crate) mod summary;
pub(crate) mod token;
pub(crate) mod unit;
pub(crate) mod walk;
