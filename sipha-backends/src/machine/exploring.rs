//! Running the machine up to a place, to see from there what could stand at a token.

use sipha_core::driver::RawDriver;
use sipha_core::review::{Prospect, Target};

use super::{Machine, start};
use crate::program::{Algorithm, Program, Routine};
use crate::recovery;

/// How many times the machine may come to the place.
const MOST_LOOKS: usize = 48;

/// See [`Rerun::explore`](sipha_core::review::Rerun::explore).
#[inline(always)]
pub(crate) fn explore<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    entry: Routine,
    from: u32,
    target: Target,
) -> Option<Prospect> {
    let (mut pc, mut state) = start(program, driver, entry);
    let (mut prospect, mut has_way, mut looks) = (Prospect::default(), false, 0);
    let mut was_beyond = false;
    // After a look, an error only shows that the alternative which was given up was the right one.
    while looks < MOST_LOOKS && (!has_way || driver.is_settled()) {
        let is_there = driver.tokens.start() >= from;
        // What the memo has of the text from there on would carry the machine past it.
        if was_beyond && !is_there {
            A::forget(&mut state.own);
            looks += 1;
        }
        was_beyond = is_there;
        if driver.tokens.start() >= target.start
            && let Some(next) = A::pass_lookahead(&mut state.own, driver)
        {
            pc = next;
            looks += 1;
            A::forget(&mut state.own);
            continue;
        }
        if !is_there || A::is_looking_ahead(&state.own) {
            let Ok(next) = program.step(pc, &mut Machine { program, driver, state: &mut state })
            else {
                break;
            };
            pc = next;
            continue;
        }
        if driver.tokens.start() <= target.start && !driver.is_skipping() {
            has_way |= recovery::look(program, driver, pc, target, &mut prospect);
        }
        looks += 1;
        let Some(next) = A::backtrack(&mut state.own, program, driver) else { break };
        pc = next;
    }
    has_way.then_some(prospect)
}
