//! Following all alternatives of a decision at once, a token at a time.
//!
//! Only the tokens that one token leaves undecided are followed further, so no set of sequences is
//! ever built for a rule. That is what keeps k = 3 cheap on a large grammar.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use sipha_core::TokenSet;
use sipha_core::driver::Ask;
use sipha_core::language::Gaps;

use super::decision::{Decision, Manner};
use super::network::{State, StateId};
use super::{AlternativeId, Analysis, Facts};
use crate::ir::Guard;

/// One way in which an alternative can have matched the tokens so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    pub alternative: AlternativeId,
    pub state: StateId,
    /// The innermost of the calls that it has made since the decision.
    pub call: Option<CallId>,
    pub stage: Stage,
    /// Whether it has passed a test, a lookahead or a check.
    pub is_tested: bool,
    /// Whether it has passed a test or a lookahead.
    pub is_guarded: bool,
    /// What the tests since its last token let through.
    guard: GuardId,
    /// Whether it has left a loop or its rule since its last token. Then it asks for a token only where
    /// the ordinary one is of no use.
    is_shy: bool,
}

/// One of an explorer's guards. Equal ones have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct GuardId(u32);

impl GuardId {
    const ALWAYS: Self = Self(0);
    const NEVER: Self = Self(1);
}

/// A call with those below it. Equal stacks have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CallId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    below: Option<CallId>,
    returns_to: StateId,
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
    pub finished: Vec<Finished>,
}

/// An alternative that can end at a frontier.
pub(super) struct Finished {
    pub alternative: AlternativeId,
    /// Whether no test, lookahead or check could have stopped it.
    pub is_sure: bool,
    /// What has to come next for that.
    pub guard: GuardId,
}

/// Tokens that all lead to the same threads.
pub(super) struct Step {
    pub tokens: TokenSet,
    /// Those after which they do.
    pub gaps: Gaps,
    /// They are sorted.
    pub threads: Vec<Thread>,
}

/// What threads are run for.
#[derive(Clone, Copy, PartialEq)]
enum Goal<'t> {
    /// One of these, as the first token after the decision.
    FirstOf(&'t TokenSet),
    /// A later token.
    AnyToken,
    EndOfAlternative,
}

impl Goal<'_> {
    /// Whether it can be reached through a rest of a rule that has `facts`.
    fn may_lie_beyond(self, facts: &Facts) -> bool {
        match self {
            Self::FirstOf(tokens) => {
                facts.is_nullable || tokens.iter().any(|it| facts.first.contains(it))
            }
            Self::AnyToken | Self::EndOfAlternative => true,
        }
    }
}

/// The work allowed has run out.
pub(super) struct Exhausted;

