//! Predictions as tables.

use sipha_core::driver::RuleNumber;
use sipha_core::{Kind, TokenSet, codec};
use sipha_grammar::analysis::{AlternativeId, DecisionId, Facts, Leaf, Prediction};
use sipha_grammar::ir::{Expr, Form, RuleId};

use super::{Compile, Compiler};
use crate::program::{Branch, Op, Pc, Place, Table};

/// One copy of a decision in a program. A rule that is inlined has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DecisionNumber(u32);

codec!(struct DecisionNumber { 0 });

/// A decision whose alternatives are being emitted.
pub(crate) struct Decision<'a> {
    pub number: DecisionNumber,
    /// The rule that it was written in.
    pub rule: RuleId,
    pub prediction: &'a Prediction,
}

#[derive(Clone)]
pub(crate) struct Alternative {
    pub start: Pc,
    pub facts: Facts,
    pub(super) standing: Standing,
    /// How many tokens and rules it needs at the least.
    length: usize,
}

/// What an alternative's place in a table is like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Usual,
    /// Once predicted, it is the only one tried: it is one token, or an operator that is an error.
    Final,
    /// It is an operator that belongs to a caller.
    Absent,
}

impl Alternative {
    pub fn new(start: Pc, expr: &Expr, facts: Facts) -> Self {
        let standing = if expr.is_one_token() { Standing::Final } else { Standing::Usual };
        let length = if facts.is_nullable { 0 } else { least_length(expr) };
        Self { start, facts, standing, length }
    }

    pub(super) fn with(self, standing: Standing) -> Self {
        Self { standing, ..self }
    }

    /// The alternative that ends a loop.
    pub fn leaving(start: Pc) -> Self {
        Self { start, facts: Facts::empty(), standing: Standing::Usual, length: 0 }
    }
}

fn least_length(expr: &Expr) -> usize {
    let parts = expr.parts().iter().map(least_length);
    match expr.form {
        Form::Token(_) | Form::Call(_) => 1,
        Form::Sequence(_) | Form::Labelled(..) => parts.sum(),
        Form::Choice { .. } => parts.min().unwrap_or(0),
        Form::Repeat(_)
        | Form::Ahead(_)
        | Form::NotAhead(_)
        | Form::Wrap(_)
        | Form::Check(_)
        | Form::LabelSoFar(_)
        | Form::Hoist(_) => 0,
    }
}

impl<'a, A: Compile> Compiler<'a, A> {
    pub(super) fn open_decision(&mut self, id: DecisionId, rule: RuleId) -> Decision<'a> {
        self.decisions += 1;
        Decision { number: DecisionNumber(self.decisions), rule, prediction: &self.predictions[id] }
    }

    /// Where the branch at `pc` goes on a token that starts no alternative, given that one of them
    /// matches nothing and starts at `empty`. If all that can come after that is known, any other
    /// token is an error at the branch, where recovery can still enter an alternative.
    fn guard(&mut self, pc: Pc, decision: &Decision<'_>, table: Table, empty: Pc) -> Pc {
        let Place { first, is_nullable, .. } = *self.program.place(empty);
        let is_known = !is_nullable || self.analysis.ends_the_text(decision.rule);
        if !is_known || self.is_too_large() {
            return empty;
        }
        let mut tokens = self.program.set(first).clone();
        if is_nullable {
            tokens.insert(Kind::END);
        }
        tokens.iter().for_each(|token| self.program.tables.fill(table, token, empty));
        let expected = self.set_id(self.analysis.worth_naming(&tokens));
        self.push_silent(Op::DeadEnd { at: pc, expected, next: empty }, empty)
    }

    /// Turns the placeholder at `pc` into the branch of `decision`; or into the head of a
    /// repetition, if that has a number.
    pub(super) fn close_decision(
        &mut self,
        pc: Pc,
        decision: &Decision<'_>,
        alternatives: &[Alternative],
        repetition: Option<RuleNumber>,
    ) {
        let Prediction::Look { cases, otherwise } = decision.prediction else { return };
        let mut emitter = Emitter { compiler: self, decision, alternatives, branch: pc };
        let mut otherwise = A::leaf(&mut emitter, otherwise);
        let Some(table) = emitter.table(cases, 0) else { return };

        let starters = alternatives.iter().fold(Facts::default(), |all, it| all.or(&it.facts));
        let expected = self.set_id(self.analysis.worth_naming(&starters.first));
        let is_one_alternative = |&start: &Pc| alternatives.iter().any(|it| it.start == start);
        if let (None, Some(empty)) = (repetition, otherwise.filter(is_one_alternative)) {
            otherwise = Some(self.guard(pc, decision, table, empty));
        }
        let branch = Branch { table, expected, otherwise };
        self.program.ops[pc.index()] = match repetition {
            Some(rule) => Op::Head { rule, branch },
            None => Op::Branch { branch },
        };
        // Of two that are as short, the last: a loop's way out.
        let shortest = alternatives.iter().rev().min_by_key(|alternative| alternative.length);
        self.program.places[pc.index()].shortest = shortest.map(|it| it.start);
    }
}

