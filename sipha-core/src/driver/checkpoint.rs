//! Trying something, and taking it back.

use super::RawDriver;
use super::builder::Savepoint;
use super::reads::{Read, Summary};
use super::reporter::Aftermath;
use super::tokens::Bookmark;

/// A state of the parse to come back to. Checkpoints end in the reverse of the order in which they
/// were taken, each by one of the methods that consume it.
#[must_use]
pub struct Checkpoint {
    tokens: Bookmark,
    tree: Savepoint,
    frames: usize,
    runs: usize,
    reads: u32,
    /// The floor of the expectations at the checkpoint around this one.
    outer_expected: usize,
    aftermath: Aftermath,
}

impl Checkpoint {
    /// Starts an attempt where `driver` stands.
    #[inline]
    pub fn take(driver: &mut RawDriver<'_>) -> Self {
        Self {
            tokens: driver.tokens.bookmark(),
            tree: driver.tree.save(),
            frames: driver.frames.depth(),
            runs: driver.runs.len(),
            reads: driver.reads.len(),
            outer_expected: driver.expected.raise_floor(),
            aftermath: driver.reporter.aftermath,
        }
    }

    /// How many frames were open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.frames
    }

    /// Keeps what the attempt has matched.
    pub fn commit(self, driver: &mut RawDriver<'_>) {
        self.release(driver);
        if !driver.tokens.is_speculating() {
            driver.tree.forget_changes();
            if driver.reads.len() > self.reads {
                let read = driver.reads.take(self.reads, &mut driver.expected.sets);
                self.pass_on(read, driver);
            }
        }
    }

    /// Takes back the attempt, which has failed at the current token. Gives the offset of the
    /// furthest failure in it.
    pub fn fail(self, driver: &mut RawDriver<'_>) -> u32 {
        let expected = self.release(driver);
        let failure = driver.expected.failure(expected, &driver.tokens);
        let mut read = self.rewind(expected, driver);
        read.add_failure(failure, &mut driver.expected.sets);
        self.pass_on(read, driver);
        read.failure.map_or(0, |failure| failure.start)
    }

    /// Takes back the attempt, which was only a look ahead: nothing that it expected is expected of
    /// the text.
    pub fn retreat(self, driver: &mut RawDriver<'_>) {
        let expected = self.release(driver);
        let read = self.rewind(expected, driver);
        driver.reads.push(Read::All(Summary { failure: None, ..read }));
    }

    /// Lets each part stop keeping the way back, and gives where the attempt's expectations start.
    #[inline]
    fn release(&self, driver: &mut RawDriver<'_>) -> usize {
        driver.tokens.release();
        driver.tree.release(self.tree);
        driver.expected.lower_floor(self.outer_expected)
    }

    /// Hands what the attempt has read to whatever is around it.
    fn pass_on(&self, read: Summary, driver: &mut RawDriver<'_>) {
        if let Some(failure) = read.failure {
            let origin = driver.tree.offset_at(self.tree.place.min(driver.tree.place()));
            driver.expected.keep_if_furthest(failure, origin, &driver.tokens);
        }
        driver.reads.push(Read::All(read));
    }

    /// Goes back, and gives what has been read since: that cannot be taken back.
    fn rewind(&self, expected: usize, driver: &mut RawDriver<'_>) -> Summary {
        let mut read = driver.reads.take(self.reads, &mut driver.expected.sets);
        driver.reporter.take_faults(std::mem::take(&mut read.faults));
        read.examined = read.examined.max(driver.tokens.examined());

        driver.tree.rewind(self.tree);
        driver.frames.truncate(self.frames);
        driver.runs.truncate(self.runs);
        driver.expected.truncate(expected);
        driver.reporter.aftermath = self.aftermath;
        if driver.reuser.has_candidates() {
            driver.tokens.set_next_candidate(0);
        }
        driver.tokens.go_back(self.tokens);
        read
    }
}
