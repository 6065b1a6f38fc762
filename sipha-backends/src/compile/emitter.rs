//! A prediction as tables.

use sipha_core::driver::Ask;
use sipha_core::language::Gaps;
use sipha_core::{Kind, SetId, TokenSet};
use sipha_grammar::analysis::{AlternativeId, Asking, Facts, Leaf, Prediction};

use super::decisions::{Alternative, Standing};
use super::{Compile, Compiler, Decision};
use crate::program::{Ahead, AsksId, Branch, Op, Pc, Question, Table};

type Cases = [(TokenSet, Prediction)];

/// Makes the tables of one decision.
pub(crate) struct Emitter<'e, 'a, A: Compile> {
    pub compiler: &'e mut Compiler<'a, A>,
    pub decision: &'e Decision<'e>,
    alternatives: &'e [Alternative],
    /// The place of the decision's first instruction.
    pub branch: Pc,
    /// What was asked for at each token that has been looked at, where that may have changed it.
    path: Vec<Ask>,
}

/// A table that is being made.
struct Row<'r> {
    ahead: Ahead,
    ask: Option<&'r Ask>,
    /// What to do on a token that it lacks.
    expected: SetId,
    otherwise: Option<Pc>,
    /// What the alternatives start with, in the first table of a decision that a test has a say in.
    starters: Option<&'r Facts>,
}

impl<'e, 'a, A: Compile> Emitter<'e, 'a, A> {
    pub(super) fn new(
        compiler: &'e mut Compiler<'a, A>,
        decision: &'e Decision<'e>,
        alternatives: &'e [Alternative],
        branch: Pc,
    ) -> Self {
        Self { compiler, decision, alternatives, branch, path: Vec::new() }
    }

    /// The branch on the current token and what it asks for, unless the program has grown too large. `starters` are the facts of
    /// all the alternatives together.
    pub(super) fn first_branch(mut self, starters: &Facts) -> Option<(Branch, Option<AsksId>)> {
        let Prediction::Look { cases, otherwise, asking } = self.decision.prediction else {
            return None;
        };
        let is_tested = self.alternatives.iter().any(|it| it.facts.conditions.is_some());
        let otherwise = A::leaf(&mut self, otherwise);
        let row = self.row(asking.as_deref(), &starters.first, otherwise);
        let asks = row.ahead.asks;
        Some((self.table(cases, Row { starters: is_tested.then_some(starters), ..row })?, asks))
    }

