//! A depth-first visit of a node, as a flat series of events.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use text_size::TextRange;

use super::cell::Tag;
use super::cursor::Cursor;
use super::green::Tree;
use super::handle::Handle;
use super::place::Place;
use crate::{Kind, SyntaxNode, SyntaxToken};

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WalkEvent<'t, K = Kind> {
    /// A node begins. Its children follow, and then its `Leave`.
    Enter(SyntaxNode<'t, K>),
    /// A node ends.
    Leave(SyntaxNode<'t, K>),
    /// A token, real or trivia.
    Token(SyntaxToken<'t, K>),
}

/// The iterator of [`SyntaxNode::walk`]. It uses no call stack, however deep the tree.
#[derive(Clone)]
pub struct Walk<'t, K = Kind> {
    tree: &'t Tree,
    cursor: Cursor<'t>,
    within: Option<TextRange>,
    kinds: PhantomData<fn() -> K>,
}

impl<'t, K> Walk<'t, K> {
    pub(crate) fn new(node: Handle<'t>, within: Option<TextRange>) -> Self {
        let Handle { tree, place } = node;
        let is_outside = within.is_some_and(|range| !meets(place.range(), range));
        let cursor = Cursor::new(if is_outside { place.row_end() } else { place });
        Self { tree, cursor, within, kinds: PhantomData }
    }

    /// Skips what is left of the innermost open node, so that its `Leave` comes next.
    ///
    /// Straight after an `Enter`, that is all of the node's children.
    pub fn skip_subtree(&mut self) {
        let Cursor { at, above } = &mut self.cursor;
        while above.pop_if(|place| place.tag() == Tag::Unit).is_some() {}
        if let Some(node) = above.last() {
            *at = node.inside_end();
        }
    }
}

/// The first cell of the row from `at` on that has something in `range`.
fn first_within(at: Place<'_>, range: TextRange) -> Option<Place<'_>> {
    let mut cells = at.row().take_while(|place| place.start <= range.end().into());
    cells.find(|place| match place.tag() {
        // A unit that only touches the range may have an empty node at that edge.
        Tag::Unit => place.end() >= range.start().into(),
        _ => meets(place.range(), range),
    })
}

/// Whether the ranges share a byte, or one is empty and within the other.
fn meets(a: TextRange, b: TextRange) -> bool {
    a.intersect(b).is_some_and(|shared| !shared.is_empty() || a.is_empty() || b.is_empty())
}

impl<'t, K> Iterator for Walk<'t, K> {
    type Item = WalkEvent<'t, K>;

    // Inlined, the event is never built in memory, and a caller pays only for what it reads.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.tree;
        loop {
            if let Some(range) = self.within {
                let Cursor { at, above } = &mut self.cursor;
                *at = first_within(*at, range).or_else(|| Some(above.last()?.inside_end()))?;
            }
            let place = self.cursor.at;
            if place.is_end() {
                let (end, place) = (place, self.cursor.above.pop()?);
                self.cursor.at = place.past(end);
                if !end.nested {
                    continue;
                }
                if self.cursor.above.is_empty() {
                    // The siblings of the first node are no part of the walk.
                    self.cursor.at = place.row_end();
                }
                return Some(WalkEvent::Leave(SyntaxNode::new(Handle { tree, place })));
            }
            if place.is_token() {
                self.cursor.skip();
                return Some(WalkEvent::Token(SyntaxToken::new(Handle { tree, place })));
            }
            self.cursor.enter();
            if self.cursor.at.nested {
                return Some(WalkEvent::Enter(SyntaxNode::new(Handle { tree, place })));
            }
        }
    }
}

impl<K> FusedIterator for Walk<'_, K> {}

impl<K> fmt::Debug for Walk<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("within", &self.within).finish_non_exhaustive()
    }
}