/// Makes the tables of one decision.
pub(crate) struct Emitter<'e, 'a, A: Compile> {
    pub compiler: &'e mut Compiler<'a, A>,
    pub decision: &'e Decision<'e>,
    alternatives: &'e [Alternative],
    /// The place of the decision's first instruction.
    pub branch: Pc,
}

impl<A: Compile> Emitter<'_, '_, A> {
    /// The table for the token `ahead` places on, unless the program has grown too large.
    fn table(&mut self, cases: &[(TokenSet, Prediction)], ahead: u8) -> Option<Table> {
        if self.compiler.is_too_large() {
            return None;
        }
        let mut row = vec![None; self.compiler.analysis.token_count];
        for (tokens, prediction) in cases {
            let target = self.prediction(prediction, ahead + 1);
            for token in tokens.iter() {
                // A branch that leads to a branch on the same token can skip it.
                let program = &self.compiler.program;
                row[token.index()] = target;
                if let (0, Some(Op::Branch { branch })) = (ahead, target.map(|it| program.op(it))) {
                    row[token.index()] = program.tables.get(branch.table, token).or(target);
                }
            }
        }
        Some(self.compiler.program.tables.push(&row))
    }

    fn prediction(&mut self, prediction: &Prediction, ahead: u8) -> Option<Pc> {
        match prediction {
            Prediction::Decided(leaf) => A::leaf(self, leaf),
            Prediction::Look { cases, otherwise } => {
                // The error is to come in the alternative that asks the least of the text after it.
                let cost = |id: &AlternativeId| {
                    let alternative = &self.alternatives[id.index()];
                    (
                        alternative.standing == Standing::Absent,
                        alternative.length == 0,
                        !otherwise.speculative.contains(id),
                        alternative.length,
                    )
                };
                let chosen = otherwise.committed.iter().copied().min_by_key(cost);
                // That alternative will say what it expects. Its cases hold all that can follow the
                // rule anywhere, and most of that would be wrong here.
                let always_tried = chosen.filter(|it| otherwise.speculative.contains(it));
                let rivals = cases.iter().filter(|(_, then)| {
                    let (Prediction::Decided(leaf) | Prediction::Look { otherwise: leaf, .. }) =
                        then;
                    always_tried.is_none_or(|it| !leaf.committed.contains(&it))
                });
                let committed = chosen.into_iter().collect();
                let otherwise =
                    A::leaf(self, &Leaf { committed, speculative: otherwise.speculative.clone() });
                let table = self.table(cases, ahead)?;
                // Any rule may be the entry, so the end fits nearly everywhere, and says nothing.
                let tokens = rivals.flat_map(|(case, _)| case.iter());
                let tokens: TokenSet = tokens.filter(|&it| it != Kind::END).collect();
                let expected = self.compiler.set_id(self.compiler.analysis.worth_naming(&tokens));
                let branch = Branch { table, expected, otherwise };
                Some(self.compiler.push_silent(Op::Peek { ahead, branch }, self.branch))
            }
        }
    }

    /// Those of `ids` that can come to be tried.
    pub fn to_try(&self, ids: &[AlternativeId]) -> Vec<&Alternative> {
        let listed = ids.iter().map(|id| &self.alternatives[id.index()]);
        let mut present: Vec<_> = listed.filter(|it| it.standing != Standing::Absent).collect();
        if let Some(last) =
            present.iter().position(|it| it.standing == Standing::Final || it.facts.is_infallible)
        {
            present.truncate(last + 1);
        }
        if present.is_empty() && !ids.is_empty() {
            present.extend(self.alternatives.last());
        }
        present
    }
}
