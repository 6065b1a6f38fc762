//! The tree while it is being parsed.
//!
//! Cells are kept in post-order, a node after its descendants. So making a node is one push, whether
//! its start was known beforehand or it wraps an operand after the fact, and taking back a failed
//! alternative is a truncation. For `1 + 2`, the cells are `1`, ` `, `+`, ` `, `2`, `Sum`.

use std::ops::Range;
use std::sync::Arc;

use super::pack::{Provenance, pack};
use super::steps::Leaf;
use crate::lexer::lexeme::Lexeme;
use crate::lexer::source::Source;
use crate::tree::cell::{Draft, Head, Tag};
use crate::tree::stored::{Fault, Trivia};
use crate::tree::unit::Unit;
use crate::{Kind, Label};

/// What a cell adds to a size, where a byte of text adds one.
const CELL_SIZE: u32 = 4;
/// What it costs to reuse a unit, on the same scale.
const COST_OF_REUSE: u32 = 64;

/// The unit that a cell of [`Tag::Unit`] stands for.
#[derive(Clone)]
pub(super) struct Held {
    pub unit: Arc<Unit>,
    pub start: u32,
    pub end: u32,
    pub is_reusable: bool,
    pub reused: Reused,
}

/// How much of something came from an old tree.
#[derive(Clone, Copy, Default)]
pub(super) struct Reused {
    pub units: u32,
    pub bytes: u32,
}

/// A state of the tree to go back to.
#[derive(Clone, Copy)]
pub(super) struct Savepoint {
    pub place: usize,
    undo: usize,
    outer_floor: usize,
}

/// Trivia is pushed only together with the token or unit after it, so it is never last. A place in
/// the tree is an index into `cells`, and what follows one is: empty nodes, trivia, then the rest.
pub(super) struct TreeBuilder {
    /// The kind of the root.
    pub root: Kind,
    /// The first stands for the start of the text, so every place has a cell before it.
    cells: Vec<Draft>,
    /// Where the last cell ends.
    offset: u32,
    children: Vec<Held>,
    /// Cells before this may be wanted back by a rewind: they are never packed, and a change to one
    /// is written to `undo`.
    floor: usize,
    undo: Vec<(usize, Draft)>,
    /// Scratch space for packing.
    scratch: Vec<u32>,
}

impl TreeBuilder {
    /// The place of the first element.
    pub const START: usize = 1;

    pub fn new(root: Kind) -> Self {
        let mut cells = Vec::with_capacity(512);
        cells.push(leaf(Tag::Token, Kind::END, Label::NONE, 0));
        let (children, undo, scratch) = (Vec::new(), Vec::new(), Vec::new());
        Self { root, cells, offset: 0, children, floor: 0, undo, scratch }
    }

    /// The place where the next cell goes.
    #[inline(always)]
    pub fn place(&self) -> usize {
        self.cells.len()
    }

    /// The end of the last real token.
    #[inline(always)]
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The end of the last real token before `place`.
    #[inline]
    pub fn offset_at(&self, place: usize) -> u32 {
        self.cells[place - 1].end
    }

    pub fn cells(&self, places: Range<usize>) -> &[Draft] {
        &self.cells[places]
    }

    /// The units from `place` on.
    pub fn children_since(&self, place: usize) -> &[Held] {
        &self.children[self.first_child(place)..]
    }

    /// Adds `token`, after the one piece of trivia that it holds.
    #[inline(always)]
    pub fn token(&mut self, token: &Lexeme, Leaf { kind, node, label }: Leaf) {
        self.space(token);
        let end = token.end;
        match node {
            None => self.cells.push(leaf(Tag::Token, kind, label, end)),
            Some(node) => self.cells.extend([
                leaf(Tag::Token, kind, Label::NONE, end),
                Draft { head: Head::new(Tag::Node, node, label), end, descendants: 1 },
            ]),
        }
        self.offset = end;
    }

