//! What a lookahead asks of the next token and of the gap before it.

use std::collections::HashMap;

use sipha_core::TokenSet;
use sipha_grammar::ir::{Expr, Form, Guard, Rule, RuleId};

use super::spelling::Speller;

/// How many rules deep a lookahead is followed.
const DEEPEST: usize = 8;

/// When an expression matches. For a small lookahead, `may` and `must` are the same.
#[derive(Clone)]
struct Outlook {
    /// Where this does not let the next token through, it fails.
    may: Guard,
    /// Where this does, it matches.
    must: Guard,
    /// Whether it can consume that token.
    consumes: bool,
}

impl Outlook {
    const UNKNOWN: Self = Self { may: Guard::ALWAYS, must: Guard::NEVER, consumes: true };

    fn exactly(guard: Guard) -> Self {
        Self { may: guard.clone(), must: guard, consumes: false }
    }
}

pub(super) struct Lookaheads<'a> {
    rules: &'a [Rule],
    speller: &'a Speller,
    known: HashMap<(RuleId, usize), Outlook>,
}

impl<'a> Lookaheads<'a> {
    pub(super) fn new(rules: &'a [Rule], speller: &'a Speller) -> Self {
        Self { rules, speller, known: HashMap::new() }
    }

    /// What the next token must pass for `expr` to match.
    pub(super) fn guard(&mut self, expr: &Expr) -> Guard {
        self.expr(expr, 0).may
    }

    fn expr(&mut self, expr: &Expr, depth: usize) -> Outlook {
        let token = |kinds: &TokenSet| Outlook {
            consumes: true,
            ..Outlook::exactly(Guard::of_tokens(kinds))
        };
        match &expr.form {
            Form::Token(kind) => token(&self.speller.matching(*kind)),
            Form::Any(kinds) => token(kinds),
            Form::Test(guard) => Outlook::exactly(guard.clone()),
            Form::Call(rule) => self.rule(*rule, depth + 1),
            Form::Labelled(_, inner) | Form::Hoist(inner) => self.expr(inner, depth),
            Form::Ahead(inner) => Outlook { consumes: false, ..self.expr(inner, depth) },
            Form::NotAhead(inner) => {
                let Outlook { may, must, .. } = self.expr(inner, depth);
                Outlook { may: must.negated(), must: may.negated(), consumes: false }
            }
            Form::Choice { alternatives, .. } => {
                alternatives.iter().fold(Outlook::exactly(Guard::NEVER), |all, it| {
                    let Outlook { may, must, consumes } = self.expr(it, depth);
                    let consumes = all.consumes || consumes;
                    Outlook { may: all.may.or(&may), must: all.must.or(&must), consumes }
                })
            }
            Form::Sequence(items) => {
                items.iter().fold(Outlook::exactly(Guard::ALWAYS), |all, it| {
                    let Outlook { may, must, consumes } = self.expr(it, depth);
                    match all.consumes {
                        false => {
                            Outlook { may: all.may.and(&may), must: all.must.and(&must), consumes }
                        }
                        // In `'a' 'b'`, the next token says nothing of whether the `b` is there.
                        true if must != Guard::ALWAYS => Outlook { must: Guard::NEVER, ..all },
                        true => all,
                    }
                })
            }
            Form::Repeat(_) => Outlook { consumes: true, ..Outlook::exactly(Guard::ALWAYS) },
            Form::Check(_) => Outlook { consumes: false, ..Outlook::UNKNOWN },
            Form::Wrap(_) | Form::Commit | Form::LabelSoFar(_) => Outlook::exactly(Guard::ALWAYS),
        }
    }

    fn rule(&mut self, id: RuleId, depth: usize) -> Outlook {
        let rule = &self.rules[id.index()];
        if depth > DEEPEST || !rule.operators.is_empty() {
            return Outlook::UNKNOWN;
        }
        if let Some(known) = self.known.get(&(id, depth)) {
            return known.clone();
        }
        let outlook = self.expr(&rule.body, depth);
        self.known.insert((id, depth), outlook.clone());
        outlook
    }
}
