//! The last resort for a mistake that no fix mends, and that leads to more errors: leaving out its line.

use super::proposal::{Proposal, edit};
use crate::Fix;
use crate::tree::stored::Fault;
use crate::tree::surroundings::Surroundings;

/// How many lines a block may have to be left out with its first.
const MOST_LINES: usize = 50;

/// The line of `fault`. If the fault starts it, as a stray `else:` does, also that line with those indented under it.
pub(super) fn proposals(around: &mut Surroundings<'_>, fault: &Fault) -> Vec<Proposal> {
    let Some((line, end)) = around.line(fault.start).zip(around.line_end(fault.start)) else {
        return Vec::new();
    };
    let mut ends = vec![end];
    if fault.start == line.start + line.indent {
        let ends_of_lines = std::iter::successors(Some(end), |&end| {
            let blanks: u32 =
                around.after(end).take_while(|it| it.is_ascii_whitespace()).map(|_| 1).sum();
            around
                .indent_before(end + blanks)
                .filter(|&it| it > line.indent)
                .and_then(|_| around.line_end(end + blanks))
        });
        let block: Vec<_> = ends_of_lines.take(MOST_LINES).collect();
        ends.extend(block.last().filter(|_| (2..MOST_LINES).contains(&block.len())));
    }
    let leaving_out = |end| Proposal {
        is_offered: false,
        ..Proposal::new(Fix::single(String::new(), edit(line.start + line.indent..end, "")))
    };
    ends.into_iter().filter(|&end| end > line.start + line.indent).map(leaving_out).collect()
}
