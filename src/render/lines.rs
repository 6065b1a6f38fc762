//! A text read by lines, whether a tree or a string holds it.

use std::borrow::Cow;
use std::ops::Range;

use sipha_core::{Columns, GreenNode, Position, TextRange, TextSize};

/// LF, CRLF and a lone CR each end a line, and a leading byte-order mark is in no line. An offset
/// past the end is taken as the end, and one inside a character as the start of that character.
pub(super) trait Lines {
    /// The line of `offset`, and its column in characters.
    fn position(&self, offset: u32) -> Position;
    /// The offsets of a line that exists, without its line break.
    fn line(&self, line: u32) -> Range<u32>;
    /// The text in `range`.
    fn slice(&self, range: Range<u32>) -> Cow<'_, str>;
}

impl<K> Lines for GreenNode<K> {
    fn position(&self, offset: u32) -> Position {
        self.position(offset.into(), Columns::Chars)
    }

    fn line(&self, line: u32) -> Range<u32> {
        let range = self.line_range(line).unwrap_or_default();
        range.start().into()..range.end().into()
    }

    fn slice(&self, range: Range<u32>) -> Cow<'_, str> {
        self.slice(TextRange::new(TextSize::new(range.start), TextSize::new(range.end)))
    }
}

/// A string with an index of its lines.
pub(super) struct PlainText<'a> {
    text: &'a str,
    /// Never empty.
    lines: Vec<Range<u32>>,
}

impl<'a> PlainText<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = &text[..text.floor_char_boundary(u32::MAX as usize)];
        let mut start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let mut lines = Vec::new();
        while let Some(len) = text[start..].find(['\r', '\n']) {
            let end = start + len;
            lines.push(start as u32..end as u32);
            start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        }
        lines.push(start as u32..text.len() as u32);
        Self { text, lines }
    }
}

impl Lines for PlainText<'_> {
    fn position(&self, offset: u32) -> Position {
        let line = self.lines.partition_point(|line| line.start <= offset).saturating_sub(1);
        let Range { start, end } = self.lines[line];
        let column = self.slice(start..offset.clamp(start, end)).chars().count();
        Position { line: line as u32, column: column as u32 }
    }

    fn line(&self, line: u32) -> Range<u32> {
        self.lines[line as usize].clone()
    }

    fn slice(&self, range: Range<u32>) -> Cow<'_, str> {
        let floor = |offset: u32| self.text.floor_char_boundary(offset as usize);
        Cow::Borrowed(&self.text[floor(range.start)..floor(range.end)])
    }
}
