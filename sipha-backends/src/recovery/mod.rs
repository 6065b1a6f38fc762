//! Going on after an error, with nothing but the grammar to say how.
//!
//! A repair drops a token or two, takes some of what the open rules still need as missing, inserts
//! one token, or supposes a lost opener. Each is tried on the tokens ahead without building
//! anything, and the cheapest that gets furthest is carried out. If none gets anywhere, text is
//! skipped until one does.
//!
//! All of it reads the text and the stack through the driver, so a unit that holds an error is
//! reused under the same rule as any other.

mod prospect;
mod ranking;
mod search;
mod simulation;
mod skipping;
mod unwinding;

use sipha_core::driver::{RawDriver, Repair};
use sipha_core::{Kind, Label};

pub(crate) use self::prospect::look;
use self::search::{EVIDENCE, Plan};
use self::simulation::Simulation;
pub(crate) use self::skipping::Skipping;
use crate::program::{Algorithm, Pc, Program};

/// After this many recoveries with no token consumed, the token is skipped. That bounds the work
/// at one place whatever the repairs do.
const MOST_STALLS: u32 = 3;
/// How far the other alternatives of a choice are followed before one that failed is given up.
const RIVAL_HORIZON: usize = 48;

/// The instruction at `pc` cannot take the current token, and no choice is pending. Reports that, and
/// gives the instruction to go on with.
#[cold]
pub(crate) fn recover<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    skipping: &mut Skipping,
    pc: Pc,
) -> Pc {
    if driver.tokens.spend(1) {
        return Pc::HALT;
    }
    driver.tokens.drop_inserted(&mut driver.reads);
    let plan = match driver.report().stall() {
        ..MOST_STALLS => search::plan(program, driver, pc),
        MOST_STALLS.. => Plan::GiveUp(Repair::default()),
    };
    match plan {
        Plan::Mend(mending) => {
            driver.report().unexpected(mending.repair);
            driver.report().suppress_until(mending.suppress_until);
            drop_tokens(driver, mending.dropped);
            let pc = unwinding::unwind(program, driver, pc, mending.missing);
            if mending.inserted.is_empty() {
                return pc;
            }
            driver.tokens.insert(&mending.inserted, &mut driver.reads);
            mending.opens.map_or(pc, |routine| Skipping::start_with(routine, pc, driver))
        }
        Plan::GiveUp(repair) if driver.tokens.peek() != Kind::END => {
            driver.report().unexpected(repair);
            skipping.start(pc, program, driver)
        }
        Plan::Unwind(repair) | Plan::GiveUp(repair) => {
            driver.report().unexpected(repair);
            unwinding::unwind_to_taker(program, driver, pc)
        }
    }
}

/// An error has been reported that needs no repair, and the parse goes on at `pc`, which this gives
/// back. If it would fail again within a few tokens, that is the same mistake, and is suppressed.
pub(crate) fn overlook<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    pc: Pc,
) -> Pc {
    let mut simulation = Simulation::new(program, driver);
    let text = simulation.text();
    let reach = simulation.reach(simulation.at(pc), text, EVIDENCE);
    let (_, stop) = simulation.token(text, reach);
    drop(simulation);
    if reach < EVIDENCE {
        driver.report().suppress_until(stop);
    }
    pc
}

/// Whether the parse is sure to fail by the token at `offset` if it takes any of `alternatives`.
pub(crate) fn all_fail_by<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    alternatives: &[Pc],
    offset: u32,
) -> bool {
    let mut simulation = Simulation::new(program, driver);
    let text = simulation.text();
    let passed = (1..RIVAL_HORIZON).find(|&index| simulation.token(text, index).1 >= offset);
    let horizon = passed.map_or(RIVAL_HORIZON, |index| index + 1);
    let all_fail =
        alternatives.iter().all(|&pc| simulation.reach(simulation.at(pc), text, horizon) < horizon);
    all_fail && !simulation.ran_out
}

fn drop_tokens(driver: &mut RawDriver<'_>, count: usize) {
    driver.open_group(Label::NONE);
    for _ in 0..count {
        if driver.tokens.peek() != Kind::END {
            driver.report().suppress_token();
            driver.skip();
        }
    }
    driver.close_error_node();
}
