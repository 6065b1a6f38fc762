//! The tree while it is being parsed.
//!
//! Cells are kept in post-order, a node after its descendants. So making a node is one push, whether
//! its start was known beforehand or it wraps an operand after the fact, and taking back a failed
//! alternative is a truncation.

use std::sync::Arc;

use super::cell::{Head, Tag};
use super::unit::Unit;
use crate::stack::Stack;
use crate::{Kind, Label};

/// What a cell and a child unit add to a weight, where a byte of text adds one. Weight stands for
/// the time that it takes to parse something again.
const CELL_WEIGHT: u32 = 4;
const CHILD_WEIGHT: u32 = 64;

/// A count that grows by the [`Builder::bulk`] of all that is added, at a `place` with `offset`.
#[inline]
pub(crate) fn mass(place: usize, offset: u32) -> u32 {
    (place as u32).wrapping_mul(CELL_WEIGHT).wrapping_add(offset)
}

/// A cell that is not packed yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draft {
    pub head: Head,
    /// Where it ends in the text.
    pub end: u32,
    /// How many of the cells before it are its descendants.
    pub descendants: u32,
}

/// The unit that a cell of [`Tag::Unit`] stands for.
#[derive(Clone)]
pub(crate) struct Held {
    pub unit: Arc<Unit>,
    pub start: u32,
    pub end: u32,
    pub is_reusable: bool,
    pub reused: Reused,
}

/// How much of something came from an old tree.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reused {
    pub units: u32,
    pub bytes: u32,
}

/// Trivia is pushed only together with the token or unit after it, so it is never last. A place in
/// the tree is an index into `cells`, and what follows one is: empty nodes, trivia, then the rest.
pub(crate) struct Builder {
    /// The first is a sentinel that ends at 0, so every place has a cell before it.
    pub cells: Stack<Draft>,
    pub children: Vec<Held>,
    /// Cells before this may be wanted back by a rewind: they are never packed, and a change to one
    /// is written to `undo`.
    pub floor: usize,
    pub undo: Vec<(usize, Draft)>,
    /// Scratch space for packing.
    pub(super) scratch: Vec<u32>,
}

impl Builder {
    pub fn new() -> Self {
        let mut cells = Stack::with_capacity(512);
        let head = Head::new(Tag::Token, Kind::END, Label::NONE);
        cells.push(Draft { head, end: 0, descendants: 0 });
        Self { cells, children: Vec::new(), floor: 0, undo: Vec::new(), scratch: Vec::new() }
    }

    /// The place where the next cell goes.
    #[inline]
    pub fn place(&self) -> usize {
        self.cells.len()
    }

    /// The end of the last real token before `place`.
    #[inline]
    pub fn offset_at(&self, place: usize) -> u32 {
        self.cells[place - 1].end
    }

    #[inline]
    pub fn offset(&self) -> u32 {
        self.offset_at(self.place())
    }

    #[inline]
    pub fn leaf(&mut self, tag: Tag, kind: Kind, label: Label, end: u32) {
        self.cells.push(Draft { head: Head::new(tag, kind, label), end, descendants: 0 });
    }

    /// Adds a token that is alone in a node.
    #[inline]
    pub fn token_node(&mut self, kind: Kind, node: Kind, label: Label, end: u32) {
        self.cells.extend([
            Draft { head: Head::new(Tag::Token, kind, Label::NONE), end, descendants: 0 },
            Draft { head: Head::new(Tag::Node, node, label), end, descendants: 1 },
        ]);
    }

    pub fn unit(&mut self, held: Held) {
        self.leaf(Tag::Unit, Kind::END, Label::NONE, held.end);
        self.children.push(held);
    }

    /// Makes a node of the cells from `first` on, which do not start with trivia.
    #[inline]
    pub fn node(&mut self, first: usize, kind: Kind, label: Label) {
        let (end, descendants) = (self.offset(), (self.place() - first) as u32);
        self.cells.push(Draft { head: Head::new(Tag::Node, kind, label), end, descendants });
    }

