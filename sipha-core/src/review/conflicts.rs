//! The markers that a merge leaves where it could not choose.

use std::ops::Range;

use super::proposal::{Proposal, edit};
use crate::diagnostic::wording::CONFLICT;
use crate::tree::stored::Fault;
use crate::tree::surroundings::{Surroundings, is_break};
use crate::{Fix, TokenSet};

/// How many lines a conflict may have.
const MOST_LINES: usize = 10_000;

/// If `fault` is on the first line of a conflict, the fixes that keep one side of it.
pub(super) fn proposal(around: &mut Surroundings<'_>, fault: &Fault) -> Option<Proposal> {
    let start = around.line(fault.start)?.start;
    let opening = around.has_at(start, "<<<<<<<").then(|| line_from(around, start))?;
    let (mut line, mut first_end, mut second_start) = (opening.clone(), None, None);
    for _ in 0..MOST_LINES {
        line = Some(line_from(around, line.end)).filter(|it| !it.is_empty())?;
        // The text before either change may stand between the two sides.
        if around.has_at(line.start, "|||||||") || around.has_at(line.start, "=======") {
            (first_end, second_start) = (first_end.or(Some(line.start)), Some(line.end));
        } else if around.has_at(line.start, ">>>>>>>") {
            let keep = |side: &str, Range { start, end }| Fix {
                message: format!("keep the {side} side of the conflict"),
                edits: vec![edit(opening.start..start, ""), edit(end..line.end, "")],
            };
            let rival = Some(keep("second", second_start?..line.start));
            let proposal =
                Proposal { rival, ..Proposal::new(keep("first", opening.end..first_end?)) };
            return Some(proposal.saying(CONFLICT.to_owned()).at(
                start..start + 7,
                fault.found,
                TokenSet::new(),
            ));
        }
    }
    None
}

/// The line that starts at `start`, with its break.
fn line_from(around: &mut Surroundings<'_>, start: u32) -> Range<u32> {
    let end = start
        + around
            .after(start)
            .take_while(|&c| !is_break(c))
            .map(|c| c.len_utf8() as u32)
            .sum::<u32>();
    let line_break = ["\r\n", "\n", "\r"].into_iter().find(|it| around.has_at(end, it));
    start..end + line_break.map_or(0, |it| it.len() as u32)
}
