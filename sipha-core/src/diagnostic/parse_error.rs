//! The few things that keep a parse from giving a tree at all.

use std::fmt;

use crate::EditError;

/// Why there is no tree. What the text says is never a reason: that gives a tree with diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The edits do not fit the old tree.
    Edit(EditError),
    /// The text is over [`max_text_size`](crate::ParseOptions::max_text_size).
    TooLarge {
        /// How many bytes it has.
        len: u64,
        /// How many it may have.
        limit: u64,
    },
    /// The parse was [cancelled](crate::Cancellation).
    Cancelled,
    /// No rule makes a node of the kind given as the entry, which has this name.
    NotAnEntry(String),
    /// The input is [`Input::edited`](crate::Input::edited), and the session has no old tree.
    NoOldTree,
}

impl From<EditError> for ParseError {
    fn from(error: EditError) -> Self {
        Self::Edit(error)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edit(error) => error.fmt(f),
            Self::TooLarge { len, limit } => {
                write!(f, "the text has {len} bytes, which is over the limit of {limit}")
            }
            Self::Cancelled => f.write_str("the parse was cancelled"),
            Self::NotAnEntry(kind) => {
                write!(f, "`{}` is not a rule that makes a node", kind.escape_debug())
            }
            Self::NoOldTree => f.write_str("there is no old tree to apply the edits to"),
        }
    }
}

impl std::error::Error for ParseError {}
