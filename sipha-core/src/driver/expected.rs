//! What the parser would have taken, kept in case it meets something else.
//!
//! With `Call = NAME args? ';'` and the text `f]`, the parser passes over `args?` before it fails at
//! `;`. It notes here that it looked for `(`, so the error can list both.

use super::sets::Sets;
use super::tokens::TokenStream;
use crate::TokenSet;
use crate::tree::stored::{Expectation, Failure};

/// The fewest entries that a sweep makes room for.
const LEAST_ROOM: usize = 256;
/// With more entries than this for one token, the repeats among them are worth dropping.
const MOST_UNSORTED: usize = 8;

pub(super) struct Expectations<'a> {
    pub sets: Sets<'a>,
    /// Each with the number of the lexeme that it was not. Only the last few, which are for the
    /// current token, count. Sets are joined only for a message.
    list: Vec<(u32, Expectation)>,
    /// The length of `list` at the innermost checkpoint. The entries before that must stay put.
    floor: usize,
    furthest: Option<Furthest>,
}

/// The furthest failure of the choices that are settled.
#[derive(Clone, Copy)]
pub(super) struct Furthest {
    pub failure: Failure,
    /// The offset of the earliest choice that had a part in it.
    pub origin: u32,
}

impl<'a> Expectations<'a> {
    pub fn new(sets: &'a [TokenSet]) -> Self {
        Self { sets: Sets::new(sets), list: Vec::new(), floor: 0, furthest: None }
    }

    /// Notes that the current token is not `expectation`, which would have done.
    #[inline(always)]
    pub fn push(&mut self, expectation: Expectation, tokens: &TokenStream<'_>) {
        if self.list.len() == self.list.capacity() {
            return self.sweep_and_push(expectation, tokens);
        }
        self.list.push((tokens.number(), expectation));
    }

    /// Entries for earlier tokens are harmless, so they go only when the list would have to grow.
    #[cold]
    fn sweep_and_push(&mut self, expectation: Expectation, tokens: &TokenStream<'_>) {
        if !tokens.is_speculating() {
            let kept = self.since(0, tokens).count();
            self.list.drain(..self.list.len() - kept);
            self.list.reserve(kept.max(LEAST_ROOM));
        }
        self.list.push((tokens.number(), expectation));
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// What the current token was not, of the entries from `from` on.
    pub fn since(
        &self,
        from: usize,
        tokens: &TokenStream<'_>,
    ) -> impl Iterator<Item = Expectation> + use<'_> {
        latest(&self.list[from..], tokens.number())
    }

    /// Drops the repeats from that. A million nested rules can end at one token.
    pub fn compact(&mut self, from: usize, tokens: &TokenStream<'_>) {
        let count = self.since(self.floor.max(from), tokens).count();
        if count > MOST_UNSORTED {
            let mut tail = self.list.split_off(self.list.len() - count);
            tail.sort_unstable();
            tail.dedup();
            self.list.append(&mut tail);
        }
    }

    /// A failure at the current token, which expected the entries from `from` on.
    pub fn failure(&mut self, from: usize, tokens: &TokenStream<'_>) -> Failure {
        let here = latest(&self.list[from..], tokens.number());
        tokens.failure(0, here.fold(Expectation::NOTHING, |all, it| self.sets.union(all, it)))
    }

    /// Keeps the entries so far where they are, and gives the floor that this one replaces.
    #[inline]
    pub fn raise_floor(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.list.len())
    }

    /// Puts an outer floor back, and gives the one that it replaces.
    #[inline]
    pub fn lower_floor(&mut self, outer: usize) -> usize {
        std::mem::replace(&mut self.floor, outer)
    }

    pub fn truncate(&mut self, len: usize) {
        self.list.truncate(len);
    }

    /// Keeps `failure`, of a choice at `origin`, for the next error. A pending choice may yet take
    /// it back, and then passes it on when it is settled itself.
    pub fn keep_if_furthest(&mut self, failure: Failure, origin: u32, tokens: &TokenStream<'_>) {
        if tokens.is_speculating() {
            return;
        }
        self.furthest = Some(match self.furthest {
            Some(known) if known.failure.start >= failure.start => Furthest {
                failure: self.sets.furthest(known.failure, failure),
                origin: known.origin.min(origin),
            },
            _ => Furthest { failure, origin },
        });
    }

    /// The furthest failure, unless the parser has got past it.
    pub fn failure_ahead(&self, tokens: &TokenStream<'_>) -> Option<Furthest> {
        self.furthest.filter(|it| it.failure.start >= tokens.start())
    }

    /// Strikes `kinds` from what the furthest failure expected, if that is at the current token.
    pub fn rule_out(&mut self, kinds: &TokenSet, tokens: &TokenStream<'_>) {
        let here = self.furthest.as_mut().filter(|it| it.failure.start == tokens.start());
        if let Some(Furthest { failure, .. }) = here {
            let expected = self.sets.get(failure.expected);
            let rest = expected.iter().filter(|&it| !kinds.contains(it));
            failure.expected = self.sets.intern(rest.collect());
        }
    }
}

fn latest(list: &[(u32, Expectation)], number: u32) -> impl Iterator<Item = Expectation> {
    list.iter().rev().take_while(move |&&(at, _)| at == number).map(|&(_, it)| it)
}