    fn row<'r>(
        &mut self,
        asking: Option<&'r Asking>,
        expected: &TokenSet,
        otherwise: Option<Pc>,
    ) -> Row<'r> {
        let ask = match asking {
            Some(Asking::Ask(ask)) => Some(ask),
            Some(Asking::Defer(_)) | None => None,
        };
        let asks = [&self.path[..], &[ask.cloned().unwrap_or_default()]].concat();
        let ahead = Ahead { count: self.path.len() as u8, asks: self.compiler.asks_id(&asks) };
        let expected = self.compiler.set_id(self.compiler.analysis.worth_naming(expected));
        Row { ahead, ask, expected, otherwise, starters: None }
    }

    fn table(&mut self, cases: &Cases, row: Row<'_>) -> Option<Branch> {
        if self.compiler.is_too_large() {
            return None;
        }
        let mut entries = vec![None; self.compiler.analysis.token_count];
        for (tokens, prediction) in cases {
            let asked = &self.compiler.analysis.sets.asked;
            let was_asked = row.ask.filter(|_| asked.iter().any(|kind| tokens.contains(kind)));
            self.path.push(was_asked.cloned().unwrap_or_default());
            // A token that starts no alternative leaves what they would have taken to be expected.
            let starts = |token: Kind| row.starters.is_none_or(|it| it.first.contains(token));
            let (starting, others): (Vec<Kind>, Vec<Kind>) =
                tokens.iter().partition(|&it| starts(it));
            let target = self.prediction(prediction, &row);
            self.path.pop();
            for token in starting {
                entries[token.index()] = target.map(|it| self.skip_branch(it, token, row.ahead));
                if let Some(target) = target.filter(|&it| entries[token.index()] != Some(it)) {
                    self.compiler.note_skipped(self.branch, token, target);
                }
            }
            if target.is_some() && !others.is_empty() {
                let target = self.no_start(&row, target);
                others.into_iter().for_each(|token| entries[token.index()] = Some(target));
            }
        }
        let table: Table = self.compiler.program.tables.push(&entries);
        Some(Branch { table, expected: row.expected, otherwise: row.otherwise })
    }

    /// A branch that leads to a branch on the same token can skip it, if both ask for the same.
    fn skip_branch(&self, target: Pc, token: Kind, ahead: Ahead) -> Pc {
        let program = &self.compiler.program;
        let (branch, asks) = match program.op(target) {
            Op::Branch { branch } => (branch, None),
            Op::Peek { ahead: Ahead { count: 0, asks }, branch } => (branch, *asks),
            _ => return target,
        };
        let can_skip = ahead.count == 0 && self.sees_the_same(ahead.asks, asks, token);
        program.tables.get(branch.table, token).filter(|_| can_skip).unwrap_or(target)
    }

    /// Whether a branch with the `inner` asks is sure to see `token` where one with the `outer` ones has.
    fn sees_the_same(&self, outer: Option<AsksId>, inner: Option<AsksId>, token: Kind) -> bool {
        let live = |asks| self.compiler.program.asks_up_to(Ahead { count: 0, asks }).first();
        let is_asked = self.compiler.analysis.sets.asked.contains(token);
        match (live(outer), live(inner)) {
            (_, None) => !is_asked,
            (None, Some(_)) => false,
            (Some(outer), Some(inner)) => {
                inner.otherwise.is_subset(&outer.otherwise)
                    && (!is_asked || inner.otherwise.contains(token))
            }
        }
    }

    /// The code of what follows from a token of `row`.
    fn prediction(&mut self, prediction: &Prediction, row: &Row<'_>) -> Option<Pc> {
        match prediction {
            Prediction::Decided(leaf) => A::leaf(self, leaf),
            Prediction::Gap(ways) => Some(self.by_gap(ways, row)),
            Prediction::Look { cases, otherwise, asking } => {
                let (leaf, expected) = self.after_a_wrong_token(cases, otherwise);
                let otherwise = A::leaf(self, &leaf);
                let row = self.row(asking.as_deref(), &expected, otherwise);
                let ahead = row.ahead;
                let branch = self.table(cases, row)?;
                let peek = self.push(Op::Peek { ahead, branch });
                let Some(Asking::Defer(leaf)) = asking.as_deref() else { return Some(peek) };
                let then = A::leaf(self, leaf).unwrap_or(peek);
                Some(self.push(Op::If {
                    ahead,
                    question: Question::IsContested,
                    then,
                    otherwise: peek,
                }))
            }
        }
    }

    fn by_gap(&mut self, ways: &[(Gaps, Prediction)], row: &Row<'_>) -> Pc {
        let targets =
            ways.iter().filter_map(|(gaps, then)| Some((*gaps, self.prediction(then, row)?)));
        let mut targets: Vec<(Gaps, Pc)> = targets.collect();
        let covered = targets.iter().fold(Gaps::NONE, |all, &(gaps, _)| all | gaps);
        let last = targets.pop_if(|_| covered == Gaps::ALL);
        let last = last.map_or_else(|| self.no_start(row, row.otherwise), |(_, target)| target);
        targets.into_iter().fold(last, |otherwise, (gaps, then)| match then == otherwise {
            true => then,
            false => self.push(Op::If {
                ahead: row.ahead,
                question: Question::After { gaps },
                then,
                otherwise,
            }),
        })
    }

    fn no_start(&mut self, row: &Row<'_>, otherwise: Option<Pc>) -> Pc {
        self.push(Op::NoStart {
            at: self.branch,
            ahead: row.ahead.count,
            expected: row.expected,
            otherwise,
        })
    }

    fn push(&mut self, op: Op<A::Op>) -> Pc {
        self.compiler.push_silent(op, self.branch)
    }

    /// What to try, and what to expect, if a later token fits none of `cases`.
    fn after_a_wrong_token(&self, cases: &Cases, otherwise: &Leaf) -> (Leaf, TokenSet) {
        // The error is to come in the alternative that asks the least of the text after it.
        let cost = |id: &AlternativeId| {
            let alternative = &self.alternatives[id.index()];
            (
                alternative.standing == Standing::Absent,
                alternative.length == 0,
                !otherwise.speculative.contains(id),
                alternative.length,
            )
        };
        let chosen = otherwise.committed.iter().copied().min_by_key(cost);
        // That alternative will say what it expects. Its cases hold all that can follow the rule anywhere,
        // and most of that would be wrong here.
        let always_tried = chosen.filter(|it| otherwise.speculative.contains(it));
        let rivals =
            cases.iter().filter(|(_, then)| always_tried.is_none_or(|it| !then.can_take(it)));
        // Any rule may be the entry, so the end fits nearly everywhere, and says nothing.
        let expected = rivals.flat_map(|(case, _)| case.iter()).filter(|&it| it != Kind::END);
        let leaf = Leaf {
            committed: chosen.into_iter().collect(),
            speculative: otherwise.speculative.clone(),
        };
        (leaf, expected.collect())
    }

    /// Those of `ids` that can come to be tried.
    pub fn to_try(&self, ids: &[AlternativeId]) -> Vec<&Alternative> {
        let listed = ids.iter().map(|id| &self.alternatives[id.index()]);
        let mut present: Vec<_> = listed.filter(|it| it.standing != Standing::Absent).collect();
        if let Some(last) =
            present.iter().position(|it| it.standing == Standing::Final || it.facts.is_infallible)
        {
            present.truncate(last + 1);
        }
        if present.is_empty() && !ids.is_empty() {
            present.extend(self.alternatives.last());
        }
        present
    }
}
