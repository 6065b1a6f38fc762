//! The tree as a rope: its text, read a chunk at a time from any offset.

use smallvec::{SmallVec, smallvec};

use super::unit::Unit;

/// Reads the text of a tree. It keeps its path, so a read near the last one is O(1).
#[derive(Clone)]
pub(crate) struct Rope<'t> {
    /// Units with their starts, from the root down. Never empty.
    path: SmallVec<[(&'t Unit, u32); 16]>,
    /// The piece that was asked for last, with its start.
    chunk: (u32, &'t str),
}

impl<'t> Rope<'t> {
    pub fn new(root: &'t Unit) -> Self {
        Self { path: smallvec![(root, 0)], chunk: (0, "") }
    }

    /// The stored piece of text that holds `offset`, with its start. Empty at the end of the text.
    #[inline]
    pub fn chunk_around(&mut self, offset: u32) -> (u32, &'t str) {
        if offset.wrapping_sub(self.chunk.0) as usize >= self.chunk.1.len() {
            self.chunk = self.find(offset);
        }
        self.chunk
    }

    fn find(&mut self, offset: u32) -> (u32, &'t str) {
        while let [_, .., (unit, start)] = self.path[..]
            && offset.wrapping_sub(start) >= unit.len
        {
            self.path.pop();
        }
        let (mut unit, mut start) = self.path[self.path.len() - 1];
        if offset - start >= unit.len {
            return (offset, "");
        }
        loop {
            let before = unit.children_before(offset - start);
            let next = unit.children.get(before);
            if let Some(child) = next.filter(|child| start + child.start <= offset) {
                (unit, start) = (&child.unit, start + child.start);
                self.path.push((unit, start));
                continue;
            }
            let from = before.checked_sub(1).map_or(0, |last| unit.children[last].end);
            let to = next.map_or(unit.text.len(), |child| child.text_before as usize);
            return (start + from, &unit.text[unit.text_index(from, before)..to]);
        }
    }

    /// Whether `offset`, which is not past the end, lies between two characters.
    pub fn is_char_boundary(&mut self, offset: u32) -> bool {
        let (start, chunk) = self.chunk_around(offset);
        chunk.is_char_boundary((offset - start) as usize)
    }
}
