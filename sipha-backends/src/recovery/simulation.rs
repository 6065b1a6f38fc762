//! Running the program ahead of the parse, building nothing, to see how far it would get.
//!
//! Ordered choice is taken as free choice and large lookaheads as passing, so a simulation may get further
//! than the parse would, and never less far.

use sipha_core::driver::{Leaf, LexerState, Preview, RawDriver, RuleNumber};
use sipha_core::language::Gaps;
use sipha_core::{Kind, SetId, TokenSet};

use crate::program::{
    Ahead, Algorithm, Build, Call, End, Interpreter, Mismatch, Pc, Program, Question, Spot, Step,
    Table,
};

/// How many of the open frames a simulation looks at. A unit's record lists those that it did.
const WINDOW: usize = 96;
/// The instructions that a simulation may run for each token.
const STEPS_PER_TOKEN: usize = 200;

/// A state of the machine, over the real stack.
#[derive(Clone, Copy)]
pub(super) struct Config {
    pub pc: Pc,
    pub argument: u16,
    /// How many of the real frames are still open.
    pub frames: usize,
    /// The calls made above those, as an index into [`Simulation::calls`] plus one.
    calls: usize,
    /// The kind of the last element, if that is known.
    pub last: Option<Kind>,
}

/// The tokens that a simulation reads.
#[derive(Clone, Copy)]
pub(super) struct Stream<'s> {
    /// Inserted ones, which come first.
    pub inserted: &'s [Kind],
    /// The state from which the text is lexed.
    pub state: LexerState,
    /// How many tokens of the text are left out.
    pub dropped: usize,
}

pub(super) struct Simulation<'s, 'a, A: Algorithm> {
    pub program: &'s Program<A>,
    pub driver: &'s mut RawDriver<'a>,
    /// The lowest frame that it may look at, and the lowest that it has.
    floor: usize,
    lowest: usize,
    /// Each with the call below it, where it returns to, and the argument there.
    calls: Vec<(usize, Pc, u16)>,
    /// The alternatives not yet followed, each with where it stands in the text.
    forks: Vec<(Config, Position)>,
    /// The text as it reads from other states of the lexer, and then from the asked tokens of one run.
    previews: Vec<Preview>,
    /// Whether some run has stopped for lack of steps, and so may have said too little.
    pub ran_out: bool,
}

/// Where a way through the program stands in its stream.
#[derive(Clone, Copy)]
struct Position {
    /// How many tokens it has consumed, with the inserted ones.
    consumed: usize,
    /// The preview that it reads, unless it reads the driver's own tokens.
    row: Option<usize>,
    /// The index there of the next token of the text.
    index: usize,
}

/// What a return leads to.
pub(super) enum Caller {
    Known,
    /// Skipped text, or frames beyond the window: anything may follow.
    Unknown,
}

impl<'s, 'a, A: Algorithm> Simulation<'s, 'a, A> {
    pub fn new(program: &'s Program<A>, driver: &'s mut RawDriver<'a>) -> Self {
        let lowest = driver.frames.depth();
        let floor = lowest.saturating_sub(WINDOW);
        Self {
            program,
            driver,
            floor,
            lowest,
            calls: Vec::new(),
            forks: Vec::new(),
            previews: Vec::new(),
            ran_out: false,
        }
    }

    /// The machine as it stands, but at `pc`.
    pub fn at(&self, pc: Pc) -> Config {
        let frames = &self.driver.frames;
        Config { pc, argument: frames.argument(), frames: frames.depth(), calls: 0, last: None }
    }

    /// `config` after a call of the rule at `target`, which returns to where it stands.
    pub fn calling(&mut self, config: Config, target: Pc, argument: u16) -> Config {
        self.calls.push((config.calls, config.pc, config.argument));
        Config { pc: target, argument, calls: self.calls.len(), ..config }
    }

