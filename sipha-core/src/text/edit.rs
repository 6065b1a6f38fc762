//! One change to a text.

use std::fmt;

use text_size::{TextRange, TextSize};

/// A change to a text, in byte offsets of the text before it.
///
/// A batch of edits is applied as if stably sorted by start and end. Its edits must not overlap;
/// an insert at the edge of a replaced range is no overlap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextEdit {
    /// The text to take out.
    pub range: TextRange,
    /// The text to put in its place.
    pub text: String,
}

impl TextEdit {
    /// Replaces `range` with `text`.
    pub fn replace(range: TextRange, text: String) -> Self {
        Self { range, text }
    }

    /// Inserts `text` at `offset`.
    pub fn insert(offset: TextSize, text: String) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    /// Deletes `range`.
    pub fn delete(range: TextRange) -> Self {
        Self::replace(range, String::new())
    }

    /// Replaces `start..end` with `text`, for offsets that come from outside the program.
    ///
    /// # Errors
    ///
    /// If the offsets are reversed, or do not fit in 32 bits.
    pub fn checked(start: u64, end: u64, text: String) -> Result<Self, EditError> {
        if start > end {
            return Err(EditError::Reversed { start, end });
        }
        let last = u32::try_from(end).map_err(|_| EditError::PastTheEnd { offset: end })?;
        Ok(Self::replace(TextRange::new((start as u32).into(), last.into()), text))
    }
}

/// Why a batch of edits was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// An edit ends before it starts.
    Reversed {
        /// Where it starts.
        start: u64,
        /// Where it ends.
        end: u64,
    },
    /// An edit reaches past the end of the text.
    PastTheEnd {
        /// Where it ends.
        offset: u64,
    },
    /// An edit starts or ends inside a UTF-8 character.
    InsideCharacter {
        /// The offset that is not between two characters.
        offset: TextSize,
    },
    /// Two edits of one batch change the same text.
    Overlap {
        /// The edit that starts first.
        first: TextRange,
        /// The other one.
        second: TextRange,
    },
    /// The new text is not as long as the edits make the old one.
    WrongLength {
        /// The length that the edits give.
        expected: u64,
        /// The length of the new text.
        found: u64,
    },
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reversed { start, end } => {
                write!(f, "the edit {start}..{end} ends before it starts")
            }
            Self::PastTheEnd { offset } => write!(f, "offset {offset} is past the end of the text"),
            Self::InsideCharacter { offset } => {
                write!(f, "offset {offset:?} is inside a UTF-8 character")
            }
            Self::Overlap { first, second } => {
                write!(f, "the edits {first:?} and {second:?} overlap")
            }
            Self::WrongLength { expected, found } => {
                write!(f, "the edits give a text of {expected} bytes, but the input has {found}")
            }
        }
    }
}

impl std::error::Error for EditError {}
