//! The interpreter that lets the machine parse, and tells what it does.

use sipha_core::driver::{Leaf, RawDriver, RuleNumber};
use sipha_core::{Kind, SetId, TokenSet};

use super::course::{self, Course, Moment};
use super::event::{Event, Failure, Listener, Reason, Seen};
use super::scopes::Scopes;
use crate::machine::{self, Machine, asking};
use crate::program::{
    Ahead, Algorithm, Build, Call, End, Intent, Interpreter, Mismatch, Op, Pc, Program, Question,
    Routine, Step, Table,
};

/// Parses as [`machine::run`] does. `driver` has its fast paths off.
pub(super) fn run<A: Algorithm>(
    program: &Program<A>,
    scopes: &Scopes,
    driver: &mut RawDriver<'_>,
    entry: Routine,
    listener: &mut dyn Listener,
) {
    let (pc, mut state) = machine::start(program, driver, entry);
    let machine = Machine { program, driver, state: &mut state };
    let course = Course::new(scopes, listener);
    let mut observer = Observer { machine, scopes, course, pc, has_failed: false, looked_at: None };
    observer.course.move_to(pc, observer.machine.driver);
    while observer.step().is_ok() {}
    // No rule takes the end of the text, which has the error of a comment that is not closed.
    if observer.machine.driver.tokens.has_error() {
        observer.fail(observer.current(), Reason::BadToken, Pc::FINISH);
        observer.course.listener.hear(Event::Error);
    }
    observer.course.listener.finish(observer.machine.driver);
}

struct Observer<'o, 'm, 'a, A: Algorithm> {
    machine: Machine<'m, 'a, A>,
    scopes: &'o Scopes,
    course: Course<'o>,
    /// The instruction that is being taken, and whether it has failed.
    pc: Pc,
    has_failed: bool,
    /// The last token that a table was asked about.
    looked_at: Option<Seen>,
}

impl<A: Algorithm> Observer<'_, '_, '_, A> {
    fn step(&mut self) -> Result<(), End> {
        let (pc, program, driver) = (self.pc, self.machine.program, &*self.machine.driver);
        self.course.listener.step(driver);
        let (found, offset) = (self.current(), driver.tokens.offset());
        let (depth, site) =
            (driver.frames.depth(), driver.frames.all().last().and_then(|it| it.site));
        let pending_before = A::pending(&self.machine.state.own);
        let intent = match *program.op(pc) {
            Op::Own { op } => A::intent(op, program, driver),
            _ => Intent::Other,
        };

        self.has_failed = false;
        let next = program.step(pc, self)?;
        let pending = A::pending(&self.machine.state.own);
        match intent {
            Intent::Choose(starts) => {
                self.course.predict(pc, starts);
                match starts {
                    [] => self.fail(found, Reason::NoAlternative, pc),
                    _ if pending > pending_before => self.course.hold_choice(pc),
                    _ => {}
                }
            }
            Intent::Look { is_negated } if pending > pending_before => {
                self.course.hold_lookahead(is_negated);
            }
            Intent::EndLook => {
                if let Some(start) = self.course.end_lookahead(offset) {
                    self.fail(start, Reason::Forbidden, pc);
                }
            }
            Intent::Recall { body } if next != body => {
                let driver = &*self.machine.driver;
                let has_returned = next == Pc::after(site) && driver.frames.depth() + 1 == depth;
                match has_returned && pending == pending_before {
                    true => self.course.listener.hear(Event::Recalled(driver.tokens.offset())),
                    false => self.fail(found, Reason::Remembered, pc),
                }
            }
            Intent::Bind { end } if next == end => self.course.decline(),
            Intent::Look { .. } | Intent::Recall { .. } | Intent::Bind { .. } | Intent::Other => {}
        }
        let moment = Moment { pc, next, offset, pending, driver: self.machine.driver };
        match self.has_failed {
            true => self.course.go_on_after_failure(moment),
            false => self.course.go_on(moment),
        }
        self.pc = next;
        Ok(())
    }

    fn current(&self) -> Seen {
        course::current(self.machine.driver)
    }

    /// Tells that the instruction `at` has refused `found`.
    fn fail(&mut self, found: Seen, reason: Reason, at: Pc) {
        self.has_failed = true;
        let part = self.scopes.part_at(at);
        self.course.listener.hear(Event::Fail(Failure { found, reason, part }));
    }

    /// Why `mismatch` is a failure and which instruction has it, unless the machine lets it pass.
    fn cause(&mut self, mismatch: Mismatch, next: Pc) -> Option<(Reason, Pc)> {
        let Machine { program, driver, .. } = &mut self.machine;
        Some(match mismatch {
            Mismatch::Token { at, .. } | Mismatch::NoAlternative { at }
                if driver.tokens.has_error() =>
            {
                (Reason::BadToken, at)
            }
            Mismatch::Token { at, kind } => (Reason::Expected(kind), at),
            Mismatch::NoAlternative { at } => match program.op(self.pc) {
                Op::CloseRepetition { .. } => (Reason::NothingFollows, at),
                _ => (Reason::NoAlternative, at),
            },
            Mismatch::DeadEnd { .. }
                if driver.tokens.is_speculating() || asking::finds(driver, program.first(next)) =>
            {
                return None;
            }
            Mismatch::DeadEnd { at, .. } => (Reason::NothingFollows, at),
            Mismatch::WrongNode { .. } => (Reason::WrongNode, self.pc),
            Mismatch::Test { .. } => (Reason::Test, self.pc),
            Mismatch::Chained => (Reason::Chained, self.pc),
        })
    }
}

