//! Grammars as data: the model, the notation, analysis and lexer tables.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable.

pub mod ir;
pub mod model;
