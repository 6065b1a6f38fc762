//! What the parse of a unit read, and what it left behind.

use std::num::NonZeroU32;

use smallvec::SmallVec;

use super::{Expectation, Failure, NextToken, SavedState};
use crate::TokenSet;
use crate::language::Gaps;
use crate::language::codec::codec;
use crate::tree::cell::Draft;

/// A backend's number for something whose output can be reused: a rule, a repetition, or a state
/// of a bottom-up parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleNumber(pub u32);

/// A backend's number for a place in its code that a rule returns to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site(pub NonZeroU32);

/// What a unit is the output of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub rule: RuleNumber,
    /// Whatever else steers the rule, such as a binding power.
    pub argument: u16,
    /// Whether a choice was pending. A rule then fails where it would otherwise recover.
    pub is_speculative: bool,
}

/// The conditions under which a unit can be reused, and the effects to replay when it is.
pub(crate) struct Record {
    pub key: Key,
    /// How far from its start its parse read. The end of the text counts as a byte.
    pub examined: u32,
    /// What its maker wants back when it is reused. For a run of items, that is how many blocks it
    /// spans, which keeps long lists balanced. For a bottom-up parser, it is the symbol reduced to.
    pub note: u32,
    /// How many frames it needs, its own too, if its backend has a limit on them; otherwise 0.
    pub frames: u16,
    /// The lexer's states at its start and at its end.
    pub entry: SavedState,
    pub exit: SavedState,
    /// The token after it, which its parse read. With this, a row of units is reused with no lexing.
    pub next_token: Option<NextToken>,
    /// What its parse would also have taken in place of the token after it. After the `1` of
    /// `1 ;`, that is any operator.
    pub expected: SmallVec<[Expectation; 4]>,
    pub rare: Option<Box<Rare>>,
}

/// The parts of a record that most units do not have.
#[derive(Default)]
pub(crate) struct Rare {
    /// The callers that it looked at, outermost first, down to its own.
    pub callers: Box<[Caller]>,
    /// Its recovery set, if it met an error: what its callers could go on with.
    pub recovery_set: Option<TokenSet>,
    /// The furthest failure of an alternative in it, from its start, if that lies past its end.
    pub failure: Option<Failure<TokenSet>>,
    /// The sort of gap before its first token, if it tested that.
    pub gap: Option<Gaps>,
    /// The empty nodes that its rule made before its first token.
    pub prefix: Box<[Draft]>,
}

/// Where a frame returns to, and the argument of the rule that it returns into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Caller {
    pub site: Option<Site>,
    pub argument: u16,
}

impl Record {
    /// The heap that it holds, but for lexer states, which units share.
    pub fn heap_bytes(&self) -> usize {
        let expected = if self.expected.spilled() { size_of_val(&self.expected[..]) } else { 0 };
        let rare = self.rare.as_ref().map_or(0, |rare| {
            size_of::<Rare>() + size_of_val(&*rare.callers) + size_of_val(&*rare.prefix)
        });
        expected + rare + self.next_token.as_ref().map_or(0, |it| size_of_val(&*it.trivia))
    }
}

codec!(struct RuleNumber { 0 });
codec!(struct Site { 0 });