    /// Adds a token that no lexeme stands for.
    pub fn bare_token(&mut self, kind: Kind, label: Label, end: u32) {
        self.cells.push(leaf(Tag::Token, kind, label, end));
        self.offset = end;
    }

    /// Adds the piece of trivia that `token` holds, if it has one.
    #[inline(always)]
    pub fn space(&mut self, token: &Lexeme) {
        if token.space != Kind::END {
            self.cells.push(leaf(Tag::Trivia, token.space, Label::NONE, token.start));
        }
    }

    #[inline]
    pub fn trivia(&mut self, trivia: &[Trivia]) {
        for &Trivia { kind, end } in trivia {
            self.cells.push(leaf(Tag::Trivia, kind, Label::NONE, end));
            self.offset = end;
        }
    }

    pub fn unit(&mut self, held: Held) {
        self.cells.push(leaf(Tag::Unit, Kind::END, Label::NONE, held.end));
        self.offset = held.end;
        self.children.push(held);
    }

    /// Adds empty nodes that were made at some other offset.
    pub fn empty_nodes(&mut self, nodes: &[Draft]) {
        self.cells.extend(nodes.iter().map(|&cell| Draft { end: self.offset, ..cell }));
    }

    /// Adds again what once followed this place.
    pub fn append(&mut self, cells: &[Draft], children: &[Held]) {
        self.cells.extend_from_slice(cells);
        self.children.extend_from_slice(children);
        self.offset = self.offset_at(self.place());
    }

    /// Makes a node of the cells from `first` on, which do not start with trivia.
    #[inline(always)]
    pub fn node(&mut self, first: usize, kind: Kind, label: Label) {
        let (end, descendants) = (self.offset, (self.place() - first) as u32);
        self.cells.push(Draft { head: Head::new(Tag::Node, kind, label), end, descendants });
    }

    /// The first cell of a node that starts at `place`. Leading trivia stays outside the node, so
    /// any empty nodes before that trivia move behind it.
    #[inline(always)]
    pub fn first_of_node(&mut self, place: usize) -> usize {
        match self.cells.get(place).map(|cell| cell.head.tag()) {
            Some(Tag::Trivia) => self.skip(place + 1, Tag::Trivia),
            Some(Tag::Node) => self.move_empty_nodes(place),
            Some(Tag::Token | Tag::Unit) | None => place,
        }
    }

    #[cold]
    fn move_empty_nodes(&mut self, place: usize) -> usize {
        let trivia = self.skip(place, Tag::Node);
        let rest = self.skip(trivia, Tag::Trivia);
        self.rotate(place..rest, trivia - place);
        let first = rest - (trivia - place);
        let end = self.offset_at(first);
        self.cells[first..rest].iter_mut().for_each(|cell| cell.end = end);
        first
    }

    /// Moves the empty nodes from `empty` on to `place`.
    pub fn hoist(&mut self, place: usize, empty: usize) {
        let (count, end) = (self.place() - empty, self.offset_at(place));
        self.rotate(place..self.place(), empty - place);
        self.cells[place..place + count].iter_mut().for_each(|cell| cell.end = end);
    }

    fn rotate(&mut self, cells: Range<usize>, by: usize) {
        let wanted_back = cells.start..cells.end.min(self.floor);
        self.undo.extend(wanted_back.map(|index| (index, self.cells[index])));
        self.cells[cells].rotate_left(by);
    }

    /// The first cell from `from` on that does not have `tag`.
    #[inline(always)]
    fn skip(&self, mut from: usize, tag: Tag) -> usize {
        while self.cells.get(from).is_some_and(|cell| cell.head.tag() == tag) {
            from += 1;
        }
        from
    }

    /// The last cell of each top-level element that ends at `place` or later, last first.
    fn elements(&self, place: usize) -> impl Iterator<Item = usize> {
        let previous = |&last: &usize| last.checked_sub(self.cells[last].descendants as usize + 1);
        std::iter::successors(Some(self.place() - 1), previous).take_while(move |&it| it >= place)
    }

