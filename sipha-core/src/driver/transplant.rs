//! Giving a broken text the tree of the same text with its mistakes mended.
//!
//! If `f(a b)` is mended as `f(a, b)`, its tree is that of the call, less the comma. Only the units that a fix has
//! touched are opened. The rest are shared.

use std::ops::Range;
use std::sync::Arc;

use super::builder::{Held, Reused, TreeBuilder};
use crate::lexer::source::Source;
use crate::tree::cell::Tag;
use crate::tree::cursor::Cursor;
use crate::tree::green::Tree;
use crate::tree::place::Place;
use crate::tree::rope::Rope;
use crate::tree::stored::Trivia;
use crate::tree::surroundings::Surroundings;
use crate::tree::unit::Unit;
use crate::{Kind, Label};

/// A range of the broken text, and the one that stands for it in the mended text.
#[derive(Clone)]
pub(crate) struct Patch {
    pub broken: Range<u32>,
    pub mended: Range<u32>,
}

/// The offset of the broken text that `offset` of the mended text comes from. `patches` are in order.
pub(crate) fn unpatched(patches: &[Patch], offset: u32) -> u32 {
    let passed = patches.iter().rfind(|it| it.mended.start < offset || it.mended.end <= offset);
    passed.map_or(offset, |it| it.broken.end + offset.saturating_sub(it.mended.end))
}

/// The root of a tree with the text of `broken` and the shape of `mended`.
pub(crate) fn transplant(broken: &Tree, mended: &Tree, patches: &[Patch]) -> Arc<Unit> {
    let mut cursor = Cursor::new(Place::root(&mended.unit));
    let builder = TreeBuilder::new(cursor.at.kind());
    let mut graft = Graft {
        builder,
        broken: Surroundings::new(broken),
        patches,
        trivia: Vec::new(),
        offset: 0,
    };
    cursor.enter();
    // For each open node under the root, its place in the builder, and whether it has any text.
    let mut open: Vec<(usize, bool)> = Vec::new();
    loop {
        let Some(cell) = cursor.cell() else {
            let Some(((place, has_text), node)) = open.pop().zip(cursor.leave()) else { break };
            if !has_text || graft.builder.offset_at(place) < graft.builder.offset() {
                let first = graft.builder.first_of_node(place);
                graft.builder.node(first, node.kind(), node.head().label());
            } else {
                // A node of nothing but what a fix put in is left out.
                graft.builder.truncate(place);
            }
            continue;
        };
        // A unit next to a patch counts too, or an empty node at its edge would fall as the packing has it.
        let is_touched = |it: &Patch| it.mended.start <= cell.end() && cell.start <= it.mended.end;
        match cell.tag() {
            Tag::Node => {
                graft.restore_deleted(cell.start);
                open.push((graft.builder.place(), cell.start < cell.end()));
                cursor.enter();
            }
            Tag::Unit if patches.iter().any(is_touched) => cursor.enter(),
            Tag::Unit | Tag::Token | Tag::Trivia => {
                graft.leaf(cell);
                cursor.skip();
            }
        }
    }
    graft.restore_deleted(mended.unit.len);
    graft.flush_trivia();
    let mut text = Source::edited(Rope::new(&broken.unit), &[], &[], broken.unit.len);
    graft.builder.pack_root(Vec::new(), &mut text).unit
}

struct Graft<'t> {
    builder: TreeBuilder,
    broken: Surroundings<'t>,
    patches: &'t [Patch],
    /// Trivia waits for the next token, so that no node ends with it.
    trivia: Vec<Trivia>,
    /// How much of the broken text has been placed.
    offset: u32,
}

impl Graft<'_> {
    /// Adds a token, a piece of trivia or a whole unit of the mended tree.
    fn leaf(&mut self, cell: Place<'_>) {
        self.restore_deleted(cell.start);
        let (start, end) = (cell.start, cell.end());
        if cell.tag() == Tag::Trivia {
            for patch in self
                .patches
                .iter()
                .filter(|it| it.mended.is_empty() && (start + 1..end).contains(&it.mended.start))
            {
                self.add_trivia(cell.kind(), patch.broken.start);
                self.restore(patch.broken.end);
            }
            // What a real token has replaced belongs to that token, and not to the space before it.
            let replaced =
                self.patches.iter().find(|it| it.mended.start < end && end < it.mended.end);
            return self.add_trivia(
                cell.kind(),
                replaced.map_or_else(|| self.end_of(end), |it| it.broken.start),
            );
        }
        let (start, end) = (self.offset, self.end_of(end));
        if end <= start {
            return;
        }
        self.flush_trivia();
        self.offset = end;
        if cell.tag() == Tag::Unit {
            let (unit, place) = (Arc::clone(cell.shared_child()), self.builder.place());
            self.builder.unit(Held {
                unit,
                start,
                end,
                is_reusable: false,
                reused: Reused::default(),
            });
            return self.builder.label(place, cell.head().label());
        }
        // A literal's kind promises its text.
        let is_literal = self.broken.tables().info(cell.kind()).literal.is_some();
        let is_changed = is_literal && self.broken.text(start..end) != cell.token_text();
        self.builder.bare_token(
            if is_changed { Kind::ERROR } else { cell.kind() },
            cell.head().label(),
            end,
        );
    }

    /// Where a leaf that ends at `offset` of the mended text ends, before anything that was deleted there.
    fn end_of(&self, offset: u32) -> u32 {
        let deleted =
            self.patches.iter().find(|it| it.mended.is_empty() && it.mended.start == offset);
        deleted.map_or_else(|| unpatched(self.patches, offset), |it| it.broken.start)
    }

    fn restore_deleted(&mut self, offset: u32) {
        for patch in
            self.patches.iter().filter(|it| it.mended.is_empty() && it.mended.start == offset)
        {
            self.restore(patch.broken.end);
        }
    }

    /// Adds the broken text up to `end` as it was lexed, in an error node.
    fn restore(&mut self, end: u32) {
        let place = self.builder.place();
        while self.offset < end
            && let Some(token) = self.broken.token_at(self.offset)
        {
            let end = token.end().min(end);
            if token.tag() == Tag::Trivia {
                self.add_trivia(token.kind(), end);
                continue;
            }
            self.flush_trivia();
            let is_whole = (token.start, token.end()) == (self.offset, end);
            self.builder.bare_token(
                if is_whole { token.kind() } else { Kind::ERROR },
                Label::NONE,
                end,
            );
            self.offset = end;
        }
        if place < self.builder.place() {
            let first = self.builder.first_of_node(place);
            self.builder.node(first, Kind::ERROR, Label::NONE);
        }
    }

    fn add_trivia(&mut self, kind: Kind, end: u32) {
        if self.offset < end {
            self.trivia.push(Trivia { kind, end });
            self.offset = end;
        }
    }

    fn flush_trivia(&mut self) {
        self.builder.trivia(&self.trivia);
        self.trivia.clear();
    }
}
