//! Whether a token that a repetition will not take is of use to any open rule.
//!
//! If it is not, the error is handled at the repetition's head, where more items can follow.

use sipha_core::Kind;
use sipha_core::driver::Frame;

use crate::program::{Pc, Program, SKIP, SetId};

/// How many rules are asked. Any beyond those are taken to say yes.
const CALLERS_ASKED: usize = 16;

pub(super) struct Answer {
    pub can_go_on: bool,
    /// The lowest frame whose site was read.
    pub lowest: Option<usize>,
}

/// Whether the innermost rule can take `token` at `next`, or end there and a caller take it.
/// `refused` gets what each rule that cannot would have taken.
#[inline(never)]
pub(super) fn ask_callers(
    program: &Program,
    mut frames: &[Frame],
    next: Pc,
    token: Kind,
    mut refused: impl FnMut(SetId),
) -> Answer {
    let (mut place, mut lowest) = (program.place(next), None);
    for _ in 0..CALLERS_ASKED {
        if program.set(place.first).contains(token) {
            break;
        }
        refused(place.first);
        let caller = frames.iter().rposition(|it| it.site != Frame::NO_SITE);
        let Some(caller) = caller.filter(|_| place.is_nullable) else {
            return Answer { can_go_on: false, lowest };
        };
        lowest = Some(caller);
        match frames[caller].site {
            SKIP => break,
            site => (place, frames) = (program.place(site), &frames[..caller]),
        }
    }
    Answer { can_go_on: true, lowest }
}
