//! From names to numbers: turns the model into a language and rules that analysis can read.

use sipha_core::language::LanguageTables;

use crate::{Grammar, GrammarDiagnostic, ir};

/// A grammar with its names resolved and its lexer built.
#[derive(Clone, Debug)]
pub struct Resolved {
    /// Its kinds, labels and lexer.
    pub language: LanguageTables,
    /// Its rules.
    pub rules: ir::Rules,
}

/// Resolves `grammar`, and adds all of its faults to `diagnostics`.
pub fn resolve(_grammar: &Grammar, _diagnostics: &mut Vec<GrammarDiagnostic>) -> Option<Resolved> {
    unimplemented!("name resolution is not written yet")
}
