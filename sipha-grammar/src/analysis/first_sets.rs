//! What each rule can start with, and whether it can match nothing, or anything at all.

use std::collections::VecDeque;

use sipha_core::language::{Class, LanguageTables};
use sipha_core::{Kind, TokenSet};

use super::{CallGraph, Facts};
use crate::ir::{Expr, Form, Guard, Rule, RuleId};

/// The [`Facts`] of every rule.
#[derive(Clone)]
pub struct FirstSets {
    rules: Vec<Facts>,
    /// By kind: it and the soft keywords that stand for it.
    tokens: Vec<TokenSet>,
    /// Every kind that the next token can have.
    pub(super) all: TokenSet,
    /// Those that the lexer makes only where they are asked for.
    pub asked: TokenSet,
}

impl FirstSets {
    pub(super) fn new(rules: &[Rule], language: &LanguageTables) -> Self {
        let kinds = (0..language.kinds.len() as u16).map(Kind::new);
        let mut tokens: Vec<TokenSet> =
            kinds.clone().map(|kind| [kind].into_iter().collect()).collect();
        for (kind, info) in kinds.clone().zip(&language.kinds) {
            if let (Class::Token, Some(target)) = (info.class, info.stands_for) {
                tokens[target.index()].insert(kind);
            }
        }

        let is_token = |&kind: &Kind| language.info(kind).class == Class::Token;
        let all: TokenSet = kinds.filter(is_token).chain([Kind::END, Kind::ERROR]).collect();
        let asked = language.lexer.asked_kinds();
        let mut sets = Self { rules: vec![Facts::default(); rules.len()], tokens, all, asked };
        let graph = CallGraph::new(rules);
        let mut pending: VecDeque<RuleId> = graph.groups().into_iter().flatten().collect();
        let mut is_pending = vec![true; rules.len()];
        while let Some(id) = pending.pop_front() {
            is_pending[id.index()] = false;
            let rule = &rules[id.index()];
            let mut facts = sets.of(&rule.body);
            for prefix in rule.prefixes() {
                facts = facts.with_starts_of(&sets.of(&prefix.body), &Guard::ALWAYS);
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
            Form::Token(kind) => Facts::token(self.matching(*kind).clone()),
            Form::Any(kinds) => Facts::token(kinds.clone()),
            Form::Test(guard) => Facts::test(guard, &self.asked),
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
            Form::Wrap(_) | Form::Commit | Form::LabelSoFar(_) | Form::Hoist(_) => Facts::empty(),
        }
    }

    /// Notes the facts of a rule that has been added at the end.
    pub(super) fn push(&mut self, facts: Facts) {
        self.rules.push(facts);
    }
}
