//! The two ends of the rule of reuse: writing a unit's record when it is made, and checking that
//! record before the unit is put in a new tree.

use std::ops::Range;
use std::sync::Arc;

use super::RawDriver;
use super::builder::{Held, Reused};
use super::frames::{MAX_FRAMES, Start};
use super::pack::Provenance;
use super::reads::{Read, Summary};
use super::reuser::Wanted;
use crate::tree::stored::{Key, Rare, Record, RuleNumber};
use crate::tree::unit::Unit;
use crate::{ParseOptions, ReuseCandidate, Verdict};

/// The next edit is likely to be near this one, so the first units that an incremental parse makes
/// are this many times smaller. Those after them belong to a paste, or the like.
const FINER: u32 = 4;
const FINE_UNITS: usize = 64;

/// The size at which something becomes a unit.
pub(super) struct UnitSize {
    now: u32,
    usual: u32,
    /// What is smaller than this takes the fast paths. It is `now`, unless those are off.
    fast_below: i32,
    /// How many units have been made.
    made: usize,
}

impl UnitSize {
    pub fn new(options: &ParseOptions, is_incremental: bool) -> Self {
        let usual = options.block_size.max(1);
        let now = (usual / if is_incremental { FINER } else { 1 }).max(1);
        let fast_below = if options.fast_paths { now.cast_signed() } else { i32::MIN };
        Self { now, usual, fast_below, made: 0 }
    }

    #[inline(always)]
    pub fn get(&self) -> u32 {
        self.now
    }

    /// Whether `size` is surely too little for a unit. It is the difference of two running totals,
    /// and may be negative; see [`Start::size`].
    #[inline(always)]
    pub fn is_small(&self, size: u32) -> bool {
        size.cast_signed() < self.fast_below
    }

    pub fn made(&self) -> usize {
        self.made
    }

    fn count_unit(&mut self) {
        self.made += 1;
        if self.made == FINE_UNITS {
            self.now = self.usual;
            if self.fast_below > 0 {
                self.fast_below = self.usual.cast_signed();
            }
        }
    }
}

/// Whether to make a unit that could never be reused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unrecorded {
    Pack,
    Leave,
}

/// Makes a unit of the innermost frame, which is that of `rule`, if it is costly enough to parse.
#[inline(never)]
pub(super) fn pack_rule(driver: &mut RawDriver<'_>, rule: RuleNumber, note: u32) {
    let (start, least) = (driver.frames.top().start, driver.unit_size.get());
    let place = start.place as usize;
    if driver.tree.cost_since(place) >= least && !driver.frames.is_in_root() {
        let is_long = driver.tree.size_of_cells(place) >= least;
        pack(driver, start, rule, note, if is_long { Unrecorded::Pack } else { Unrecorded::Leave });
    }
}

/// Packs the inside of a node that grows by wrapping, so that a chain of a million operators is
/// not one block. No rule gives just this much, so there is no record.
#[cold]
pub(super) fn pack_operand(driver: &mut RawDriver<'_>, first: usize) {
    let RawDriver { tree, frames, tokens, unit_size, .. } = driver;
    if tree.can_pack(first) {
        tree.pack(first, Provenance::default(), &mut tokens.lexer.source);
        unit_size.count_unit();
        frames.start_no_later_than(first, tree.size_at(first));
    }
}

/// Makes a unit of all since `start`, as the output of `rule` in the innermost frame. Says whether
/// it did. The `note` goes into its record.
pub(super) fn pack(
    driver: &mut RawDriver<'_>,
    start: Start,
    rule: RuleNumber,
    note: u32,
    unrecorded: Unrecorded,
) -> bool {
    let place = start.place as usize;
    let (prefix_end, first) = driver.tree.start_of_unit(place);
    if !driver.tree.can_pack(first) {
        return false;
    }
    let mut read = driver.reads.take(start.reads, &mut driver.expected.sets);
    let entry = start.state.filter(|_| {
        cfg!(feature = "incremental")
            && driver.tree.offset_at(place) < read.reusable_before
            && driver.reporter.is_settled(&driver.tokens)
    });
    let packs = entry.is_some() || unrecorded == Unrecorded::Pack;
    if packs {
        driver.expected.compact(0, &driver.tokens);
        let record = entry.map(|entry| {
            let offset = driver.tree.offset_at(first);
            let rare = rare(driver, &read, place..prefix_end, offset);
            let (key, exit) = (key(driver, rule), driver.tokens.lexer_state());
            let RawDriver { tokens, frames, expected, .. } = driver;
            Record {
                key,
                examined: read.examined.max(tokens.examined()) - offset,
                note,
                frames: (read.most_frames + 1).saturating_sub(frames.depth() as u32) as u16,
                entry: tokens.lexer.stacks.save(entry),
                exit: tokens.lexer.stacks.save(exit),
                next_token: tokens.as_next_token(),
                expected: expected.since(0, tokens).collect(),
                rare,
            }
        });
        let faults = driver.reporter.take_faults(std::mem::take(&mut read.faults));
        driver.tree.pack(first, Provenance { faults, record }, &mut driver.tokens.lexer.source);
        driver.unit_size.count_unit();
    }
    driver.reads.push(Read::All(read));
    packs
}

fn key(driver: &RawDriver<'_>, rule: RuleNumber) -> Key {
    Key { rule, argument: driver.frames.argument(), is_speculative: driver.tokens.is_speculating() }
}

