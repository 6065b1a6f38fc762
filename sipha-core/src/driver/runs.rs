//! Long lists as balanced trees of runs.
//!
//! A run is what a repetition matches between two visits to its head. Two runs side by side are a
//! run too, so blocks of items and the branches above them have the same kind of record, and any of
//! them can be reused wherever the repetition comes to its head.

use super::RawDriver;
use super::frames::Start;
use super::units::{self, Unrecorded};
use crate::tree::stored::RuleNumber;

/// How many runs a branch joins, at the least.
const FAN_OUT: usize = 6;
/// No run is more than this fraction of its branch, which keeps the depth logarithmic however the
/// list was edited.
const LARGEST_SHARE: u32 = 3;

/// How many times larger the runs after a repetition's first are. An edit pays for one of those,
/// but for a small remainder at every level above it; a full parse pays for each.
const LATER_RUNS: u32 = 2;

/// The finished runs of the open repetitions that are in no branch yet, innermost last.
#[derive(Default)]
pub(super) struct Runs(Vec<Run>);

#[derive(Clone, Copy)]
struct Run {
    start: Start,
    blocks: u32,
    /// How many frames are open at its repetition's head.
    depth: usize,
}

impl Runs {
    /// Whether the repetition at `depth`, which is the innermost, has any.
    #[inline(always)]
    pub fn has_any_at(&self, depth: usize) -> bool {
        self.0.last().is_some_and(|run| run.depth == depth)
    }

    /// Forgets those of the repetitions at `depth` and deeper.
    pub fn drop_from(&mut self, depth: usize) {
        while self.0.pop_if(|run| run.depth >= depth).is_some() {}
    }

    /// Forgets those that start at `place` or later.
    pub fn drop_after(&mut self, place: usize) {
        while self.0.pop_if(|run| run.start.place as usize >= place).is_some() {}
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// The shortest tail of those at `depth` that makes a good branch: its first index, and the branch.
    fn next_branch(&self, depth: usize) -> Option<(usize, Run)> {
        let own = self.0.iter().enumerate().rev().take_while(|(_, run)| run.depth == depth);
        let (mut blocks, mut largest) = (0, 0);
        for (index, run) in own {
            blocks += run.blocks;
            largest = run.blocks.max(largest);
            if self.0.len() - index >= FAN_OUT && largest <= blocks / LARGEST_SHARE {
                return Some((index, Run { blocks, ..*run }));
            }
        }
        None
    }
}

/// At the head of the repetition `rule`: ends the current run if it is large, and takes the runs that
/// the old tree has from here.
#[inline(never)]
pub(super) fn turn_over(driver: &mut RawDriver<'_>, rule: RuleNumber) {
    let is_first = !driver.runs.has_any_at(driver.frames.depth());
    let cost = cost_of_run(driver) / if is_first { 1 } else { LATER_RUNS };
    // A run cannot be reused if it ends while errors are suppressed, nor the next if no unit can start
    // here. So it waits for a better place.
    let next = driver.tokens.current();
    let can_start = next.entry.is_some() || !next.is_contested();
    let patience = if can_start && driver.reporter.is_settled(&driver.tokens) { 1 } else { 4 };
    if cost / patience >= driver.unit_size.get() {
        end_run(driver, rule);
    }
    while driver.tokens.may_have_candidate()
        && let Some(unit) = units::find(driver, rule, None)
    {
        end_short_run(driver, rule);
        let start = driver.here();
        let blocks = units::splice(driver, unit);
        add_run(driver, rule, start, blocks);
    }
}

/// Ends the current run before its time. A very short one stays loose between its neighbours, and
/// joins one of them when that is parsed again; so edits do not grind a list into tiny blocks.
#[inline(never)]
pub(super) fn end_short_run(driver: &mut RawDriver<'_>, rule: RuleNumber) {
    if cost_of_run(driver) >= driver.unit_size.get() / 4 {
        end_run(driver, rule);
    }
}

fn cost_of_run(driver: &RawDriver<'_>) -> u32 {
    driver.tree.cost_since(driver.frames.top().start.place as usize)
}

fn end_run(driver: &mut RawDriver<'_>, rule: RuleNumber) {
    let start = driver.frames.top().start;
    if units::pack(driver, start, rule, 1, Unrecorded::Pack) {
        add_run(driver, rule, start, 1);
    }
}

/// Adds the run from `start` to here, joins runs into branches while it can, and starts the next.
fn add_run(driver: &mut RawDriver<'_>, rule: RuleNumber, start: Start, blocks: u32) {
    let depth = driver.frames.depth();
    driver.runs.0.push(Run { start, blocks, depth });
    while let Some((first, branch)) = driver.runs.next_branch(depth)
        && units::pack(driver, branch.start, rule, branch.blocks, Unrecorded::Pack)
    {
        driver.runs.truncate(first);
        driver.runs.0.push(branch);
    }
    let start = driver.here();
    let allowance = driver.unit_size.get().wrapping_mul(LATER_RUNS - 1);
    driver.frames.restart(Start { size: start.size.wrapping_add(allowance), ..start });
}
