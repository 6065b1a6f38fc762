//! One loop for all levels of operators.
//!
//! An operand is called with a binding power: the loosest level that it may take. In `1 + 2 * 3 + 4`,
//! the operand after the first `+` has power 1. It takes `*`, of level 1, and stops at the second `+`,
//! of level 0, which its caller takes. The power is the frame's argument, so it is a part of the key
//! under which the operand is reused.

use sipha_core::{Label, codec};
use sipha_grammar::ir::{Operator, RuleId};

use super::Pratt;
use crate::compile::{Callee, Compiler};
use crate::program::{Build, Interpreter, Op, Pc, Step};

/// Goes on with an operator at `next` if it binds tightly enough, and otherwise leaves the loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bind {
    level: u16,
    /// The label of the operand before it.
    label: Label,
    pub(super) end: Pc,
    next: Pc,
}

impl Bind {
    #[inline(always)]
    pub(super) fn step<'a, I: Interpreter<'a, Pratt>>(self, on: &mut I) -> Step<I::Stop> {
        let Self { level, label, end, next } = self;
        if level < on.argument() {
            return Ok(end);
        }
        on.build(Build::Label { up: 0, label }).map(|()| next)
    }
}

/// All levels share the code of the loosest, and the level is passed as the binding power.
pub(super) fn operand(rule: RuleId, level: u16) -> (Callee, u16) {
    (Callee::Operand(rule, 0), level)
}

pub(super) fn enter_operator(
    compiler: &mut Compiler<'_, Pratt>,
    operator: &Operator,
    end: Pc,
    next: Pc,
) -> Pc {
    let op = Bind { level: operator.level, label: operator.before, end, next };
    compiler.push_silent(Op::Own { op }, next)
}

codec!(struct Bind { level, label, end, next });
