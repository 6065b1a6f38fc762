//! What a unit stores besides its elements: its errors, and the record of its parse.
//!
//! This is plain data. The lexer and the driver write it, and diagnostics and reuse give it meaning.

mod expected;
mod fault;
mod lexing;
mod record;

pub use self::expected::Expectation;
pub(crate) use self::expected::{Expected, Failure};
pub(crate) use self::fault::{Fault, LexicalError, Problem};
pub(crate) use self::lexing::{
    Block, Indentation, Link, NextToken, SavedState, Scope, Supplied, Trivia,
};
pub(crate) use self::record::{Caller, Key, Rare, Record};
pub use self::record::{RuleNumber, Site};
