//! Operators as one rule for each level.
//!
//! With `left Sum = '+'; left Product = '*';`, the rule for level 0 loops over both operators. After a
//! `+` it calls the rule for level 1, whose table leaves `+` out; so in `1 + 2 * 3 + 4`, that rule takes
//! `2 * 3` and returns. Nothing is compared at run time, and the program grows with the levels.

use sipha_grammar::ir::{Operator, RuleId};

use crate::compile::{Callee, Compile, Compiler};
use crate::program::{Op, Pc};

/// The code for an operand at `level` is that level's own, and needs no argument.
pub(crate) fn operand(rule: RuleId, level: u16) -> (Callee, u16) {
    (Callee::Operand(rule, level), 0)
}

/// Any operator in a level's table is that level's to take, so it only labels the operand before it.
pub(crate) fn enter_operator<A: Compile>(
    compiler: &mut Compiler<'_, A>,
    operator: &Operator,
    next: Pc,
) -> Pc {
    compiler.push_silent(Op::LabelSoFar { up: 0, label: operator.before, next }, next)
}
