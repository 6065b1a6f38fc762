//! The `ll`, `pratt` and `peg` backends, and the choice between them.
//!
//! Each has a folder with its algorithm: how it compiles a decision and a rule with operators, and
//! any instructions and state of its own.
//!
//! - `ll` decides by tables over up to k tokens, and has one rule for each level of operators;
//! - `pratt` decides as `ll` does, and has one loop for all levels, steered by a binding power;
//! - `peg` tries alternatives in order, with choice points and a memo.
//!
//! What they share is generic over them: `program` has the instructions, `compile` makes a program,
//! `machine` runs one, and `recovery` goes on after an error. `parser` picks a backend, and
//! `inspect` watches one at work.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable.

mod compile;
pub mod inspect;
mod ll;
mod machine;
mod parser;
mod peg;
mod pratt;
mod program;
mod recovery;

pub use ll::LlParser;
pub use parser::check::{Report, check};
pub use parser::{Compilation, Parser, Warnings, compilation, embedding};
pub use peg::PegParser;
pub use pratt::PrattParser;
