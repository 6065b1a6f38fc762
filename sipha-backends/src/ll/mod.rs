//! `ll`: strong LL(k). Each decision is a table over the next few tokens, and each level of operators
//! is a rule. The shared instructions are all that it needs.

pub(crate) mod levels;
mod parser;
pub(crate) mod prediction;

use std::convert::Infallible;

use sipha_core::driver::RawDriver;
use sipha_grammar::GrammarDiagnostic;
use sipha_grammar::analysis::{Analysis, Leaf, Predictions};
use sipha_grammar::ir::{Operator, RuleId};

pub use self::parser::LlParser;
use crate::compile::{Callee, Compile, Compiler, Emitter};
use crate::program::{Algorithm, Intent, Interpreter, Pc, Program, Step};

pub(crate) struct Ll;

impl Algorithm for Ll {
    type Op = Infallible;
    type Tables = ();
    type State = ();

    fn step<'a, I: Interpreter<'a, Self>>(
        op: Infallible,
        _: &Program<Self>,
        _: &mut I,
    ) -> Step<I::Stop> {
        match op {}
    }

    fn intent<'p>(op: Infallible, _: &'p Program<Self>, _: &RawDriver<'_>) -> Intent<'p> {
        match op {}
    }
}

impl Compile for Ll {
    const NAME: &'static str = "ll";
    type Plan = ();

    fn plan(analysis: &Analysis, k: u8) -> Result<(Predictions, ()), Vec<GrammarDiagnostic>> {
        Ok((analysis.predictive(k)?, ()))
    }

    fn leaf(emitter: &mut Emitter<'_, '_, Self>, leaf: &Leaf) -> Option<Pc> {
        prediction::only_alternative(emitter, leaf)
    }

    fn operand(rule: RuleId, level: u16) -> (Callee, u16) {
        levels::operand(rule, level)
    }

    fn enter_operator(
        compiler: &mut Compiler<'_, Self>,
        operator: &Operator,
        _: Pc,
        next: Pc,
    ) -> Pc {
        levels::enter_operator(compiler, operator, next)
    }
}
