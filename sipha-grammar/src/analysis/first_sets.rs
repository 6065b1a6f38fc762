//! What each rule can start with, and whether it can match nothing, or anything at all.

use std::collections::VecDeque;

use sipha_core::language::{Class, LanguageTables};
use sipha_core::{Kind, TokenSet};

use super::CallGraph;
use crate::ir::{Expr, Form, Rule, RuleId};

/// What is known of the start of a rule or an expression. Lookaheads and checks are taken to pass.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// Whether it can match nothing.
    pub is_nullable: bool,
    /// Whether it can match nothing without passing a lookahead or a check, and so never fails.
    pub is_infallible: bool,
    /// Whether some finite text matches it.
    pub is_productive: bool,
}

impl Facts {
    /// Those of the empty sequence.
    pub fn empty() -> Self {
        Self { first: TokenSet::new(), is_nullable: true, is_infallible: true, is_productive: true }
    }

    /// Those of this followed by `next`.
    #[must_use]
    pub fn then(mut self, next: &Facts) -> Self {
        if self.is_nullable {
            self.first.union_with(&next.first);
        }
        self.is_nullable &= next.is_nullable;
        self.is_infallible &= next.is_infallible;
        self.is_productive &= next.is_productive;
        self
    }

    /// Those of this or `other`.
    #[must_use]
    pub fn or(mut self, other: &Facts) -> Self {
        self.first.union_with(&other.first);
        self.is_nullable |= other.is_nullable;
        self.is_infallible |= other.is_infallible;
        self.is_productive |= other.is_productive;
        self
    }
}

/// The [`Facts`] of every rule.
#[derive(Clone)]
pub struct FirstSets {
    rules: Vec<Facts>,
    /// By kind: it and the soft keywords that stand for it.
    tokens: Vec<TokenSet>,
}

impl FirstSets {
    pub(super) fn new(rules: &[Rule], language: &LanguageTables) -> Self {
        let kinds = (0..language.kinds.len() as u16).map(Kind::new);
        let mut tokens: Vec<TokenSet> =
            kinds.clone().map(|kind| [kind].into_iter().collect()).collect();
        for (kind, info) in kinds.zip(&language.kinds) {
            if let (Class::Token, Some(target)) = (info.class, info.stands_for) {
                tokens[target.index()].insert(kind);
            }
        }

        let mut sets = Self { rules: vec![Facts::default(); rules.len()], tokens };
        let graph = CallGraph::new(rules);
        let mut pending: VecDeque<RuleId> = graph.groups().into_iter().flatten().collect();
        let mut is_pending = vec![true; rules.len()];
        while let Some(id) = pending.pop_front() {
            is_pending[id.index()] = false;
            let rule = &rules[id.index()];
            let mut facts = sets.of(&rule.body);
            for prefix in rule.prefixes() {
                facts.first.union_with(&sets.of(&prefix.body).first);
            }
            if facts != sets.rules[id.index()] {
                sets.rules[id.index()] = facts;
                let callers = graph.callers(id);
                pending.extend(
                    callers.filter(|it| !std::mem::replace(&mut is_pending[it.index()], true)),
                );
            }
        }
        sets
    }

    /// The facts of `rule`.
    pub fn rule(&self, rule: RuleId) -> &Facts {
        &self.rules[rule.index()]
    }

    /// The tokens that match where a rule asks for `kind`.
    pub fn matching(&self, kind: Kind) -> &TokenSet {
        &self.tokens[kind.index()]
    }

    /// The facts of `expr`.
    pub fn of(&self, expr: &Expr) -> Facts {
        match &expr.form {
            Form::Token(kind) => Facts {
                first: self.matching(*kind).clone(),
                is_productive: true,
                ..Facts::default()
            },
            Form::Call(rule) => self.rule(*rule).clone(),
            Form::Sequence(items) => {
                items.iter().fold(Facts::empty(), |all, it| all.then(&self.of(it)))
            }
            Form::Choice { alternatives, .. } => {
                alternatives.iter().fold(Facts::default(), |all, it| all.or(&self.of(it)))
            }
            Form::Repeat(body) => self.of(body).or(&Facts::empty()),
            Form::Labelled(_, inner) => self.of(inner),
            Form::Ahead(_) | Form::NotAhead(_) | Form::Check(_) => {
                Facts { is_infallible: false, ..Facts::empty() }
            }
            Form::Wrap(_) | Form::LabelSoFar(_) | Form::Hoist(_) => Facts::empty(),
        }
    }

    /// Notes the facts of a rule that has been added at the end.
    pub(super) fn push(&mut self, facts: Facts) {
        self.rules.push(facts);
    }
}
