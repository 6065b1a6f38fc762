//! The interpreter of a simulation, which follows one way through the program.

use sipha_core::driver::{Leaf, Preview, RawDriver, RuleNumber};
use sipha_core::language::{Gaps, LanguageTables};
use sipha_core::review::Target;
use sipha_core::{Kind, SetId, TokenSet};

use super::{Caller, Config, Simulation, Stream};
use crate::program::{
    Ahead, Algorithm, Build, Call, End, Interpreter, Mismatch, Pc, Question, Spot, Step, Table,
};

/// Where a way through the program stands in its stream.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// How many tokens it has consumed, with the inserted ones.
    pub consumed: usize,
    /// The preview that it reads, unless it reads the driver's own tokens.
    pub row: Option<usize>,
    /// The index there of the next token of the text.
    pub index: usize,
    /// Whether the question that it starts with is to be answered with no. Another way has answered it with yes.
    pub says_no: bool,
}

/// All that decides how a way through the program goes on from a choice.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Crossing {
    /// The first and last of the alternatives, and how many there are.
    alternatives: (Pc, Pc, usize),
    argument: u16,
    frames: usize,
    calls: u64,
    last: Option<Kind>,
    consumed: usize,
    offset: u32,
}

/// Where a run ends.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// When one way has consumed this many tokens.
    Tokens(usize),
    /// When every way has come to this token, or failed.
    Target(Target),
}

impl Goal {
    pub fn tokens(self) -> usize {
        match self {
            Self::Tokens(count) => count,
            Self::Target(_) => usize::MAX,
        }
    }
}

/// Whether the token with this kind and start is `target`, or lies after it.
pub(super) fn is_at(language: &LanguageTables, (kind, start): (Kind, u32), target: Target) -> bool {
    let has_no_width = language.lexer.layout.iter().any(|it| {
        [it.indent, it.dedent].contains(&kind) || kind == it.newline && start == target.start
    });
    kind == Kind::END
        || start > target.start
        || start == target.start && (kind == target.kind || !has_no_width)
}

/// One way through the program.
pub(super) struct Thread<'t, 's, 'a, A: Algorithm> {
    simulation: &'t mut Simulation<'s, 'a, A>,
    config: Config,
    stream: Stream<'t>,
    at: Position,
    goal: Goal,
    /// The kind of the next one.
    token: Kind,
}

/// The index of the token at which a thread has stopped.
pub(super) struct Reached(usize);

impl<'t, 's, 'a, A: Algorithm> Thread<'t, 's, 'a, A> {
    pub fn new(
        simulation: &'t mut Simulation<'s, 'a, A>,
        config: Config,
        stream: Stream<'t>,
        at: Position,
        goal: Goal,
    ) -> Self {
        let mut thread = Self { simulation, config, stream, at, goal, token: Kind::END };
        thread.token = thread.kind(Ahead::default());
        thread
    }

    /// Runs it, and gives the index at which it stops.
    pub fn follow(mut self, steps_left: &mut usize) -> usize {
        let program = self.simulation.program;
        while *steps_left > 0 {
            *steps_left -= 1;
            if self.has_arrived() {
                self.simulation.arrivals.push(self.config);
                break;
            }
            match program.step(self.config.pc, &mut self) {
                Ok(next) => self.config.pc = next,
                Err(Reached(index)) => return index,
            }
        }
        self.at.consumed
    }

    /// It has come to where anything may follow, or to the end of the text.
    fn success(&self) -> Reached {
        Reached(if let Goal::Tokens(count) = self.goal { count } else { self.at.consumed })
    }

    fn has_arrived(&mut self) -> bool {
        let (Goal::Target(target), index) = (self.goal, self.at.index) else { return false };
        let (driver, row) = self.text();
        is_at(driver.tokens.language(), driver.reader(row).token(index), target)
    }

    /// Whether the token `ahead` may be any.
    fn is_unknown(&mut self, ahead: Ahead) -> bool {
        let Some(count) = usize::from(ahead.count).checked_sub(self.inserted_left()) else {
            return false;
        };
        let (index, from) = (self.at.index + count, self.stream.unknown_from);
        let (driver, row) = self.text();
        driver.reader(row).token(index).1 >= from
    }

