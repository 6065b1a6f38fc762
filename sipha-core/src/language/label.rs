//! The small numbers that say what a node or token is to its parent. Users see only their names.

use crate::language::codec::codec;

/// A label of a language, by number: what `name:` in a rule makes of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub(crate) u16);

impl Label {
    /// The absence of a label.
    pub const NONE: Label = Label(0);
    /// How many labels a language can have.
    pub const LIMIT: usize = (1 << 14) - 1;

    /// The label at this index of a language's list.
    pub const fn from_index(index: usize) -> Label {
        debug_assert!(index < Self::LIMIT);
        Label(index as u16 + 1)
    }

    /// This label, or `outer` if it is none: the innermost label wins.
    #[inline]
    #[must_use]
    pub fn or(self, outer: Label) -> Label {
        if self == Self::NONE { outer } else { self }
    }

    /// The index in a language's list.
    pub const fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

codec!(struct Label { 0 });
