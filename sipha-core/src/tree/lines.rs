//! Offsets as lines and columns, and back.

use text_size::{TextRange, TextSize};

use super::chunks::chars_after;
use super::rope::Rope;
use super::summary::{Summary, Sums, longest_prefix};
use crate::GreenNode;

/// A place in a text as an editor names it. Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// How many line breaks come before it. LF, CRLF and a lone CR are each one.
    pub line: u32,
    /// How far into its line it is, in some [`Columns`]. A leading byte-order mark takes none.
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Columns {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, the default of the Language Server Protocol.
    Utf16,
    /// Unicode scalar values.
    Chars,
}

impl Columns {
    fn measure(self, sums: Sums) -> u32 {
        match self {
            Self::Utf8 => sums.bytes,
            Self::Utf16 => sums.utf16,
            Self::Chars => sums.chars,
        }
    }
}

/// Lines and columns. The first call reads the text once; later ones, on this tree or on one that
/// an edit made from it, cost a few descents, however long the line.
impl<K> GreenNode<K> {
    /// How many lines the text has: one more than it has line breaks.
    pub fn line_count(&self) -> u32 {
        Summary::of(&self.tree.unit).total().breaks.saturating_add(1)
    }

    /// The range of a line, without its line break or a byte-order mark.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        let range = || (self.line_start(line).bytes.into(), self.line_end(line).bytes.into());
        (line < self.line_count()).then(range).map(|(start, end)| TextRange::new(start, end))
    }

    /// The line and column of `offset`.
    ///
    /// An offset past the end is taken as the end, and one inside a character or a CRLF as the start
    /// of that.
    pub fn position(&self, offset: TextSize, columns: Columns) -> Position {
        let mut here = self.prefix(|sums| sums.bytes <= offset.into());
        let mut start = self.line_start(here.breaks);
        if start.bytes > here.bytes && here.breaks > 0 {
            here = self.line_end(here.breaks - 1);
            start = self.line_start(here.breaks);
        }
        let column = columns.measure(here).saturating_sub(columns.measure(start));
        Position { line: here.breaks, column }
    }

    /// The offset of `position`.
    ///
    /// A column past the end of its line is taken as that end, one inside a character as the start
    /// of that character, and a line past the last as the end of the text.
    pub fn offset(&self, position: Position, columns: Columns) -> TextSize {
        let Position { line, column } = position;
        if line >= self.line_count() {
            return self.len();
        }
        let target = columns.measure(self.line_start(line)).saturating_add(column);
        self.prefix(|sums| sums.breaks <= line && columns.measure(sums) <= target).bytes.into()
    }

    fn prefix(&self, fits: impl Fn(Sums) -> bool) -> Sums {
        longest_prefix(&self.tree.unit, fits)
    }

    /// The text up to the break that ends `line`.
    fn line_end(&self, line: u32) -> Sums {
        self.prefix(|sums| sums.breaks <= line)
    }

    /// The text up to the first column of `line`, which exists.
    fn line_start(&self, line: u32) -> Sums {
        let before = line.checked_sub(1).map_or_else(Sums::default, |last| self.line_end(last));
        let mut rope = Rope::new(&self.tree.unit);
        let mut rest = chars_after(&mut rope, before.bytes);
        let gap = match (line, rest.next()) {
            (0, Some('\u{feff}')) => "\u{feff}",
            (0, _) => "",
            (_, Some('\r')) if rest.next() == Some('\n') => "\r\n",
            (_, Some('\r')) => "\r",
            _ => "\n",
        };
        before + Sums::of(gap)
    }
}
