//! The interpreter that parses: it runs a program on a driver.

pub(crate) mod asking;
mod callers;
mod compiled;
pub(crate) mod exploring;
mod parser_type;

use sipha_core::driver::{self, Expectation, Leaf, RawDriver, Repair, RuleNumber};
use sipha_core::language::Gaps;
use sipha_core::{Kind, SetId, TokenSet};

pub(crate) use self::compiled::{Compiled, Run};
pub(crate) use self::parser_type::parser_type;
use crate::program::{
    Ahead, Algorithm, Build, Call, End, Interpreter, Mismatch, Op, Pc, Program, Question, Routine,
    Step, Table,
};
use crate::recovery::{self, Skipping};

/// Parses the text of `driver` as `entry`. The stack is the driver's frames, so no input can
/// overflow it.
#[inline(always)]
pub(crate) fn run<A: Algorithm>(program: &Program<A>, driver: &mut RawDriver<'_>, entry: Routine) {
    let (mut pc, mut state) = start(program, driver, entry);
    let mut machine = Machine { program, driver, state: &mut state };
    while let Ok(next) = program.step(pc, &mut machine) {
        pc = next;
    }
}

/// Enters `entry`, and gives the first instruction with the state to run it in.
#[inline(always)]
pub(crate) fn start<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    entry: Routine,
) -> (Pc, State<A>) {
    let is_default = entry.kind == program.entries[0].kind;
    let pc = entry.enter(if is_default { Pc::FINISH } else { program.end_of_fragment }, driver);
    (pc, State { own: A::State::default(), skipping: Skipping::default() })
}

/// What one run of a program keeps, beyond what the driver does.
pub(crate) struct State<A: Algorithm> {
    pub own: A::State,
    skipping: Skipping,
}

/// It is three references, which stay in registers as long as nothing takes its address. So the
/// methods that are not inlined take it by value; see [`Machine::copy`].
pub(crate) struct Machine<'m, 'a, A: Algorithm> {
    pub program: &'m Program<A>,
    pub driver: &'m mut RawDriver<'a>,
    pub state: &'m mut State<A>,
}

impl<'a, A: Algorithm> Interpreter<'a, A> for Machine<'_, 'a, A> {
    /// With a payload, a step's result has a tag of its own, which the loop then need not test.
    type Stop = End;

    #[inline(always)]
    fn eat(&mut self, leaf: Leaf) -> Result<bool, End> {
        Ok(self.driver.consume_if_plain(leaf) || eat_unusual(self.driver, leaf))
    }

    #[inline(always)]
    #[expect(clippy::manual_map, reason = "a closure here is not always inlined")]
    fn select(&mut self, _: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, End> {
        let tokens = &mut self.driver.tokens;
        let token = match ahead {
            Ahead { count: 0, asks } if asks.is_none() || !tokens.is_contested() => tokens.peek(),
            Ahead { count, asks: None } => tokens.peek_ahead(count.into()),
            Ahead { .. } => asking::kind(self.program, self.driver, ahead),
        };
        Ok(match self.program.tables.get(table, token) {
            Some(alternative) => Some(self.eat_at_once(alternative)),
            None => None,
        })
    }

    #[inline(always)]
    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, End> {
        Ok(asking::answer(self.program, self.driver, question, ahead))
    }

    #[inline(always)]
    fn expect(&mut self, expected: SetId, ahead: u8) -> Result<(), End> {
        match ahead {
            0 => self.driver.expect(Expectation::set(expected)),
            _ => self.driver.expect_ahead(ahead.into(), Expectation::set(expected)),
        }
        Ok(())
    }

    #[inline(always)]
    fn mismatch(&mut self, mismatch: Mismatch, next: Pc) -> Step<End> {
        Ok(self.copy().fail(mismatch, next))
    }

    #[inline(always)]
    fn call(&mut self, call: &Call) -> Step<End> {
        let Call { rule, argument, label, lone, target, next } = *call;
        if let Some(table) = lone
            && self.take_lone_token(table, call).is_some()
        {
            return Ok(next);
        }
        let call = driver::Call { rule, argument, site: Some(next.site()), label };
        Ok(if self.driver.enter(call) { self.eat_at_once(target) } else { next })
    }

    #[inline(always)]
    fn leave(&mut self, rule: RuleNumber, node: Option<Kind>) -> Step<End> {
        Ok(Pc::after(self.driver.leave(rule, node)))
    }

    #[inline(always)]
    fn build(&mut self, build: Build) -> Result<(), End> {
        let driver = &mut *self.driver;
        match build {
            Build::OpenGroup(label) => driver.open_group(label),
            Build::CloseGroup => _ = driver.close_frame(),
            Build::ReachHead(rule) => driver.reach_head(rule),
            Build::CloseRepetition(rule) => driver.close_repetition(rule),
            Build::Wrap { up, kind } => driver.wrap(up.into(), kind),
            Build::Label { up, label } => driver.label_so_far(up.into(), label),
            Build::Hoist { up } => driver.hoist(up.into()),
            Build::Volatile => driver.frames.forbid_reuse(&mut driver.reads),
        }
        Ok(())
    }

    #[inline(always)]
    fn argument(&self) -> u16 {
        self.driver.frames.argument()
    }

    #[inline(always)]
    fn last_is(&mut self, kinds: &TokenSet) -> bool {
        self.driver.last_kind().is_some_and(|kind| kinds.contains(kind))
    }

    /// While a choice is pending, a failure is left to happen where ordered choice has it.
    #[inline(always)]
    fn can_go_on(&mut self, next: Pc) -> bool {
        let tokens = &self.driver.tokens;
        self.program.first(next).contains(tokens.peek())
            || tokens.is_speculating()
            || callers::can_go_on(self.program, self.driver, next)
    }

    fn any_of(&mut self, alternatives: &[Pc]) -> Step<End> {
        alternatives.first().copied().ok_or(End::Halt)
    }

    #[inline(always)]
    fn end(&mut self, end: End) -> Step<End> {
        match end {
            End::Halt => Err(end),
            End::Finish if self.driver.tokens.peek() == Kind::END => Err(end),
            End::Finish => {
                self.mismatch(Mismatch::Token { at: Pc::FINISH, kind: Kind::END }, Pc::HALT)
            }
            End::Skip => Ok(self.state.skipping.go_on(self.program, self.driver)),
        }
    }

    #[inline(always)]
    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        Some((self.driver, &mut self.state.own))
    }
}

