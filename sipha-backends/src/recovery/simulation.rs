//! Running the program ahead of the parse, building nothing, to see how far it would get.
//!
//! Ordered choice is taken as free choice and lookaheads as passing, so a simulation may get further
//! than the parse would, and never less far.

use std::ops::Range;

use sipha_core::driver::{Leaf, LexerState, Preview, RawDriver, RuleNumber};
use sipha_core::{Kind, SetId, TokenSet};

use crate::program::{
    Algorithm, Build, Call, End, Interpreter, Mismatch, Pc, Program, Step, Table,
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
    /// The alternatives not yet followed, each with the tokens that it has consumed.
    forks: Vec<(Config, usize)>,
    previews: Vec<Preview>,
    /// Whether some run has stopped for lack of steps, and so may have said too little.
    pub ran_out: bool,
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
        let RawDriver { tokens, reads, .. } = self.driver;
        if stream.state == tokens.lexer_state() {
            return tokens.peek_with_start(stream.dropped + index);
        }
        let preview =
            self.previews.iter().position(|it| it.state() == stream.state).unwrap_or_else(|| {
                self.previews.push(tokens.preview(stream.state, reads));
                self.previews.len() - 1
            });
        tokens.read_preview(&mut self.previews[preview], stream.dropped + index, reads)
    }

    fn kind(&mut self, stream: Stream<'_>, index: usize) -> Kind {
        match stream.inserted.get(index) {
            Some(&kind) => kind,
            None => self.token(stream, index - stream.inserted.len()).0,
        }
    }

    /// How many tokens of the text the machine would consume from `start`, up to `horizon`. Getting
    /// to the end of the text counts as reaching that.
    pub fn reach(&mut self, start: Config, stream: Stream<'_>, horizon: usize) -> usize {
        let goal = stream.inserted.len() + horizon;
        let (calls, allowed) = (self.calls.len(), STEPS_PER_TOKEN * (goal + 1));
        let (mut furthest, mut steps_left) = (0, allowed);
        self.forks.clear();
        self.forks.push((start, 0));
        while let Some((config, consumed)) = self.forks.pop().filter(|_| furthest < goal) {
            furthest = furthest.max(self.follow(config, stream, consumed..goal, &mut steps_left));
        }
        self.ran_out |= steps_left == 0;
        self.calls.truncate(calls);
        self.driver.tokens.spend(allowed - steps_left);
        furthest.saturating_sub(stream.inserted.len())
    }

    /// Runs one way through the program over `tokens`, and gives the index at which it stops.
    fn follow(
        &mut self,
        config: Config,
        stream: Stream<'_>,
        tokens: Range<usize>,
        steps_left: &mut usize,
    ) -> usize {
        let (program, token, mut pc) = (self.program, self.kind(stream, tokens.start), config.pc);
        let mut thread = Thread { simulation: self, config, stream, tokens, token };
        while *steps_left > 0 {
            *steps_left -= 1;
            match program.step(pc, &mut thread) {
                Ok(next) => pc = next,
                Err(Reached(index)) => return index,
            }
        }
        thread.tokens.start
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
    stream: Stream<'t>,
    /// The indices of the tokens that it has yet to consume, and the kind of the first.
    tokens: Range<usize>,
    token: Kind,
}

/// The index of the token at which a thread has stopped.
struct Reached(usize);

impl<'a, A: Algorithm> Interpreter<'a, A> for Thread<'_, '_, 'a, A> {
    type Stop = Reached;

    #[inline(always)]
    fn eat(&mut self, leaf: Leaf) -> Result<bool, Reached> {
        if !self.simulation.driver.tokens.language().matches(self.token, leaf.kind) {
            return Ok(false);
        }
        self.tokens.start += 1;
        if self.tokens.is_empty() {
            return Err(Reached(self.tokens.end));
        }
        self.token = self.simulation.kind(self.stream, self.tokens.start);
        self.config.last = Some(leaf.node.unwrap_or(leaf.kind));
        Ok(true)
    }

    #[inline(always)]
    fn select(&mut self, _: Pc, table: Table, ahead: u8) -> Result<Option<Pc>, Reached> {
        let token = match ahead {
            0 => self.token,
            _ => self.simulation.kind(self.stream, self.tokens.start + usize::from(ahead)),
        };
        Ok(self.simulation.program.tables.get(table, token))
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
            | Mismatch::WrongNode { .. } => Err(Reached(self.tokens.start)),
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
            Caller::Unknown => Err(Reached(self.tokens.end)),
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
        let (config, at) = (self.config, self.tokens.start);
        let (&first, others) = alternatives.split_first().ok_or(Reached(at))?;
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
        Err(Reached(if fits { self.tokens.end } else { self.tokens.start }))
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        None
    }
}
