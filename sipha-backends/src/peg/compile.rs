//! How `peg` compiles a decision, a lookahead and a memoised rule.

use sipha_core::Kind;
use sipha_core::driver::RuleNumber;
use sipha_grammar::GrammarDiagnostic;
use sipha_grammar::analysis::{Analysis, Facts, Leaf, Predictions};
use sipha_grammar::ir::{Operator, RuleId};

use super::Peg;
use super::backtracking::Backtracking;
use super::op::{Choice, ChoiceId, PegOp};
use crate::compile::{Callee, Compile, Compiler, Decision, Emitter};
use crate::ll::levels;
use crate::program::{Op, Pc};

impl Compile for Peg {
    const NAME: &'static str = "peg";
    type Plan = Backtracking;

    fn plan(
        analysis: &Analysis,
        _: u8,
    ) -> Result<(Predictions, Backtracking), Vec<GrammarDiagnostic>> {
        let predictions = analysis.ordered();
        let backtracking = Backtracking::new(analysis, &predictions);
        Ok((predictions, backtracking))
    }

    /// Only where the tokens leave several alternatives is there a choice point.
    fn leaf(emitter: &mut Emitter<'_, '_, Self>, leaf: &Leaf) -> Option<Pc> {
        let can_speculate = emitter.compiler.plan.can_speculate(emitter.decision.rule);
        let committed = emitter.to_try(&leaf.committed);
        let speculative =
            emitter.to_try(if can_speculate { &leaf.speculative } else { &leaf.committed });
        let last_can_fail = committed.last().is_some_and(|it| !it.facts.is_nullable);
        let [committed, speculative]: [Vec<Pc>; 2] =
            [committed, speculative].map(|list| list.iter().map(|it| it.start).collect());
        if committed == speculative && committed.len() < 2 {
            return committed.first().copied();
        }
        let choices = &mut emitter.compiler.program.own;
        let op = PegOp::Choose { choice: ChoiceId(choices.len() as u32) };
        choices.push(Choice {
            decision: emitter.decision.number,
            committed,
            speculative,
            last_can_fail,
        });
        Some(emitter.compiler.push_silent(Op::Own { op }, emitter.branch))
    }

    fn commit(compiler: &mut Compiler<'_, Self>, decision: &Decision<'_>, up: u8, next: Pc) -> Pc {
        if !compiler.plan.can_speculate(decision.rule) || decision.prediction.most_tried().1 < 2 {
            return next;
        }
        let op = PegOp::Commit { decision: decision.number, up, next };
        compiler.push_silent(Op::Own { op }, next)
    }

    fn lookahead<'a>(
        compiler: &mut Compiler<'a, Self>,
        is_negated: bool,
        body: impl FnOnce(&mut Compiler<'a, Self>, Pc) -> Pc,
        next: Pc,
    ) -> Pc {
        let end = compiler.push(Op::Own { op: PegOp::EndLook }, &Facts::empty(), None);
        let op = PegOp::Look { is_negated, body: body(compiler, end), next };
        compiler.push_silent(Op::Own { op }, next)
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

    fn can_inline(plan: &Backtracking, id: RuleId) -> bool {
        !plan.is_memoised(id)
    }

    fn start_of_rule(
        compiler: &mut Compiler<'_, Self>,
        id: RuleId,
        rule: RuleNumber,
        next: Pc,
    ) -> Pc {
        if !compiler.plan.is_memoised(id) {
            return next;
        }
        compiler.push_silent(Op::Own { op: PegOp::Recall { rule, next } }, next)
    }

    fn end_of_rule(
        plan: &Backtracking,
        id: RuleId,
        rule: RuleNumber,
        node: Option<Kind>,
    ) -> Op<PegOp> {
        match plan.is_memoised(id) {
            true => Op::Own { op: PegOp::Remember { rule, node } },
            false => Op::Return { rule, node },
        }
    }
}