impl<'a, A: Algorithm> Machine<'_, 'a, A> {
    #[inline(always)]
    fn copy(&mut self) -> Machine<'_, 'a, A> {
        Machine { program: self.program, driver: self.driver, state: self.state }
    }

    /// Takes the instruction at `pc` now if it consumes a plain token, as the first of an alternative or
    /// a rule mostly does. That saves a trip through the loop's one hard-to-predict jump.
    #[inline(always)]
    fn eat_at_once(&mut self, pc: Pc) -> Pc {
        let op = self.program.op(pc);
        if let Op::Token { kind, label, next } = *op {
            if self.driver.consume_if_plain(Leaf { kind, node: None, label }) {
                return next;
            }
        } else if let Op::TokenNode { kind, node, label, next } = *op
            && self.driver.consume_if_plain(Leaf { kind, node: Some(node), label })
        {
            return next;
        }
        pc
    }

    /// Does the whole of `call`, if its `table` says that it comes to the current token alone.
    #[inline(always)]
    fn take_lone_token(&mut self, table: Table, call: &Call) -> Option<()> {
        let (lone_tokens, driver) = (&self.program.lone_tokens, &mut *self.driver);
        let kind = driver.tokens.peek();
        let table = lone_tokens.by_first.get(table, kind)?;
        let lone = lone_tokens.by_second.get(table, driver.tokens.glance_ahead()?)?;
        let leaf = Leaf { kind, node: Some(lone.node), label: lone.label.or(call.label) };
        (driver.can_do_without_frame() && driver.consume_if_plain(leaf)).then_some(())?;
        driver.expect(Expectation::set(lone.expected));
        Some(())
    }

    /// The text does not match. Tries whatever else the backend has, and failing that, reports the error
    /// and recovers. Gives the instruction to go on with.
    #[cold]
    #[inline(never)]
    fn fail(self, mismatch: Mismatch, next: Pc) -> Pc {
        let Machine { program, driver, state } = self;
        match mismatch {
            Mismatch::Token { kind, .. } => driver.expect(Expectation::token(kind)),
            // Ordered choice has the failure after the decision, and would not come back to it.
            Mismatch::DeadEnd { .. } if driver.tokens.is_speculating() => return next,
            Mismatch::DeadEnd { .. } if asking::finds(driver, program.first(next)) => return next,
            Mismatch::DeadEnd { expected, .. } => driver.expect(expected),
            Mismatch::NoAlternative { .. }
            | Mismatch::WrongNode { .. }
            | Mismatch::Test { .. }
            | Mismatch::Chained => {}
        }
        if let Some(pc) = A::backtrack(&mut state.own, program, driver) {
            return pc;
        }
        match mismatch {
            Mismatch::Token { at, .. }
            | Mismatch::NoAlternative { at }
            | Mismatch::DeadEnd { at, .. }
            | Mismatch::WrongNode { retry: Some(at), .. } => {
                return recovery::recover(program, driver, &mut state.skipping, at);
            }
            Mismatch::WrongNode { allowed, retry: None } => {
                driver.report_wrong_node(program.set(allowed));
            }
            Mismatch::Test { wanted }
                if wanted == Gaps::NONE || driver.tokens.peek() == Kind::ERROR =>
            {
                driver.report().unexpected(Repair::default())
            }
            Mismatch::Test { wanted } => driver.report().spacing(wanted),
            Mismatch::Chained => driver.report().chained(),
        }
        recovery::overlook(program, driver, next)
    }
}

/// Consumes the current token if it will do for `leaf`. One with an error does not while a choice is
/// pending, so that the error is reported once, by the alternative that gets furthest.
#[inline(never)]
fn eat_unusual(driver: &mut RawDriver<'_>, leaf: Leaf) -> bool {
    let tokens = &driver.tokens;
    if tokens.is_contested() && tokens.peek() != leaf.kind && asking::take(driver, leaf.kind) {
        driver.consume(leaf);
        return true;
    }
    let tokens = &driver.tokens;
    let will_do = tokens.language().matches(tokens.peek(), leaf.kind)
        && !(tokens.has_error() && tokens.is_speculating());
    if will_do {
        driver.consume(leaf);
    }
    will_do
}
