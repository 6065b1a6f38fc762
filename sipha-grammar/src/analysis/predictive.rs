//! Strong LL(k): the least lookahead that settles each decision, or the conflict that none does.

use hashbrown::HashMap;
use sipha_core::Kind;

use super::decision::{Decision, Opening};
use super::explorer::{Exhausted, Explorer, Stage, Step, Thread, alternatives_of};
use super::prediction::{Case, by_token};
use super::{AlternativeId, Analysis, Asking, Leaf, Prediction, Predictions};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// What a case costs to build, compare and keep, in steps of the explorer.
const STEPS_PER_CASE: usize = 32;

pub(super) fn predictions(
    analysis: &Analysis,
    k: usize,
) -> Result<Predictions, Vec<GrammarDiagnostic>> {
    let mut explorer = Explorer::new(analysis, limits::LOOKAHEAD_STEPS);
    let mut predictions = Vec::new();
    let mut faults = Vec::new();
    for decision in &analysis.network.decisions {
        let mut search = Search {
            explorer: &mut explorer,
            decision,
            k,
            horizon: k,
            path: Vec::new(),
            known: HashMap::new(),
        };
        match search.predictive(analysis) {
            Ok(prediction) => predictions.push(prediction),
            Err(Undecided::Conflict(first, second)) => {
                let (rivals, input) = search.shortest_conflict(analysis, (first, second));
                faults.push(conflict(analysis, decision, rivals, &input, k));
            }
            Err(Undecided::Exhausted) => {
                let message = format!("there are too many ways for {k} tokens to follow here");
                let help = "set a smaller `lookahead`, move what the alternatives share before \
                            the choice, or use `peg`";
                faults.push(GrammarCode::Limit.at(decision.range, message, help));
                break;
            }
        }
    }
    if faults.is_empty() { Ok(Predictions(predictions)) } else { Err(faults) }
}

/// Two alternatives that the same tokens fit, the earlier first.
type Rivals = (AlternativeId, AlternativeId);

enum Undecided {
    Conflict(AlternativeId, AlternativeId),
    Exhausted,
}

impl From<Exhausted> for Undecided {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// The search for the least lookahead that settles one decision.
struct Search<'s, 'a> {
    explorer: &'s mut Explorer<'a>,
    decision: &'s Decision,
    k: usize,
    /// How many tokens deep it looks for a conflict: `k`, or fewer to find a shorter example.
    horizon: usize,
    /// The tokens looked at. After a conflict, an input on which the alternatives agree.
    path: Vec<Kind>,
    known: HashMap<(usize, Vec<Thread>), Prediction>,
}

impl Search<'_, '_> {
    fn predictive(&mut self, analysis: &Analysis) -> Result<Prediction, Undecided> {
        let decision = self.decision;
        let mut unguarded = decision.nullable();
        let otherwise = Leaf::only(unguarded.first().copied());
        unguarded.retain(|it| !decision.alternatives[it.index()].is_guarded);
        // Greed settles `(a?)?`: it enters.
        if let [first, second, ..] = unguarded[..]
            && !decision.is_greedy()
        {
            return Err(Undecided::Conflict(first, second));
        }
        let mut cases = Vec::new();
        for (Opening { viable, nullable, gaps }, tokens) in decision.openings(analysis) {
            if viable.len() < 2 || unguarded.len() > 1 {
                let only = viable.first().or(nullable.first()).copied();
                cases.push((tokens, gaps, Prediction::Decided(Leaf::only(only))));
            } else {
                let steps = self.explorer.first_steps(decision, &tokens, gaps)?;
                cases.extend(self.cases(steps)?);
            }
        }
        let asking = decision.ask(analysis).map(Asking::Ask).map(Box::new);
        Ok(Prediction::Look { cases: by_token(cases), otherwise, asking })
    }

    /// The search goes depth first, so the conflict that it met need not have the shortest input.
    fn shortest_conflict(mut self, analysis: &Analysis, met: Rivals) -> (Rivals, Vec<Kind>) {
        let input = std::mem::take(&mut self.path);
        for horizon in 1..input.len() {
            self.horizon = horizon;
            self.known.clear();
            match self.predictive(analysis) {
                Ok(_) => {}
                Err(Undecided::Conflict(first, second)) => return ((first, second), self.path),
                Err(Undecided::Exhausted) => break,
            }
        }
        (met, input)
    }