    /// The text as it stands.
    pub fn text(&self) -> Stream<'static> {
        Stream { inserted: &[], state: self.driver.tokens.lexer_state(), dropped: 0 }
    }

    /// Makes `config` return from its rule.
    pub fn leave(&mut self, config: &mut Config) -> Caller {
        if let Some(call) = config.calls.checked_sub(1) {
            (config.calls, config.pc, config.argument) = self.calls[call];
            return Caller::Known;
        }
        let frames = self.driver.frames.all();
        let rule = (self.floor..config.frames).rfind(|&index| frames[index].site.is_some());
        config.frames = rule.unwrap_or(self.floor);
        self.lowest = self.lowest.min(config.frames);
        match rule.and_then(|index| frames[index].site).map(Pc::of) {
            None | Some(Pc::SKIP) => Caller::Unknown,
            Some(site) => {
                (config.pc, config.argument) = (site, frames[config.frames - 1].argument);
                Caller::Known
            }
        }
    }

    /// The kind and start of a token of the text in `stream`, counting from the first not dropped.
    pub fn token(&mut self, stream: Stream<'_>, index: usize) -> (Kind, u32) {
        let row = self.row_of(stream).map(|row| &mut self.previews[row]);
        self.driver.reader(row).token(stream.dropped + index)
    }

    /// The preview that has the tokens of `stream`, unless they are the driver's own.
    fn row_of(&mut self, Stream { state, .. }: Stream<'_>) -> Option<usize> {
        (state != self.driver.tokens.lexer_state()).then(|| {
            self.previews.iter().position(|it| it.state() == state).unwrap_or_else(|| {
                self.previews.push(self.driver.reader(None).preview(state));
                self.previews.len() - 1
            })
        })
    }

    /// How many tokens of the text the machine would consume from `start`, up to `horizon`. Getting
    /// to the end of the text counts as reaching that.
    pub fn reach(&mut self, start: Config, stream: Stream<'_>, horizon: usize) -> usize {
        let goal = stream.inserted.len() + horizon;
        let (calls, allowed) = (self.calls.len(), STEPS_PER_TOKEN * (goal + 1));
        let (mut furthest, mut steps_left) = (0, allowed);
        let position = Position { consumed: 0, row: self.row_of(stream), index: stream.dropped };
        let previews = self.previews.len();
        self.forks.clear();
        self.forks.push((start, position));
        while let Some((config, at)) = self.forks.pop().filter(|_| furthest < goal) {
            let (inserted, token) = (stream.inserted, Kind::END);
            let thread = Thread { simulation: self, config, inserted, at, goal, token };
            furthest = furthest.max(thread.follow(&mut steps_left));
        }
        self.previews.truncate(previews);
        self.ran_out |= steps_left == 0;
        self.calls.truncate(calls);
        self.driver.tokens.spend(allowed - steps_left);
        furthest.saturating_sub(stream.inserted.len())
    }
}

/// What it has looked at is charged to the open units once, when it is done.
impl<A: Algorithm> Drop for Simulation<'_, '_, A> {
    fn drop(&mut self) {
        if self.lowest < self.driver.frames.depth() {
            self.driver.reads.frames_from(self.lowest);
        }
    }
}

/// One way through the program.
struct Thread<'t, 's, 'a, A: Algorithm> {
    simulation: &'t mut Simulation<'s, 'a, A>,
    /// Its place in the program is kept by the loop.
    config: Config,
    inserted: &'t [Kind],
    at: Position,
    /// How many tokens it has to consume.
    goal: usize,
    /// The kind of the next one.
    token: Kind,
}

/// The index of the token at which a thread has stopped.
struct Reached(usize);

impl<'a, A: Algorithm> Thread<'_, '_, 'a, A> {
    /// Runs it, and gives the index at which it stops.
    fn follow(mut self, steps_left: &mut usize) -> usize {
        let (program, mut pc) = (self.simulation.program, self.config.pc);
        self.token = self.kind(Ahead::default());
        while *steps_left > 0 {
            *steps_left -= 1;
            match program.step(pc, &mut self) {
                Ok(next) => pc = next,
                Err(Reached(index)) => return index,
            }
        }
        self.at.consumed
    }

    /// How many inserted tokens it has yet to consume.
    fn inserted_left(&self) -> usize {
        self.inserted.len().saturating_sub(self.at.consumed)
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
            return self.inserted[self.at.consumed + usize::from(ahead.count)];
        };
        let (driver, row) = self.text();
        spot.kind(driver, row)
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
        if self.at.consumed >= self.goal {
            return Err(Reached(self.goal));
        }
        self.token = self.kind(Ahead::default());
        self.config.last = Some(leaf.node.unwrap_or(leaf.kind));
        Ok(true)
    }

    #[inline(always)]
    fn select(&mut self, _: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, Reached> {
        let token = if ahead == Ahead::default() { self.token } else { self.kind(ahead) };
        Ok(self.simulation.program.tables.get(table, token))
    }

    /// An inserted token stands straight after the one before it.
    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, Reached> {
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
            Caller::Unknown => Err(Reached(self.goal)),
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
        Err(Reached(if fits { self.goal } else { self.at.consumed }))
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        None
    }
}
