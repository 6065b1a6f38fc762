//! The analysis of rules whose left recursion is kept, for backends that need no rewriting.

use sipha_core::{Language, TokenSet};

use super::network::Network;
use super::{FirstSets, entries, sound_sets, vocabulary};
use crate::ir::Rule;
use crate::{GrammarDiagnostic, Resolved};

/// Sound rules as their author wrote them, with their first and follow sets.
pub(crate) struct AsWritten {
    pub language: Language,
    pub rules: Vec<Rule>,
    pub sets: FirstSets,
    /// By rule.
    pub follow: Vec<TokenSet>,
}

impl AsWritten {
    /// Adds what is wrong with the rules to `faults`. Gives nothing if they are not sound.
    pub fn new(resolved: Resolved, faults: &mut Vec<GrammarDiagnostic>) -> Option<Self> {
        let Resolved { mut language, rules } = resolved;
        let sets = sound_sets(&rules, &language, faults)?;
        vocabulary::derive(&rules, &sets, &mut language);
        let follow = Network::new(&rules, &entries(&rules), &sets).follow;
        let follow = follow.into_iter().map(|facts| facts.first).collect();
        Some(Self { language: language.into_language(), rules, sets, follow })
    }
}
