//! What a rule looked for, as a number, so that a failed alternative costs no allocation.

use super::LexicalError;
use crate::{Kind, SetId};

/// A token or a set of them that a rule looked for, packed into one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expectation(u32);

/// An [`Expectation`], unpacked.
pub(crate) enum Expected {
    Nothing,
    Token(Kind),
    Set(SetId),
    /// One of the sets that a parse has made, by its index. It means nothing to another parse.
    Made(usize),
}

impl Expectation {
    const IS_TOKEN: u32 = 1 << 31;
    const IS_MADE: u32 = 1 << 30;
    /// The empty set. It sorts last.
    pub(crate) const NOTHING: Self = Self(u32::MAX);

    /// One token.
    #[inline]
    pub fn token(kind: Kind) -> Self {
        Self(u32::from(kind.0) | Self::IS_TOKEN)
    }

    /// One of the backend's sets.
    #[inline]
    pub fn set(id: SetId) -> Self {
        Self(id.0)
    }

    pub(crate) fn made(index: usize) -> Self {
        Self(index as u32 | Self::IS_MADE)
    }

    pub(crate) fn unpack(self) -> Expected {
        match self {
            Self::NOTHING => Expected::Nothing,
            Self(raw) if raw & Self::IS_TOKEN != 0 => Expected::Token(Kind(raw as u16)),
            Self(raw) if raw & Self::IS_MADE != 0 => Expected::Made((raw ^ Self::IS_MADE) as usize),
            Self(raw) => Expected::Set(SetId(raw)),
        }
    }
}

/// A token at which an alternative failed. Outside its parse, `S` is the set itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure<S = Expectation> {
    pub start: u32,
    pub end: u32,
    pub found: Kind,
    pub error: Option<LexicalError>,
    pub expected: S,
}

impl<S> Failure<S> {
    /// The same failure with `by` added to its offsets, wrapping so that it can also subtract, and
    /// with another form of its set.
    pub fn moved<T>(&self, by: u32, expected: T) -> Failure<T> {
        let (start, end) = (self.start.wrapping_add(by), self.end.wrapping_add(by));
        Failure { start, end, found: self.found, error: self.error, expected }
    }
}