    /// The first cell of the element whose last cell is `last`.
    fn first_of(&self, last: usize) -> usize {
        last - self.cells[last].descendants as usize
    }

    /// `place`, or the start of the top-level element that it is inside by now.
    pub fn outside_nodes(&self, place: usize) -> usize {
        self.elements(place).last().map_or(self.place(), |last| self.first_of(last))
    }

    /// Labels the top-level elements from `place` on.
    #[inline(always)]
    pub fn label(&mut self, place: usize, label: Label) {
        self.label_between(place..self.place(), label);
    }

    /// Labels the top-level elements in `places`.
    #[inline(always)]
    pub fn label_between(&mut self, places: Range<usize>, label: Label) {
        if places.start < self.floor {
            self.keep_for_undo(places.clone());
        }
        let mut next = places.end;
        while next > places.start {
            let cell = &mut self.cells[next - 1];
            cell.head = cell.head.labelled(label);
            next -= cell.descendants as usize + 1;
        }
    }

    /// Saves those of the top-level elements in `places` that a rewind may want back.
    #[cold]
    fn keep_for_undo(&mut self, places: Range<usize>) {
        let mut next = places.end;
        while next > places.start {
            let cell = self.cells[next - 1];
            self.undo.extend((next <= self.floor).then_some((next - 1, cell)));
            next -= cell.descendants as usize + 1;
        }
    }

    /// A running total of the text and the cells so far. Only the difference of two means anything,
    /// and it can wrap only for a text near 4 GiB, where that merely changes where a unit ends.
    #[inline(always)]
    pub fn size(&self) -> u32 {
        (self.place() as u32).wrapping_mul(CELL_SIZE).wrapping_add(self.offset)
    }

    pub fn size_at(&self, place: usize) -> u32 {
        (place as u32).wrapping_mul(CELL_SIZE).wrapping_add(self.offset_at(place))
    }

    /// The size of what lies from `place` on.
    pub fn size_since(&self, place: usize) -> u32 {
        self.size().wrapping_sub(self.size_at(place))
    }

    /// The same without its text.
    #[inline(always)]
    pub fn size_of_cells(&self, place: usize) -> u32 {
        ((self.place() - place) as u32).wrapping_mul(CELL_SIZE)
    }

    /// The cost of parsing again what lies from `place` on: its size, less that of the units in it
    /// that would be reused.
    pub fn cost_since(&self, place: usize) -> u32 {
        let reusable = self.children_since(place).iter().filter(|child| child.is_reusable);
        reusable.fold(self.size_since(place), |cost, child| {
            cost.saturating_sub(child.end - child.start).saturating_add(COST_OF_REUSE)
        })
    }

    /// The index of the first child at `place` or later.
    fn first_child(&self, place: usize) -> usize {
        let offset = self.offset_at(place);
        self.children.iter().rposition(|child| child.end <= offset).map_or(0, |index| index + 1)
    }

    /// Keeps the way back to here, until [`release`](Self::release).
    #[inline]
    pub fn save(&mut self) -> Savepoint {
        let place = self.place();
        let outer_floor = std::mem::replace(&mut self.floor, place);
        Savepoint { place, undo: self.undo.len(), outer_floor }
    }

    #[inline]
    pub fn release(&mut self, savepoint: Savepoint) {
        self.floor = savepoint.outer_floor;
    }

    /// Drops the log of changes, once no savepoint is left.
    pub fn forget_changes(&mut self) {
        self.undo.clear();
    }

    pub fn rewind(&mut self, Savepoint { place, undo, .. }: Savepoint) {
        for (index, cell) in self.undo.drain(undo..).rev() {
            if let Some(changed) = self.cells.get_mut(index) {
                *changed = cell;
            }
        }
        self.truncate(place);
    }

