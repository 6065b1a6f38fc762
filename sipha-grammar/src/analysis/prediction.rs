//! Which alternative to take, by the next few tokens.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use sipha_core::{Kind, TokenSet};

use super::explorer::{Exhausted, Explorer, Stage, Thread, alternatives_of};
use super::network::Decision;
use super::{Analysis, DecisionId};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// What a case costs to build, compare and keep, in steps of the explorer.
const STEPS_PER_CASE: usize = 32;

/// The prediction of every decision of a grammar.
pub struct Predictions(Vec<Prediction>);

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
    },
}

/// The alternatives to try, in order. A predictive backend has one at most in each list.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaf {
    /// While no choice is pending. If these fail, the text is wrong whatever the others would do.
    pub committed: Vec<u32>,
    /// While one is: a failure then has to be the one that ordered choice gives.
    pub speculative: Vec<u32>,
}

impl Leaf {
    fn only(alternative: Option<u32>) -> Self {
        let alternatives: Vec<u32> = alternative.into_iter().collect();
        Self { committed: alternatives.clone(), speculative: alternatives }
    }

    /// `viable` can match the tokens seen, with what follows them; `finished` can succeed on fewer.
    fn ordered(viable: &[u32], finished: &[u32]) -> Self {
        let mut speculative = [viable, finished].concat();
        speculative.sort_unstable();
        speculative.dedup();
        let matters = |it: &u32| viable.last().is_none_or(|last| it <= last);
        Self { committed: speculative.iter().copied().filter(matters).collect(), speculative }
    }
}

impl Prediction {
    /// The most alternatives that it ever tries in turn: while no choice is pending, and while one is.
    pub fn most_tried(&self) -> (usize, usize) {
        self.most_tried_at(0)
    }

    fn most_tried_at(&self, ahead: usize) -> (usize, usize) {
        let (cases, leaf) = match self {
            Self::Decided(leaf) => return (leaf.committed.len(), leaf.speculative.len()),
            Self::Look { cases, otherwise } => (cases, otherwise),
        };
        let own = (if ahead == 0 { leaf.committed.len() } else { 1 }, leaf.speculative.len());
        let inner = cases.iter().map(|(_, it)| it.most_tried_at(ahead + 1));
        inner.fold(own, |most, it| (most.0.max(it.0), most.1.max(it.1)))
    }
}

/// The alternatives that can match nothing.
fn nullable(decision: &Decision) -> Vec<u32> {
    let numbered = decision.alternatives.iter().zip(0..);
    numbered.filter(|(it, _)| it.facts.is_nullable).map(|(_, index)| index).collect()
}

/// The tokens with which some alternative starts, grouped by the alternatives that can come with
/// them. With two that can match nothing, the tokens that follow count too.
pub(super) fn by_first_token(
    analysis: &Analysis,
    decision: &Decision,
) -> BTreeMap<Vec<u32>, TokenSet> {
    let network = &analysis.network;
    let mut by_token: BTreeMap<Kind, Vec<u32>> = BTreeMap::new();
    let mut starters = TokenSet::new();
    for (alternative, index) in decision.alternatives.iter().zip(0..) {
        starters.union_with(&alternative.facts.first);
        let rest = network.facts(alternative.start);
        let mut tokens = rest.first.clone();
        if rest.is_nullable {
            tokens.union_with(&network.follow[decision.rule.index()]);
        }
        tokens.iter().for_each(|token| by_token.entry(token).or_default().push(index));
    }
    let mut groups: BTreeMap<Vec<u32>, TokenSet> = BTreeMap::new();
    for (token, viable) in by_token {
        if starters.contains(token) || viable.len() > 1 {
            groups.entry(viable).or_default().insert(token);
        }
    }
    groups
}

pub(super) fn predictive(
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
                let help = "set a smaller `lookahead`, move what the alternatives share before the choice, or use `peg`";
                faults.push(
                    GrammarDiagnostic::new(GrammarCode::Limit, decision.span, message)
                        .with_help(help),
                );
                break;
            }
        }
    }
    if faults.is_empty() { Ok(Predictions(predictions)) } else { Err(faults) }
}

pub(super) fn ordered(analysis: &Analysis) -> Predictions {
    let mut explorer = Explorer::new(analysis, limits::LOOKAHEAD_STEPS);
    let predict = |decision: &Decision| {
        let nullable = nullable(decision);
        let mut cases = Vec::new();
        for (viable, tokens) in by_first_token(analysis, decision) {
            let leaf = Leaf::ordered(&viable, &nullable);
            let refined = (leaf.committed.len() > 1)
                .then(|| refine(&mut explorer, decision, &tokens, &nullable));
            match refined {
                Some(Ok(refined)) => cases.extend(refined),
                // Looking further only saves time, so it can be done without.
                None | Some(Err(Exhausted)) => cases.push((tokens, Prediction::Decided(leaf))),
            }
        }
        Prediction::Look { cases, otherwise: Leaf::ordered(&[], &nullable) }
    };
    Predictions(analysis.network.decisions.iter().map(predict).collect())
}

