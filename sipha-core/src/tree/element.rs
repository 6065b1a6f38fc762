//! A child of a node: another node, or a token.

use std::borrow::Cow;

use super::handle::{Handle, element_methods};
use crate::{Kind, Label, SyntaxKind, SyntaxNode, SyntaxToken};

/// A node or a token, borrowed from a [`GreenNode`](crate::GreenNode).
pub enum SyntaxElement<'t, K = Kind> {
    /// A node.
    Node(SyntaxNode<'t, K>),
    /// A token, real or trivia.
    Token(SyntaxToken<'t, K>),
}

element_methods!(SyntaxElement);

impl<'t, K> SyntaxElement<'t, K> {
    #[inline]
    pub(crate) fn new(handle: Handle<'t>) -> Self {
        if handle.place.is_token() {
            Self::Token(SyntaxToken::new(handle))
        } else {
            Self::Node(SyntaxNode::new(handle))
        }
    }

    #[inline]
    pub(crate) fn handle(self) -> Handle<'t> {
        match self {
            Self::Node(node) => node.handle(),
            Self::Token(token) => token.handle(),
        }
    }
}

impl<'t, K: SyntaxKind> SyntaxElement<'t, K> {
    /// The node, if it is one.
    #[inline]
    pub fn as_node(self) -> Option<SyntaxNode<'t, K>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    /// The token, if it is one.
    #[inline]
    pub fn as_token(self) -> Option<SyntaxToken<'t, K>> {
        match self {
            Self::Node(_) => None,
            Self::Token(token) => Some(token),
        }
    }

    /// Its text. That of a token is always borrowed.
    pub fn text(self) -> Cow<'t, str> {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => Cow::Borrowed(token.text()),
        }
    }

    /// Whether it is a token that rules do not see.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.as_token().is_some_and(SyntaxToken::is_trivia)
    }
}

impl<'t, K> From<SyntaxNode<'t, K>> for SyntaxElement<'t, K> {
    fn from(node: SyntaxNode<'t, K>) -> Self {
        Self::Node(node)
    }
}

impl<'t, K> From<SyntaxToken<'t, K>> for SyntaxElement<'t, K> {
    fn from(token: SyntaxToken<'t, K>) -> Self {
        Self::Token(token)
    }
}

impl Label {
    /// The label of `element`.
    #[inline]
    pub fn of<'t, K>(element: impl Into<SyntaxElement<'t, K>>) -> Label {
        element.into().handle().place.head().label()
    }

    /// The children of `parent` that have this label.
    pub fn children_of<K: SyntaxKind>(
        self,
        parent: SyntaxNode<'_, K>,
    ) -> impl Iterator<Item = SyntaxElement<'_, K>> + Clone {
        parent.children_with_tokens().filter(move |&child| Self::of(child) == self)
    }
}
