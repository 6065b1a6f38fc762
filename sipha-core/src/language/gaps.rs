//! What can stand between the last real token and the next one, as far as a test can tell.

use std::ops::{BitAnd, BitOr, Not};

use smallvec::{SmallVec, smallvec};

use super::codec::codec;

/// A set of sorts of gap. There are six: a gap is empty, holds a line break or is neither, and it comes
/// before a real token or at the end of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Gaps(u8);

impl Gaps {
    /// None at all.
    pub const NONE: Self = Self(0);
    /// All six.
    pub const ALL: Self = Self(0b111_111);
    /// The empty ones.
    pub const JOINED: Self = Self(0b001_001);
    /// Those that hold something, but no line break.
    pub const SPACED: Self = Self(0b010_010);
    /// Those that hold a line break.
    pub const NEWLINE: Self = Self(0b100_100);
    /// Those after which no real token is left.
    pub const END: Self = Self(0b111_000);

    /// Whether the two have a sort in common.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// These, both before a real token and at the end of the text.
    #[must_use]
    pub fn at_either_end(self) -> Self {
        let sorts = (self.0 | self.0 >> 3) & 0b111;
        Self(sorts | sorts << 3)
    }

    /// All the sorts, in the fewest groups of which each is within or outside each of `sets`.
    pub fn classes(sets: impl IntoIterator<Item = Self>) -> SmallVec<[Self; 6]> {
        let mut classes: SmallVec<[Self; 6]> = smallvec![Self::ALL];
        for set in sets.into_iter().filter(|&set| set != Self::ALL && set != Self::NONE) {
            let halves = classes.iter().flat_map(|&class| [class & set, class & !set]);
            classes = halves.filter(|&half| half != Self::NONE).collect();
        }
        classes
    }
}

impl BitAnd for Gaps {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Gaps {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Gaps {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ALL.0)
    }
}

codec!(struct Gaps { 0 });
