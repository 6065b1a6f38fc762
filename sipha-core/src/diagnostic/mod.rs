//! What went wrong in a text, as a person reads it. It is derived from a tree's faults when asked for.

mod alternatives;
mod escapes;
pub(crate) mod insertion;
pub(crate) mod lookalikes;
mod openers;
pub(crate) mod parse_error;
mod reader;
#[cfg(feature = "serde")]
mod serialize;
pub(crate) mod wording;

use std::fmt;
use std::marker::PhantomData;

use text_size::TextRange;

use crate::tree::stored::{Fault, LexicalError, Problem};
use crate::{Fix, Kind, Language, SyntaxKind, TextEdit, TokenSet};

/// Something wrong with a text, in a form that a person or a tool can act on.
///
/// It owns what it needs, so it can outlive its tree. It displays as its [`message`](Self::message).
pub struct Diagnostic<K = Kind> {
    language: Language,
    /// Boxed, so that a diagnostic is small enough to be the error of a `Result`.
    facts: Box<Facts>,
    kinds: PhantomData<fn() -> K>,
}

/// A fault, with what the text around it adds.
#[derive(Clone, PartialEq, Eq)]
struct Facts {
    fault: Fault,
    /// The start of the text at fault, with an ellipsis if there is more.
    excerpt: String,
    /// Whether that text opens with a quote and runs to the end of a line.
    is_open_string: bool,
    /// A message that names the mistake, in the place of the usual one.
    name: Option<String>,
    label: Option<DiagnosticLabel>,
    fixes: Vec<Fix>,
}

impl<K> Diagnostic<K> {
    fn new(language: Language, facts: Facts) -> Self {
        Self { language, facts: Box::new(facts), kinds: PhantomData }
    }

    /// What sort of mistake it is.
    pub fn code(&self) -> DiagnosticCode {
        let Facts { fault, is_open_string, .. } = &*self.facts;
        match fault.problem {
            _ if *is_open_string => DiagnosticCode::UnclosedToken,
            _ if fault.is_unmatched() && fault.found == Kind::ERROR => {
                DiagnosticCode::UnexpectedCharacter
            }
            Problem::Unexpected { .. } | Problem::Spacing { .. } => DiagnosticCode::UnexpectedToken,
            Problem::WrongNode { .. } => DiagnosticCode::UnexpectedNode,
            Problem::Chained => DiagnosticCode::ChainedOperator,
            Problem::Lexical(LexicalError::Unmatched | LexicalError::Invalid) => {
                DiagnosticCode::MalformedToken
            }
            Problem::Lexical(LexicalError::Unclosed) => DiagnosticCode::UnclosedToken,
            Problem::Lexical(LexicalError::Dedent | LexicalError::Tabs) => {
                DiagnosticCode::BadIndentation
            }
            Problem::Custom(_) => DiagnosticCode::Custom,
            Problem::TooLarge => DiagnosticCode::TooLarge,
        }
    }

    /// The token or node at fault. It is empty for an indent, a dedent or the end of the text.
    pub fn range(&self) -> TextRange {
        TextRange::new(self.facts.fault.start.into(), self.facts.fault.end.into())
    }

    /// What is wrong, such as ``expected an expression, found `)` ``.
    ///
    /// It is one line with no control characters. The wording may change between versions.
    pub fn message(&self) -> String {
        self.to_string()
    }

    /// Other places that explain it, such as the opener of a bracket that is not closed.
    pub fn labels(&self) -> &[DiagnosticLabel] {
        self.facts.label.as_slice()
    }

    /// The changes that would mend it, the likeliest first. There are none if many are as likely.
    pub fn fixes(&self) -> &[Fix] {
        &self.facts.fixes
    }

    /// The edit of the first of its [`fixes`](Self::fixes), if that only inserts a missing token.
    pub fn fix(&self) -> Option<TextEdit> {
        let [edit] = self.fixes().first()?.edits() else { return None };
        edit.range.is_empty().then(|| edit.clone())
    }

    /// The language that names its kinds.
    pub fn language(&self) -> &Language {
        &self.language
    }

