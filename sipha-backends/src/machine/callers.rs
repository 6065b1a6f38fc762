//! Whether a token that a repetition will not take is of use to any open rule.
//!
//! With `Block = statement*; Do = 'do' Block 'end';`, a stray `)` between two statements ends neither
//! rule. So the error is handled at the repetition's head, where more statements can follow.

use sipha_core::SetId;
use sipha_core::driver::{Expectation, RawDriver};
use smallvec::SmallVec;

use super::asking;
use crate::program::{Algorithm, Pc, Program};

/// How many rules are asked. Any beyond those are taken to say yes.
const CALLERS_ASKED: usize = 16;

/// Whether the innermost rule, which cannot take the current token at `next`, can end there and a
/// caller take it. If not, all that they would have taken is noted as expected.
#[inline(never)]
pub(super) fn can_go_on<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    next: Pc,
) -> bool {
    ask(program, driver, next, |_| {}) || can_take_asked_token(program, driver, next)
}

#[cold]
fn can_take_asked_token<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    next: Pc,
) -> bool {
    let mut expected = SmallVec::<[SetId; CALLERS_ASKED]>::new();
    ask(program, driver, next, |set| expected.push(set));
    let can_take = expected.iter().any(|&set| asking::finds(driver, program.set(set)));
    if !can_take {
        expected.into_iter().for_each(|set| driver.expect(Expectation::set(set)));
    }
    can_take
}

/// `refused` gets what each rule that cannot take the token would have taken.
#[inline(always)]
fn ask<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    next: Pc,
    mut refused: impl FnMut(SetId),
) -> bool {
    let (token, frames) = (driver.tokens.peek(), driver.frames.all());
    let mut callers =
        frames.iter().enumerate().rev().filter_map(|(index, it)| Some((index, it.site?)));
    let (mut place, mut lowest, mut can_go_on) = (program.place(next), None, true);
    for _ in 0..CALLERS_ASKED {
        refused(place.first);
        let Some((index, site)) = place.is_nullable.then(|| callers.next()).flatten() else {
            can_go_on = false;
            break;
        };
        (place, lowest) = (program.place(Pc::of(site)), Some(index));
        if Pc::of(site) == Pc::SKIP || program.set(place.first).contains(token) {
            break;
        }
    }
    lowest.into_iter().for_each(|index| driver.reads.frames_from(index));
    can_go_on
}
