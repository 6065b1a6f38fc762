//! `pratt`: decisions as in `ll`, and operators by binding power.

mod binding_power;
mod parser;

use sipha_core::driver::RawDriver;
use sipha_grammar::GrammarDiagnostic;
use sipha_grammar::analysis::{Analysis, Leaf, Predictions};
use sipha_grammar::ir::{Operator, RuleId};

use self::binding_power::Bind;
pub use self::parser::PrattParser;
use crate::compile::{Callee, Compile, Compiler, Emitter};
use crate::ll::prediction;
use crate::program::{Algorithm, Intent, Interpreter, Pc, Program, Step};

pub(crate) struct Pratt;

impl Algorithm for Pratt {
    type Op = Bind;
    type Tables = ();
    type State = ();

    #[inline(always)]
    fn step<'a, I: Interpreter<'a, Self>>(
        op: Bind,
        _: &Program<Self>,
        on: &mut I,
    ) -> Step<I::Stop> {
        op.step(on)
    }

    fn intent<'p>(op: Bind, _: &'p Program<Self>, _: &RawDriver<'_>) -> Intent<'p> {
        Intent::Bind { end: op.end }
    }
}

impl Compile for Pratt {
    const NAME: &'static str = "pratt";
    type Plan = ();

    fn plan(analysis: &Analysis, k: u8) -> Result<(Predictions, ()), Vec<GrammarDiagnostic>> {
        Ok((analysis.predictive(k)?, ()))
    }

    fn leaf(emitter: &mut Emitter<'_, '_, Self>, leaf: &Leaf) -> Option<Pc> {
        prediction::only_alternative(emitter, leaf)
    }

    fn operand(rule: RuleId, level: u16) -> (Callee, u16) {
        binding_power::operand(rule, level)
    }

    fn enter_operator(
        compiler: &mut Compiler<'_, Self>,
        operator: &Operator,
        end: Pc,
        next: Pc,
    ) -> Pc {
        binding_power::enter_operator(compiler, operator, end, next)
    }
}
