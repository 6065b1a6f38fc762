//! The rules as a graph of states, in which lookahead is worked out; and their FOLLOW sets.

use hashbrown::HashMap;
use sipha_core::{Kind, TextRange, TokenSet};

use super::decision::{Alternative, Decision, DecisionId, Manner};
use super::{Facts, FirstSets};
use crate::ir::{Expr, ForkId, Form, Guard, Rule, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateId(u32);

pub(super) enum State {
    Token(Kind, StateId),
    Call(RuleId, StateId),
    Any(TokenSet, StateId),
    Fork(Vec<StateId>, Manner),
    Test(Guard, StateId),
    /// A large lookahead, which may fail without consuming.
    Lookahead(StateId),
    /// `@is`, which may too.
    Check(StateId),
    End(RuleId),
    /// The end of a lookahead's body.
    Stop,
}

pub(super) struct Network {
    /// Each with the facts of all from there to the end of its rule.
    states: Vec<(State, Facts)>,
    /// By rule, the first of its states.
    bounds: Vec<StateId>,
    /// By rule.
    pub starts: Vec<StateId>,
    /// By rule, the states that it returns to.
    pub returns: Vec<Vec<StateId>>,
    /// By rule, the tokens that can follow it.
    pub follow: Vec<Facts>,
    pub decisions: Vec<Decision>,
    pub operator_decisions: HashMap<RuleId, (DecisionId, DecisionId)>,
    fork_decisions: HashMap<ForkId, DecisionId>,
}

impl Network {
    pub fn new(rules: &[Rule], entries: &[(Kind, RuleId)], sets: &FirstSets) -> Self {
        let mut network = Self {
            states: Vec::new(),
            bounds: Vec::new(),
            starts: Vec::new(),
            returns: vec![Vec::new(); rules.len()],
            follow: vec![Facts::default(); rules.len()],
            decisions: Vec::new(),
            operator_decisions: HashMap::new(),
            fork_decisions: HashMap::new(),
        };
        // Any rule that makes a node can be the entry, and so be followed by the end for ever.
        let end = Facts { first: sets.matching(Kind::END).clone(), ..Facts::default() };
        let end = network.add(State::Token(Kind::END, StateId(0)), end);
        for &(_, rule) in entries {
            network.returns[rule.index()].push(end);
            network.follow[rule.index()].first.insert(Kind::END);
        }

        let mut tail_calls = vec![Vec::new(); rules.len()];
        for (rule, id) in rules.iter().zip((0..).map(RuleId)) {
            network.bounds.push(StateId(network.states.len() as u32));
            let tail_calls = &mut tail_calls[id.index()];
            let start = Builder { network: &mut network, sets, rule: id, tail_calls }.rule(rule);
            network.starts.push(start);
        }
        let mut pending: Vec<usize> = (0..rules.len()).rev().collect();
        while let Some(caller) = pending.pop() {
            let inherited = network.follow[caller].clone();
            for (callee, through) in &tail_calls[caller] {
                let follow = &mut network.follow[callee.index()];
                let grown = follow.clone().with_starts_of(&inherited, through);
                pending.extend((grown != *follow).then_some(callee.index()));
                *follow = grown;
            }
        }
        network
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.0 as usize].0
    }

    pub fn facts(&self, id: StateId) -> &Facts {
        &self.states[id.0 as usize].1
    }

    /// What can follow the rule of `state`. The state at the end of the text is in none.
    pub fn follow_of(&self, state: StateId) -> Option<&Facts> {
        self.follow.get(self.bounds.partition_point(|&first| first <= state).checked_sub(1)?)
    }

    pub fn decision_of(&self, expr: &Expr) -> DecisionId {
        self.fork_decisions[&expr.fork.expect("it is a numbered choice or repetition")]
    }

    fn add(&mut self, state: State, facts: Facts) -> StateId {
        self.states.push((state, facts));
        StateId(self.states.len() as u32 - 1)
    }
}

/// Adds one rule, from its end to its start.
struct Builder<'n> {
    network: &'n mut Network,
    sets: &'n FirstSets,
    rule: RuleId,
    /// The rules that it can end with, each with the tests that come after.
    tail_calls: &'n mut Vec<(RuleId, Guard)>,
}

