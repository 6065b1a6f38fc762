//! A position among the cells of a tree: what every way of reading one is made of.

use std::sync::Arc;

use text_size::TextRange;

use super::cell::{Head, Tag};
use super::unit::Unit;
use crate::Label;

/// A cell in a row of sibling cells, or the end of that row.
///
/// A row is the top level of a unit or the inside of a node. A place knows nothing of what lies
/// outside its unit, so it is `Copy`; a [`Cursor`](super::cursor::Cursor) adds the way back up.
#[derive(Clone, Copy)]
pub(crate) struct Place<'t> {
    pub unit: &'t Unit,
    /// Where the unit starts in the text.
    pub base: u32,
    /// Where the cell starts in the text.
    pub start: u32,
    pub index: u32,
    /// The index at which the row ends.
    limit: u32,
    /// The label that the unit gives to its top level.
    outer: Label,
    /// Whether the row is the inside of a node of this unit.
    pub nested: bool,
}

impl<'t> Place<'t> {
    /// The first cell of a whole tree.
    pub fn root(unit: &'t Unit) -> Self {
        Self::top(unit, 0, Label::NONE)
    }

    #[inline]
    fn top(unit: &'t Unit, base: u32, outer: Label) -> Self {
        let limit = unit.cells.len() as u32;
        Self { unit, base, start: base, index: 0, limit, outer, nested: false }
    }

    /// The first cell of this place's unit.
    pub fn unit_top(self) -> Self {
        Self::top(self.unit, self.base, self.outer)
    }

    /// Whether the row has ended, so that there is no cell here.
    #[inline]
    pub fn is_end(self) -> bool {
        self.index >= self.limit
    }

    /// The end of the row. Its `start` means nothing.
    #[inline]
    pub fn row_end(self) -> Self {
        Self { index: self.limit, ..self }
    }

    /// The cell's head, with the label that it inherits.
    #[inline]
    pub fn head(self) -> Head {
        let head = self.unit.cells[self.index as usize].head;
        if self.nested { head } else { head.labelled(self.outer) }
    }

    #[inline]
    pub fn tag(self) -> Tag {
        self.unit.cells[self.index as usize].head.tag()
    }

    #[inline]
    pub fn kind(self) -> crate::Kind {
        self.unit.cells[self.index as usize].head.kind()
    }

    /// Whether the cell is a token, real or trivia.
    #[inline]
    pub fn is_token(self) -> bool {
        self.unit.cells[self.index as usize].head.is_token()
    }

    /// The index after the cell and its descendants.
    #[inline]
    fn next_index(self) -> u32 {
        let cell = self.unit.cells[self.index as usize];
        self.index + 1 + if cell.head.tag() == Tag::Node { cell.value } else { 0 }
    }

    /// Where the cell ends in the text.
    #[inline]
    pub fn end(self) -> u32 {
        let cell = self.unit.cells[self.index as usize];
        if cell.head.tag() != Tag::Node {
            return self.base + cell.value;
        }
        let descendants = &self.unit.cells[self.index as usize + 1..][..cell.value as usize];
        let last = descendants.iter().rfind(|cell| cell.head.tag() != Tag::Node);
        last.map_or(self.start, |cell| self.base + cell.value)
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::new(self.start.into(), self.end().into())
    }

    /// Whether the byte at `offset` is in the cell.
    #[inline]
    pub fn holds(self, offset: u32) -> bool {
        self.start <= offset && offset < self.end()
    }

    /// The place after this one in its row.
    #[inline]
    pub fn next(self) -> Self {
        Self { index: self.next_index(), start: self.end(), ..self }
    }

    /// The same, given the `end` of the row inside it, which saves looking for that again.
    #[inline]
    pub fn past(self, end: Self) -> Self {
        Self {
            index: if end.nested { end.index } else { self.index + 1 },
            start: end.start,
            ..self
        }
    }

    /// The end of the row inside a node or a child unit, with its `start`.
    pub fn inside_end(self) -> Self {
        Self { start: self.end(), ..self.inside().row_end() }
    }

    /// The start of the row inside a node or a child unit.
    #[inline(always)]
    pub fn inside(self) -> Self {
        match self.tag() {
            Tag::Unit => Self::top(self.child(), self.start, self.head().label()),
            _ => Self { index: self.index + 1, limit: self.next_index(), nested: true, ..self },
        }
    }

    /// The unit that a cell of [`Tag::Unit`] stands for.
    #[inline]
    pub fn child(self) -> &'t Unit {
        self.shared_child()
    }

    #[inline]
    pub fn shared_child(self) -> &'t Arc<Unit> {
        &self.unit.children[self.unit.children_before(self.start - self.base)].unit
    }

    /// How many units deep the cell is; 0 unless it stands for one.
    pub fn height(self) -> u32 {
        if self.tag() == Tag::Unit { self.child().height } else { 0 }
    }

    /// Whether both cells stand for one unit under one label, and so for equal elements.
    pub fn shares_unit_with(self, other: Place<'_>) -> bool {
        self.tag() == Tag::Unit
            && other.tag() == Tag::Unit
            && self.head().label() == other.head().label()
            && std::ptr::eq(self.child(), other.child())
    }

    /// The text of a token.
    #[inline]
    pub fn token_text(self) -> &'t str {
        let offset = self.start - self.base;
        let from = self.unit.text_index(offset, self.unit.children_before(offset));
        &self.unit.text[from..from + (self.end() - self.start) as usize]
    }

    /// What tells this cell from every other of its tree. One unit can stand at several offsets.
    pub fn identity(self) -> (*const Unit, u32, u32) {
        (self.unit, self.base, self.index)
    }

    /// Whether `target`, a cell of the same tree that is not before this one, lies inside it.
    pub fn encloses(self, target: Self) -> bool {
        if std::ptr::eq(self.unit, target.unit) {
            target.index < self.next_index()
        } else {
            self.holds(target.base)
        }
    }

    /// This cell and those after it in its row.
    pub fn row(self) -> impl Iterator<Item = Self> {
        let cell = |place: Self| (!place.is_end()).then_some(place);
        std::iter::successors(cell(self), move |place| cell(place.next()))
    }

    /// The cells that hold the byte at `offset`, from one of this row down to a token.
    pub fn descent(self, offset: u32) -> impl Iterator<Item = Self> {
        let find = move |row: Self| row.row().find(|place| place.holds(offset));
        let deeper = move |place: &Self| if place.is_token() { None } else { find(place.inside()) };
        std::iter::successors(find(self), deeper)
    }

    /// The last child of a node.
    pub fn last_child(self) -> Option<Self> {
        let mut last = self.inside().row().last()?;
        while last.tag() == Tag::Unit {
            last = last.inside().row().last()?;
        }
        Some(last)
    }
}
