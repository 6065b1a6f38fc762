//! The handle that owns a tree.

use std::marker::PhantomData;
use std::sync::Arc;

use super::unit::Unit;
use crate::{Kind, Language};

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
}

impl<K> GreenNode<K> {
    pub(crate) fn new(tree: Arc<Tree>) -> Self {
        Self { tree, kinds: PhantomData }
    }
}

impl<K> Clone for GreenNode<K> {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.tree))
    }
}
