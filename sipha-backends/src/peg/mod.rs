//! `peg`: ordered choice. Alternatives are tried in turn, and the first that matches is kept.
//!
//! Tables still rule out the alternatives that the next two tokens do not fit, so most decisions leave
//! one, and cost what they do on `ll`. Operators are a rule for each level, as there.

mod backtracking;
mod choice_points;
mod compile;
mod memo;
mod memo_table;
mod op;
mod parser;

use sipha_core::driver::RawDriver;

use self::choice_points::ChoicePoints;
use self::op::{Choice, PegOp};
pub use self::parser::PegParser;
use crate::program::{Algorithm, Intent, Interpreter, Pc, Program, Step};

pub(crate) struct Peg;

impl Algorithm for Peg {
    type Op = PegOp;
    type Tables = Vec<Choice>;
    type State = ChoicePoints;

    #[inline(always)]
    fn step<'a, I: Interpreter<'a, Self>>(
        op: PegOp,
        program: &Program<Self>,
        on: &mut I,
    ) -> Step<I::Stop> {
        op.step(program, on)
    }

    fn backtrack(
        points: &mut ChoicePoints,
        program: &Program<Self>,
        driver: &mut RawDriver<'_>,
    ) -> Option<Pc> {
        driver.tokens.is_speculating().then(|| points.backtrack(program, driver))
    }

    fn intent<'p>(op: PegOp, program: &'p Program<Self>, driver: &RawDriver<'_>) -> Intent<'p> {
        match op {
            PegOp::Choose { choice } => {
                Intent::Choose(choice_points::alternatives(choice, program, driver))
            }
            PegOp::Look { is_negated, .. } => Intent::Look { is_negated },
            PegOp::EndLook => Intent::EndLook,
            PegOp::Recall { next, .. } => Intent::Recall { body: next },
            PegOp::Commit { .. } | PegOp::Remember { .. } => Intent::Other,
        }
    }

    fn pending(points: &ChoicePoints) -> usize {
        points.len()
    }

    fn forget(points: &mut ChoicePoints) {
        points.memo.forget();
    }

    fn pass_lookahead(points: &mut ChoicePoints, driver: &mut RawDriver<'_>) -> Option<Pc> {
        points.pass_lookahead(driver)
    }

    fn is_looking_ahead(points: &ChoicePoints) -> bool {
        points.has_lookahead()
    }
}
