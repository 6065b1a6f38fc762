//! Which alternative to take, by the next few tokens.

use std::collections::BTreeMap;

use sipha_core::driver::Ask;
use sipha_core::language::Gaps;
use sipha_core::{Kind, TokenSet};

use super::{AlternativeId, DecisionId};

/// The prediction of every decision of a grammar.
pub struct Predictions(pub(super) Vec<Prediction>);

impl std::ops::Index<DecisionId> for Predictions {
    type Output = Prediction;

    fn index(&self, id: DecisionId) -> &Prediction {
        &self.0[id.0 as usize]
    }
}

/// How to decide, given the tokens looked at so far. At a decision itself it is always a `Look`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prediction {
    /// Looking further would not help.
    Decided(Leaf),
    /// By the next token.
    Look {
        /// The sets do not overlap.
        cases: Vec<(TokenSet, Prediction)>,
        /// For any other token. After the first token, that is an error in the text, and the
        /// committed alternatives are those that fit so far, for the backend to pick one.
        otherwise: Leaf,
        /// What to do if an asked token could stand there.
        asking: Option<Box<Asking>>,
    },
    /// By the gap before the token that the `Look` around it has seen. A gap that it lacks is treated as a
    /// token that the `Look` lacks.
    Gap(Vec<(Gaps, Prediction)>),
}

/// How a prediction treats a place at which an asked token could stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Asking {
    /// It asks, and goes by the winner.
    Ask(Ask),
    /// It leaves that to the alternatives: if the token is contested, these are to be tried.
    Defer(Leaf),
}

/// What some tokens lead to, after some gaps.
pub(super) type Case = (TokenSet, Gaps, Prediction);

/// The cases of a `Look`, in which those of `all` that depend on the gap test it.
pub(super) fn by_token(all: Vec<Case>) -> Vec<(TokenSet, Prediction)> {
    let (plain, by_gap): (Vec<Case>, Vec<Case>) = all.into_iter().partition(|it| it.1 == Gaps::ALL);
    let mut cases: Vec<_> = plain.into_iter().map(|(tokens, _, then)| (tokens, then)).collect();
    let mut indices: BTreeMap<Kind, Vec<usize>> = BTreeMap::new();
    for (index, (tokens, ..)) in by_gap.iter().enumerate() {
        tokens.iter().for_each(|token| indices.entry(token).or_default().push(index));
    }
    let mut groups: BTreeMap<Vec<usize>, TokenSet> = BTreeMap::new();
    indices.into_iter().for_each(|(token, own)| groups.entry(own).or_default().insert(token));
    for (indices, tokens) in groups {
        let mut ways: Vec<(Gaps, Prediction)> = Vec::new();
        for (_, gaps, then) in indices.into_iter().map(|index| &by_gap[index]) {
            match ways.iter_mut().find(|(_, it)| it == then) {
                Some((same, _)) => *same = *same | *gaps,
                None => ways.push((*gaps, then.clone())),
            }
        }
        let whatever_the_gap = ways.pop_if(|(gaps, _)| *gaps == Gaps::ALL);
        cases.push((tokens, whatever_the_gap.map_or(Prediction::Gap(ways), |(_, then)| then)));
    }
    cases
}

/// The alternatives to try, in order. A predictive backend has one at most in each list.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaf {
    /// While no choice is pending. If these fail, the text is wrong whatever the others would do.
    pub committed: Vec<AlternativeId>,
    /// While one is: a failure then has to be the one that ordered choice gives.
    pub speculative: Vec<AlternativeId>,
}

impl Leaf {
    pub(super) fn only(alternative: Option<AlternativeId>) -> Self {
        let alternatives: Vec<AlternativeId> = alternative.into_iter().collect();
        Self { committed: alternatives.clone(), speculative: alternatives }
    }

    /// `viable` can match the tokens seen, with what follows them; `finished` can succeed on fewer.
    pub(super) fn ordered(viable: &[AlternativeId], finished: &[AlternativeId]) -> Self {
        let mut speculative = [viable, finished].concat();
        speculative.sort_unstable();
        speculative.dedup();
        let matters = |it: &AlternativeId| viable.last().is_none_or(|last| it <= last);
        Self { committed: speculative.iter().copied().filter(matters).collect(), speculative }
    }
}

impl Prediction {
    /// The choice of `alternative`, whatever follows.
    pub(super) fn only(alternative: AlternativeId) -> Self {
        Self::Decided(Leaf::only(Some(alternative)))
    }

    /// The most alternatives that it ever tries in turn: while no choice is pending, and while one
    /// is.
    pub fn most_tried(&self) -> (usize, usize) {
        self.most_tried_at(0)
    }

    fn most_tried_at(&self, ahead: usize) -> (usize, usize) {
        let (cases, leaf, asking) = match self {
            Self::Decided(leaf) => return (leaf.committed.len(), leaf.speculative.len()),
            Self::Gap(ways) => return most(ways.iter().map(|(_, it)| it.most_tried_at(ahead))),
            Self::Look { cases, otherwise, asking } => (cases, otherwise, asking),
        };
        let own = (if ahead == 0 { leaf.committed.len() } else { 1 }, leaf.speculative.len());
        let inner = cases.iter().map(|(_, it)| it.most_tried_at(ahead + 1));
        let deferred = match asking.as_deref() {
            Some(Asking::Defer(leaf)) => (leaf.committed.len(), leaf.speculative.len()),
            Some(Asking::Ask(_)) | None => (0, 0),
        };
        most(inner.chain([own, deferred]))
    }

    /// Whether it can lead to `alternative` while no choice is pending.
    pub fn can_take(&self, alternative: AlternativeId) -> bool {
        match self {
            Self::Decided(leaf) | Self::Look { otherwise: leaf, .. } => {
                leaf.committed.contains(&alternative)
            }
            Self::Gap(ways) => ways.iter().any(|(_, then)| then.can_take(alternative)),
        }
    }
}

fn most(counts: impl Iterator<Item = (usize, usize)>) -> (usize, usize) {
    counts.fold((0, 0), |most, it| (most.0.max(it.0), most.1.max(it.1)))
}
