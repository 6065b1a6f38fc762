//! The points at which a backend has its own way to compile.

use sipha_core::Kind;
use sipha_core::driver::RuleNumber;
use sipha_grammar::GrammarDiagnostic;
use sipha_grammar::analysis::{Analysis, Leaf, Predictions};
use sipha_grammar::ir::{Operator, RuleId};

use super::{Callee, Compiler, Decision, Emitter};
use crate::program::{Algorithm, Op, Pc};

/// A backend at compile time. The defaults are those of one that never goes back.
pub(crate) trait Compile: Algorithm {
    /// What the notation calls it.
    const NAME: &'static str;
    /// What it works out about a grammar before any code is emitted.
    type Plan;

    /// How each decision of `analysis` is settled with `k` tokens at most, or why some cannot be.
    fn plan(
        analysis: &Analysis,
        k: u8,
    ) -> Result<(Predictions, Self::Plan), Vec<GrammarDiagnostic>>;

    /// Where a decision goes once its tables have left the alternatives in `leaf`, if anywhere.
    fn leaf(emitter: &mut Emitter<'_, '_, Self>, leaf: &Leaf) -> Option<Pc>;

    /// The code before `next` that keeps an alternative of a decision for good: at its end, or at a
    /// `@commit`. It has opened `up` frames by then.
    fn commit(_: &mut Compiler<'_, Self>, _: &Decision<'_>, _up: u8, next: Pc) -> Pc {
        next
    }

    /// The code of `&body` or `!body`. `body` emits its own code, which goes on at the place given.
    fn lookahead<'a>(
        _: &mut Compiler<'a, Self>,
        _is_negated: bool,
        _body: impl FnOnce(&mut Compiler<'a, Self>, Pc) -> Pc,
        _next: Pc,
    ) -> Pc {
        unreachable!("a predictive plan refuses a grammar with a lookahead")
    }

    /// What to call for an operand of `rule` that takes the operators of `level` and tighter ones, and
    /// the argument of that call.
    fn operand(rule: RuleId, level: u16) -> (Callee, u16);

    /// The code that comes before an infix or postfix `operator` at `next`. If the operator is not
    /// this operand's to take, it goes to `end`.
    fn enter_operator(
        compiler: &mut Compiler<'_, Self>,
        operator: &Operator,
        end: Pc,
        next: Pc,
    ) -> Pc;

    /// Whether a rule may be put in where it is called, as far as the backend cares.
    fn can_inline(_: &Self::Plan, _: RuleId) -> bool {
        true
    }

    /// Where the code of a rule starts, given that its body does at `next`.
    fn start_of_rule(_: &mut Compiler<'_, Self>, _: RuleId, _: RuleNumber, next: Pc) -> Pc {
        next
    }

    /// The instruction that ends a rule.
    fn end_of_rule(
        _: &Self::Plan,
        _: RuleId,
        rule: RuleNumber,
        node: Option<Kind>,
    ) -> Op<Self::Op> {
        Op::Return { rule, node }
    }
}
