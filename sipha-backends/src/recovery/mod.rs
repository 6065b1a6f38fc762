//! Going on after an error, with nothing but the grammar to say how.
//!
//! A repair drops a token or two, takes some of what the open rules still need as missing, makes up
//! one token, or supposes a lost opener. Each is tried on the tokens ahead without building
//! anything, and the cheapest that gets furthest is carried out. If none gets anywhere, text is
//! skipped until one does.
//!
//! All of it reads the text and the stack through the engine, so a unit that holds an error is
//! reused under the same rule as any other.

mod ranking;
mod search;
mod simulation;
mod skipping;
mod unwinding;

use sipha_core::driver::Repair;
use sipha_core::{Kind, Label};

use self::search::{EVIDENCE, Plan};
use self::simulation::Simulation;
use crate::machine::Machine;
use crate::program::{NOWHERE, Pc};

/// After this many recoveries with no token consumed, the token is skipped. That bounds the work
/// at one place whatever the repairs do.
const MOST_STALLS: u32 = 3;

impl Machine<'_, '_> {
    /// The instruction at `pc` cannot take the current token, and no choice is pending. Reports
    /// that, and gives the instruction to go on with.
    #[cold]
    pub(crate) fn recover(&mut self, pc: Pc) -> Pc {
        if self.engine.spend(1) {
            return NOWHERE;
        }
        self.engine.drop_phantoms();
        let plan = if self.engine.stall() < MOST_STALLS {
            self.plan(pc)
        } else {
            Plan::GiveUp(Repair::default())
        };
        match plan {
            Plan::Mend(mending) => {
                self.engine.report_unexpected(mending.repair);
                self.engine.stay_quiet(mending.quiet_until);
                self.drop_tokens(mending.dropped);
                let pc = self.unwind(pc, mending.missing);
                if mending.phantoms.is_empty() {
                    return pc;
                }
                self.engine.insert_phantoms(&mending.phantoms);
                mending.opens.map_or(pc, |routine| self.skip_as(pc, routine))
            }
            Plan::Unwind(repair) => {
                self.engine.report_unexpected(repair);
                self.unwind_to_taker(pc)
            }
            Plan::GiveUp(repair) => {
                self.engine.report_unexpected(repair);
                if self.engine.peek() == Kind::END {
                    self.unwind_to_taker(pc)
                } else {
                    self.start_skipping(pc)
                }
            }
        }
    }

    /// An error has been reported that needs no repair, and the parse goes on at `pc`. If it would
    /// fail again within a few tokens, that is the same mistake.
    pub(crate) fn hush_what_follows(&mut self, pc: Pc) -> Pc {
        let mut simulation = Simulation::new(self);
        let text = simulation.text();
        let reach = simulation.reach(simulation.at(pc), text, EVIDENCE);
        let (_, stop) = simulation.token(text, reach);
        drop(simulation);
        if reach < EVIDENCE {
            self.engine.stay_quiet(stop);
        }
        pc
    }

    fn drop_tokens(&mut self, count: usize) {
        self.engine.group(Label::NONE);
        for _ in 0..count {
            if self.engine.peek() != Kind::END {
                self.engine.skip();
            }
        }
        self.engine.close_error_node();
    }
}
