//! Rules with operators.
//!
//! An operand of some level is a prefix operator or the atom, and then a loop over the operators of
//! that level and tighter ones. The backend says how one level is told from another: see
//! `ll/levels.rs` and `pratt/binding_power.rs`.

use sipha_grammar::analysis::Facts;
use sipha_grammar::ir::{Operator, RuleId};
use sipha_grammar::model::Fixity;

use super::decisions::{Alternative, Standing};
use super::expressions::Context;
use super::{Compile, Compiler, Decision, Origin};
use crate::program::{Op, Pc};

impl<'a, A: Compile> Compiler<'a, A> {
    /// The code of an operand of the rule `id` at `level`, which returns at `end`.
    pub(super) fn operand(&mut self, id: RuleId, level: u16, end: Pc) -> Pc {
        let rule = &self.analysis.rules[id.index()];
        let after = self.suffix_loop(id, level, end);

        let decision = self.open_decision(self.analysis.operator_decisions(id).0, id);
        let mark = self.mark();
        let done = A::commit(self, &decision, 0, after);
        let mut alternatives: Vec<Alternative> =
            rule.prefixes().map(|it| self.application(decision, it, done)).collect();
        let atom_mark = self.mark();
        let atom = self.expr(&rule.body, done, Context::of(id).within(decision));
        if alternatives.is_empty() {
            return atom;
        }
        self.note(atom_mark, Origin::Alternative(rule.body.range));
        alternatives.push(Alternative::new(atom, &rule.body, self.facts(&rule.body)));
        let branch = self.reserve(self.analysis.sets.rule(id), after);
        self.close_decision(branch, &decision, &alternatives, None);
        self.program.places[branch.index()].shortest = Some(atom);
        self.note(mark, Origin::Prefixes);
        branch
    }

    fn suffix_loop(&mut self, id: RuleId, level: u16, end: Pc) -> Pc {
        let suffixes: Vec<&Operator> = self.analysis.rules[id.index()].suffixes().collect();
        let is_own = |operator: &Operator| operator.level >= level;
        if !suffixes.iter().any(|it| is_own(it)) {
            return end;
        }
        let facts = suffixes
            .iter()
            .filter(|it| is_own(it))
            .fold(Facts::empty(), |all, it| all.or(&self.suffix_facts(id, it)));
        let decision = self.open_decision(self.analysis.operator_decisions(id).1, id);

        // After some operators, others are errors. Those come back to a head with a table of its own.
        let mark = self.mark();
        let head = self.reserve(&facts, end);
        let mut strict_heads: Vec<(&Operator, Pc)> = Vec::new();
        let mut alternatives = Vec::new();
        for &operator in &suffixes {
            if !is_own(operator) {
                let facts = self.suffix_facts(id, operator);
                alternatives
                    .push(Alternative::new(end, &operator.body, facts).with(Standing::Absent));
                continue;
            }
            if suffixes.iter().any(|next| forbids(operator, next))
                && strict_heads.last().is_none_or(|(last, _)| last.level != operator.level)
            {
                strict_heads.push((operator, self.reserve(&facts, end)));
            }
            let back = strict_heads
                .last()
                .filter(|(last, _)| last.level == operator.level)
                .map_or(head, |it| it.1);
            let back = A::commit(self, &decision, 0, back);
            let mut alternative = self.application(decision, operator, back);
            alternative.start = A::enter_operator(self, operator, end, alternative.start);
            alternatives.push(alternative);
        }
        alternatives.push(Alternative::leaving(end));
        self.close_decision(head, &decision, &alternatives, None);

        for (last, head) in strict_heads {
            let mut alternatives = alternatives.clone();
            for (alternative, _) in
                alternatives.iter_mut().zip(&suffixes).filter(|(_, next)| forbids(last, next))
            {
                let next = alternative.start;
                (alternative.start, alternative.standing) =
                    (self.push_silent(Op::Chained { next }, next), Standing::Final);
            }
            self.close_decision(head, &decision, &alternatives, None);
        }
        self.note(mark, Origin::Suffixes);
        head
    }

    fn suffix_facts(&self, id: RuleId, operator: &Operator) -> Facts {
        self.facts(&operator.body).then(self.analysis.sets.rule(id))
    }

    /// The code of `operator`, the operand after it if it takes one, and its node.
    fn application(
        &mut self,
        decision: Decision<'a>,
        operator: &'a Operator,
        next: Pc,
    ) -> Alternative {
        let (id, mark) = (decision.rule, self.mark());
        let mut next = self.push_silent(Op::Wrap { up: 0, kind: operator.node, next }, next);
        if operator.takes_operand() {
            let level = operator.level + u16::from(operator.fixity != Fixity::Right);
            let (callee, argument) = A::operand(id, level);
            next = self.call(callee, argument, operator.after, next);
        }
        let start = self.expr(&operator.body, next, Context::of(id).within(decision));
        self.note(mark, Origin::Alternative(operator.body.range));
        Alternative::new(start, &operator.body, self.suffix_facts(id, operator))
            .with(Standing::Usual)
    }
}

/// Whether `next` may not come straight after `last` has been applied.
fn forbids(last: &Operator, next: &Operator) -> bool {
    match last.fixity {
        Fixity::None => next.level == last.level,
        Fixity::Postfix => next.level > last.level,
        _ => false,
    }
}