    fn cases(&mut self, steps: Vec<Step>) -> Result<Vec<Case>, Undecided> {
        let mut cases: Vec<Case> = Vec::new();
        for Step { tokens, gaps, threads } in steps {
            self.explorer.spend(STEPS_PER_CASE)?;
            self.path.extend(tokens.iter().next());
            let prediction = self.settle(threads)?;
            self.path.pop();
            match cases.iter_mut().find(|it| (it.1, &it.2) == (gaps, &prediction)) {
                Some((same, ..)) => _ = same.union_with(&tokens),
                None => cases.push((tokens, gaps, prediction)),
            }
        }
        Ok(cases)
    }

    fn settle(&mut self, mut threads: Vec<Thread>) -> Result<Prediction, Undecided> {
        drop_overtaken(&mut threads);
        let viable = alternatives_of(&threads);
        let decided = Prediction::only(viable[0]);
        // The error kind stands for every undefined name, so agreeing on it shows nothing.
        if viable.len() == 1 || self.path.last() == Some(&Kind::ERROR) {
            return Ok(decided);
        }
        // Greed wins against tokens from beyond the rule, as an `else` goes to the nearest `if`.
        let yields = |thread: &&Thread| self.decision.is_greedy() && thread.stage == Stage::Outside;
        // An overlap with a guarded way is no conflict, and none matters while the earliest has only such ways.
        let mut earliest = threads.iter().filter(|it| it.alternative == viable[0]);
        let is_moot = earliest.all(|it| it.is_guarded);
        let rivals = threads.iter().filter(|it| !(is_moot || it.is_guarded || yields(it)));
        let rivals: Vec<Thread> = rivals.copied().collect();
        let is_last = self.path.len() == self.k || self.path.last() == Some(&Kind::END);
        if let Some((first, second)) = inseparable(&rivals) {
            return Err(Undecided::Conflict(first, second));
        }
        if is_last {
            return match alternatives_of(&rivals)[..] {
                [first, second, ..] => Err(Undecided::Conflict(first, second)),
                _ => Ok(decided),
            };
        }

        if self.path.len() == self.horizon {
            return Ok(decided);
        }

        let key = (self.path.len(), threads);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let frontier = self.explorer.advance(self.decision, key.1.clone())?;
        let steps = self.explorer.next_steps(&frontier);
        let asking = self.explorer.ask(&frontier, &steps).map(Asking::Ask).map(Box::new);
        let cases = self.cases(steps)?;
        let prediction = if cases.iter().all(|(.., it)| *it == decided) {
            decided
        } else {
            Prediction::Look {
                cases: by_token(cases),
                otherwise: Leaf { committed: viable, speculative: Vec::new() },
                asking,
            }
        };
        self.known.insert(key, prediction.clone());
        Ok(prediction)
    }
}

/// Drops each thread that has come to where one of an earlier alternative is, if either is guarded. The
/// earlier would win on every text.
fn drop_overtaken(threads: &mut Vec<Thread>) {
    if threads.iter().any(|it| it.is_guarded) {
        let mut places = HashMap::new();
        threads.retain(|thread| {
            let first: Thread = *places.entry((thread.state, thread.call)).or_insert(*thread);
            first.alternative == thread.alternative || !(first.is_guarded || thread.is_guarded)
        });
    }
}

/// Two alternatives that have come to the same place, so that no lookahead can tell them apart.
fn inseparable(threads: &[Thread]) -> Option<Rivals> {
    let mut places = HashMap::new();
    threads.iter().find_map(|thread| {
        let first = *places.entry((thread.state, thread.call)).or_insert(thread.alternative);
        (first != thread.alternative).then_some((first, thread.alternative))
    })
}

fn conflict(
    analysis: &Analysis,
    decision: &Decision,
    (first, second): Rivals,
    input: &[Kind],
    k: usize,
) -> GrammarDiagnostic {
    let (rule, example) = (&analysis.rules[decision.rule.index()].name, analysis.example(input));
    let leaves = decision.exit() == Some(second);
    let [first, second] = [first, second].map(|it| decision.range_of(it));
    let (message, other) = if leaves {
        (
            format!("in `{rule}`, {example} fits both this part and what follows it"),
            "what follows this can start the same way",
        )
    } else {
        (format!("in `{rule}`, {example} fits two alternatives"), "and so can this one")
    };
    let help = format!(
        "move what they share before the choice and name the node late with `->`; or look further \
         than {k} tokens with `lookahead`; or use the `peg` backend"
    );
    GrammarCode::Conflict
        .at(first, message, help)
        .with_label(first, "this can match it")
        .with_label(second, other)
}
