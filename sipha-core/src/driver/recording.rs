//! Recording what a rule did while a choice was pending, to do the same again without parsing.
//!
//! A backend with a memo decides what to record and where to file it. This file knows what has to be
//! kept: the rule's output, what it expected, and what it read. While a choice is pending, a rule
//! neither recovers nor looks at its callers, so that is all there is.

use std::ops::Range;

use super::RawDriver;
use super::builder::Held;
use super::reads::{Read, Summary};
use crate::Kind;
use crate::lexer::lexeme::Shape;
use crate::lexer::state::LexerState;
use crate::tree::cell::Draft;
use crate::tree::stored::Expectation;

/// A rule that is being recorded.
pub struct Tape {
    /// The index of its frame.
    frame: usize,
    /// Where its own expectations start.
    expected: usize,
}

/// What a rule did.
#[derive(Clone, Copy)]
pub struct Recording {
    read: Summary,
    /// The index in [`Recordings::outputs`], if it matched.
    output: Option<u32>,
    /// The kind of the element before it, if it looked at that. The start of the text is the end kind.
    after: Option<Kind>,
}

/// What came of replaying a [`Recording`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replayed {
    /// The rule's output is in the tree.
    Matched,
    /// The rule fails here.
    Failed,
}

/// The outputs of recorded rules. Anything large is a unit by then, so each is short.
#[derive(Default)]
pub struct Recordings {
    outputs: Vec<Output>,
    cells: Vec<Draft>,
    children: Vec<Held>,
    expected: Vec<Expectation>,
}

/// Its ranges are of the lists in [`Recordings`].
struct Output {
    cells: Range<u32>,
    children: Range<u32>,
    expected: Range<u32>,
    /// The number of the lexeme after it, and where and how that is lexed.
    next: u32,
    offset: u32,
    state: LexerState,
}

impl Tape {
    /// Starts to record the rule that `driver` has just entered. Next to an inserted token, what a rule
    /// does is not a matter of its place alone, so there it gives nothing.
    #[inline]
    pub fn start(driver: &RawDriver<'_>) -> Option<Self> {
        let tokens = &driver.tokens;
        let is_repaired = tokens.is_after_inserted() || tokens.current().shape == Shape::Inserted;
        let (frame, expected) = (driver.frames.depth() - 1, driver.expected.len());
        (!is_repaired).then_some(Self { frame, expected })
    }

    /// How many frames are open around the rule's own.
    #[inline]
    pub fn depth(&self) -> usize {
        self.frame
    }

    /// Ends the recording: the rule has failed at the current token.
    pub fn failed(self, driver: &mut RawDriver<'_>) -> Recording {
        let mut recording = self.stop(driver);
        let failure = driver.expected.failure(self.expected, &driver.tokens);
        recording.read.add_failure(failure, &mut driver.expected.sets);
        recording
    }

    /// Ends the recording: the rule is finished, and its frame is still open.
    pub fn matched(self, driver: &mut RawDriver<'_>, kept: &mut Recordings) -> Recording {
        let recording = self.stop(driver);
        let RawDriver { tokens, tree, frames, expected, .. } = driver;
        let place = frames.top().start.place as usize;
        kept.outputs.push(Output {
            cells: store(&mut kept.cells, tree.cells(place..tree.place()).iter().copied()),
            children: store(&mut kept.children, tree.children_since(place).iter().cloned()),
            expected: store(&mut kept.expected, expected.since(self.expected, tokens)),
            next: tokens.number(),
            offset: tokens.offset(),
            state: tokens.lexer_state(),
        });
        Recording { output: Some(kept.outputs.len() as u32 - 1), ..recording }
    }

    fn stop(&self, driver: &mut RawDriver<'_>) -> Recording {
        let RawDriver { tokens, tree, frames, expected, reads, .. } = driver;
        expected.compact(self.expected, tokens);
        let start = frames.all()[self.frame].start;
        let mut read = reads.take(start.reads, &mut expected.sets);
        read.examined = read.examined.max(tokens.examined());
        reads.push(Read::All(read));
        let place = start.place as usize;
        let has_looked_back = read.reusable_before <= tree.offset_at(place);
        let after = has_looked_back.then(|| tree.kind_before(place).unwrap_or(Kind::END));
        Recording { read, output: None, after }
    }
}

impl Recordings {
    /// Does what `recording` did, in the rule that `driver` has just entered at the same place. Does
    /// nothing if the rule looked at the element before it, and that is now of another kind.
    pub fn replay(&self, recording: &Recording, driver: &mut RawDriver<'_>) -> Option<Replayed> {
        let RawDriver { tokens, tree, expected, reads, .. } = driver;
        if recording
            .after
            .is_some_and(|it| it != tree.kind_before(tree.place()).unwrap_or(Kind::END))
        {
            return None;
        }
        reads.push(Read::All(recording.read));
        let Some(output) = recording.output else { return Some(Replayed::Failed) };
        let output = &self.outputs[output as usize];
        tree.append(stored(&self.cells, &output.cells), stored(&self.children, &output.children));
        tokens.jump_again(output.next, output.offset, output.state, reads);
        stored(&self.expected, &output.expected).iter().for_each(|&it| expected.push(it, tokens));
        Some(Replayed::Matched)
    }

    /// Forgets every output. No recording made so far may be replayed after this.
    pub fn clear(&mut self) {
        self.outputs.clear();
        self.cells.clear();
        self.children.clear();
        self.expected.clear();
    }
}

/// Adds `items` to `list`, and gives their range in it.
fn store<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> Range<u32> {
    let first = list.len() as u32;
    list.extend(items);
    first..list.len() as u32
}

fn stored<'l, T>(list: &'l [T], range: &Range<u32>) -> &'l [T] {
    &list[range.start as usize..range.end as usize]
}
