//! The places where a parser has to choose, and what one token says of each.

use std::collections::BTreeMap;

use sipha_core::driver::Ask;
use sipha_core::language::Gaps;
use sipha_core::{Kind, TextRange, TokenSet};

use super::network::StateId;
use super::{Analysis, Facts};
use crate::ir::{Expr, Form, Guard, RuleId};

/// A place in a grammar with more than one way on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DecisionId(pub(super) u32);

/// One way on from a decision. Of two, the lesser is written first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlternativeId(u32);

impl AlternativeId {
    /// Its index among the alternatives of its decision.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Decision {
    pub rule: RuleId,
    pub range: TextRange,
    pub alternatives: Vec<Alternative>,
    /// Where every alternative has done its part.
    pub join: StateId,
    pub manner: Manner,
}

/// How a decision treats its last alternative.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// As any other.
    Even,
    /// As the way out of a `?`, a `*` or the loop over operators, taken only if no other fits.
    Greedy,
}

pub(super) struct Alternative {
    pub start: StateId,
    pub range: TextRange,
    /// Of the alternative alone, without what follows it.
    pub facts: Facts,
    /// Whether a test stands in it, or guards its empty match.
    pub is_guarded: bool,
    /// Whether it is one token or one test, and so cannot fail where that fits.
    pub is_small: bool,
}

impl Alternative {
    pub fn new(start: StateId, expr: &Expr, facts: Facts) -> Self {
        let is_test =
            |form: &Form| matches!(form, Form::Test(_) | Form::Ahead(_) | Form::NotAhead(_));
        let is_guarded = expr.has(is_test) || facts.is_nullable && *facts.passes() != Guard::ALWAYS;
        let is_small = expr.is_one_token() || matches!(expr.form, Form::Test(_));
        Self { start, range: expr.range, facts, is_guarded, is_small }
    }

    /// The way out of a loop.
    pub fn leaving(start: StateId, range: TextRange) -> Self {
        Self { start, range, facts: Facts::empty(), is_guarded: false, is_small: false }
    }
}

/// What the next token, and the gap before it, leave of a decision.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Opening {
    /// The alternatives with which the token can come next, in them or after them.
    pub viable: Vec<AlternativeId>,
    /// Those that can match nothing before it.
    pub nullable: Vec<AlternativeId>,
    pub gaps: Gaps,
}

impl Decision {
    pub fn numbered(&self) -> impl Iterator<Item = (AlternativeId, &Alternative)> {
        (0..).map(AlternativeId).zip(&self.alternatives)
    }

    pub fn is_greedy(&self) -> bool {
        self.manner == Manner::Greedy
    }

    /// The alternative that leaves, if the decision is greedy.
    pub fn exit(&self) -> Option<AlternativeId> {
        self.is_greedy().then(|| AlternativeId(self.alternatives.len() as u32 - 1))
    }

    pub fn range_of(&self, alternative: AlternativeId) -> TextRange {
        self.alternatives[alternative.index()].range
    }

    /// The alternatives that can match nothing, whatever comes next.
    pub fn nullable(&self) -> Vec<AlternativeId> {
        let nullable = self.numbered().filter(|(_, it)| *it.facts.passes() == Guard::ALWAYS);
        nullable.map(|(id, _)| id).collect()
    }

    /// Whether a test has a say at the start of some alternative.
    pub fn is_tested(&self) -> bool {
        self.alternatives.iter().any(|it| it.facts.conditions.is_some())
    }

    /// The tokens with which some alternative starts, grouped by what they leave. Any other token counts
    /// too if it leaves several alternatives, or if a test lets it through.
    pub fn openings(&self, analysis: &Analysis) -> BTreeMap<Opening, TokenSet> {
        let Analysis { network, sets, .. } = analysis;
        let mut by_token: BTreeMap<Kind, Vec<(AlternativeId, Gaps)>> = BTreeMap::new();
        let mut starters = TokenSet::new();
        for (id, alternative) in self.numbered() {
            starters.union_with(&alternative.facts.first);
            let rest =
                network.facts(alternative.start).clone().then(&network.follow[self.rule.index()]);
            for token in rest.first.iter() {
                by_token.entry(token).or_default().push((id, rest.starts(token)));
            }
        }
        let empty = self.numbered().filter(|(_, it)| it.facts.is_nullable);
        let empty: Vec<(AlternativeId, &Guard)> =
            empty.map(|(id, it)| (id, it.facts.passes())).collect();
        let usual = self.nullable();
        if usual.len() < empty.len() {
            sets.all.iter().for_each(|token| _ = by_token.entry(token).or_default());
        }

        let mut groups: BTreeMap<Opening, TokenSet> = BTreeMap::new();
        for (token, viable) in by_token {
            if !starters.contains(token) && viable.len() < 2 && usual.len() == empty.len() {
                continue;
            }
            let passing: Vec<_> = empty.iter().map(|&(id, guard)| (id, guard.at(token))).collect();
            let classes = Gaps::classes(viable.iter().chain(&passing).map(|&(_, gaps)| gaps));
            let openings: Vec<Opening> = (classes.into_iter())
                .map(|gaps| Opening {
                    viable: after(gaps, &viable),
                    nullable: after(gaps, &passing),
                    gaps,
                })
                .collect();
            let is_telling = |it: &Opening| it.viable.len() > 1 || it.nullable != usual;
            if starters.contains(token) || openings.iter().any(is_telling) {
                openings.into_iter().for_each(|it| groups.entry(it).or_default().insert(token));
            }
        }
        groups
    }

    /// The asked tokens that some alternative can start with. The way out of a loop asks for nothing.
    pub fn ask(&self, Analysis { network, sets, .. }: &Analysis) -> Option<Ask> {
        let mut live = TokenSet::new();
        for alternative in self.alternatives.iter().filter(|_| !sets.asked.is_empty()) {
            let facts = if self.is_greedy() {
                &alternative.facts
            } else {
                network.facts(alternative.start)
            };
            let asked = sets.asked.iter().filter(|&kind| facts.first.contains(kind));
            asked.chain(facts.tested()).for_each(|kind| live.insert(kind));
        }
        Ask::for_all(live)
    }
}

/// The alternatives of `all` that one of `gaps` lets through.
pub(super) fn after(gaps: Gaps, all: &[(AlternativeId, Gaps)]) -> Vec<AlternativeId> {
    all.iter().filter(|(_, own)| own.meets(gaps)).map(|&(id, _)| id).collect()
}
