//! Following all alternatives of a decision at once, a token at a time.
//!
//! Only the tokens that one token leaves undecided are followed further, so no set of sequences is
//! ever built for a rule. That is what keeps k = 3 cheap on a large grammar.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use sipha_core::TokenSet;

use super::Analysis;
use super::network::{Decision, State, StateId};

/// One way in which an alternative can have matched the tokens so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    pub alternative: u32,
    pub state: StateId,
    /// The calls that it has made since the decision, interned; 0 for none.
    pub calls: u32,
    pub stage: Stage,
    /// Whether it has passed a lookahead or a check.
    pub is_tested: bool,
}

/// How far a thread has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Stage {
    InAlternative,
    InRule,
    /// In some caller, after a token of the rule itself.
    InCaller,
    /// In some caller from its first token on.
    Outside,
}

/// The threads before the next token.
pub(super) struct Frontier {
    /// Each is at a token.
    pub threads: Vec<Thread>,
    /// The alternatives that can end here, each with whether that is sure to succeed.
    pub finished: Vec<(u32, bool)>,
}

/// The work allowed has run out.
pub(super) struct Exhausted;

pub(super) struct Explorer<'a> {
    analysis: &'a Analysis,
    /// The call below and the state to return to. The first is a placeholder.
    calls: Vec<(u32, StateId)>,
    interned: HashMap<(u32, StateId), u32>,
    seen: HashSet<Thread>,
    pub steps_left: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(analysis: &'a Analysis, steps: usize) -> Self {
        let calls = analysis.network.starts.iter().take(1).map(|&state| (0, state)).collect();
        Self { analysis, calls, interned: HashMap::new(), seen: HashSet::new(), steps_left: steps }
    }

    /// The frontier at the decision itself, as far as it concerns `tokens`.
    pub fn start(&mut self, decision: &Decision, tokens: &TokenSet) -> Result<Frontier, Exhausted> {
        let threads = decision.alternatives.iter().zip(0..).map(|(alternative, index)| {
            let leaves = decision.is_greedy && index as usize == decision.alternatives.len() - 1;
            let stage = if leaves { Stage::InRule } else { Stage::InAlternative };
            Thread {
                alternative: index,
                state: alternative.start,
                calls: 0,
                stage,
                is_tested: false,
            }
        });
        let mut frontier = self.close(decision, threads.collect(), Some(tokens))?;
        if decision.is_greedy {
            frontier.finished.push((decision.alternatives.len() as u32 - 1, true));
        }
        Ok(frontier)
    }

    /// The frontier of `threads`, which have just consumed a token.
    pub fn advance(
        &mut self,
        decision: &Decision,
        threads: Vec<Thread>,
    ) -> Result<Frontier, Exhausted> {
        self.close(decision, threads, None)
    }

    /// Runs `pending` up to their next tokens. `first` is given before any token is consumed.
    fn close(
        &mut self,
        decision: &Decision,
        mut pending: Vec<Thread>,
        first: Option<&TokenSet>,
    ) -> Result<Frontier, Exhausted> {
        let Analysis { network, sets, .. } = self.analysis;
        let mut frontier = Frontier { threads: Vec::new(), finished: Vec::new() };
        self.seen.clear();
        while let Some(mut thread) = pending.pop() {
            self.spend(1)?;
            if (thread.state, thread.calls, thread.stage)
                == (decision.join, 0, Stage::InAlternative)
            {
                thread.stage = Stage::InRule;
                frontier.finished.push((thread.alternative, !thread.is_tested));
            }
            if !self.seen.insert(thread) {
                continue;
            }
            match *network.state(thread.state) {
                State::Token(..) => frontier.threads.push(thread),
                State::Fork(ref states) => {
                    pending.extend(states.iter().map(|&state| Thread { state, ..thread }))
                }
                State::Test(state) => pending.push(Thread { state, is_tested: true, ..thread }),
                State::Call(rule, next) => {
                    let callee = sets.rule(rule);
                    let matters =
                        |first: &TokenSet| callee.first.iter().any(|it| first.contains(it));
                    if callee.is_nullable || first.is_none_or(matters) {
                        let calls = self.push_call(thread.calls, next);
                        pending.push(Thread {
                            state: network.starts[rule.index()],
                            calls,
                            ..thread
                        });
                    }
                }
                State::End(_) if thread.calls != 0 => {
                    let (calls, state) = self.calls[thread.calls as usize];
                    pending.push(Thread { state, calls, ..thread });
                }
                State::End(rule) => {
                    let stage = thread.stage.max(if first.is_some() {
                        Stage::Outside
                    } else {
                        Stage::InCaller
                    });
                    let returns = network.returns[rule.index()].iter();
                    pending.extend(returns.map(|&state| Thread { state, stage, ..thread }));
                }
                State::Stop => {}
            }
        }
        Ok(frontier)
    }

    /// Takes `steps` from the work allowed.
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }

    fn push_call(&mut self, below: u32, next: StateId) -> u32 {
        *self.interned.entry((below, next)).or_insert_with(|| {
            self.calls.push((below, next));
            self.calls.len() as u32 - 1
        })
    }

    /// The threads of `frontier` after each next token, of `only` if that is given. Tokens that
    /// lead to the same threads come together.
    pub fn step(
        &self,
        frontier: &Frontier,
        only: Option<&TokenSet>,
    ) -> Vec<(TokenSet, Vec<Thread>)> {
        let mut by_token: BTreeMap<_, Vec<Thread>> = BTreeMap::new();
        for &thread in &frontier.threads {
            if let State::Token(kind, state) = *self.analysis.network.state(thread.state) {
                let matching = self.analysis.sets.matching(kind).iter();
                for token in matching.filter(|&it| only.is_none_or(|only| only.contains(it))) {
                    by_token.entry(token).or_default().push(Thread { state, ..thread });
                }
            }
        }
        let mut by_threads: BTreeMap<Vec<Thread>, TokenSet> = BTreeMap::new();
        for (token, mut threads) in by_token {
            threads.sort_unstable();
            threads.dedup();
            by_threads.entry(threads).or_default().insert(token);
        }
        let mut steps: Vec<_> =
            by_threads.into_iter().map(|(threads, tokens)| (tokens, threads)).collect();
        steps.sort_by_key(|(tokens, _)| tokens.iter().next());
        steps
    }
}

/// The alternatives that `threads`, which are sorted, belong to.
pub(super) fn alternatives_of(threads: &[Thread]) -> Vec<u32> {
    let mut alternatives: Vec<u32> = threads.iter().map(|thread| thread.alternative).collect();
    alternatives.dedup();
    alternatives
}
