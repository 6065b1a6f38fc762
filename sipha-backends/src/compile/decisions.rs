//! Decisions and their alternatives.

use sipha_core::driver::RuleNumber;
use sipha_core::{Kind, codec};
use sipha_grammar::analysis::{DecisionId, Facts, Prediction};
use sipha_grammar::ir::{Expr, Form, RuleId};

use super::{Compile, Compiler, Emitter};
use crate::program::{Op, Pc, Place, Table};

/// One copy of a decision in a program. A rule that is inlined has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DecisionNumber(u32);

codec!(struct DecisionNumber { 0 });

/// A decision whose alternatives are being emitted.
#[derive(Clone, Copy)]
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
    pub(super) length: usize,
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
        Form::Token(_) | Form::Any(_) | Form::Call(_) => 1,
        Form::Sequence(_) | Form::Labelled(..) => parts.sum(),
        Form::Choice { .. } => parts.min().unwrap_or(0),
        Form::Repeat(_)
        | Form::Test(_)
        | Form::Commit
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
    fn dead_end(&mut self, pc: Pc, decision: &Decision<'_>, table: Table, empty: Pc) -> Pc {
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
        let starters = alternatives.iter().fold(Facts::default(), |all, it| all.or(&it.facts));
        let mark = self.mark();
        let emitter = Emitter::new(self, decision, alternatives, pc);
        let Some((mut branch, asks)) = emitter.first_branch(&starters) else { return };
        let is_one_alternative = |&start: &Pc| alternatives.iter().any(|it| it.start == start);
        if let (None, Some(empty)) = (repetition, branch.otherwise.filter(is_one_alternative)) {
            branch.otherwise = Some(self.dead_end(pc, decision, branch.table, empty));
        }
        self.program.ops[pc.index()] = branch.at_current(asks, repetition);
        // Of two that are as short, the last: a loop's way out.
        let shortest = alternatives.iter().rev().min_by_key(|alternative| alternative.length);
        self.program.places[pc.index()].shortest = shortest.map(|it| it.start);
        self.note_prediction(mark, pc, alternatives);
    }
}
