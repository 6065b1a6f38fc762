//! The small numbers that say what a node or token is.

use std::fmt::Debug;
use std::hash::Hash;

use crate::language::codec::codec;

/// The kind of a node or token, as a number that a [`Language`](crate::Language) gives a name.
///
/// Trees of a grammar that was loaded at run time have kinds of this type. The macros give you an
/// enum in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub(crate) u16);

impl Kind {
    /// The end of the text. No tree holds it, and a method that may meet it gives `None` instead.
    pub const END: Kind = Kind(0);
    /// A token that no pattern matched, or a node of text that recovery skipped.
    pub const ERROR: Kind = Kind(1);

    /// The kind whose [`index`](Self::index) is `number`.
    pub const fn new(number: u16) -> Kind {
        Kind(number)
    }

    /// The kind's number, for use as an index. It may change whenever the grammar does.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A type that names the kinds of one language. The macros implement it.
///
/// Trees hold plain [`Kind`]s and convert at the edge, so this type costs nothing to store.
pub trait SyntaxKind: Copy + Eq + Hash + Debug + Send + Sync + 'static {
    /// The value for `kind`. A number that has no value of its own gives the error kind.
    fn from_kind(kind: Kind) -> Self;

    /// The number of this value.
    fn to_kind(self) -> Kind;
}

impl SyntaxKind for Kind {
    fn from_kind(kind: Kind) -> Self {
        kind
    }

    fn to_kind(self) -> Kind {
        self
    }
}

codec!(struct Kind { 0 });
