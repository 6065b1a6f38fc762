//! The handle that owns a tree.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use text_size::{TextRange, TextSize};

use super::chunks::Chunks;
use super::findings::{Finding, Findings};
use super::handle::Handle;
use super::stored::Supplied;
use super::unit::Unit;
use super::{equality, heap};
use crate::{Kind, Language, SyntaxKind, SyntaxNode};

/// A whole syntax tree: immutable, lossless, and cheap to clone or send to another thread.
pub struct GreenNode<K = Kind> {
    pub(crate) tree: Arc<Tree>,
    kinds: PhantomData<fn() -> K>,
}

/// A tree without its kind type.
pub(crate) struct Tree {
    /// Its first cell is the root node, and every other cell is a descendant of that.
    pub unit: Arc<Unit>,
    pub language: Language,
    pub origin: Origin,
    pub findings: Option<Box<Findings>>,
}

impl Tree {
    /// The root whose units an edit can reuse.
    #[inline]
    pub fn reusable(&self) -> &Arc<Unit> {
        self.findings.as_ref().map_or(&self.unit, |it| &it.first_parse)
    }

    pub fn error_count(&self) -> usize {
        self.findings.as_ref().map_or(self.unit.fault_count as usize, |it| it.all.len())
    }

    /// All that is wrong with its text, in order.
    pub fn sorted_findings(&self) -> Vec<Finding> {
        match &self.findings {
            Some(findings) => findings.all.clone(),
            None => self.unit.sorted_faults().into_iter().map(Finding::from).collect(),
        }
    }
}

/// What made a tree. Only the same can reuse it.
pub(crate) struct Origin {
    pub backend: &'static str,
    pub entry: Kind,
    /// The tokens, if they were the user's own. The tree lacks those of no width.
    pub supplied: Option<Arc<[Supplied]>>,
}

impl<K> GreenNode<K> {
    pub(crate) fn new(tree: Arc<Tree>) -> Self {
        Self { tree, kinds: PhantomData }
    }

    /// The node that covers the whole text, from which all others are reached.
    pub fn root(&self) -> SyntaxNode<'_, K> {
        SyntaxNode::new(Handle::root(&self.tree))
    }

    /// The length of the text, in bytes.
    pub fn len(&self) -> TextSize {
        self.tree.unit.len.into()
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.tree.unit.len == 0
    }

    /// The language that names its kinds and labels.
    pub fn language(&self) -> &Language {
        &self.tree.language
    }

    /// A copy of the text that was parsed, byte for byte.
    pub fn text(&self) -> String {
        self.slice(TextRange::up_to(self.len())).into_owned()
    }

    /// The text in `range`, in the pieces in which it is stored, without copying.
    ///
    /// An offset past the end is taken as the end, and one inside a character as the start of that
    /// character. Where the pieces divide is not specified.
    pub fn chunks(&self, range: TextRange) -> impl Iterator<Item = &str> + Clone {
        Chunks::new(&self.tree.unit, range.start().into()..range.end().into())
    }

    /// The [`chunks`](Self::chunks) of `range` as one string, copied only if there are several.
    pub fn slice(&self, range: TextRange) -> Cow<'_, str> {
        Chunks::new(&self.tree.unit, range.start().into()..range.end().into()).joined()
    }

    /// Whether anything is wrong with the text, in O(1).
    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    /// How many diagnostics it has, in O(1).
    pub fn error_count(&self) -> usize {
        self.tree.error_count()
    }

    /// All the heap that the tree holds, in bytes: its text too, and what it shares with other
    /// trees, but not its language.
    pub fn heap_bytes(&self) -> usize {
        heap::heap_bytes(&self.tree)
    }

    /// The same tree with another type for its kinds, in O(1).
    pub fn cast<Other: SyntaxKind>(&self) -> GreenNode<Other> {
        GreenNode::new(Arc::clone(&self.tree))
    }
}

impl<K: SyntaxKind> GreenNode<K> {
    /// The root's [`sexp`](SyntaxNode::sexp).
    pub fn sexp(&self) -> impl fmt::Display {
        self.root().sexp()
    }

    /// The root's [`json`](SyntaxNode::json).
    pub fn json(&self) -> impl fmt::Display {
        self.root().json()
    }
}

impl<K> Clone for GreenNode<K> {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.tree))
    }
}

/// Equal trees have the same shape, kinds, labels, text and diagnostics. What they share is skipped.
impl<K> PartialEq for GreenNode<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.tree, &other.tree) || equality::equal(&self.tree, &other.tree)
    }
}

impl<K> Eq for GreenNode<K> {}

/// The text.
impl<K> fmt::Display for GreenNode<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
