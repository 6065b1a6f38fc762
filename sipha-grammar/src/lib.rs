//! Grammars as data: the model, the notation, analysis and lexer tables.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable.

pub mod analysis;
pub mod builder;
mod diagnostic;
pub mod ir;
mod lexer;
pub mod limits;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod notation;
mod resolve;
mod salvage;
#[doc(hidden)]
pub mod suggestion;

pub use diagnostic::{GrammarCode, GrammarDiagnostic, GrammarError, Severity};
pub use model::{Backend, Grammar, UnknownBackend};
pub use resolve::{Resolved, resolve};
