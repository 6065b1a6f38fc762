//! The open rules, repetitions and groups. They stand in for the call stack, so no input can
//! overflow that.

use super::Guide;
use super::reads::Reads;
use super::recovery_sets::{RecoverySetId, RecoverySets};
use crate::lexer::state::LexerState;
use crate::tree::stored::{Caller, RuleNumber, Site};
use crate::{Label, TokenSet};

/// How many frames may be open around a rule of a backend that uses the call stack.
pub(super) const MAX_FRAMES: u32 = 600;

/// A rule being entered.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// The rule.
    pub rule: RuleNumber,
    /// Whatever else steers it, such as a binding power.
    pub argument: u16,
    /// Where it returns to, unless the backend keeps that on its call stack.
    pub site: Option<Site>,
    /// The label for what it leaves in the tree.
    pub label: Label,
}

/// An open rule, repetition or group.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Where it returns to, if it is a rule's.
    pub site: Option<Site>,
    /// The argument of the innermost rule.
    pub argument: u16,
    pub(super) label: Label,
    /// For a repetition, the start of its current run.
    pub(super) start: Start,
    /// It is worked out only when an error asks for it.
    recovery_set: Option<RecoverySetId>,
}

/// The state of the parse where a unit may start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    /// The place in the tree.
    pub place: u32,
    /// The size of the tree there. A run that is allowed to grow larger starts with more.
    pub size: u32,
    /// The length of the log of reads.
    pub reads: u32,
    /// The state from which the first token was scanned, if a unit can start with it.
    pub state: Option<LexerState>,
}

/// The stack of frames. The first is the text itself, and is never left.
pub struct Frames<'a> {
    open: Vec<Frame>,
    /// The index and site of the outermost frame that has forbidden reuse, which may have ended.
    volatile: Option<(usize, Option<Site>)>,
    recovery_sets: RecoverySets<'a>,
}

impl<'a> Frames<'a> {
    pub(super) fn new(guide: Guide<'a>, start: Start) -> Self {
        let recovery_sets = RecoverySets::new(guide.sets, guide.resumes);
        let mut frames = Self { open: Vec::with_capacity(64), volatile: None, recovery_sets };
        frames.push(None, 0, Label::NONE, start);
        frames
    }

    /// All of them, outermost first. A backend that acts on the site of one must say so with
    /// [`Reads::frames_from`].
    #[inline]
    pub fn all(&self) -> &[Frame] {
        &self.open
    }

    /// How many are open.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The argument of the innermost rule.
    #[inline(always)]
    pub fn argument(&self) -> u16 {
        self.top().argument
    }

    /// Keeps the innermost rule from being reused: as a whole, in parts, or inside another.
    pub fn forbid_reuse(&mut self, reads: &mut Reads) {
        reads.before(0);
        if !self.is_in_volatile_rule() {
            self.volatile = Some((self.depth() - 1, self.top().site));
        }
    }

    /// Adds `tokens` to the recovery set of the innermost frame, which has just been opened. With the
    /// error kind among them, errors are not reported: the text is being skipped.
    pub fn widen_recovery_set(&mut self, tokens: &TokenSet) {
        let outer = self.recovery_set_id();
        let top = self.depth() - 1;
        self.open[top].recovery_set = Some(self.recovery_sets.widen(Some(outer), Some(tokens)));
    }

    /// The tokens with which some open rule could go on.
    pub(super) fn recovery_set(&mut self) -> &TokenSet {
        let id = self.recovery_set_id();
        self.recovery_sets.get(id)
    }

    /// Each frame's set is worked out once, from that of the frame around it.
    fn recovery_set_id(&mut self) -> RecoverySetId {
        let known = self.open.iter().rposition(|it| it.recovery_set.is_some());
        let first = known.unwrap_or(0);
        let mut id =
            self.open[first].recovery_set.unwrap_or_else(|| self.recovery_sets.inside(None, None));
        self.open[first].recovery_set = Some(id);
        for frame in &mut self.open[first + 1..] {
            id = self.recovery_sets.inside(Some(id), frame.site);
            frame.recovery_set = Some(id);
        }
        id
    }

    #[inline(always)]
    pub(super) fn push(&mut self, site: Option<Site>, argument: u16, label: Label, start: Start) {
        self.open.push(Frame { site, argument, label, start, recovery_set: None });
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.open.pop();
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        self.open.truncate(depth);
    }

    #[inline(always)]
    pub(super) fn top(&self) -> &Frame {
        self.outer(0)
    }

    /// The frame `up` levels out from the innermost.
    #[inline(always)]
    pub(super) fn outer(&self, up: usize) -> &Frame {
        &self.open[self.open.len().wrapping_sub(up + 1)]
    }

    /// Starts the next run of the innermost frame, which is a repetition's.
    pub(super) fn restart(&mut self, start: Start) {
        let top = self.depth() - 1;
        self.open[top].start = start;
    }

    /// Makes the frames that start after `place` start there, where the tree has `size`. The cells
    /// between have become one element.
    pub(super) fn start_no_later_than(&mut self, place: usize, size: u32) {
        for frame in self.open.iter_mut().rev().take_while(|it| it.start.place as usize > place) {
            (frame.start.place, frame.start.size) = (place as u32, size);
        }
    }

    /// Whether the innermost frame is the entry rule's. Its node grows to cover the whole text, so
    /// it must stay out of any unit until the parse ends.
    pub(super) fn is_in_root(&self) -> bool {
        matches!(self.open[..], [text, root] if root.start.place == text.start.place)
    }

    pub(super) fn is_in_volatile_rule(&self) -> bool {
        self.volatile
            .is_some_and(|(index, site)| self.open.get(index).is_some_and(|it| it.site == site))
    }

    /// The frames from `lowest` up, as a record keeps them.
    pub(super) fn callers(&self, lowest: usize) -> impl Iterator<Item = Caller> {
        (lowest..self.depth()).map(|index| Caller {
            site: self.open[index].site,
            argument: self.open[index.saturating_sub(1)].argument,
        })
    }
}
