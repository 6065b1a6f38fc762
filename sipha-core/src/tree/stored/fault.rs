//! A diagnostic as a unit stores it: no wording, no lines, nothing that an edit elsewhere changes.

use crate::language::Gaps;
use crate::{Kind, TokenSet};

/// Something wrong with the text.
///
/// The order is that in which a tree lists its faults, so that packing cannot show in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    /// The range of the token or node at fault. It may lie past the end of the unit that holds it.
    pub start: u32,
    pub end: u32,
    /// Its kind. A token of no width (indent, dedent, the end) has an empty range at the start of
    /// the next real token, or at the end of the text.
    pub found: Kind,
    pub problem: Problem,
}

/// The ways in which text can be wrong.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Problem {
    /// The parse could not go on with this token.
    Unexpected {
        /// The tokens with which it could have.
        expected: TokenSet,
        /// The first token that the open rules cannot do without.
        needed: Option<Kind>,
        /// The one token whose insertion here mends the text, as far as recovery looked.
        missing: Option<Kind>,
        /// The first closer that recovery took as missing, whose opener came before.
        unclosed: Option<Kind>,
        /// With either of those, how far before it the last token consumed ends. What was trivia
        /// there may be real tokens in the tree, once a bracket or a mode is taken as closed.
        gap: u32,
    },
    /// The node just matched is not of a kind that the rule allows here.
    WrongNode { allowed: TokenSet },
    /// An operator follows one that it cannot follow without parentheses.
    Chained,
    /// The token would do, but only after one of these gaps.
    Spacing { wanted: Gaps },
    /// The token itself is wrong.
    Lexical(LexicalError),
    /// A backend's own message.
    Custom(Box<str>),
    /// The text was over the limit on its size, and was not parsed.
    TooLarge,
}

/// What the lexer found wrong with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LexicalError {
    /// No pattern matched. The kind is what the scan was becoming, or the error kind.
    Unmatched,
    /// It has an opener, and the text ended before its closer. The kind may be that of trivia.
    Unclosed,
    /// Its kind is one that the grammar declares an error.
    Invalid,
    /// It starts a line that is dedented to no open level.
    Dedent,
    /// It starts a line whose indentation depends on how wide a tab is.
    Tabs,
}

impl Fault {
    /// Whether it is at text that no pattern matched.
    pub fn is_unmatched(&self) -> bool {
        match self.problem {
            Problem::Unexpected { .. } => self.found == Kind::ERROR && self.start < self.end,
            ref other => *other == Problem::Lexical(LexicalError::Unmatched),
        }
    }

    /// The same fault with `by` added to its offsets, wrapping so that it can also subtract.
    pub fn shifted(self, by: u32) -> Self {
        Self { start: self.start.wrapping_add(by), end: self.end.wrapping_add(by), ..self }
    }
}
