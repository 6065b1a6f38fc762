//! Ordered choice: the alternatives that the next two tokens leave to be tried.

use std::collections::BTreeMap;

use sipha_core::TokenSet;
use sipha_core::language::Gaps;

use super::decision::{Decision, Opening, after};
use super::explorer::{Exhausted, Explorer, Step, alternatives_of};
use super::prediction::{Case, by_token};
use super::{AlternativeId, Analysis, Asking, Facts, Leaf, Prediction, Predictions};
use crate::ir::Guard;
use crate::limits;

pub(super) fn predictions(analysis: &Analysis) -> Predictions {
    let mut explorer = Explorer::new(analysis, limits::LOOKAHEAD_STEPS);
    let predict = |decision: &Decision| {
        let mut cases = Vec::new();
        for (mut opening, tokens) in decision.openings(analysis) {
            if decision.is_tested() {
                stop_at_sure_alternative(decision, &mut opening);
            }
            let leaf = Leaf::ordered(&opening.viable, &opening.nullable);
            let is_open =
                leaf.committed.len() > 1 && !(decision.is_tested() && opening.viable.is_empty());
            match is_open.then(|| refine(&mut explorer, analysis, decision, &tokens, &opening)) {
                Some(Ok(refined)) => cases.extend(refined),
                // Looking further only saves time, so it can be done without.
                None | Some(Err(Exhausted)) => {
                    cases.push((tokens, opening.gaps, Prediction::Decided(leaf)))
                }
            }
        }
        Prediction::Look {
            cases: by_token(cases),
            otherwise: Leaf::ordered(&[], &decision.nullable()),
            asking: decision.ask(analysis).map(Asking::Ask).map(Box::new),
        }
    };
    Predictions(analysis.network.decisions.iter().map(predict).collect())
}

/// Drops the alternatives after one that is sure to succeed, as `@newline` is in `@newline | &'}'`.
fn stop_at_sure_alternative(decision: &Decision, Opening { viable, nullable, .. }: &mut Opening) {
    let is_sure = |it: &&AlternativeId| decision.alternatives[it.index()].is_small;
    if let Some(&sure) = viable.iter().chain(nullable.iter()).filter(is_sure).min() {
        [viable, nullable].into_iter().for_each(|list| list.retain(|&it| it <= sure));
    }
}

/// The cases of ordered choice for `tokens`, each by a second token where that rules something out.
fn refine(
    explorer: &mut Explorer<'_>,
    analysis: &Analysis,
    decision: &Decision,
    tokens: &TokenSet,
    opening: &Opening,
) -> Result<Vec<Case>, Exhausted> {
    let mut refined = Vec::new();
    for Step { tokens, gaps, mut threads } in
        explorer.first_steps(decision, tokens, opening.gaps)?
    {
        threads.retain(|it| opening.viable.contains(&it.alternative));
        let unrefined = Leaf::ordered(&alternatives_of(&threads), &opening.nullable);
        let finished = explorer.finished(decision, &threads)?;
        let second = SecondToken {
            viable: (threads.chunk_by(|a, b| a.alternative == b.alternative))
                .map(|own| (own[0].alternative, explorer.next_tokens(own)))
                .collect(),
            finished: (finished.iter().map(|it| (it.alternative, explorer.guard(it.guard))))
                .chain(opening.nullable.iter().map(|&it| (it, &ALWAYS)))
                .collect(),
        };
        refined.push((tokens, gaps, second.prediction(unrefined, &analysis.sets.asked)));
    }
    Ok(refined)
}

static ALWAYS: Guard = Guard::ALWAYS;

/// What the alternatives that one token has left make of the next.
struct SecondToken<'g> {
    /// Each with what can come next, in it or after it.
    viable: Vec<(AlternativeId, Facts)>,
    /// Those that can succeed without it, each with what it has to be for that.
    finished: Vec<(AlternativeId, &'g Guard)>,
}

impl SecondToken<'_> {
    /// `unrefined` is what the first token has left.
    fn prediction(&self, unrefined: Leaf, asked: &TokenSet) -> Prediction {
        let leaves = self.leaves();
        if leaves.keys().all(|(leaf, _)| leaf.committed == unrefined.committed) {
            return Prediction::Decided(unrefined);
        }
        let cases = leaves
            .into_iter()
            .map(|((leaf, gaps), tokens)| (tokens, gaps, Prediction::Decided(leaf)));
        let finished: Vec<AlternativeId> = self.finished.iter().map(|&(id, _)| id).collect();
        let asks = |(_, next): &(_, Facts)| {
            asked.iter().any(|it| next.first.contains(it)) || next.tested().next().is_some()
        };
        Prediction::Look {
            cases: by_token(cases.collect()),
            otherwise: Leaf {
                committed: unrefined.committed.clone(),
                ..Leaf::ordered(&[], &finished)
            },
            asking: self.viable.iter().any(asks).then(|| Box::new(Asking::Defer(unrefined))),
        }
    }

    /// The tokens that fit some alternative, by what they leave after which gaps.
    fn leaves(&self) -> BTreeMap<(Leaf, Gaps), TokenSet> {
        let mut tokens = TokenSet::new();
        self.viable.iter().for_each(|(_, next)| _ = tokens.union_with(&next.first));
        // Tokens that every alternative treats alike have the same leaves.
        let mut alike: BTreeMap<Vec<Gaps>, TokenSet> = BTreeMap::new();
        let mut treatment = Vec::new();
        for token in tokens.iter() {
            treatment.clear();
            treatment.extend(self.viable.iter().map(|(_, next)| next.starts(token)));
            treatment.extend(self.finished.iter().map(|(_, guard)| guard.at(token)));
            match alike.get_mut(&treatment) {
                Some(tokens) => tokens.insert(token),
                None => _ = alike.insert(treatment.clone(), [token].into_iter().collect()),
            }
        }

        let ids = self.viable.iter().map(|it| it.0).chain(self.finished.iter().map(|it| it.0));
        let mut leaves: BTreeMap<(Leaf, Gaps), TokenSet> = BTreeMap::new();
        for (treatment, tokens) in alike {
            let all: Vec<(AlternativeId, Gaps)> = ids.clone().zip(treatment).collect();
            let (viable, finished) = all.split_at(self.viable.len());
            for gaps in Gaps::classes(all.iter().map(|&(_, gaps)| gaps)) {
                let viable = after(gaps, viable);
                if !viable.is_empty() {
                    let leaf = Leaf::ordered(&viable, &after(gaps, finished));
                    leaves.entry((leaf, gaps)).or_default().union_with(&tokens);
                }
            }
        }
        leaves
    }
}
