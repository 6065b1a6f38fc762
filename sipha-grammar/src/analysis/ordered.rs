//! Ordered choice: the alternatives that the next two tokens leave to be tried.

use std::collections::BTreeMap;

use sipha_core::language::Gaps;
use sipha_core::{Kind, TokenSet};

use super::decision::{Decision, Opening};
use super::explorer::{Exhausted, Explorer, Frontier, Step, alternatives_of};
use super::prediction::{Case, by_token};
use super::{AlternativeId, Analysis, Asking, Leaf, Prediction, Predictions};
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
            match is_open.then(|| refine(&mut explorer, decision, &tokens, &opening)) {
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
        let frontier = explorer.advance(decision, threads)?;
        refined.push((
            tokens,
            gaps,
            by_second_token(explorer, &frontier, &opening.nullable, unrefined),
        ));
    }
    Ok(refined)
}

/// `unrefined` is what the first token has left, and `nullable` can succeed without that token.
fn by_second_token(
    explorer: &Explorer<'_>,
    frontier: &Frontier,
    nullable: &[AlternativeId],
    unrefined: Leaf,
) -> Prediction {
    // The alternatives that can succeed without the second token, given what is known of that.
    let finished = |next: Option<(Kind, Gaps)>| -> Vec<AlternativeId> {
        let finished = frontier.finished.iter().filter(|it| {
            next.is_none_or(|(token, gaps)| explorer.guard(it.guard).at(token).meets(gaps))
        });
        finished.map(|it| it.alternative).chain(nullable.iter().copied()).collect()
    };
    let steps = explorer.next_steps(frontier);
    let mut by_leaf: BTreeMap<(Leaf, Gaps), TokenSet> = BTreeMap::new();
    for Step { tokens, gaps, threads } in &steps {
        let viable = alternatives_of(threads);
        for token in tokens.iter() {
            let leaf = Leaf::ordered(&viable, &finished(Some((token, *gaps))));
            by_leaf.entry((leaf, *gaps)).or_default().insert(token);
        }
    }
    if by_leaf.keys().all(|(leaf, _)| leaf.committed == unrefined.committed) {
        return Prediction::Decided(unrefined);
    }
    let cases =
        by_leaf.into_iter().map(|((leaf, gaps), tokens)| (tokens, gaps, Prediction::Decided(leaf)));
    Prediction::Look {
        cases: by_token(cases.collect()),
        otherwise: Leaf {
            committed: unrefined.committed.clone(),
            ..Leaf::ordered(&[], &finished(None))
        },
        asking: explorer.ask(frontier, &steps).map(|_| Box::new(Asking::Defer(unrefined))),
    }
}
