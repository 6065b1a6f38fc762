//! The instructions that only `peg` has, and what each means.

use sipha_core::driver::RuleNumber;
use sipha_core::{Kind, codec};

use super::Peg;
use crate::compile::DecisionNumber;
use crate::program::{End, Interpreter, Pc, Program, Step};

#[derive(Clone, Copy, Debug)]
pub(crate) enum PegOp {
    /// Tries several alternatives in turn.
    Choose {
        choice: ChoiceId,
    },
    /// Keeps an alternative of `decision`, which has opened `up` frames. There may be no others to try.
    Commit {
        decision: DecisionNumber,
        up: u8,
        next: Pc,
    },
    /// `&body` or `!body`. The body ends with `EndLook`.
    Look {
        is_negated: bool,
        body: Pc,
        next: Pc,
    },
    EndLook,
    /// Starts a memoised rule, and answers it from the memo if it can.
    Recall {
        rule: RuleNumber,
        next: Pc,
    },
    /// Returns from a memoised rule.
    Remember {
        rule: RuleNumber,
        node: Option<Kind>,
    },
}

/// One of a program's [`Choice`]s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChoiceId(pub u32);

/// Alternatives to try in order; see [`Leaf`](sipha_grammar::analysis::Leaf).
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub decision: DecisionNumber,
    pub committed: Vec<Pc>,
    pub speculative: Vec<Pc>,
    /// Whether the last of `committed` has to consume something.
    pub last_can_fail: bool,
}

impl ChoiceId {
    pub fn get(self, program: &Program<Peg>) -> &Choice {
        &program.own[self.0 as usize]
    }
}

impl PegOp {
    /// Only the machine backtracks. To any other interpreter, ordered choice is free choice, a lookahead
    /// passes, and there is no memo.
    #[inline(always)]
    pub(super) fn step<'a, I: Interpreter<'a, Peg>>(
        self,
        program: &Program<Peg>,
        on: &mut I,
    ) -> Step<I::Stop> {
        match self {
            Self::Choose { choice } => match on.running() {
                Some((driver, points)) => Ok(points.choose(choice, program, driver)),
                None => on.any_of(&choice.get(program).committed),
            },
            Self::Commit { decision, up, next } => {
                if let Some((driver, points)) =
                    on.running().filter(|it| it.0.tokens.is_speculating())
                {
                    points.commit(decision, up, driver);
                }
                Ok(next)
            }
            Self::Look { is_negated, body, next } => match on.running() {
                Some((driver, points)) => Ok(points.look(is_negated, body, next, program, driver)),
                None => on.any_of(&[next]),
            },
            Self::EndLook => match on.running() {
                Some((driver, points)) => Ok(points.end_look(program, driver)),
                None => on.end(End::Halt),
            },
            Self::Recall { rule, next } => {
                match on.running().filter(|it| it.0.tokens.is_speculating()) {
                    Some((driver, points)) => Ok(points.recall(rule, next, program, driver)),
                    None => Ok(next),
                }
            }
            Self::Remember { rule, node } => {
                match on.running().filter(|(driver, points)| points.memo.is_recording(driver)) {
                    Some((driver, points)) => Ok(points.memo.remember(rule, node, driver)),
                    None => on.leave(rule, node),
                }
            }
        }
    }
}

codec!(enum PegOp {
    0 Choose { choice },
    1 Commit { decision, up, next },
    2 Look { is_negated, body, next },
    3 EndLook,
    4 Recall { rule, next },
    5 Remember { rule, node },
});
codec!(struct ChoiceId { 0 });
codec!(struct Choice { decision, committed, speculative, last_can_fail });
