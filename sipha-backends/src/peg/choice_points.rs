//! The choices and lookaheads that are pending, and going back to them.

use sipha_core::driver::{Checkpoint, RawDriver, Repair, Replayed, RuleNumber};

use super::Peg;
use super::memo::Memo;
use super::op::ChoiceId;
use crate::compile::DecisionNumber;
use crate::program::{Pc, Program};
use crate::recovery;

/// The state of `peg` in one parse.
#[derive(Default)]
pub(crate) struct ChoicePoints {
    /// Innermost last, each with the state of the parse to go back to.
    stack: Vec<(Checkpoint, Point)>,
    pub(super) memo: Memo,
}

#[derive(Clone, Copy)]
enum Point {
    Choice(Trial),
    Look { is_negated: bool, next: Pc },
}

/// An alternative that is being tried.
#[derive(Clone, Copy)]
struct Trial {
    choice: ChoiceId,
    decision: DecisionNumber,
    /// Its index among the alternatives.
    index: u32,
    /// The earlier alternative that got furthest before it failed, and how far that was.
    best: Option<(Pc, Progress)>,
}

/// How far an alternative got. One that has only looked that far counts for less than one that has parsed up to there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Progress {
    offset: u32,
    has_consumed: bool,
}

pub(super) fn alternatives<'p>(
    id: ChoiceId,
    program: &'p Program<Peg>,
    driver: &RawDriver<'_>,
) -> &'p [Pc] {
    let choice = id.get(program);
    if driver.tokens.is_speculating() { &choice.speculative } else { &choice.committed }
}

/// The methods that give a `Pc` give the instruction to go on with.
impl ChoicePoints {
    pub(super) fn len(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn has_lookahead(&self) -> bool {
        self.stack.iter().any(|it| matches!(it.1, Point::Look { .. }))
    }

    pub(super) fn pass_lookahead(&mut self, driver: &mut RawDriver<'_>) -> Option<Pc> {
        let outermost = self.stack.iter().position(|it| matches!(it.1, Point::Look { .. }))?;
        let mut after = None;
        for (checkpoint, point) in self.stack.drain(outermost..).rev() {
            self.memo.remember_failures(checkpoint.depth(), driver);
            checkpoint.retreat(driver);
            if let Point::Look { next, .. } = point {
                after = Some(next);
            }
        }
        after
    }

    #[inline]
    fn push(&mut self, point: Point, driver: &mut RawDriver<'_>) {
        if self.stack.is_empty() {
            self.memo.release_before(driver.tokens.offset());
        }
        self.stack.push((Checkpoint::take(driver), point));
    }

    #[inline(never)]
    pub(super) fn choose(
        &mut self,
        choice: ChoiceId,
        program: &Program<Peg>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        match *alternatives(choice, program, driver) {
            [] => self.backtrack(program, driver),
            [only] => only,
            [first, ..] => {
                let decision = choice.get(program).decision;
                self.push(Point::Choice(Trial { choice, decision, index: 0, best: None }), driver);
                first
            }
        }
    }

    /// An alternative of `decision` has matched. The depth tells its trial from one further out in a
    /// recursion.
    #[inline(never)]
    pub(super) fn commit(&mut self, decision: DecisionNumber, up: u8, driver: &mut RawDriver<'_>) {
        let is_own = |(checkpoint, point): &mut (Checkpoint, Point)| match point {
            Point::Choice(trial) => {
                trial.decision == decision
                    && checkpoint.depth() + usize::from(up) == driver.frames.depth()
            }
            Point::Look { .. } => false,
        };
        if let Some((checkpoint, _)) = self.stack.pop_if(is_own) {
            checkpoint.commit(driver);
        }
    }

    #[inline(never)]
    pub(super) fn look(
        &mut self,
        is_negated: bool,
        body: Pc,
        next: Pc,
        program: &Program<Peg>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        let can_match = || {
            program.place(body).is_nullable || program.first(body).contains(driver.tokens.peek())
        };
        if is_negated && !can_match() {
            return next;
        }
        self.push(Point::Look { is_negated, next }, driver);
        body
    }

    /// The body of the innermost lookahead has matched.
    #[inline(never)]
    pub(super) fn end_look(&mut self, program: &Program<Peg>, driver: &mut RawDriver<'_>) -> Pc {
        let Some((checkpoint, Point::Look { is_negated, next })) = self.stack.pop() else {
            unreachable!("every choice in the body of a lookahead ends before it does")
        };
        checkpoint.retreat(driver);
        match (is_negated, self.stack.is_empty()) {
            (false, _) => next,
            (true, true) => overrule_look(next, program, driver),
            (true, false) => self.backtrack(program, driver),
        }
    }

    /// A memoised rule has been entered, and its body is at `body`.
    #[inline(never)]
    pub(super) fn recall(
        &mut self,
        rule: RuleNumber,
        body: Pc,
        program: &Program<Peg>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        match self.memo.recall(rule, driver) {
            None => body,
            Some(Replayed::Matched) => Pc::after(driver.close_frame()),
            Some(Replayed::Failed) => self.backtrack(program, driver),
        }
    }

    /// The innermost attempt has failed.
    #[inline(never)]
    pub(super) fn backtrack(&mut self, program: &Program<Peg>, driver: &mut RawDriver<'_>) -> Pc {
        if driver.tokens.spend(0) {
            return Pc::HALT;
        }
        let mut is_only_a_look = false;
        while let Some((checkpoint, point)) = self.stack.pop() {
            self.memo.remember_failures(checkpoint.depth(), driver);
            match point {
                Point::Choice(trial) => {
                    let failed_at = checkpoint.fail(driver);
                    return self.try_next(
                        trial,
                        Progress { offset: failed_at, has_consumed: !is_only_a_look },
                        program,
                        driver,
                    );
                }
                Point::Look { is_negated: true, next } => {
                    checkpoint.retreat(driver);
                    return next;
                }
                Point::Look { is_negated: false, next } => {
                    checkpoint.fail(driver);
                    is_only_a_look = true;
                    if self.stack.is_empty() {
                        return overrule_look(next, program, driver);
                    }
                }
            }
        }
        unreachable!("the machine backtracks only while a choice is pending")
    }

    fn try_next(
        &mut self,
        trial: Trial,
        failed_at: Progress,
        program: &Program<Peg>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        let (tried, rest) =
            alternatives(trial.choice, program, driver).split_at(trial.index as usize + 1);
        let earlier = trial.best.filter(|&(_, reached)| reached >= failed_at);
        let (best, reached) = earlier.unwrap_or((tried[tried.len() - 1], failed_at));

        // With no choice pending, a failure is an error. It is best recovered from inside the
        // alternative that got furthest, which is then parsed again with nothing to fall back on.
        let got_far = self.stack.is_empty() && reached.offset > driver.tokens.peek_with_start(1).1;
        let Some(&next) = rest.first() else { return best };
        if got_far
            && earlier.is_none()
            && failed_at.has_consumed
            && recovery::all_fail_by(program, driver, rest, failed_at.offset)
        {
            return best;
        }
        if rest.len() > 1 || got_far && trial.choice.get(program).last_can_fail {
            let trial = Trial { index: trial.index + 1, best: Some((best, reached)), ..trial };
            self.push(Point::Choice(trial), driver);
        }
        next
    }
}

/// A lookahead has failed with nothing else to try. It consumes nothing, so there is nothing to
/// repair: the parse goes on as if it had passed.
fn overrule_look(next: Pc, program: &Program<Peg>, driver: &mut RawDriver<'_>) -> Pc {
    driver.report().unexpected(Repair::default());
    recovery::overlook(program, driver, next)
}