/// The rare parts of the record of a unit at `offset`, if it has any. `prefix` has the places of the
/// empty nodes before it, and starts where its rule did.
fn rare(
    driver: &mut RawDriver<'_>,
    read: &Summary,
    prefix: Range<usize>,
    offset: u32,
) -> Option<Box<Rare>> {
    let RawDriver { frames, tokens, tree, expected, .. } = driver;
    let before = tree.offset_at(prefix.start);
    let gap = (read.first_gap <= before)
        .then(|| tokens.gaps.between(before, offset, &mut tokens.lexer.source));
    let failure = read.failure.filter(|failure| failure.start >= tokens.start());
    let has_callers = (read.lowest_frame as usize) < frames.depth();
    if !has_callers
        && failure.is_none()
        && prefix.is_empty()
        && gap.is_none()
        && !read.read_recovery_set
    {
        return None;
    }
    let recovery_set = read.read_recovery_set.then(|| frames.recovery_set().clone());
    Some(Box::new(Rare {
        callers: frames.callers(read.lowest_frame as usize).collect(),
        recovery_set,
        failure: failure.map(|it| it.moved(offset.wrapping_neg(), expected.sets.get(it.expected))),
        gap,
        prefix: tree.cells(prefix).into(),
    }))
}

/// Answers the rule just entered from the old tree, and closes its frame, if it can.
#[inline(never)]
pub(super) fn reuse_rule(driver: &mut RawDriver<'_>, rule: RuleNumber) -> bool {
    let found = if driver.frames.is_in_root() { None } else { find(driver, rule, None) };
    let Some(unit) = found else { return false };
    splice(driver, unit);
    driver.close_frame();
    true
}

/// An old unit that is what `rule` would give here, in the innermost frame. With `only`, it is that
/// candidate, or a unit that it starts with.
pub(super) fn find<'a>(
    driver: &mut RawDriver<'a>,
    rule: RuleNumber,
    only: Option<&ReuseCandidate>,
) -> Option<&'a Arc<Unit>> {
    let key = key(driver, rule);
    let RawDriver { tokens, frames, expected, reporter, reuser, .. } = driver;
    let state = tokens.current().entry?;
    // After an inserted token, a rule leaves out its empty nodes.
    if tokens.is_after_inserted() || frames.is_in_volatile_rule() {
        return None;
    }
    let wanted = Wanted { rule, offset: tokens.start(), only };
    let (unit, next_candidate) = reuser.find(wanted, |record| {
        if record.key != key {
            return Err(Verdict::OtherRule);
        }
        if tokens.lexer.stacks.restore(&record.entry) != state {
            return Err(Verdict::OtherLexerState);
        }
        let fits = most_frames(record, frames.depth()) <= MAX_FRAMES
            && record.rare.as_deref().is_none_or(|Rare { callers, recovery_set, gap, .. }| {
                // Its errors were reported as if none had come before, so none may have now.
                let is_clear =
                    reporter.is_settled(tokens) && expected.failure_ahead(tokens).is_none();
                let lowest = frames.depth().saturating_sub(callers.len());
                let (before, start) = (tokens.offset(), tokens.start());
                frames.callers(lowest).eq(callers.iter().copied())
                    && gap.is_none_or(|it| {
                        it == tokens.gaps.between(before, start, &mut tokens.lexer.source)
                    })
                    && recovery_set
                        .as_ref()
                        .is_none_or(|it| is_clear && frames.recovery_set() == it)
            });
        if fits { Ok(()) } else { Err(Verdict::OtherContext) }
    });
    tokens.set_next_candidate(next_candidate);
    unit
}

/// The most frames that would be open if the unit of `record` were parsed at `depth`, or 0 if that
/// does not matter to its backend.
fn most_frames(record: &Record, depth: usize) -> u32 {
    if record.frames == 0 { 0 } else { depth as u32 + u32::from(record.frames) - 1 }
}

/// Puts `unit`, which [`find`] gave, in the tree, and does all else that parsing it would have done.
/// Gives the note in its record.
pub(super) fn splice(driver: &mut RawDriver<'_>, unit: &Arc<Unit>) -> u32 {
    let RawDriver { tokens, tree, frames, reads, expected, .. } = driver;
    let record = unit.record.as_ref().expect("a unit is found by its record");
    let start = tokens.start();
    let end = start + unit.len;
    let mut read = Summary::NOTHING;
    read.examined = start + record.examined;
    read.most_frames = most_frames(record, frames.depth());
    if let Some(rare) = &record.rare {
        tree.empty_nodes(&rare.prefix);
        read.read_recovery_set = rare.recovery_set.is_some();
        if rare.gap.is_some() {
            read.first_gap = tokens.offset();
        }
        if !rare.callers.is_empty() {
            read.lowest_frame = (frames.depth() - rare.callers.len()) as u32;
        }
        if let Some(failure) = &rare.failure {
            let failure = failure.moved(start, expected.sets.intern(failure.expected.clone()));
            expected.keep_if_furthest(failure, tokens.offset(), tokens);
            read.failure = Some(failure);
        }
    }
    reads.push(Read::All(read));
    tree.trivia(tokens.trivia());
    tree.space(tokens.current());
    let state = tokens.lexer.stacks.restore(&record.exit);
    tokens.jump(end, state, record.next_token.as_ref(), reads);
    record.expected.iter().for_each(|&it| expected.push(it, tokens));
    let reused = Reused { units: 1, bytes: unit.len };
    tree.unit(Held { unit: Arc::clone(unit), start, end, is_reusable: true, reused });
    record.note
}
