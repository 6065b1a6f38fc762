//! A random grammar, with texts and an edit script, for each seed.
//!
//! A new part of the notation needs its model and its meaning in `reference`, a [`Family`] whose
//! grammars have it, and a line in whichever of the four files here must use it.

mod edits;
mod lexicons;
mod rules;
mod texts;

use std::fmt;
use std::ops::Range;

use fastrand::Rng;
use sipha::incremental::TextEdit;

use crate::reference::{Expr, Grammar};

/// Set `SIPHA_SEEDS=FROM..TO` for a longer run.
pub fn seeds() -> Range<u64> {
    let range = std::env::var("SIPHA_SEEDS").unwrap_or_else(|_| "0..1000".to_owned());
    let (from, to) = range.split_once("..").expect("a range");
    from.parse().unwrap()..to.parse().unwrap()
}

/// Which parts of the notation a grammar uses, beside rules and operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Family {
    has_modes: bool,
    has_layout: bool,
    /// Tests, flags, the options of tokens, and the like.
    has_context: bool,
}

impl Family {
    /// Seeds take the families in turn. A grammar with `layout` has longer texts, so there are fewer.
    pub fn of(seed: u64) -> Self {
        Self {
            has_modes: [1, 4, 5, 7].contains(&(seed % 8)),
            has_layout: [2, 5].contains(&(seed % 8)),
            has_context: seed / 8 % 2 == 1,
        }
    }
}

/// All that a seed stands for.
pub struct Case {
    pub seed: u64,
    pub family: Family,
    /// It always loads, but a backend may refuse it.
    pub model: Grammar,
    /// Texts that are the grammar's or nearly so.
    pub texts: Vec<String>,
    /// The longest of the texts, at which `script` starts.
    pub edited: String,
    pub script: Vec<Vec<TextEdit>>,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let family = Family::of(seed);
        let lexicon = lexicons::lexicon(family, rng);
        let model = Grammar { lexicon, rules: rules::rules(family, rng), k: rng.usize(1..4) };
        let texts: Vec<String> = (0..8).map(|_| texts::text(&model, rng)).collect();
        let edited = texts.iter().max_by_key(|it| it.len()).unwrap().clone();
        let script = edits::script(&model.lexicon, &edited, rng);
        Self { seed, family, model, texts, edited, script }
    }

    pub fn grammar(&self) -> sipha::Grammar {
        let grammar = match self.as_base_and_heir().filter(|_| self.family.has_context) {
            Some((base, heir)) => sipha::Grammar::parse_with(&heir, |_| Ok(base.clone())),
            None => sipha::Grammar::parse(&self.model.to_string()),
        };
        grammar.unwrap_or_else(|error| panic!("{error}: {self}"))
    }

    /// The grammar without the first alternative of some rule, and one that extends that to put it back.
    fn as_base_and_heir(&self) -> Option<(String, String)> {
        let mut base = self.model.clone();
        let (name, first) = base.rules.iter_mut().find_map(|rule| match &mut rule.body {
            Expr::Choice(parts) if rule.operators.is_empty() => {
                Some((rule.name.clone(), parts.remove(0)))
            }
            _ => None,
        })?;
        let first = base.print(&first);
        Some((
            base.to_string(),
            format!("grammar heir extends 'base'; override {name} = {first} | @base;"),
        ))
    }
}

/// The seed and the grammar, for the message of a failure.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}\n{}", self.seed, self.model)
    }
}
