//! What the open rules have read, which is what their records will say.
//!
//! Nearly every token depends on its own text alone, and costs nothing here. Anything else is added
//! to one log. A frame remembers only how long the log was when it opened: all that comes after is
//! its own, and is summed up when it becomes a unit.

use super::sets::Sets;
use crate::tree::stored::Failure;

/// One thing that was read or done.
#[derive(Clone, Copy)]
pub(super) enum Read {
    /// The text up to this offset.
    Text(u32),
    /// Something before this offset that no record can describe; see [`Reads::before`].
    Before(u32),
    /// The gap that starts at this offset.
    Gap(u32),
    /// The sites of the frames from this index up.
    Frames(u32),
    /// That no more than the backend's limit of frames were open, when this many were.
    Depth(u32),
    /// The recovery set of the innermost frame.
    RecoverySet,
    /// A fault was reported.
    Fault,
    /// An alternative failed.
    Failure(Failure),
    /// Several of these.
    All(Summary),
}

/// The sum of some [`Read`]s. Each bound is as loose as it can be until a read tightens it.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// The end of the text that was read.
    pub examined: u32,
    /// Only units that start before this offset can be reused.
    pub reusable_before: u32,
    /// The start of the first gap that was tested.
    pub first_gap: u32,
    /// The lowest frame whose site was read.
    pub lowest_frame: u32,
    /// The most frames that were open, if the backend has a limit on that.
    pub most_frames: u32,
    pub read_recovery_set: bool,
    /// How many faults were reported that are in no unit yet.
    pub faults: u32,
    /// The furthest failure of an alternative.
    pub failure: Option<Failure>,
}

impl Summary {
    pub const NOTHING: Self = Self {
        examined: 0,
        reusable_before: u32::MAX,
        first_gap: u32::MAX,
        lowest_frame: u32::MAX,
        most_frames: 0,
        read_recovery_set: false,
        faults: 0,
        failure: None,
    };

    #[inline(always)]
    pub fn add(&mut self, read: &Read, sets: &mut Sets<'_>) {
        match *read {
            Read::Text(end) => self.examined = self.examined.max(end),
            Read::Before(offset) => self.reusable_before = self.reusable_before.min(offset),
            Read::Gap(offset) => self.first_gap = self.first_gap.min(offset),
            Read::Frames(lowest) => self.lowest_frame = self.lowest_frame.min(lowest),
            Read::Depth(frames) => self.most_frames = self.most_frames.max(frames),
            Read::RecoverySet => self.read_recovery_set = true,
            Read::Fault => self.faults += 1,
            Read::Failure(failure) => self.add_failure(failure, sets),
            Read::All(other) => {
                self.examined = self.examined.max(other.examined);
                self.reusable_before = self.reusable_before.min(other.reusable_before);
                self.first_gap = self.first_gap.min(other.first_gap);
                self.lowest_frame = self.lowest_frame.min(other.lowest_frame);
                self.most_frames = self.most_frames.max(other.most_frames);
                self.read_recovery_set |= other.read_recovery_set;
                self.faults += other.faults;
                other.failure.into_iter().for_each(|failure| self.add_failure(failure, sets));
            }
        }
    }

    pub fn add_failure(&mut self, failure: Failure, sets: &mut Sets<'_>) {
        self.failure = Some(self.failure.map_or(failure, |own| sets.furthest(own, failure)));
    }
}

/// The log of what the open rules have read.
#[derive(Default)]
pub struct Reads(Vec<Read>);

impl Reads {
    /// Notes that the sites of the frames from `index` up have been read.
    #[inline]
    pub fn frames_from(&mut self, index: usize) {
        self.push(Read::Frames(index as u32));
    }

    /// Notes that what happens next follows from something before `offset`. So the open units that
    /// start there or later will not be reused: a record tells only of a unit's own text.
    ///
    /// In `Call = name @is(Name) args`, a rule that held only the check would look back at `name`.
    #[inline]
    pub fn before(&mut self, offset: u32) {
        self.push(Read::Before(offset));
    }

    #[inline(always)]
    pub(super) fn push(&mut self, read: Read) {
        self.0.push(read);
    }

    #[inline(always)]
    pub(super) fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// Takes out the reads from `from` on, summed up.
    pub(super) fn take(&mut self, from: u32, sets: &mut Sets<'_>) -> Summary {
        let mut all = Summary::NOTHING;
        self.0[from as usize..].iter().for_each(|read| all.add(read, sets));
        self.0.truncate(from as usize);
        all
    }
}
