//! Running the program ahead of the parse, building nothing, to see how far it would get.
//!
//! Ordered choice is taken as free choice and large lookaheads as passing, so a simulation may get further
//! than the parse would, and never less far.

mod thread;

use hashbrown::HashSet;
use sipha_core::driver::{LexerState, Preview, RawDriver};
use sipha_core::language::Gaps;
use sipha_core::review::Target;
use sipha_core::{Kind, TokenSet};

use self::thread::{Crossing, Goal, Position, Thread};
use crate::program::{Algorithm, Pc, Program};

/// How many of the open frames a simulation looks at. A unit's record lists those that it did.
const WINDOW: usize = 96;
/// The instructions that a simulation may run for each token.
const STEPS_PER_TOKEN: usize = 200;
/// Those that it may run to find every way to a token that is a few on.
const STEPS_TO_TARGET: usize = 20_000;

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
    /// The gaps before its first two tokens, where those are not the usual ones. An inserted token usually has none.
    pub gaps: [Option<Gaps>; 2],
    /// A decision that looks ahead to a token from this offset on takes it for any.
    pub unknown_from: u32,
}

impl Stream<'_> {
    /// The text after the last token consumed, lexed from `state`.
    pub fn of(state: LexerState) -> Self {
        Self { inserted: &[], state, dropped: 0, gaps: [None; 2], unknown_from: u32::MAX }
    }
}

pub(super) struct Simulation<'s, 'a, A: Algorithm> {
    pub program: &'s Program<A>,
    pub driver: &'s mut RawDriver<'a>,
    /// The lowest frame that it may look at, and the lowest that it has.
    floor: usize,
    lowest: usize,
    calls: Vec<Entered>,
    /// The alternatives not yet followed, each with where it stands in the text.
    forks: Vec<(Config, Position)>,
    /// The choices that one run has come to. A second way to one of them has nothing to add.
    choices: HashSet<Crossing>,
    /// The text as it reads from other states of the lexer, and then from the asked tokens of one run.
    previews: Vec<Preview>,
    /// The ways that have come to the token which a run was looking for.
    arrivals: Vec<Config>,
    /// Whether some run has stopped for lack of steps, and so may have said too little.
    pub ran_out: bool,
}

/// A rule that a simulation has entered.
#[derive(Clone, Copy)]
struct Entered {
    /// The call below it, as in [`Config::calls`].
    below: usize,
    returns_to: Pc,
    argument: u16,
    /// Of it and all below it, so that two ways can tell that they have the same calls open.
    digest: u64,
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
            choices: HashSet::new(),
            previews: Vec::new(),
            arrivals: Vec::new(),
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
        let own = (config.pc.index() as u64) << 16 | u64::from(config.argument);
        let digest =
            (self.digest(config).rotate_left(23) ^ own).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.calls.push(Entered {
            below: config.calls,
            returns_to: config.pc,
            argument: config.argument,
            digest,
        });
        Config { pc: target, argument, calls: self.calls.len(), ..config }
    }

    fn digest(&self, config: Config) -> u64 {
        config.calls.checked_sub(1).map_or(0, |call| self.calls[call].digest)
    }

    /// The text as it stands.
    pub fn text(&self) -> Stream<'static> {
        Stream::of(self.driver.tokens.lexer_state())
    }

    /// Makes `config` return from its rule.
    pub fn leave(&mut self, config: &mut Config) -> Caller {
        if let Some(call) = config.calls.checked_sub(1) {
            Entered { below: config.calls, returns_to: config.pc, argument: config.argument, .. } =
                self.calls[call];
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

    /// The sort of gap before the first token of the text in `stream`.
    pub fn gap(&mut self, stream: Stream<'_>) -> Gaps {
        let row = self.row_of(stream).map(|row| &mut self.previews[row]);
        self.driver.reader(row).gap(stream.dropped)
    }

    /// The tokens that can come next, in this rule or after it.
    pub fn next_tokens(&mut self, mut config: Config) -> TokenSet {
        let mut tokens = TokenSet::new();
        loop {
            let place = self.program.place(config.pc);
            tokens.union_with(self.program.set(place.first));
            if !place.is_nullable || matches!(self.leave(&mut config), Caller::Unknown) {
                return tokens;
            }
        }
    }

    /// How many tokens of the text the machine would consume from `start`, up to `horizon`. Getting
    /// to the end of the text counts as reaching that.
    pub fn reach(&mut self, start: Config, stream: Stream<'_>, horizon: usize) -> usize {
        let (goal, calls) = (stream.inserted.len() + horizon, self.calls.len());
        let furthest = self.run(start, stream, Goal::Tokens(goal), STEPS_PER_TOKEN * (goal + 1));
        self.calls.truncate(calls);
        furthest.saturating_sub(stream.inserted.len())
    }

    /// Whether the machine can consume the inserted tokens of `stream`.
    pub fn takes(&mut self, start: Config, stream: Stream<'_>) -> bool {
        let (goal, calls) = (stream.inserted.len(), self.calls.len());
        let furthest = self.run(start, stream, Goal::Tokens(goal), STEPS_TO_TARGET);
        self.calls.truncate(calls);
        furthest == goal
    }

    /// Each state in which the machine can come from `start` to `target`, whatever that and the tokens after it are.
    /// Also gives the text from there on, unless the tokens are not the same on every way.
    pub fn ways_to(
        &mut self,
        start: Config,
        target: Target,
    ) -> Option<(Vec<Config>, Stream<'static>)> {
        let (text, language) = (self.text(), self.driver.tokens.language());
        let (dropped, _) = (0..)
            .map(|index| (index, self.token(text, index)))
            .find(|it| thread::is_at(language, it.1, target))?;
        self.run(
            start,
            Stream { unknown_from: target.start, ..text },
            Goal::Target(target),
            STEPS_TO_TARGET,
        );
        (self.token(text, dropped).1 == target.start)
            .then(|| (std::mem::take(&mut self.arrivals), Stream { dropped, ..text }))
    }

    /// Follows every way from `start`, until one has consumed the tokens of `goal`. Gives the most that one has.
    fn run(&mut self, start: Config, stream: Stream<'_>, goal: Goal, allowed: usize) -> usize {
        let (mut furthest, mut steps_left) = (0, allowed);
        let position = Position {
            consumed: 0,
            row: self.row_of(stream),
            index: stream.dropped,
            says_no: false,
        };
        let previews = self.previews.len();
        self.forks.clear();
        self.choices.clear();
        self.forks.push((start, position));
        while let Some((config, at)) = self.forks.pop().filter(|_| furthest < goal.tokens()) {
            furthest =
                furthest.max(Thread::new(self, config, stream, at, goal).follow(&mut steps_left));
        }
        self.previews.truncate(previews);
        self.ran_out |= steps_left == 0;
        self.driver.tokens.spend(allowed - steps_left);
        furthest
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