pub(super) struct Explorer<'a> {
    analysis: &'a Analysis,
    /// By [`CallId`].
    calls: Vec<Call>,
    call_ids: HashMap<Call, CallId>,
    /// By [`GuardId`].
    guards: Vec<Guard>,
    guard_ids: HashMap<Guard, GuardId>,
    /// The guard of a thread after the test at a state, by what it was before.
    narrowings: HashMap<(GuardId, StateId), GuardId>,
    seen: HashSet<Thread>,
    pub steps_left: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(analysis: &'a Analysis, steps_left: usize) -> Self {
        let (calls, call_ids, narrowings, seen) = Default::default();
        let guards = vec![Guard::ALWAYS, Guard::NEVER];
        let guard_ids = guards.iter().cloned().zip((0..).map(GuardId)).collect();
        Self { analysis, calls, call_ids, guards, guard_ids, narrowings, seen, steps_left }
    }

    /// Where each of `tokens`, after one of `gaps`, leads from the decision itself.
    pub fn first_steps(
        &mut self,
        decision: &Decision,
        tokens: &TokenSet,
        gaps: Gaps,
    ) -> Result<Vec<Step>, Exhausted> {
        let guard = self.guard_id(Guard::of_gaps(gaps));
        let threads = decision.numbered().map(|(id, alternative)| Thread {
            alternative: id,
            state: alternative.start,
            call: None,
            stage: if decision.exit() == Some(id) { Stage::InRule } else { Stage::InAlternative },
            is_tested: false,
            is_guarded: false,
            guard,
            is_shy: false,
        });
        let frontier = self.close(decision, threads.collect(), Goal::FirstOf(tokens))?;
        Ok(self.steps(&frontier, Some(tokens)))
    }

    /// The frontier of `threads`, which have just consumed a token.
    pub fn advance(
        &mut self,
        decision: &Decision,
        threads: Vec<Thread>,
    ) -> Result<Frontier, Exhausted> {
        self.close(decision, threads, Goal::AnyToken)
    }

    /// The alternatives that can end with the token that `threads` have just consumed.
    pub fn finished(
        &mut self,
        decision: &Decision,
        threads: &[Thread],
    ) -> Result<Vec<Finished>, Exhausted> {
        let inside = threads.iter().filter(|it| it.stage == Stage::InAlternative);
        Ok(self.close(decision, inside.copied().collect(), Goal::EndOfAlternative)?.finished)
    }

    /// What can come next for any of `threads`. It is much quicker than following them there.
    pub fn next_tokens(&self, threads: &[Thread]) -> Facts {
        let network = &self.analysis.network;
        let (mut next, mut seen) = (Facts::default(), HashSet::new());
        for thread in threads {
            let (mut state, mut call, mut through) = (thread.state, thread.call, Guard::ALWAYS);
            while through != Guard::NEVER && seen.insert((state, call, through.clone())) {
                next = next.with_starts_of(network.facts(state), &through);
                through = through.and(network.facts(state).passes());
                match (call, network.follow_of(state)) {
                    (Some(CallId(index)), _) => {
                        Call { below: call, returns_to: state } = self.calls[index as usize]
                    }
                    (None, Some(follow)) if through != Guard::NEVER => {
                        next = next.with_starts_of(follow, &through)
                    }
                    (None, _) => {}
                }
            }
        }
        next
    }

    /// Where each token leads from `frontier`.
    pub fn next_steps(&self, frontier: &Frontier) -> Vec<Step> {
        self.steps(frontier, None)
    }

    /// What the threads of `frontier` ask for, if anything. `steps` are those from there.
    pub fn ask(&self, frontier: &Frontier, steps: &[Step]) -> Option<Ask> {
        let Analysis { network, sets, .. } = self.analysis;
        let mut ask = Ask::default();
        for thread in frontier.threads.iter().filter(|_| !sets.asked.is_empty()) {
            let own = match *network.state(thread.state) {
                State::Token(kind, _) => Some(kind),
                _ => None,
            };
            for kind in
                self.guard(thread.guard).named().chain(own).filter(|&it| sets.asked.contains(it))
            {
                ask.otherwise.insert(kind);
                if !thread.is_shy {
                    ask.always.insert(kind);
                }
            }
        }
        (!ask.otherwise.is_empty()).then(|| {
            steps.iter().for_each(|step| _ = ask.taken.union_with(&step.tokens));
            ask
        })
    }

    pub fn guard(&self, GuardId(index): GuardId) -> &Guard {
        &self.guards[index as usize]
    }

    /// Runs `pending` as far as they get without consuming, on the ways that can lead to `goal`.
    fn close(
        &mut self,
        decision: &Decision,
        mut pending: Vec<Thread>,
        goal: Goal<'_>,
    ) -> Result<Frontier, Exhausted> {
        let Analysis { network, sets, .. } = self.analysis;
        let mut frontier = Frontier { threads: Vec::new(), finished: Vec::new() };
        let has_asked = !sets.asked.is_empty();
        self.seen.clear();
        while let Some(mut thread) = pending.pop() {
            self.spend(1)?;
            let is_at_join = thread.state == decision.join && thread.call.is_none();
            if is_at_join && thread.stage == Stage::InAlternative {
                thread.stage = Stage::InRule;
                let Thread { alternative, is_tested, guard, .. } = thread;
                frontier.finished.push(Finished { alternative, is_sure: !is_tested, guard });
                if goal == Goal::EndOfAlternative {
                    continue;
                }
            }
            if !goal.may_lie_beyond(network.facts(thread.state)) || !self.seen.insert(thread) {
                continue;
            }
            match *network.state(thread.state) {
                State::Token(..) | State::Any(..) => frontier.threads.push(thread),
                State::Fork(ref states, manner) => {
                    pending.extend(states.iter().map(|&state| Thread { state, ..thread }));
                    if let (Manner::Greedy, Some(exit)) = (manner, pending.last_mut()) {
                        exit.is_shy = has_asked;
                    }
                }
                State::Test(ref test, state) => {
                    let guard = self.narrowed(thread, test);
                    let passed =
                        Thread { state, guard, is_tested: true, is_guarded: true, ..thread };
                    pending.extend((guard != GuardId::NEVER).then_some(passed));
                }
                State::Lookahead(state) => {
                    pending.push(Thread { state, is_tested: true, is_guarded: true, ..thread });
                }
                State::Check(state) => pending.push(Thread { state, is_tested: true, ..thread }),
                State::Call(rule, next) => {
                    let callee = sets.rule(rule);
                    let matters = match goal {
                        Goal::AnyToken => true,
                        Goal::FirstOf(tokens) => tokens.iter().any(|it| callee.first.contains(it)),
                        Goal::EndOfAlternative => false,
                    };
                    if callee.is_nullable || matters {
                        let call = self.call_id(Call { below: thread.call, returns_to: next });
                        let state = network.starts[rule.index()];
                        pending.push(Thread { state, call: Some(call), ..thread });
                    }
                }
                State::End(_) if let Some(CallId(index)) = thread.call => {
                    let Call { below, returns_to } = self.calls[index as usize];
                    pending.push(Thread { state: returns_to, call: below, ..thread });
                }
                State::End(rule) => {
                    let reached =
                        if goal == Goal::AnyToken { Stage::InCaller } else { Stage::Outside };
                    let stage = thread.stage.max(reached);
                    let returns = network.returns[rule.index()].iter();
                    pending.extend(returns.map(|&state| Thread {
                        state,
                        stage,
                        is_shy: has_asked,
                        ..thread
                    }));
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

    fn call_id(&mut self, call: Call) -> CallId {
        *self.call_ids.entry(call).or_insert_with(|| {
            self.calls.push(call);
            CallId(self.calls.len() as u32 - 1)
        })
    }

    fn guard_id(&mut self, guard: Guard) -> GuardId {
        *self.guard_ids.entry(guard).or_insert_with_key(|guard| {
            self.guards.push(guard.clone());
            GuardId(self.guards.len() as u32 - 1)
        })
    }

    /// The guard of `thread` after the `test` at which it stands.
    fn narrowed(&mut self, thread: Thread, test: &Guard) -> GuardId {
        if let Some(&known) = self.narrowings.get(&(thread.guard, thread.state)) {
            return known;
        }
        let narrowed = self.guard_id(self.guard(thread.guard).and(test));
        self.narrowings.insert((thread.guard, thread.state), narrowed);
        narrowed
    }

    /// The steps from `frontier`, on the tokens of `only` if that is given.
    fn steps(&self, frontier: &Frontier, only: Option<&TokenSet>) -> Vec<Step> {
        let Analysis { network, sets, .. } = self.analysis;
        let mut by_token: BTreeMap<_, Vec<(Thread, Gaps)>> = BTreeMap::new();
        for &thread in &frontier.threads {
            let (tokens, state) = match *network.state(thread.state) {
                State::Token(kind, state) => (sets.matching(kind), state),
                State::Any(ref kinds, state) => (kinds, state),
                _ => continue,
            };
            let after = Thread { state, guard: GuardId::ALWAYS, is_shy: false, ..thread };
            for token in tokens.iter().filter(|&it| only.is_none_or(|only| only.contains(it))) {
                by_token
                    .entry(token)
                    .or_default()
                    .push((after, self.guard(thread.guard).at(token)));
            }
        }
        let mut by_threads: BTreeMap<(Vec<Thread>, Gaps), TokenSet> = BTreeMap::new();
        for (token, mut threads) in by_token {
            threads.sort_unstable();
            for gaps in Gaps::classes(threads.iter().map(|&(_, gaps)| gaps)) {
                let mut passing: Vec<Thread> =
                    threads.iter().filter(|(_, own)| own.meets(gaps)).map(|&(it, _)| it).collect();
                passing.dedup();
                if !passing.is_empty() {
                    by_threads.entry((passing, gaps)).or_default().insert(token);
                }
            }
        }
        let steps =
            by_threads.into_iter().map(|((threads, gaps), tokens)| Step { tokens, gaps, threads });
        let mut steps: Vec<Step> = steps.collect();
        steps.sort_by_key(|step| step.tokens.iter().next());
        steps
    }
}

/// The alternatives that `threads`, which are sorted, belong to.
pub(super) fn alternatives_of(threads: &[Thread]) -> Vec<AlternativeId> {
    let mut alternatives: Vec<_> = threads.iter().map(|thread| thread.alternative).collect();
    alternatives.dedup();
    alternatives
}
