//! Finding what an edit has left standing in the old tree.
//!
//! The rule: a unit is reused only if everything that its parse read is the same. Its
//! [`Record`](crate::tree::stored::Record) says what that was. A session rules out units by the text
//! that they read; the driver checks the rest, where the parser stands.

pub(crate) mod budget;
pub(crate) mod cache;
pub(crate) mod candidate;
pub(crate) mod cursor;
pub(crate) mod environment;
pub(crate) mod layer;
pub(crate) mod options;
pub(crate) mod region;
pub(crate) mod session;
pub(crate) mod stats;
pub(crate) mod token_damage;
pub(crate) mod version;
