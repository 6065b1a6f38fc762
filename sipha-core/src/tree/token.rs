//! A token of a tree.

use std::marker::PhantomData;

use super::cell::Tag;
use super::handle::{Handle, element_methods};
use crate::{Kind, SyntaxKind};

/// A token, real or trivia, borrowed from a [`GreenNode`](crate::GreenNode). It is never empty.
pub struct SyntaxToken<'t, K = Kind> {
    handle: Handle<'t>,
    kinds: PhantomData<fn() -> K>,
}

element_methods!(SyntaxToken);

impl<'t, K> SyntaxToken<'t, K> {
    #[inline]
    pub(crate) fn new(handle: Handle<'t>) -> Self {
        debug_assert!(handle.place.is_token());
        Self { handle, kinds: PhantomData }
    }

    #[inline]
    pub(crate) fn handle(self) -> Handle<'t> {
        self.handle
    }
}

impl<'t, K: SyntaxKind> SyntaxToken<'t, K> {
    /// Its text.
    #[inline]
    pub fn text(self) -> &'t str {
        self.handle.place.token_text()
    }

    /// Whether rules do not see it, as with blanks and comments.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.handle.place.tag() == Tag::Trivia
    }

    /// The token after it in the text, trivia included.
    ///
    /// To read many in order, [`SyntaxNode::tokens`](crate::SyntaxNode::tokens) is faster.
    pub fn next_token(self) -> Option<Self> {
        self.handle.token_at(self.handle.place.end()).map(Self::new)
    }

    /// The token before it in the text, trivia included.
    pub fn prev_token(self) -> Option<Self> {
        self.handle.token_at(self.handle.place.start.checked_sub(1)?).map(Self::new)
    }
}