    pub(crate) fn expected_kinds(&self) -> impl Iterator<Item = Kind> {
        self.expected_set().into_iter().flat_map(TokenSet::iter).filter(|&kind| kind != Kind::END)
    }

    pub(crate) fn found_kind(&self) -> Option<Kind> {
        Some(self.facts.fault.found).filter(|&kind| kind != Kind::END)
    }

    fn expected_set(&self) -> Option<&TokenSet> {
        match &self.facts.fault.problem {
            Problem::Unexpected { expected, .. } => Some(expected),
            Problem::WrongNode { allowed } => Some(allowed),
            _ => None,
        }
    }
}

impl<K: SyntaxKind> Diagnostic<K> {
    /// Every kind that would have been right here, where the message names only a few.
    ///
    /// The end of the text is not among them; see [`expects_end`](Self::expects_end).
    pub fn expected(&self) -> impl Iterator<Item = K> {
        self.expected_kinds().map(K::from_kind)
    }

    /// Whether the text could have ended here.
    pub fn expects_end(&self) -> bool {
        self.expected_set().is_some_and(|set| set.contains(Kind::END))
    }

    /// The kind of the token or node at fault, or `None` at the end of the text.
    pub fn found(&self) -> Option<K> {
        self.found_kind().map(K::from_kind)
    }
}

impl<K> Clone for Diagnostic<K> {
    fn clone(&self) -> Self {
        Self::new(self.language.clone(), Facts::clone(&self.facts))
    }
}

impl<K> PartialEq for Diagnostic<K> {
    fn eq(&self, other: &Self) -> bool {
        self.facts == other.facts
            && (self.language.is(&other.language) || self.message() == other.message())
    }
}

impl<K> Eq for Diagnostic<K> {}

impl<K> fmt::Display for Diagnostic<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = wording::message(self.language.tables(), &self.facts);
        write!(f, "{}", crate::text::escape::Visible(&message))
    }
}

impl<K> fmt::Debug for Diagnostic<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagnostic")
            .field("code", &self.code())
            .field("range", &self.range())
            .field("message", &self.message())
            .field("labels", &self.labels())
            .field("fixes", &self.facts.fixes)
            .finish()
    }
}

impl<K> std::error::Error for Diagnostic<K> {}

/// A second place that a [`Diagnostic`] points to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DiagnosticLabel {
    range: TextRange,
    message: String,
}

/// A label for a diagnostic of another crate.
pub fn diagnostic_label(range: TextRange, message: String) -> DiagnosticLabel {
    DiagnosticLabel { range, message }
}

impl DiagnosticLabel {
    /// The place.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// What it has to do with the mistake, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// The sorts of [`Diagnostic`]. Unlike the wording, they are stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticCode {
    /// The grammar does not allow this token, or the end of the text, here.
    UnexpectedToken,
    /// The grammar does not allow this kind of node here, as with the call in `f() = 1`.
    UnexpectedNode,
    /// An operator that does not chain follows another of its level.
    ChainedOperator,
    /// No token starts like this, in the mode that the lexer is in.
    UnexpectedCharacter,
    /// A token starts well and goes wrong, or is one that the grammar declares an error.
    MalformedToken,
    /// A string, comment or other such token lacks its closer.
    UnclosedToken,
    /// A line's indentation fits no open block, or depends on the width of a tab.
    BadIndentation,
    /// A backend's own message.
    Custom,
    /// The text is over the limit on its size, and was not parsed.
    TooLarge,
}

impl DiagnosticCode {
    /// The code in kebab case: `unexpected-token`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::UnexpectedToken => "unexpected-token",
            Self::UnexpectedNode => "unexpected-node",
            Self::ChainedOperator => "chained-operator",
            Self::UnexpectedCharacter => "unexpected-character",
            Self::MalformedToken => "malformed-token",
            Self::UnclosedToken => "unclosed-token",
            Self::BadIndentation => "bad-indentation",
            Self::Custom => "custom",
            Self::TooLarge => "too-large",
        }
    }
}

impl fmt::Display for DiagnosticCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
