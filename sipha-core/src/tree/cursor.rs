//! A place with the path that leads to it. The path is on the heap, so depth costs no stack.

use super::cell::Tag;
use super::place::Place;

/// A movable position in a tree, which sees units as well as nodes.
#[derive(Clone)]
pub(crate) struct Cursor<'t> {
    pub at: Place<'t>,
    /// The nodes and units that it has entered, outermost first.
    pub above: Vec<Place<'t>>,
}

impl<'t> Cursor<'t> {
    /// A cursor that cannot rise above the row of `at`.
    #[inline]
    pub fn new(at: Place<'t>) -> Self {
        Self { at, above: Vec::new() }
    }

    /// Descends from the row that starts at `top` to `target`, which is in or under it.
    pub fn reaching(top: Place<'t>, target: Place<'t>) -> Self {
        let mut cursor = Self::new(top);
        while cursor.at.identity() != target.identity() {
            if cursor.at.encloses(target) { cursor.enter() } else { cursor.skip() }
        }
        cursor
    }

    /// Moves into the node or unit here.
    #[inline(always)]
    pub fn enter(&mut self) {
        if self.above.len() >= self.above.capacity() {
            self.above = with_room(std::mem::take(&mut self.above));
        }
        // This always holds, and shows the compiler that the push calls nothing.
        if self.above.len() < self.above.capacity() {
            self.above.push(self.at);
        }
        self.at = self.at.inside();
    }

    /// Moves past the cell here.
    #[inline]
    pub fn skip(&mut self) {
        self.at = self.at.next();
    }

    /// Moves past the node or unit that was entered last, and returns it.
    #[inline]
    pub fn leave(&mut self) -> Option<Place<'t>> {
        let left = self.above.pop()?;
        self.at = left.next();
        Some(left)
    }

    /// Leaves the units that have ended, and returns the cell here unless its node has ended too.
    #[inline]
    pub fn cell(&mut self) -> Option<Place<'t>> {
        while self.at.is_end() {
            self.at = self.above.pop_if(|place| place.tag() == Tag::Unit)?.next();
        }
        Some(self.at)
    }

    /// Returns the node or token here, whichever unit it is in, and moves past it.
    #[inline]
    pub fn next_sibling(&mut self) -> Option<Place<'t>> {
        while self.cell()?.tag() == Tag::Unit {
            self.enter();
        }
        let element = self.at;
        self.skip();
        Some(element)
    }

    /// Moves to the node or token before this one in its parent, which the cursor has entered.
    pub fn prev_sibling(&mut self) -> Option<Place<'t>> {
        loop {
            let row = self.above.last()?.inside().row();
            match row.take_while(|place| place.index < self.at.index).last() {
                Some(place) if place.tag() == Tag::Unit => {
                    self.above.push(place);
                    self.at = place.inside().row_end();
                }
                Some(place) => {
                    self.at = place;
                    return Some(place);
                }
                None => self.at = self.above.pop_if(|place| place.tag() == Tag::Unit)?,
            }
        }
    }

    /// Moves a cursor that started at the root to the token that holds the byte at `offset`, which
    /// is in the text. The cost follows the distance in the tree, not the depth.
    pub fn seek(&mut self, offset: u32) -> Place<'t> {
        while !self.at.holds(offset)
            && let Some(parent) = self.above.pop()
        {
            self.at = parent;
        }
        if !self.at.is_token() {
            for place in self.at.inside().descent(offset) {
                self.above.push(std::mem::replace(&mut self.at, place));
            }
        }
        self.at
    }

    /// The nodes that it has entered, innermost first.
    pub fn ancestors(&self) -> impl Iterator<Item = Place<'t>> {
        self.above.iter().rev().copied().filter(|place| place.tag() == Tag::Node)
    }
}

/// The children of `node`, tokens included.
#[inline]
pub(crate) fn children(node: Place<'_>) -> impl Iterator<Item = Place<'_>> + Clone {
    let mut cursor = Cursor::new(node.inside());
    std::iter::from_fn(move || cursor.next_sibling())
}

/// By value, because a cursor whose address is taken cannot be kept in registers.
#[cold]
#[inline(never)]
fn with_room(mut path: Vec<Place<'_>>) -> Vec<Place<'_>> {
    path.reserve(8);
    path
}