    /// The first cell of a node that starts at `place`. Leading trivia stays outside the node, so
    /// any empty nodes before that trivia move behind it.
    #[inline]
    pub fn first_of_node(&mut self, place: usize) -> usize {
        let mut first = place;
        while let Some(cell) = self.cells.get(first) {
            match cell.head.tag() {
                Tag::Trivia => first += 1,
                Tag::Node if first == place => return self.move_empty_nodes(place),
                _ => break,
            }
        }
        first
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

    fn rotate(&mut self, cells: std::ops::Range<usize>, by: usize) {
        let wanted_back = cells.start..cells.end.min(self.floor);
        self.undo.extend(wanted_back.map(|index| (index, self.cells[index])));
        self.cells[cells].rotate_left(by);
    }

    /// The first cell from `from` on that does not have `tag`.
    pub fn skip(&self, from: usize, tag: Tag) -> usize {
        from + self.cells[from..].iter().take_while(|cell| cell.head.tag() == tag).count()
    }

    /// The last cell of each top-level element that ends at `place` or later, last first.
    pub fn elements(&self, place: usize) -> impl Iterator<Item = usize> {
        let previous = |&last: &usize| last.checked_sub(self.cells[last].descendants as usize + 1);
        std::iter::successors(Some(self.place() - 1), previous).take_while(move |&it| it >= place)
    }

    /// The first cell of the element whose last cell is `last`.
    pub fn first_of(&self, last: usize) -> usize {
        last - self.cells[last].descendants as usize
    }

    /// Labels the top-level elements from `place` on.
    #[inline]
    pub fn label(&mut self, place: usize, label: Label) {
        let mut next = self.place();
        while next > place {
            let cell = &mut self.cells[next - 1];
            if next <= self.floor {
                self.undo.push((next - 1, *cell));
            }
            cell.head = cell.head.labelled(label);
            next -= cell.descendants as usize + 1;
        }
    }

    /// A quick stand-in for [`Builder::weight`] that ignores child units.
    #[inline]
    pub fn bulk(&self, place: usize) -> u32 {
        // It can wrap only for a text near 4 GiB, and that merely changes where a unit ends.
        (self.offset() - self.offset_at(place)).wrapping_add(self.cell_weight(place))
    }

    /// The weight of the cells from `place` on, without their text.
    #[inline]
    pub fn cell_weight(&self, place: usize) -> u32 {
        ((self.place() - place) as u32).wrapping_mul(CELL_WEIGHT)
    }

    /// The cost of parsing again what lies from `place` on, given that its units are reused.
    pub fn weight(&self, place: usize) -> u32 {
        let children = self.children[self.first_child(place)..].iter();
        children.filter(|child| child.is_reusable).fold(self.bulk(place), |weight, child| {
            weight.saturating_sub(child.end - child.start).saturating_add(CHILD_WEIGHT)
        })
    }

    /// The index of the first child at `place` or later.
    pub fn first_child(&self, place: usize) -> usize {
        let offset = self.offset_at(place);
        self.children.iter().rposition(|child| child.end <= offset).map_or(0, |index| index + 1)
    }

    /// Goes back to `place`, where `undo` had `undo_len` entries.
    pub fn rewind(&mut self, place: usize, undo_len: usize) {
        for (index, cell) in self.undo.drain(undo_len..).rev() {
            if let Some(changed) = self.cells.get_mut(index) {
                *changed = cell;
            }
        }
        self.cells.truncate(place);
        self.children.truncate(self.first_child(place));
    }

    /// The kind and range of the element that ends just before `place`, unless there is none.
    #[inline]
    pub fn element_before(&self, place: usize) -> Option<(Kind, u32, u32)> {
        let last = Some(place - 1).filter(|&last| last > 0)?;
        let Draft { head, end, .. } = self.cells[last];
        match head.tag() {
            Tag::Unit => {
                let child = &self.children[self.first_child(place) - 1];
                let (kind, len) = last_element_of(&child.unit);
                Some((kind, end - len, end))
            }
            _ => Some((head.kind(), self.offset_at(self.first_of(last)), end)),
        }
    }
}

/// The kind and length of the last top-level element of `unit`.
fn last_element_of(mut unit: &Unit) -> (Kind, u32) {
    loop {
        let (mut last, mut next) = (0, 0);
        while let Some(cell) = unit.cells.get(next) {
            last = next;
            next += if cell.head.tag() == Tag::Node { cell.value as usize + 1 } else { 1 };
        }
        let head = unit.cells[last].head;
        match unit.children.last() {
            Some(child) if head.tag() == Tag::Unit => unit = &child.unit,
            _ => {
                let before = unit.cells[..last].iter().rfind(|cell| cell.head.tag() != Tag::Node);
                return (head.kind(), unit.len - before.map_or(0, |cell| cell.value));
            }
        }
    }
}
