//! Taking what the open rules still need as missing, by the shortest way to their ends.

use sipha_core::driver::{Leaf, LexerState, RawDriver, RuleNumber, TokenStream};
use sipha_core::{Kind, SetId, TokenSet};

use super::simulation::{Caller, Config, Simulation};
use crate::program::{
    Ahead, Algorithm, Build, Call, End, Interpreter, Mismatch, Pc, Program, Question, Step, Table,
};

/// Something that a rule needs and the text lacks.
#[derive(Clone, Copy)]
enum Missing {
    Token(Kind),
    /// A whole rule, whose code starts here.
    Rule(Pc),
    /// A node of the kind that a check asks for.
    Node,
}

/// The things taken as missing so far, and what that does to the lexer.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub count: usize,
    /// The last of them, if it is a token.
    pub token: Option<Kind>,
    pub state: LexerState,
    /// The first closer among them whose opener is in the text, and how many such there are.
    pub unclosed: Option<Kind>,
    pub closed: usize,
    /// The openers and the indents among them that are not closed yet.
    pub opened: usize,
    indents: usize,
}

impl Gap {
    pub fn new(state: LexerState) -> Self {
        Self { count: 0, token: None, state, unclosed: None, closed: 0, opened: 0, indents: 0 }
    }

    /// Whether the parse can go on from here. It cannot in a block that the lexer knows nothing of.
    pub fn is_whole(&self) -> bool {
        self.indents == 0
    }

    fn miss<A: Algorithm>(
        &mut self,
        missing: Missing,
        program: &Program<A>,
        tokens: &mut TokenStream<'_>,
    ) {
        match missing {
            Missing::Token(kind) => return self.add(kind, program, tokens),
            Missing::Rule(start) => {
                self.state = tokens.state_after_missing_rule(self.state, program.first(start));
            }
            Missing::Node => {}
        }
        (self.count, self.token) = (self.count + 1, None);
    }

    /// Adds a token.
    pub fn add<A: Algorithm>(
        &mut self,
        kind: Kind,
        program: &Program<A>,
        tokens: &mut TokenStream<'_>,
    ) {
        (self.count, self.token) = (self.count + 1, Some(kind));
        match &tokens.language().lexer.layout {
            Some(layout) if kind == layout.indent => return self.indents += 1,
            Some(layout) if kind == layout.dedent && self.indents > 0 => return self.indents -= 1,
            Some(layout) if kind == layout.dedent => self.closed += 1,
            _ if program.openers.contains(kind) => self.opened += 1,
            _ if program.closers.contains(kind) && self.opened > 0 => self.opened -= 1,
            _ if program.closers.contains(kind) => {
                self.unclosed = self.unclosed.or(Some(kind));
                self.closed += 1;
            }
            _ => {}
        }
        self.state = tokens.state_after_missing(self.state, kind);
    }
}

impl<A: Algorithm> Simulation<'_, '_, A> {
    /// Moves `config` past the next missing thing, unless there is none in sight.
    pub fn miss_one(&mut self, config: &mut Config, gap: &mut Gap) -> bool {
        let Some((missing, next)) = self.next_missing(config) else { return false };
        gap.miss(missing, self.program, &mut self.driver.tokens);
        (config.pc, config.last) = (next, None);
        true
    }

    /// The token with which the next missing thing starts, if only one can start it.
    pub fn needed(&mut self, mut config: Config) -> Option<Kind> {
        if let (Missing::Token(kind), _) = self.next_missing(&mut config)? {
            return Some(kind);
        }
        let starts = self.program.first(config.pc);
        starts.iter().next().filter(|_| starts.len() == 1)
    }

    /// Moves `config` up to the next missing thing. Gives that, and the instruction after it.
    fn next_missing(&mut self, config: &mut Config) -> Option<(Missing, Pc)> {
        let program = self.program;
        loop {
            match program.step(config.pc, &mut ShortestWay { program, driver: None }) {
                Ok(next) => config.pc = next,
                Err(Stop::Missing(missing, next)) => return Some((missing, next)),
                Err(Stop::Return) if matches!(self.leave(config), Caller::Known) => {}
                Err(Stop::Return | Stop::End) => return None,
            }
        }
    }
}

/// Goes from `pc` past `count` missing things.
pub(super) fn unwind<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    mut pc: Pc,
    count: usize,
) -> Pc {
    let mut gap = Gap::new(driver.tokens.lexer_state());
    while gap.count < count
        && let Some(next) = pass(program, driver, pc, &mut gap)
    {
        pc = next;
    }
    driver.tokens.relex(gap.state, &mut driver.reads);
    pc
}

