//! The lossless tree: how it is stored and read.

pub(crate) mod cell;
pub(crate) mod changes;
pub(crate) mod chunks;
pub(crate) mod cursor;
pub(crate) mod element;
mod equality;
pub(crate) mod findings;
pub(crate) mod green;
pub(crate) mod handle;
mod heap;
pub(crate) mod lines;
pub(crate) mod node;
pub(crate) mod place;
pub(crate) mod print;
pub(crate) mod rope;
#[cfg(feature = "serde")]
pub(crate) mod serialize;
pub(crate) mod stored;
pub(crate) mod summary;
pub(crate) mod surroundings;
pub(crate) mod token;
pub(crate) mod unit;
pub(crate) mod walk;
