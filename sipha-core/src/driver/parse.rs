//! What a parse gives, and the trait of the things that parse.

use std::fmt;

use crate::reuse::cache::Displaced;
use crate::{
    Diagnostic, GreenNode, IncrementalSession, IncrementalStats, Input, Kind, ParseCache,
    ParseError, SyntaxKind, SyntaxNode,
};

/// A parsing algorithm for one language.
///
/// An implementation makes a [`Driver`](crate::Driver) and tells it what the text is made of. The
/// driver does the lexing, builds the tree and reuses what the session offers.
pub trait ParserBackend {
    /// The kinds of its nodes and tokens.
    type Kind: SyntaxKind;

    /// Parses `input` as the rule that makes `entry`. The result is the same whatever `session`
    /// offers for reuse.
    ///
    /// # Errors
    ///
    /// Never for what the text says; see [`ParseError`].
    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Self::Kind,
        session: &IncrementalSession<'_, Self::Kind>,
    ) -> Result<Parse<Self::Kind>, ParseError>;
}

impl<B: ParserBackend + ?Sized> ParserBackend for Box<B> {
    type Kind = B::Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: B::Kind,
        session: &IncrementalSession<'_, B::Kind>,
    ) -> Result<Parse<B::Kind>, ParseError> {
        (**self).parse_with_session(input, entry, session)
    }
}

/// A tree with its diagnostics, and how it was made. `{:#?}` prints the tree.
#[derive(Clone)]
pub struct Parse<K = Kind> {
    pub(crate) tree: GreenNode<K>,
    pub(crate) stats: IncrementalStats,
    pub(crate) displaced: Displaced,
}

impl<K: SyntaxKind> Parse<K> {
    /// The tree, which holds the whole text.
    pub fn tree(&self) -> &GreenNode<K> {
        &self.tree
    }

    /// The root node of the tree.
    pub fn root(&self) -> SyntaxNode<'_, K> {
        self.tree.root()
    }

    /// A [`Diagnostic`] for each thing that is wrong with the text, in its order.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic<K>> + Clone {
        self.tree.diagnostics()
    }

    /// Whether anything is wrong with the text. It takes constant time.
    pub fn has_errors(&self) -> bool {
        self.tree.has_errors()
    }

    /// What the parse reused and what it did again.
    pub fn stats(&self) -> &IncrementalStats {
        &self.stats
    }

    /// The tree alone.
    pub fn into_tree(self) -> GreenNode<K> {
        self.tree
    }

    /// The tree and the stats.
    pub fn into_parts(self) -> (GreenNode<K>, IncrementalStats) {
        (self.tree, self.stats)
    }
}

impl<K: SyntaxKind> fmt::Debug for Parse<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.tree, f)
    }
}

impl ParseCache {
    /// Makes `parse` the next version, and keeps the units that it displaced. If it did not start
    /// from the tree of the last version, the older units are dropped.
    pub fn record<K>(&mut self, parse: &mut Parse<K>) {
        let displaced = std::mem::take(&mut parse.displaced);
        self.add_version(&parse.tree.tree, parse.stats.strategy, displaced);
    }
}

impl Parse {
    /// The driver is untyped, and this gives its result the kinds of the backend.
    pub(super) fn cast<K>(self) -> Parse<K> {
        let Self { tree, stats, displaced } = self;
        Parse { tree: GreenNode::new(tree.tree), stats, displaced }
    }
}
