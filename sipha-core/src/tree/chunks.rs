//! A range of a tree's text, in the pieces in which it is stored.

use std::borrow::Cow;
use std::ops::Range;

use super::place::Place;
use super::rope::Rope;
use super::unit::Unit;

/// The pieces of a range of text, in order. None is empty.
#[derive(Clone)]
pub(crate) struct Chunks<'t> {
    rope: Rope<'t>,
    rest: Range<u32>,
}

impl<'t> Chunks<'t> {
    /// The text of `unit` in `range`. An offset past the end is taken as the end, and one inside a
    /// character as the start of that character.
    pub fn new(unit: &'t Unit, range: Range<u32>) -> Self {
        let mut rope = Rope::new(unit);
        let end = floor_char_boundary(&mut rope, range.end.min(unit.len));
        let start = floor_char_boundary(&mut rope, range.start.min(end));
        Self { rope, rest: start..end }
    }

    /// The text of one element.
    pub fn of(place: Place<'t>) -> Self {
        let rest = place.start - place.base..place.end() - place.base;
        Self { rope: Rope::new(place.unit), rest }
    }

    /// All of the text, copied only if it is in several pieces.
    pub fn joined(mut self) -> Cow<'t, str> {
        let len = self.rest.len();
        let first = self.next().unwrap_or_default();
        if first.len() == len {
            return Cow::Borrowed(first);
        }
        let mut text = String::with_capacity(len);
        text.push_str(first);
        text.extend(self);
        Cow::Owned(text)
    }
}

impl<'t> Iterator for Chunks<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        if self.rest.is_empty() {
            return None;
        }
        let (start, chunk) = self.rope.chunk_around(self.rest.start);
        let end = self.rest.end.min(start + chunk.len() as u32);
        let from = std::mem::replace(&mut self.rest.start, end);
        Some(&chunk[(from - start) as usize..(end - start) as usize])
    }
}

fn floor_char_boundary(rope: &mut Rope<'_>, offset: u32) -> u32 {
    let (start, chunk) = rope.chunk_around(offset);
    start + chunk.floor_char_boundary((offset - start) as usize) as u32
}

/// The characters from `offset`, which is between two, to the end of the text.
pub(crate) fn chars_after(rope: &mut Rope<'_>, mut offset: u32) -> impl Iterator<Item = char> {
    let pieces = std::iter::from_fn(move || {
        let (start, chunk) = rope.chunk_around(offset);
        let piece = chunk.get((offset - start) as usize..).filter(|piece| !piece.is_empty())?;
        offset += piece.len() as u32;
        Some(piece)
    });
    pieces.flat_map(str::chars)
}

/// The characters from `offset`, which is between two, back to the start of the text.
pub(crate) fn chars_before(rope: &mut Rope<'_>, mut offset: u32) -> impl Iterator<Item = char> {
    let pieces = std::iter::from_fn(move || {
        let (start, chunk) = rope.chunk_around(offset.checked_sub(1)?);
        chunk.get(..(std::mem::replace(&mut offset, start) - start) as usize)
    });
    pieces.flat_map(|piece| piece.chars().rev())
}
