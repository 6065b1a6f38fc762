//! Running the program ahead of the parse, building nothing, to see how far it would get.
//!
//! Ordered choice is taken as free choice and lookaheads as passing, so a simulation may get further
//! than the parse would, and never less far.

use sipha_core::Kind;
use sipha_core::driver::{Frame, LexerState, Preview};

use crate::machine::Machine;
use crate::program::{NOWHERE, Op, Pc, SKIP};

/// How many of the open frames a simulation looks at. A unit's record lists those that it did.
const WINDOW: usize = 96;
/// The instructions that a simulation may run for each token.
const STEPS_PER_TOKEN: usize = 200;
/// How far the other alternatives of a choice are followed before one that failed is given up.
const RIVAL_HORIZON: usize = 48;

/// A state of the machine, over the real stack.
#[derive(Clone, Copy)]
pub(super) struct Config {
    pub pc: Pc,
    pub power: u16,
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
    /// Made-up ones, which come first.
    pub phantoms: &'s [Kind],
    /// The state from which the text is lexed.
    pub state: LexerState,
    /// How many tokens of the text are left out.
    pub dropped: usize,
}

pub(super) struct Simulation<'s, 'm, 'a> {
    pub machine: &'s mut Machine<'m, 'a>,
    /// The lowest frame that it may look at, and the lowest that it has.
    floor: usize,
    lowest: usize,
    /// Each with the call below it, where it returns to, and the power there.
    calls: Vec<(usize, Pc, u16)>,
    /// The alternatives not yet followed, each with the tokens that it has consumed.
    forks: Vec<(Config, usize)>,
    previews: Vec<Preview>,
    /// Whether some run has stopped for lack of steps, and so may have said too little.
    ran_out: bool,
}

/// What a return leads to.
pub(super) enum Caller {
    Known,
    /// Skipped text, or frames beyond the window: anything may follow.
    Unknown,
}

impl<'s, 'm, 'a> Simulation<'s, 'm, 'a> {
    pub fn new(machine: &'s mut Machine<'m, 'a>) -> Self {
        let lowest = machine.engine.frames().len();
        let floor = lowest.saturating_sub(WINDOW);
        Self {
            machine,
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
        let engine = &self.machine.engine;
        Config { pc, power: engine.argument(), frames: engine.frames().len(), calls: 0, last: None }
    }

    /// `config` after a call of the rule at `target`, which returns to where it stands.
    pub fn calling(&mut self, config: Config, target: Pc, power: u16) -> Config {
        self.calls.push((config.calls, config.pc, config.power));
        Config { pc: target, power, calls: self.calls.len(), ..config }
    }

    /// The text as it stands.
    pub fn text(&self) -> Stream<'static> {
        Stream { phantoms: &[], state: self.machine.engine.lexer_state(), dropped: 0 }
    }

    /// Makes `config` return from its rule.
    pub fn leave(&mut self, config: &mut Config) -> Caller {
        if let Some(call) = config.calls.checked_sub(1) {
            (config.calls, config.pc, config.power) = self.calls[call];
            return Caller::Known;
        }
        let frames = self.machine.engine.frames();
        let rule =
            frames[self.floor..config.frames].iter().rposition(|it| it.site != Frame::NO_SITE);
        config.frames = self.floor + rule.unwrap_or(0);
        self.lowest = self.lowest.min(config.frames);
        if rule.is_none() || frames[config.frames].site == SKIP {
            return Caller::Unknown;
        }
        (config.pc, config.power) =
            (frames[config.frames].site, frames[config.frames - 1].argument);
        Caller::Known
    }

    /// The kind and start of a token of the text in `stream`, counting from the first not dropped.
    pub fn token(&mut self, stream: Stream<'_>, index: usize) -> (Kind, u32) {
        let engine = &mut *self.machine.engine;
        if stream.state == engine.lexer_state() {
            return engine.peek_with_start(stream.dropped + index);
        }
        let preview =
            self.previews.iter().position(|it| it.state() == stream.state).unwrap_or_else(|| {
                self.previews.push(engine.preview(stream.state));
                self.previews.len() - 1
            });
        engine.read_preview(&mut self.previews[preview], stream.dropped + index)
    }

    fn kind(&mut self, stream: Stream<'_>, index: usize) -> Kind {
        match stream.phantoms.get(index) {
            Some(&kind) => kind,
            None => self.token(stream, index - stream.phantoms.len()).0,
        }
    }