    pub fn truncate(&mut self, place: usize) {
        self.cells.truncate(place);
        self.offset = self.offset_at(place);
        self.children.truncate(self.first_child(place));
    }

    /// The kind of the element that ends just before `place`, unless there is none.
    #[inline(always)]
    pub fn kind_before(&self, place: usize) -> Option<Kind> {
        let head = self.cells[place - 1].head;
        match head.tag() {
            _ if place == Self::START => None,
            Tag::Unit => Some(self.last_in_unit(place).0),
            Tag::Token | Tag::Trivia | Tag::Node => Some(head.kind()),
        }
    }

    /// The kind and range of the last element, unless there is none.
    pub fn last_element(&self) -> Option<(Kind, u32, u32)> {
        let (kind, last) = (self.kind_before(self.place())?, self.place() - 1);
        let start = match self.cells[last].head.tag() {
            Tag::Unit => self.offset - self.last_in_unit(self.place()).1,
            Tag::Token | Tag::Trivia | Tag::Node => self.offset_at(self.first_of(last)),
        };
        Some((kind, start, self.offset))
    }

    /// The kind and length of the last element of the unit before `place`.
    #[inline(never)]
    fn last_in_unit(&self, place: usize) -> (Kind, u32) {
        self.children[self.first_child(place) - 1].unit.last_element()
    }

    /// Where a unit of all that follows `place` starts: after leading empty nodes, which end at the
    /// first index given, and after leading trivia, which ends at the second. Whether those nodes
    /// stand before that trivia is for the node around them to say, so they stay outside.
    pub fn start_of_unit(&self, place: usize) -> (usize, usize) {
        let mut empty_end = place;
        if self.cells.get(place).is_some_and(|cell| cell.head.tag() == Tag::Node) {
            let offset = self.offset_at(place);
            let empty = self.elements(place).find(|&last| self.cells[last].end == offset);
            empty_end = empty.map_or(place, |last| last + 1);
        }
        (empty_end, self.skip(empty_end, Tag::Trivia))
    }

    /// Whether the cells from `first` on have some text, and no rewind can want them back.
    pub fn can_pack(&self, first: usize) -> bool {
        first >= self.floor && self.offset_at(first) < self.offset
    }

    /// Replaces the cells from `first` on with one unit.
    pub fn pack(&mut self, first: usize, provenance: Provenance, source: &mut Source<'_>) {
        let held = self.take_as_unit(first, provenance, source);
        self.unit(held);
    }

    /// Takes away the entry rule's node, so that one over the whole text can replace it.
    pub fn remove_root_node(&mut self) {
        let head = |last: usize| self.cells[last].head;
        let first = self.elements(Self::START).filter(|&it| head(it).tag() != Tag::Trivia).last();
        if let Some(root) =
            first.filter(|&it| head(it).tag() == Tag::Node && head(it).kind() == self.root)
        {
            self.cells.remove(root);
        }
    }

    /// Makes the root of all that there is.
    pub fn pack_root(&mut self, faults: Vec<Fault>, source: &mut Source<'_>) -> Held {
        self.node(Self::START, self.root, Label::NONE);
        self.take_as_unit(Self::START, Provenance { faults, record: None }, source)
    }

    #[inline(always)]
    fn take_as_unit(
        &mut self,
        first: usize,
        provenance: Provenance,
        source: &mut Source<'_>,
    ) -> Held {
        debug_assert!(first >= self.floor, "a rewind may want these cells back");
        let (text, first_child) = (self.offset_at(first)..self.offset, self.first_child(first));
        let children = self.children.drain(first_child..);
        let held =
            pack(&self.cells[first..], children, text, provenance, source, &mut self.scratch);
        self.cells.truncate(first);
        held
    }
}

#[inline(always)]
fn leaf(tag: Tag, kind: Kind, label: Label, end: u32) -> Draft {
    Draft { head: Head::new(tag, kind, label), end, descendants: 0 }
}