    /// Leaves a way for each entry of `table`.
    #[cold]
    fn fork(&mut self, pc: Pc, table: Table) {
        let (program, config, at) = (self.simulation.program, self.config, self.at);
        let mut targets: Vec<Pc> =
            program.tables.row(table, program.token_count as usize).collect();
        targets.sort_unstable_by_key(|it| it.index());
        targets.dedup();
        if self.is_first_to_reach((pc, pc, 0)) {
            self.simulation
                .forks
                .extend(targets.into_iter().map(|pc| (Config { pc, ..config }, at)));
        }
    }

    /// How many inserted tokens it has yet to consume.
    fn inserted_left(&self) -> usize {
        self.stream.inserted.len().saturating_sub(self.at.consumed)
    }

    fn text(&mut self) -> (&mut RawDriver<'a>, Option<&mut Preview>) {
        let Simulation { driver, previews, .. } = self.simulation;
        (driver, self.at.row.map(|row| &mut previews[row]))
    }

    /// Where the token `ahead` is in the text, unless it is an inserted one.
    #[inline(always)]
    fn spot(&mut self, ahead: Ahead) -> Option<Spot> {
        let (inserted, index) = (self.inserted_left(), self.at.index);
        let count = usize::from(ahead.count).checked_sub(inserted)?;
        let asks = self.simulation.program.asks_up_to(ahead).get(inserted..).unwrap_or_default();
        let (driver, row) = self.text();
        Some(Spot::find(driver, row, index, count, asks))
    }

    #[inline(always)]
    fn kind(&mut self, ahead: Ahead) -> Kind {
        let Some(mut spot) = self.spot(ahead) else {
            return self.stream.inserted[self.at.consumed + usize::from(ahead.count)];
        };
        let (driver, row) = self.text();
        spot.kind(driver, row)
    }

    /// Whether no other way has come to these `alternatives` as this one has.
    fn is_first_to_reach(&mut self, alternatives: (Pc, Pc, usize)) -> bool {
        let (Config { argument, frames, last, .. }, Position { consumed, index, .. }) =
            (self.config, self.at);
        let calls = self.simulation.digest(self.config);
        let is_in_text = self.inserted_left() == 0;
        let (driver, row) = self.text();
        let offset = if is_in_text { driver.reader(row).token(index).1 } else { 0 };
        self.simulation.choices.insert(Crossing {
            alternatives,
            argument,
            frames,
            calls,
            last,
            consumed,
            offset,
        })
    }

    /// Reads on from a token of `kind`, if that is an asked one and wins here.
    fn ask_for(&mut self, kind: Kind) -> bool {
        let (index, is_in_text) = (self.at.index, self.inserted_left() == 0);
        let (driver, row) = self.text();
        let mut reader = driver.reader(row);
        let may_win = is_in_text && reader.is_contested(index);
        let Some(asked) =
            may_win.then(|| reader.ask_for(index, &[kind].into_iter().collect())).flatten()
        else {
            return false;
        };
        (self.at.row, self.at.index) = (Some(self.simulation.previews.len()), 0);
        self.simulation.previews.push(asked);
        true
    }
}

