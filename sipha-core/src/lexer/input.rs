//! What a parse can be given.

use crate::{Kind, SyntaxKind};

/// A token from a lexer of your own.
///
/// The tokens of a text must hold all of it, trivia too. A token may be empty, as an indent is:
/// rules match it, and the tree leaves it out.
pub trait Token {
    /// The kinds of the grammar that parses these tokens.
    type Kind: SyntaxKind;

    /// The token's kind. Give the error kind for text that your lexer cannot match.
    fn kind(&self) -> Self::Kind;

    /// The token's text.
    fn text(&self) -> &str;
}

impl<K: SyntaxKind, S: AsRef<str>> Token for (K, S) {
    type Kind = K;

    fn kind(&self) -> K {
        self.0
    }

    fn text(&self) -> &str {
        self.1.as_ref()
    }
}

/// The text to parse. A `&str` and a slice of [`Token`]s convert into it.
#[derive(Clone, Debug)]
pub struct Input<'a>(pub(crate) Contents<'a>);

#[derive(Clone, Debug)]
pub(crate) enum Contents<'a> {
    Text(&'a str),
    Chunks(Vec<&'a str>),
    Tokens(Vec<(Kind, &'a str)>),
    Edited,
}

impl<'a> Input<'a> {
    /// A text in pieces, such as those of a rope. They may break anywhere.
    pub fn chunks(chunks: impl IntoIterator<Item = &'a str>) -> Self {
        Self(Contents::Chunks(chunks.into_iter().collect()))
    }

    /// The text of the session's old tree, seen through the session's edits. It is never built
    /// whole, so this is the input whose cost follows the edit.
    pub fn edited() -> Self {
        Self(Contents::Edited)
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self(Contents::Text(text))
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

impl<'a, T: Token> From<&'a [T]> for Input<'a> {
    fn from(tokens: &'a [T]) -> Self {
        Self(Contents::Tokens(tokens.iter().map(|it| (it.kind().to_kind(), it.text())).collect()))
    }
}

impl<'a, T: Token> From<&'a Vec<T>> for Input<'a> {
    fn from(tokens: &'a Vec<T>) -> Self {
        tokens.as_slice().into()
    }
}