impl Builder<'_> {
    fn rule(&mut self, rule: &Rule) -> StateId {
        let end = self.network.add(State::End(self.rule), Facts::empty());
        if rule.operators.is_empty() {
            return self.expr(&rule.body, end);
        }
        // Precedence shapes the tree and not the language, so here an operand simply starts over.
        let own = self.sets.rule(self.rule);
        let suffixes: Vec<Facts> =
            rule.suffixes().map(|it| self.sets.of(&it.body).then(own)).collect();
        let suffix_facts = suffixes.iter().fold(Facts::empty(), Facts::or);
        let operand = self.network.add(State::Stop, own.clone());
        let after = self.network.add(State::Stop, suffix_facts);

        let mut starts: Vec<_> = rule
            .prefixes()
            .map(|it| Alternative { is_small: false, ..self.alternative(&it.body, operand) })
            .collect();
        starts.push(self.alternative(&rule.body, after));
        let mut continuations = Vec::new();
        for (suffix, facts) in rule.suffixes().zip(suffixes) {
            let next = if suffix.takes_operand() { operand } else { after };
            continuations.push(Alternative {
                facts,
                is_small: false,
                ..self.alternative(&suffix.body, next)
            });
        }
        continuations.push(Alternative::leaving(end, rule.range));
        let decisions = (
            self.decide(operand, rule.range, starts, after, Manner::Even),
            self.decide(after, rule.range, continuations, after, Manner::Greedy),
        );
        self.network.operator_decisions.insert(self.rule, decisions);
        operand
    }

    fn expr(&mut self, expr: &Expr, next: StateId) -> StateId {
        let state = match &expr.form {
            Form::Sequence(items) => {
                return items.iter().rev().fold(next, |next, it| self.expr(it, next));
            }
            Form::Labelled(_, inner) | Form::Hoist(inner) => return self.expr(inner, next),
            Form::Wrap(_) | Form::LabelSoFar(_) | Form::Commit => return next,
            Form::Token(kind) => State::Token(*kind, next),
            Form::Any(kinds) => State::Any(kinds.clone(), next),
            Form::Test(guard) => State::Test(guard.clone(), next),
            Form::Call(rule) => {
                let Network { states, follow, returns, .. } = self.network;
                let rest = &states[next.0 as usize].1;
                let follow = &mut follow[rule.index()];
                *follow = std::mem::take(follow).with_starts_of(rest, &Guard::ALWAYS);
                returns[rule.index()].push(next);
                self.tail_calls.extend(rest.is_nullable.then(|| (*rule, rest.passes().clone())));
                State::Call(*rule, next)
            }
            Form::Ahead(inner) | Form::NotAhead(inner) => {
                let stop = self.network.add(State::Stop, Facts::default());
                self.expr(inner, stop);
                State::Lookahead(next)
            }
            Form::Check(_) => State::Check(next),
            Form::Choice { .. } | Form::Repeat(_) => State::Stop,
        };
        let facts = self.sets.of(expr).then(self.network.facts(next));
        let id = self.network.add(state, facts);
        let decision = match &expr.form {
            Form::Choice { alternatives, optional } => {
                let alternatives =
                    alternatives.iter().map(|it| self.alternative(it, next)).collect();
                let manner = if *optional { Manner::Greedy } else { Manner::Even };
                self.decide(id, expr.range, alternatives, next, manner)
            }
            Form::Repeat(item) => {
                let leave = Alternative::leaving(next, expr.range);
                let alternatives = vec![self.alternative(item, id), leave];
                self.decide(id, expr.range, alternatives, id, Manner::Greedy)
            }
            _ => return id,
        };
        self.network.fork_decisions.extend(expr.fork.map(|fork| (fork, decision)));
        id
    }

    fn alternative(&mut self, expr: &Expr, next: StateId) -> Alternative {
        Alternative::new(self.expr(expr, next), expr, self.sets.of(expr))
    }

    /// Turns the placeholder `fork` into a decision.
    fn decide(
        &mut self,
        fork: StateId,
        range: TextRange,
        alternatives: Vec<Alternative>,
        join: StateId,
        manner: Manner,
    ) -> DecisionId {
        let network = &mut *self.network;
        network.states[fork.0 as usize].0 =
            State::Fork(alternatives.iter().map(|it| it.start).collect(), manner);
        network.decisions.push(Decision { rule: self.rule, range, alternatives, join, manner });
        DecisionId(network.decisions.len() as u32 - 1)
    }
}
