//! Where in the grammar each instruction comes from. The compiler keeps this only for `inspect`.
//!
//! The code of a part of a grammar is emitted in one stretch. So the compiler takes a [`Mark`] before it
//! starts on a part, and notes the part's origin when it is done.

use std::ops::Range;

use hashbrown::HashMap;
use sipha_core::driver::RuleNumber;
use sipha_core::{Kind, TextRange};
use sipha_grammar::analysis::DecisionId;
use sipha_grammar::ir::{Expr, Form, RuleId};

use super::decisions::{Alternative, Standing};
use super::{Callee, Compile, Compiler, Pending};
use crate::program::Pc;

#[derive(Default)]
pub(crate) struct SourceMap {
    /// Each comes after those inside it.
    pub spans: Vec<Span>,
    pub predictions: Vec<PredictionCode>,
    /// Where a branch would go on a token, if its table did not skip the branch that comes next.
    pub skipped: HashMap<(Pc, Kind), Pc>,
}

/// The code of one part.
pub(crate) struct Span {
    pub origin: Origin,
    /// The indices of its instructions. An empty alternative has none.
    pub code: Range<usize>,
    /// The spans from this index up to its own lie inside it.
    pub first_inner: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// A rule that is called, or an operand of one.
    Rule(RuleId),
    /// A rule that is put in where it is called.
    Inlined(RuleId),
    /// An alternative that makes a node, and so is called though its rule is inlined.
    Node(RuleNumber),
    /// What makes the node of a rule with operators. The operand that it calls stands for the rule.
    AroundOperand,
    /// A choice or a repetition.
    Decision(TextRange, DecisionId),
    /// The decision among the prefix operators of a rule and its atom.
    Prefixes,
    /// The decision among its other operators.
    Suffixes,
    Alternative(TextRange),
    Lookahead(TextRange),
    /// A token, a test, a check or a call.
    Item(TextRange),
}

/// The instructions that settle a decision. After some operators, one decision has a second set.
pub(crate) struct PredictionCode {
    pub first: Pc,
    /// The indices of the others.
    pub rest: Range<usize>,
    /// Where each alternative starts, in the order of their spans. The way out of a loop has no
    /// span, and comes last.
    pub starts: Vec<Pc>,
}

/// How far the compiler has got.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    code: usize,
    spans: usize,
}

impl<A: Compile> Compiler<'_, A> {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            code: self.program.ops.len(),
            spans: self.map.as_ref().map_or(0, |it| it.spans.len()),
        }
    }

    /// Notes the origin of all the code since `mark`.
    pub(super) fn note(&mut self, mark: Mark, origin: Origin) {
        if let Some(map) = &mut self.map {
            let code = mark.code..self.program.ops.len();
            map.spans.push(Span { origin, code, first_inner: mark.spans });
        }
    }

    pub(super) fn note_expr(&mut self, mark: Mark, expr: &Expr) {
        match expr.form {
            Form::Token(_) | Form::Any(_) | Form::Test(_) | Form::Check(_) | Form::Call(_) => {
                self.note(mark, Origin::Item(expr.range));
            }
            Form::Ahead(_) | Form::NotAhead(_) => self.note(mark, Origin::Lookahead(expr.range)),
            Form::Sequence(_)
            | Form::Choice { .. }
            | Form::Repeat(_)
            | Form::Labelled(..)
            | Form::Wrap(_)
            | Form::Commit
            | Form::LabelSoFar(_)
            | Form::Hoist(_) => {}
        }
    }

    pub(super) fn note_decision(&mut self, mark: Mark, expr: &Expr) {
        self.note(mark, Origin::Decision(expr.range, self.analysis.decision(expr)));
    }

    /// Notes that `first` and the code since `mark` choose among `alternatives`.
    pub(super) fn note_prediction(&mut self, mark: Mark, first: Pc, alternatives: &[Alternative]) {
        if let Some(map) = &mut self.map {
            let present = alternatives.iter().filter(|it| it.standing != Standing::Absent);
            let (rest, starts) = (mark.code..self.program.ops.len(), present.map(|it| it.start));
            map.predictions.push(PredictionCode { first, rest, starts: starts.collect() });
        }
    }

    pub(super) fn note_skipped(&mut self, branch: Pc, token: Kind, target: Pc) {
        if let Some(map) = &mut self.map {
            map.skipped.insert((branch, token), target);
        }
    }

    pub(super) fn origin_of(&self, number: RuleNumber, pending: &Pending<'_>) -> Origin {
        let has_operators = |id: RuleId| !self.analysis.rules[id.index()].operators.is_empty();
        match *pending {
            Pending::Node { .. } => Origin::Node(number),
            Pending::Callee(Callee::Rule(id)) if has_operators(id) => Origin::AroundOperand,
            Pending::Callee(Callee::Rule(id) | Callee::Operand(id, _)) => Origin::Rule(id),
        }
    }
}
