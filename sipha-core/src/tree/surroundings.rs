//! The tokens and lines around places in a tree. Each call costs the distance from the one before.

use std::ops::Range;

use super::cell::Tag;
use super::chunks::{chars_after, chars_before};
use super::cursor::Cursor;
use super::green::Tree;
use super::place::Place;
use super::rope::Rope;
use crate::language::LanguageTables;

/// How far the ends of a line are looked for. Text with longer lines is not laid out by hand.
const LINE: usize = 256;

#[derive(Clone)]
pub(crate) struct Surroundings<'t> {
    pub tree: &'t Tree,
    /// It stands at the token that was found last.
    pub cursor: Cursor<'t>,
    rope: Rope<'t>,
}

/// The line that some offset is on.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub start: u32,
    /// How many blanks it starts with.
    pub indent: u32,
}

impl<'t> Surroundings<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        Self { tree, cursor: Cursor::new(Place::root(&tree.unit)), rope: Rope::new(&tree.unit) }
    }

    pub fn tables(&self) -> &'t LanguageTables {
        self.tree.language.tables()
    }

    pub fn after(&mut self, offset: u32) -> impl Iterator<Item = char> {
        chars_after(&mut self.rope, offset)
    }

    /// The characters before `offset`, the nearest first.
    pub fn before(&mut self, offset: u32) -> impl Iterator<Item = char> {
        chars_before(&mut self.rope, offset)
    }

    pub fn text(&mut self, range: Range<u32>) -> String {
        let mut left = range.len();
        let is_inside = |c: &char| left.checked_sub(c.len_utf8()).map(|rest| left = rest).is_some();
        self.after(range.start).take_while(is_inside).collect()
    }

    pub fn has_at(&mut self, offset: u32, text: &str) -> bool {
        self.after(offset).take(text.chars().count()).eq(text.chars())
    }

    /// The token or piece of trivia that holds the byte at `offset`.
    pub fn token_at(&mut self, offset: u32) -> Option<Place<'t>> {
        (offset < self.tree.unit.len).then(|| self.cursor.seek(offset))
    }

    /// The last real token that starts before `offset`.
    pub fn real_token_before(&mut self, mut offset: u32) -> Option<Place<'t>> {
        loop {
            let token = self.token_at(offset.checked_sub(1)?)?;
            if token.tag() == Tag::Token {
                return Some(token);
            }
            offset = token.start;
        }
    }

    /// The same, but for line breaks and other tokens that cannot be seen.
    pub fn visible_token_before(&mut self, offset: u32) -> Option<Place<'t>> {
        let mut token = self.real_token_before(offset)?;
        while token.token_text().trim_start().is_empty() {
            token = self.real_token_before(token.start)?;
        }
        Some(token)
    }

    /// The first real token that ends after `offset`.
    pub fn real_token_from(&mut self, mut offset: u32) -> Option<Place<'t>> {
        loop {
            let token = self.token_at(offset)?;
            if token.tag() == Tag::Token {
                return Some(token);
            }
            offset = token.end();
        }
    }

    /// How many blanks come before `offset`, if there is nothing else before it on its line.
    pub fn indent_before(&mut self, offset: u32) -> Option<u32> {
        let mut before = (0..).zip(self.before(offset).take(LINE));
        before.find(|&(_, c)| !is_blank(c)).filter(|&(_, c)| is_break(c)).map(|(indent, _)| indent)
    }

    /// The line of the token at `offset`, unless its start is too far back.
    pub fn line(&mut self, offset: u32) -> Option<Line> {
        let mut line = Line { start: offset, indent: 0 };
        let before = self.before(offset).take_while(|&c| !is_break(c) && c != '\u{feff}');
        for (count, c) in before.enumerate() {
            if count == LINE {
                return None;
            }
            line.start -= c.len_utf8() as u32;
            line.indent = if is_blank(c) { line.indent + 1 } else { 0 };
        }
        Some(line)
    }

    /// Where the line that `offset` is on ends, before its break, unless that is too far on.
    pub fn line_end(&mut self, offset: u32) -> Option<u32> {
        let rest: String =
            self.after(offset).take_while(|&c| !is_break(c)).take(LINE + 1).collect();
        (rest.chars().count() <= LINE).then(|| offset + rest.len() as u32)
    }
}

pub(crate) fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

pub(crate) fn is_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
