//! What the parser would have taken, for the day that it meets something else.

use super::Engine;
use crate::diagnostic::fault::Flaw;
use crate::{Kind, TokenSet};

/// A token or a set of them that a rule looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expectation(u32);

impl Expectation {
    const IS_TOKEN: u32 = 1 << 31;

    /// One token.
    pub fn token(kind: Kind) -> Self {
        Self(u32::from(kind.0) | Self::IS_TOKEN)
    }

    /// The set at this index of [`Guide::sets`](super::Guide::sets).
    #[inline]
    pub fn set(index: u32) -> Self {
        Self(index)
    }
}

/// A token at which an alternative failed.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub start: u32,
    pub end: u32,
    pub found: Kind,
    pub flaw: Option<Flaw>,
    pub expected: TokenSet,
}

impl Failure {
    /// Keeps the further of the two, or what both expected if they are at one token.
    pub fn merge(&mut self, other: &Failure) {
        let place = |it: &Failure| (it.start, it.end, it.found);
        match place(self).cmp(&place(other)) {
            std::cmp::Ordering::Less => self.clone_from(other),
            std::cmp::Ordering::Equal => _ = self.expected.union_with(&other.expected),
            std::cmp::Ordering::Greater => {}
        }
    }

    /// The same failure with `by` added to its offsets, wrapping so that it can also subtract.
    pub fn shifted(&self, by: u32) -> Self {
        Self { start: self.start.wrapping_add(by), end: self.end.wrapping_add(by), ..self.clone() }
    }
}

#[derive(Default)]
pub(super) struct Expectations {
    /// Each with the number of the lexeme that it was not. Sets are joined only for a message.
    pub declined: Vec<(u32, Expectation)>,
    /// The furthest failure of the choices that are settled, and the offset of the earliest choice
    /// that had a part in it.
    pub furthest: Option<(Failure, u32)>,
}

impl Engine<'_> {
    /// Notes that the current token is not `expectation`, which would have done.
    #[inline]
    pub fn decline(&mut self, expectation: Expectation) {
        let number = self.lookahead.number();
        let declined = &mut self.expectations.declined;
        // Stale entries are harmless, so they are swept only when the list would have to grow.
        if declined.len() == declined.capacity() && self.checkpoints.is_empty() {
            declined.retain(|&(at, _)| at == number);
            declined.reserve(declined.len().max(256));
        }
        declined.push((number, expectation));
    }

    /// Notes that the token `ahead` places on is none of `expectation`, so that no alternative of
    /// a choice that starts here can match.
    pub fn decline_ahead(&mut self, ahead: usize, expectation: Expectation) {
        let mut failure = self.failure_at(ahead);
        self.add_expected(&mut failure.expected, expectation);
        self.note_failure(failure, self.tree.offset());
    }

    /// What the current token was not, of the entries from `from` on.
    pub(super) fn declined_here(&self, from: usize) -> impl Iterator<Item = Expectation> {
        let number = self.lookahead.number();
        let latest_first = self.expectations.declined[from..].iter().rev();
        latest_first.take_while(move |&&(at, _)| at == number).map(|&(_, expectation)| expectation)
    }

    /// Drops repeats from what the current token was not, of the entries from `from` on. A million
    /// rules can end at one token.
    pub(super) fn compact_declined(&mut self, from: usize) {
        let floor = self.checkpoints.last().map_or(0, |checkpoint| checkpoint.declined);
        let count = self.declined_here(floor.max(from)).count();
        if count > 8 {
            let declined = &mut self.expectations.declined;
            let mut tail = declined.split_off(declined.len() - count);
            tail.sort_unstable();
            tail.dedup();
            declined.append(&mut tail);
        }
    }

    /// A failure at the current token, which expected the entries from `from` on.
    pub(super) fn failure_here(&self, from: usize) -> Failure {
        let mut failure = self.failure_at(0);
        self.declined_here(from).for_each(|it| self.add_expected(&mut failure.expected, it));
        failure
    }

    pub(super) fn failure_at(&self, ahead: usize) -> Failure {
        let token = self.lookahead.ahead(ahead);
        let end = if token.kind == Kind::END { self.lexer.source.len() } else { token.end };
        // A failed scan is reported as what it was becoming; its text is an error token all the same.
        let found = if token.flaw == Some(Flaw::Unmatched) { token.kind } else { token.shown };
        let (start, flaw) = (token.start, token.flaw);
        Failure { start, end: end.max(start), found, flaw, expected: TokenSet::new() }
    }

    fn add_expected(&self, expected: &mut TokenSet, Expectation(raw): Expectation) {
        if raw & Expectation::IS_TOKEN == 0 {
            expected.union_with(&self.guide.sets[raw as usize]);
        } else {
            expected.insert(Kind(raw as u16));
        }
    }

    /// Enters `failure`, of a choice at `origin`, for the open units and for the next error.
    pub(super) fn note_failure(&mut self, failure: Failure, origin: u32) {
        self.raise_furthest(&failure, origin);
        let failure = Some(Box::new(failure));
        self.ledger.push(super::ledger::Entry { failure, ..super::ledger::Entry::NOTHING });
    }

    /// Keeps `failure` for the next error, unless a pending choice may yet take it back.
    pub(super) fn raise_furthest(&mut self, failure: &Failure, origin: u32) {
        if self.is_speculating() {
            return;
        }
        match &mut self.expectations.furthest {
            Some((furthest, earliest)) if furthest.start >= failure.start => {
                furthest.merge(failure);
                *earliest = origin.min(*earliest);
            }
            furthest => *furthest = Some((failure.clone(), origin)),
        }
    }
}
