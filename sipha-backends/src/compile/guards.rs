//! The code of a test, and of `@any`. Each is a table by the next token.

use hashbrown::HashMap;
use sipha_core::driver::Ask;
use sipha_core::language::Gaps;
use sipha_core::{Kind, Label, TokenSet};
use sipha_grammar::analysis::Facts;
use sipha_grammar::ir::Guard;

use super::{Compile, Compiler};
use crate::program::{Ahead, Branch, Op, Pc, Question};

impl<A: Compile> Compiler<'_, A> {
    /// The code that goes on at `next` where `guard`, which has `facts`, lets the next token through.
    pub(super) fn test(&mut self, guard: &Guard, facts: &Facts, next: Pc) -> Pc {
        if guard.named().next().is_none() || self.is_too_large() {
            return self.test_of_gap(guard.usual(), Ahead::default(), facts, next);
        }
        let asked = guard.named().filter(|&kind| self.analysis.sets.asked.contains(kind));
        let asks = self.asks_id(Ask::for_all(asked.collect()).as_slice());
        let mut targets: HashMap<Gaps, Pc> = HashMap::new();
        let mut row = vec![None; self.analysis.token_count];
        for (token, entry) in (0..).map(Kind::new).zip(&mut row) {
            let gaps = guard.at(token);
            let test = || self.test_of_gap(gaps, Ahead { count: 0, asks }, facts, next);
            *entry = (gaps != Gaps::NONE).then(|| *targets.entry(gaps).or_insert_with(test));
        }
        // A message has no use for a list of nearly all tokens.
        let is_short_list = guard.usual() == Gaps::NONE;
        let expected: TokenSet = guard.named().filter(|_| is_short_list).collect();
        let otherwise = Some(self.test_of_gap(Gaps::NONE, Ahead::default(), facts, next));
        let (table, expected) =
            (self.program.tables.push(&row), self.set_id(self.analysis.worth_naming(&expected)));
        let branch = self.push(
            Branch { table, expected, otherwise }.at_current(asks, None),
            facts,
            Some(next),
        );
        self.program.places[branch.index()].shortest = Some(next);
        branch
    }

    fn test_of_gap(&mut self, gaps: Gaps, ahead: Ahead, facts: &Facts, next: Pc) -> Pc {
        if gaps == Gaps::ALL {
            return next;
        }
        let otherwise = self.push(Op::FailedTest { wanted: gaps, next }, facts, Some(next));
        if gaps == Gaps::NONE {
            return otherwise;
        }
        let op = Op::If { ahead, question: Question::After { gaps }, then: next, otherwise };
        self.push(op, facts, Some(next))
    }

    /// The code of `@any`, which has `facts`.
    pub(super) fn any_token(&mut self, label: Label, facts: &Facts, next: Pc) -> Pc {
        if self.is_too_large() {
            return next;
        }
        let mut row = vec![None; self.analysis.token_count];
        for kind in facts.first.iter() {
            row[kind.index()] = Some(self.push(Op::Token { kind, label, next }, facts, Some(next)));
        }
        let (table, expected) =
            (self.program.tables.push(&row), self.set_id(self.analysis.worth_naming(&facts.first)));
        // A language with no tokens has none to take as missing.
        let shortest = row.iter().flatten().next().copied().or(Some(next));
        let branch = Op::Branch { branch: Branch { table, expected, otherwise: None } };
        let branch = self.push(branch, facts, Some(next));
        self.program.places[branch.index()].shortest = shortest;
        branch
    }
}