impl<'a, A: Algorithm> Interpreter<'a, A> for Thread<'_, '_, 'a, A> {
    type Stop = Reached;

    #[inline(always)]
    fn eat(&mut self, leaf: Leaf) -> Result<bool, Reached> {
        if !self.simulation.driver.tokens.language().matches(self.token, leaf.kind)
            && !self.ask_for(leaf.kind)
        {
            return Ok(false);
        }
        self.at.index += usize::from(self.inserted_left() == 0);
        self.at.consumed += 1;
        if self.at.consumed >= self.goal.tokens() {
            return Err(Reached(self.at.consumed));
        }
        self.token = self.kind(Ahead::default());
        self.config.last = Some(leaf.node.unwrap_or(leaf.kind));
        Ok(true)
    }

    #[inline(always)]
    fn select(&mut self, pc: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, Reached> {
        if ahead.count > 0 && self.stream.unknown_from != u32::MAX && self.is_unknown(ahead) {
            self.fork(pc, table);
            return Ok(None);
        }
        let token = if ahead == Ahead::default() { self.token } else { self.kind(ahead) };
        Ok(self.simulation.program.tables.get(table, token))
    }

    /// An inserted token stands straight after the one before it.
    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, Reached> {
        if std::mem::take(&mut self.at.says_no) {
            return Ok(false);
        }
        if ahead.count > 0 && self.stream.unknown_from != u32::MAX && self.is_unknown(ahead) {
            self.simulation.forks.push((self.config, Position { says_no: true, ..self.at }));
            return Ok(true);
        }
        if let Question::After { gaps } = question
            && let Some(gap) =
                self.stream.gaps.get(self.at.consumed + usize::from(ahead.count)).copied().flatten()
        {
            return Ok(gaps.meets(gap));
        }
        let Some(mut spot) = self.spot(ahead) else {
            return Ok(
                matches!(question, Question::After { gaps } if gaps.meets(Gaps::JOINED & !Gaps::END)),
            );
        };
        let (driver, row) = self.text();
        Ok(spot.answer(question, driver, row))
    }

    fn expect(&mut self, _: SetId, _: u8) -> Result<(), Reached> {
        Ok(())
    }

    #[inline(always)]
    fn mismatch(&mut self, mismatch: Mismatch, next: Pc) -> Step<Reached> {
        match mismatch {
            Mismatch::DeadEnd { .. } | Mismatch::Chained => Ok(next),
            Mismatch::Token { .. }
            | Mismatch::NoAlternative { .. }
            | Mismatch::Test { .. }
            | Mismatch::WrongNode { .. } => Err(Reached(self.at.consumed)),
        }
    }

    #[inline(always)]
    fn call(&mut self, call: &Call) -> Step<Reached> {
        let after = Config { pc: call.next, ..self.config };
        self.config = self.simulation.calling(after, call.target, call.argument);
        Ok(call.target)
    }

    #[inline(always)]
    fn leave(&mut self, _: RuleNumber, node: Option<Kind>) -> Step<Reached> {
        self.config.last = node.or(self.config.last);
        match self.simulation.leave(&mut self.config) {
            Caller::Known => Ok(self.config.pc),
            Caller::Unknown => Err(self.success()),
        }
    }

    #[inline(always)]
    fn build(&mut self, build: Build) -> Result<(), Reached> {
        match build {
            Build::Wrap { kind, .. } => self.config.last = Some(kind),
            Build::Hoist { .. } => self.config.last = None,
            Build::OpenGroup(_)
            | Build::CloseGroup
            | Build::ReachHead(_)
            | Build::CloseRepetition(_)
            | Build::Label { .. }
            | Build::Volatile => {}
        }
        Ok(())
    }

    fn argument(&self) -> u16 {
        self.config.argument
    }

    fn last_is(&mut self, kinds: &TokenSet) -> bool {
        self.config.last.is_none_or(|kind| kinds.contains(kind))
    }

    fn can_go_on(&mut self, _: Pc) -> bool {
        true
    }

    #[inline(always)]
    fn any_of(&mut self, alternatives: &[Pc]) -> Step<Reached> {
        let (config, at) = (self.config, self.at);
        let (&first, others) = alternatives.split_first().ok_or(Reached(at.consumed))?;
        if others.last().is_some_and(|&last| !self.is_first_to_reach((first, last, others.len()))) {
            return Err(Reached(at.consumed));
        }
        self.simulation.forks.extend(others.iter().rev().map(|&pc| (Config { pc, ..config }, at)));
        Ok(first)
    }

    #[inline(always)]
    fn end(&mut self, end: End) -> Step<Reached> {
        let fits = match end {
            End::Halt => false,
            End::Finish => self.token == Kind::END,
            End::Skip => true,
        };
        Err(if fits { self.success() } else { Reached(self.at.consumed) })
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        None
    }
}