/// Goes from `pc` past missing things, however many, until the current token can be taken.
pub(super) fn unwind_to_taker<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    mut pc: Pc,
) -> Pc {
    let mut gap = Gap::new(driver.tokens.lexer_state());
    while let Some(next) = pass(program, driver, pc, &mut gap) {
        pc = next;
        driver.tokens.relex(gap.state, &mut driver.reads);
        let takes_it = program.first(pc).contains(driver.tokens.peek());
        if takes_it && gap.is_whole() || driver.tokens.spend(1) {
            break;
        }
    }
    pc
}

/// Does what the instruction at `pc` does to the tree and the stack, and consumes nothing.
fn pass<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    pc: Pc,
    gap: &mut Gap,
) -> Option<Pc> {
    match program.step(pc, &mut ShortestWay { program, driver: Some(driver) }) {
        Ok(next) => Some(next),
        Err(Stop::Missing(missing, next)) => {
            gap.miss(missing, program, &mut driver.tokens);
            Some(next)
        }
        Err(Stop::Return | Stop::End) => None,
    }
}

/// Takes the shortest alternative of every decision, and no token. With a driver, it also closes the
/// rules and makes their nodes; without one, it only looks.
struct ShortestWay<'w, 'a, A: Algorithm> {
    program: &'w Program<A>,
    driver: Option<&'w mut RawDriver<'a>>,
}

enum Stop {
    /// It does without this, and goes on there.
    Missing(Missing, Pc),
    /// The rule ends, and there is no driver to say where it returns to.
    Return,
    /// Nothing is open any more.
    End,
}

impl<'a, A: Algorithm> Interpreter<'a, A> for ShortestWay<'_, 'a, A> {
    type Stop = Stop;

    fn eat(&mut self, _: Leaf) -> Result<bool, Stop> {
        Ok(false)
    }

    fn select(&mut self, pc: Pc, _: Table, _: Ahead) -> Result<Option<Pc>, Stop> {
        self.program.place(pc).shortest.ok_or(Stop::End).map(Some)
    }

    /// It meets only the question of a test, which it passes.
    fn holds(&mut self, _: Question, _: Ahead) -> Result<bool, Stop> {
        Ok(true)
    }

    fn expect(&mut self, _: SetId, _: u8) -> Result<(), Stop> {
        Ok(())
    }

    fn mismatch(&mut self, mismatch: Mismatch, next: Pc) -> Step<Stop> {
        match mismatch {
            Mismatch::Token { kind, .. } => Err(Stop::Missing(Missing::Token(kind), next)),
            Mismatch::WrongNode { retry: Some(_), .. } => Err(Stop::Missing(Missing::Node, next)),
            Mismatch::WrongNode { retry: None, .. }
            | Mismatch::DeadEnd { .. }
            | Mismatch::Test { .. }
            | Mismatch::Chained => Ok(next),
            Mismatch::NoAlternative { .. } => Err(Stop::End),
        }
    }

    fn call(&mut self, &Call { target, next, .. }: &Call) -> Step<Stop> {
        match self.program.place(target).is_nullable {
            true => Ok(next),
            false => Err(Stop::Missing(Missing::Rule(target), next)),
        }
    }

    /// A node of nothing but missing things is left out.
    fn leave(&mut self, rule: RuleNumber, node: Option<Kind>) -> Step<Stop> {
        let driver = self.driver.as_mut().ok_or(Stop::Return)?;
        Ok(Pc::after(driver.leave(rule, node.filter(|_| !driver.is_frame_empty(0)))))
    }

    fn build(&mut self, build: Build) -> Result<(), Stop> {
        let Some(driver) = &mut self.driver else { return Ok(()) };
        match build {
            Build::OpenGroup(label) => driver.open_group(label),
            Build::CloseGroup => _ = driver.close_frame(),
            Build::CloseRepetition(_) => driver.abandon_repetition(),
            Build::Wrap { up, .. } if driver.is_frame_empty(up.into()) => {}
            Build::Wrap { up, kind } => driver.wrap(up.into(), kind),
            Build::Label { up, label } => driver.label_so_far(up.into(), label),
            Build::Hoist { up } => driver.hoist(up.into()),
            // It takes no items, and enters no rule.
            Build::ReachHead(_) | Build::Volatile => {}
        }
        Ok(())
    }

    /// It takes no operator, so no argument steers it.
    fn argument(&self) -> u16 {
        0
    }

    fn last_is(&mut self, _: &TokenSet) -> bool {
        false
    }

    fn can_go_on(&mut self, _: Pc) -> bool {
        true
    }

    fn any_of(&mut self, alternatives: &[Pc]) -> Step<Stop> {
        alternatives.first().copied().ok_or(Stop::End)
    }

    fn end(&mut self, _: End) -> Step<Stop> {
        Err(Stop::End)
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        None
    }
}