    /// How many tokens of the text the machine would consume from `start`, up to `horizon`. Getting
    /// to the end of the text counts as reaching that.
    pub fn reach(&mut self, start: Config, stream: Stream<'_>, horizon: usize) -> usize {
        let goal = stream.phantoms.len() + horizon;
        let (calls, allowed) = (self.calls.len(), STEPS_PER_TOKEN * (goal + 1));
        let (mut furthest, mut steps_left) = (0, allowed);
        self.forks.clear();
        self.forks.push((start, 0));
        while let Some((config, consumed)) = self.forks.pop().filter(|_| furthest < goal) {
            furthest = furthest.max(self.follow(config, stream, consumed..goal, &mut steps_left));
        }
        self.ran_out |= steps_left == 0;
        self.calls.truncate(calls);
        self.machine.engine.spend(allowed - steps_left);
        furthest.saturating_sub(stream.phantoms.len())
    }

    /// Runs one way through the program over `tokens`, and gives the index at which it stops.
    fn follow(
        &mut self,
        mut config: Config,
        stream: Stream<'_>,
        tokens: std::ops::Range<usize>,
        steps_left: &mut usize,
    ) -> usize {
        let program = self.machine.program;
        let mut at = tokens.start;
        let mut token = self.kind(stream, at);
        while *steps_left > 0 {
            *steps_left -= 1;
            config.pc = match program.op(config.pc) {
                op @ (Op::Token { kind, next, .. } | Op::TokenNode { kind, next, .. }) => {
                    if !self.machine.matches(token, kind) {
                        return at;
                    }
                    at += 1;
                    if at == tokens.end {
                        return at;
                    }
                    token = self.kind(stream, at);
                    config.last =
                        Some(if let Op::TokenNode { node, .. } = op { node } else { kind });
                    next
                }
                Op::Call { power, target, next, .. } => {
                    config = self.calling(Config { pc: next, ..config }, target, power);
                    target
                }
                Op::Return { node, .. } => {
                    config.last = node.or(config.last);
                    match self.leave(&mut config) {
                        Caller::Known => config.pc,
                        Caller::Unknown => return tokens.end,
                    }
                }
                Op::Branch { table, otherwise, .. } | Op::Head { table, otherwise, .. } => {
                    Some(program.tables.get(table, token))
                        .filter(|&it| it != NOWHERE)
                        .unwrap_or(otherwise)
                }
                Op::Peek { ahead, table, otherwise, .. } => {
                    let target =
                        program.tables.get(table, self.kind(stream, at + usize::from(ahead)));
                    if target == NOWHERE { otherwise } else { target }
                }
                Op::Choose { choice } => {
                    let alternatives = &program.choices[choice as usize].committed;
                    self.forks.extend(
                        alternatives[1..].iter().rev().map(|&pc| (Config { pc, ..config }, at)),
                    );
                    alternatives[0]
                }
                Op::Bind { level, otherwise, .. } if level < config.power => otherwise,
                Op::Wrap { kind, next, .. } => {
                    config.last = Some(kind);
                    next
                }
                Op::Check { allowed, .. }
                    if config.last.is_some_and(|it| !program.set(allowed).contains(it)) =>
                {
                    return at;
                }
                Op::Hoist { next, .. } => {
                    config.last = None;
                    next
                }
                Op::Finish if token == Kind::END => return tokens.end,
                Op::Skip => return tokens.end,
                op => match op.silent_next() {
                    Some(next) => next,
                    None => return at,
                },
            };
        }
        at
    }
}

/// What it has looked at is charged to the open units once, when it is done.
impl Drop for Simulation<'_, '_, '_> {
    fn drop(&mut self) {
        if self.lowest < self.machine.engine.frames().len() {
            self.machine.engine.depend_on_frame(self.lowest);
        }
    }
}

impl Machine<'_, '_> {
    /// Whether the parse is sure to fail by the token at `offset` if it takes any of `alternatives`.
    pub(crate) fn all_fail_by(&mut self, alternatives: &[Pc], offset: u32) -> bool {
        let mut simulation = Simulation::new(self);
        let text = simulation.text();
        let passed = (1..RIVAL_HORIZON).find(|&index| simulation.token(text, index).1 >= offset);
        let horizon = passed.map_or(RIVAL_HORIZON, |index| index + 1);
        let all_fail = alternatives
            .iter()
            .all(|&pc| simulation.reach(simulation.at(pc), text, horizon) < horizon);
        all_fail && !simulation.ran_out
    }
}
