//! From names to numbers: turns the model into a language and rules that analysis can read.
//!
//! The passes run in order over one [`Scope`]: tokens and then nodes get their kinds, every mention
//! is checked where it is written, and only then are rules lowered, once for each instance.

mod declare;
mod flags;
mod instances;
mod lexicon;
mod lower;
mod mentions;
mod operators;
mod roles;
mod scope;
mod settings;

use hashbrown::HashSet;
use sipha_core::Kind;
use sipha_core::language::{Class, LanguageTables};

use crate::model::Declarations;
use crate::{GrammarDiagnostic, ir};
use scope::Scope;

/// A grammar with its names resolved and its lexer built.
#[derive(Clone, Debug)]
pub struct Resolved {
    /// Its kinds, labels and lexer.
    pub language: LanguageTables,
    /// Its rules, by [`ir::RuleId`].
    pub rules: Vec<ir::Rule>,
}

impl Resolved {
    /// How many kinds are numbered before the grammar's nodes: its tokens, and [`Kind::ERROR`].
    pub fn token_count(&self) -> usize {
        let last = self.language.kinds.iter().rposition(|kind| kind.class != Class::Node);
        last.unwrap_or(0).max(Kind::ERROR.index()) + 1
    }
}

/// Resolves a grammar, and adds all of its faults to `faults`.
///
/// There is a result even after errors, so that analysis can find more: what could not be resolved
/// is a token of the error kind. There is none if the grammar has no rule, or its rules are over a
/// limit.
pub fn resolve(
    declarations: &Declarations,
    faults: &mut Vec<GrammarDiagnostic>,
) -> Option<Resolved> {
    let mut scope = Scope::new(declarations);
    let rules = run_passes(&mut scope);

    // The instances of one rule all find its faults.
    let mut seen = HashSet::new();
    faults.extend(scope.faults.iter().filter(|&found| seen.insert(found)).cloned());
    Some(Resolved { rules: rules?, language: scope.language })
}

fn run_passes(scope: &mut Scope<'_>) -> Option<Vec<ir::Rule>> {
    settings::read(scope);
    let tokens = declare::tokens(scope)?;
    declare::rules(scope)?;
    mentions::check(scope);
    lexicon::build(scope, tokens);
    let flags = flags::Flags::new(scope);
    let mut rules = lower::rules(scope, &flags)?;
    operators::label(scope, &mut rules);
    roles::resolve(scope);
    Some(rules)
}
