//! Grammars as data: the model, the notation, analysis and lexer tables.
//!
//! The [`notation`] and the [`builder`] make a [`model`], which is merged with those of its [`bases`].
//! [`resolve()`] turns that into lexer tables and the [`ir`], which [`analysis`] reads.
//! The [`view`] shows both to outside backends.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable.

pub mod analysis;
pub mod bases;
pub mod builder;
pub mod diagnostic;
mod flatten;
mod grammar;
mod guard;
pub mod ir;
mod lexer;
pub mod limits;
pub mod model;
pub mod notation;
mod resolve;
mod salvage;
pub mod spelling;
mod standalone;
pub mod suggestion;
pub mod view;

pub use bases::Base;
pub use diagnostic::{GrammarCode, GrammarDiagnostic, GrammarError};
pub use grammar::{Grammar, placed, refused, sources};
pub use model::{Backend, UnknownBackend};
pub use resolve::{Resolved, resolve};
pub use standalone::standalone;