/// The cases of ordered choice for `tokens`, each by a second token where that rules something out.
fn refine(
    explorer: &mut Explorer<'_>,
    decision: &Decision,
    tokens: &TokenSet,
    nullable: &[u32],
) -> Result<Vec<(TokenSet, Prediction)>, Exhausted> {
    let start = explorer.start(decision, tokens)?;
    let mut refined = Vec::new();
    for (tokens, threads) in explorer.step(&start, Some(tokens)) {
        let unrefined = Leaf::ordered(&alternatives_of(&threads), nullable);
        let frontier = explorer.advance(decision, threads)?;
        let finished: Vec<u32> =
            frontier.finished.iter().map(|it| it.0).chain(nullable.iter().copied()).collect();
        let mut by_leaf: BTreeMap<Leaf, TokenSet> = BTreeMap::new();
        for (second, threads) in explorer.step(&frontier, None) {
            by_leaf
                .entry(Leaf::ordered(&alternatives_of(&threads), &finished))
                .or_default()
                .union_with(&second);
        }
        let prediction = if by_leaf.keys().all(|leaf| leaf.committed == unrefined.committed) {
            Prediction::Decided(unrefined)
        } else {
            let committed = unrefined.committed;
            Prediction::Look {
                cases: by_leaf
                    .into_iter()
                    .map(|(leaf, tokens)| (tokens, Prediction::Decided(leaf)))
                    .collect(),
                otherwise: Leaf { committed, ..Leaf::ordered(&[], &finished) },
            }
        };
        refined.push((tokens, prediction));
    }
    Ok(refined)
}

enum Undecided {
    Conflict(u32, u32),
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
        let nullable = nullable(self.decision);
        // Greed settles `(a?)?`: it enters.
        if let [first, second, ..] = nullable[..]
            && !self.decision.is_greedy
        {
            return Err(Undecided::Conflict(first, second));
        }
        let mut cases = Vec::new();
        for (viable, tokens) in by_first_token(analysis, self.decision) {
            if let [only] = viable[..] {
                cases.push((tokens, Prediction::Decided(Leaf::only(Some(only)))));
            } else if nullable.len() > 1 {
                cases.push((tokens, Prediction::Decided(Leaf::only(Some(viable[0])))));
            } else {
                let start = self.explorer.start(self.decision, &tokens)?;
                cases.extend(self.cases(self.explorer.step(&start, Some(&tokens)))?);
            }
        }
        Ok(Prediction::Look { cases, otherwise: Leaf::only(nullable.first().copied()) })
    }

    /// The search goes depth first, so the conflict that it met need not have the shortest input.
    fn shortest_conflict(
        mut self,
        analysis: &Analysis,
        met: (u32, u32),
    ) -> ((u32, u32), Vec<Kind>) {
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

    fn cases(
        &mut self,
        steps: Vec<(TokenSet, Vec<Thread>)>,
    ) -> Result<Vec<(TokenSet, Prediction)>, Undecided> {
        let mut cases: Vec<(TokenSet, Prediction)> = Vec::new();
        for (tokens, threads) in steps {
            self.explorer.spend(STEPS_PER_CASE)?;
            self.path.extend(tokens.iter().next());
            let prediction = self.settle(threads)?;
            self.path.pop();
            match cases.iter_mut().find(|(_, it)| *it == prediction) {
                Some((same, _)) => _ = same.union_with(&tokens),
                None => cases.push((tokens, prediction)),
            }
        }
        Ok(cases)
    }

    fn settle(&mut self, threads: Vec<Thread>) -> Result<Prediction, Undecided> {
        let viable = alternatives_of(&threads);
        let decided = Prediction::Decided(Leaf::only(Some(viable[0])));
        // The error kind stands for every undefined name, so agreeing on it shows nothing.
        if viable.len() == 1 || self.path.last() == Some(&Kind::ERROR) {
            return Ok(decided);
        }
        // Greed wins against tokens from beyond the rule, as an `else` goes to the nearest `if`.
        let yields = |thread: &&Thread| self.decision.is_greedy && thread.stage == Stage::Outside;
        let rivals: Vec<Thread> = threads.iter().filter(|it| !yields(it)).copied().collect();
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
        let cases = self.cases(self.explorer.step(&frontier, None))?;
        let prediction = if cases.iter().all(|(_, it)| *it == decided) {
            decided
        } else {
            Prediction::Look {
                cases,
                otherwise: Leaf { committed: viable, speculative: Vec::new() },
            }
        };
        self.known.insert(key, prediction.clone());
        Ok(prediction)
    }
}

/// Two alternatives that have come to the same place, so that no lookahead can tell them apart.
fn inseparable(threads: &[Thread]) -> Option<(u32, u32)> {
    let mut places = HashMap::new();
    threads.iter().find_map(|thread| {
        let first = *places.entry((thread.state, thread.calls)).or_insert(thread.alternative);
        (first != thread.alternative).then_some((first, thread.alternative))
    })
}

fn conflict(
    analysis: &Analysis,
    decision: &Decision,
    (first, second): (u32, u32),
    input: &[Kind],
    k: usize,
) -> GrammarDiagnostic {
    let (rule, example) = (&analysis.rules[decision.rule.index()].name, analysis.example(input));
    let leaves = decision.is_greedy && second as usize == decision.alternatives.len() - 1;
    let [first, second] = [first, second].map(|it| decision.alternatives[it as usize].span);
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
    GrammarDiagnostic::new(GrammarCode::Conflict, first, message)
        .with_label(first, "this can match it")
        .with_label(second, other)
        .with_help(help)
}
