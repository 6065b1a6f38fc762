//! The checks that sipha's own parsers pass, for your grammar or your backend.
//!
//! [`Sentences`] makes texts from a grammar, and [`fuzz`] puts one through every check and shrinks a
//! failure. [`check_edits`] checks a script that you choose:
//!
//! ```
//! # use sipha::{Grammar, Parser};
//! use sipha::testing::{check_edits, random_edits};
//!
//! let grammar = Grammar::parse("grammar list; token N = /[0-9]+/; List = '[' (N (',' N)*)? ']';")?;
//! let mut parser = Parser::new(&grammar)?;
//! let (entry, text) = (parser.entry(), "[1,22,333]");
//! check_edits(&mut parser, entry, text, &random_edits(text, 7, 50))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod edit_check;
mod edit_scripts;
pub(crate) mod fuzzing;
mod history;
pub(crate) mod sentences;
mod shrinking;

pub use edit_check::{Mismatch, check_edits, check_edits_with};
pub use edit_scripts::random_edits;
pub use fuzzing::{Finding, fuzz};
pub use sentences::{NoSentence, Sentences};