impl<'a, A: Algorithm> Interpreter<'a, A> for Observer<'_, '_, 'a, A> {
    type Stop = End;

    fn eat(&mut self, leaf: Leaf) -> Result<bool, End> {
        let from = self.machine.driver.tokens.offset();
        let is_eaten = self.machine.eat(leaf)?;
        if is_eaten {
            let tokens = &self.machine.driver.tokens;
            let ((kind, start, has_error), to) = (tokens.last_taken(), tokens.offset());
            let (found, listener) = (Seen { kind, start }, &mut self.course.listener);
            if has_error {
                let part = self.scopes.part_at(self.pc);
                listener.hear(Event::Fail(Failure { found, reason: Reason::BadToken, part }));
                listener.hear(Event::Error);
            }
            listener.hear(Event::Take { token: found, from, to });
        }
        Ok(is_eaten)
    }

    /// It goes through the branches that the tables skip.
    fn select(&mut self, pc: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, End> {
        let Machine { program, driver, .. } = &mut self.machine;
        let mut spot = asking::spot(program, driver, ahead);
        let (kind, start) = driver.reader(spot.detour.as_mut()).token(spot.index);
        self.looked_at = Some(Seen { kind, start });
        if self.scopes.prediction_at(pc).is_some() {
            self.course.listener.hear(Event::Look(Seen { kind, start }));
        }
        Ok(self.scopes.skipped(pc, kind).or(program.tables.get(table, kind)))
    }

    fn mismatch(&mut self, mismatch: Mismatch, next: Pc) -> Step<End> {
        if let Some((reason, at)) = self.cause(mismatch, next) {
            self.course.predict(self.pc, &[]);
            self.fail(self.current(), reason, at);
        }
        self.machine.mismatch(mismatch, next)
    }

    fn end(&mut self, end: End) -> Step<End> {
        let found = self.current();
        if matches!(end, End::Finish) && found.kind != Kind::END {
            self.fail(found, Reason::Expected(Kind::END), self.pc);
        }
        self.machine.end(end)
    }

    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, End> {
        self.machine.holds(question, ahead)
    }

    fn expect(&mut self, expected: SetId, ahead: u8) -> Result<(), End> {
        if let Some(found) = self.looked_at.filter(|_| ahead > 0) {
            let (reason, part) = (Reason::NoAlternative, self.scopes.part_at(self.pc));
            self.course.listener.hear(Event::Miss(Failure { found, reason, part }));
        }
        self.machine.expect(expected, ahead)
    }

    fn call(&mut self, call: &Call) -> Step<End> {
        self.machine.call(call)
    }

    fn leave(&mut self, rule: RuleNumber, node: Option<Kind>) -> Step<End> {
        self.machine.leave(rule, node)
    }

    fn build(&mut self, build: Build) -> Result<(), End> {
        self.machine.build(build)
    }

    fn argument(&self) -> u16 {
        self.machine.argument()
    }

    fn last_is(&mut self, kinds: &TokenSet) -> bool {
        self.machine.last_is(kinds)
    }

    fn can_go_on(&mut self, next: Pc) -> bool {
        self.machine.can_go_on(next)
    }

    fn any_of(&mut self, alternatives: &[Pc]) -> Step<End> {
        self.machine.any_of(alternatives)
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        self.machine.running()
    }
}
