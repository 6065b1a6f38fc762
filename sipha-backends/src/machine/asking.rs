//! Reading the tokens ahead where asked ones are live, and the gaps between them.

use sipha_core::driver::RawDriver;
use sipha_core::{Kind, TokenSet};

use crate::program::{Ahead, Algorithm, Program, Question, Spot};

#[inline(never)]
pub(super) fn kind<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    ahead: Ahead,
) -> Kind {
    spot(program, driver, ahead).kind(driver, None)
}

#[inline(never)]
pub(super) fn answer<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    question: Question,
    ahead: Ahead,
) -> bool {
    spot(program, driver, ahead).answer(question, driver, None)
}

#[inline(always)]
pub(crate) fn spot<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    ahead: Ahead,
) -> Spot {
    Spot::find(driver, None, 0, ahead.count.into(), program.asks_up_to(ahead))
}

/// Whether one of the asked tokens among `live` is next.
#[inline(always)]
pub(crate) fn finds(driver: &mut RawDriver<'_>, live: &TokenSet) -> bool {
    driver.tokens.is_contested() && driver.reader(None).ask_for(0, live).is_some()
}

/// Makes a token of `kind` the current one, if it is an asked one and wins. One with an error does not
/// while a choice is pending.
pub(super) fn take(driver: &mut RawDriver<'_>, kind: Kind) -> bool {
    let is_speculating = driver.tokens.is_speculating();
    let mut reader = driver.reader(None);
    let asked = reader.ask_for(0, &[kind].into_iter().collect());
    asked.filter(|it| !(is_speculating && it.has_error())).map(|it| reader.take(&it)).is_some()
}
