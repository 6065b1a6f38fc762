//! Skipping text into an error node, until some open rule can go on.
//!
//! It is a repetition like any other, under two frames: one that returns to the instruction that
//! failed, and one that suppresses errors. A bracketed node in the text is parsed as that node, so
//! skipped text keeps its structure, and is reused.

use sipha_core::driver::{Call, RawDriver};
use sipha_core::{Kind, Label};

use super::search::{EVIDENCE, MOST_MISSING};
use super::simulation::{Simulation, Stream};
use super::unwinding::Gap;
use crate::program::{Algorithm, Pc, Program, Routine, SKIP_RULE};

/// The frames that skipping has open at its head.
const FRAMES: usize = 3;

/// The state of skipping in one parse. Its methods give the instruction to go on with.
#[derive(Default)]
pub(crate) struct Skipping {
    /// The start of the last token at which it entered a bracketed rule.
    brackets_tried_at: Option<u32>,
}

impl Skipping {
    /// Starts to skip for the instruction at `pc`. The current token is skipped whatever it is.
    pub(super) fn start<A: Algorithm>(
        &mut self,
        pc: Pc,
        program: &Program<A>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        open_frames(pc, driver);
        self.skip_one(program, driver)
    }

    /// Starts to skip for the instruction at `pc`, by parsing `routine`.
    pub(super) fn start_with(routine: Routine, pc: Pc, driver: &mut RawDriver<'_>) -> Pc {
        open_frames(pc, driver);
        routine.enter(Pc::SKIP, driver)
    }

    /// Skips one more thing, or ends the error node.
    #[inline(never)]
    pub fn go_on<A: Algorithm>(&mut self, program: &Program<A>, driver: &mut RawDriver<'_>) -> Pc {
        if self.has_tried_brackets(driver) {
            return self.skip_one(program, driver);
        }
        driver.reach_head(SKIP_RULE);
        if !can_stop(program, driver) {
            return self.skip_one(program, driver);
        }
        driver.close_repetition(SKIP_RULE);
        driver.close_error_node();
        Pc::after(driver.close_frame())
    }

    /// Whether a bracketed rule was entered at the current token, and has not consumed it: a
    /// simulation lets in more than the parse does.
    fn has_tried_brackets(&self, driver: &RawDriver<'_>) -> bool {
        self.brackets_tried_at == Some(driver.tokens.start())
    }

    /// Skips the current token, or enters the bracketed node that fits best from there.
    fn skip_one<A: Algorithm>(&mut self, program: &Program<A>, driver: &mut RawDriver<'_>) -> Pc {
        let token = driver.tokens.peek();
        let mut simulation = Simulation::new(program, driver);
        let routines = program.bracketed.iter().rev().filter(|(routine, _)| routine.kind == token);
        let reaches = routines.map(|&(routine, _)| {
            let inside = simulation.calling(simulation.at(Pc::SKIP), routine.target, 0);
            (routine, simulation.reach(inside, simulation.text(), 2 * EVIDENCE))
        });
        let best = reaches.filter(|&(_, reach)| reach >= 2).max_by_key(|&(_, reach)| reach);
        drop(simulation);
        match best {
            Some((routine, _)) if !self.has_tried_brackets(driver) => {
                self.brackets_tried_at = Some(driver.tokens.start());
                routine.enter(Pc::SKIP, driver)
            }
            _ => {
                driver.skip();
                Pc::SKIP
            }
        }
    }
}

fn open_frames(pc: Pc, driver: &mut RawDriver<'_>) {
    let argument = driver.frames.argument();
    driver.open_frame(Call {
        rule: SKIP_RULE,
        argument,
        site: Some(pc.site()),
        label: Label::NONE,
    });
    driver.open_group(Label::NONE);
    driver.frames.widen_recovery_set(&[Kind::ERROR].into_iter().collect());
    driver.open_group(Label::NONE);
    driver.reads.before(driver.tokens.offset());
}

/// Whether the parse could go on from the current token.
fn can_stop<A: Algorithm>(program: &Program<A>, driver: &mut RawDriver<'_>) -> bool {
    let token = driver.tokens.peek();
    if token == Kind::END {
        return true;
    }
    let is_wanted = token != Kind::ERROR && driver.recovery_set().contains(token);
    if !is_wanted && !driver.tokens.is_in_mode() {
        return false;
    }
    let lexer = &driver.tokens.language().lexer;
    let is_dedent = lexer.layout.as_ref().is_some_and(|it| it.dedent == token);
    if is_wanted && (program.closers.contains(token) || is_dedent) {
        return true;
    }

    // The lexer's state after the last token need not be that in which a run from here starts.
    if lexer.layout.is_some() || lexer.modes.len() > 1 {
        driver.reads.before(driver.tokens.offset());
    }
    let own_frame = driver.frames.depth() - FRAMES;
    let failed = Pc::after(driver.frames.all()[own_frame].site);
    driver.reads.frames_from(own_frame);
    let mut simulation = Simulation::new(program, driver);
    let mut config = simulation.at(failed);
    config.frames = own_frame;
    let text = simulation.text();
    let mut gap = Gap::new(text.state);
    loop {
        // A token that no rule wants can only be of use once the text is lexed in another mode.
        let may_fit = gap.is_whole() && (is_wanted || gap.state != text.state);
        let stream = Stream { state: gap.state, ..text };
        if may_fit && simulation.reach(config, stream, EVIDENCE) == EVIDENCE {
            return true;
        }
        if gap.count == MOST_MISSING || !simulation.miss_one(&mut config, &mut gap) {
            return false;
        }
    }
}
