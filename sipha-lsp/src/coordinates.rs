//! Offsets as the client's positions, and back.
//!
//! The tree does the work, in a few descents. It gives a leading byte-order mark no column, while
//! an editor that sends one counts it like any other character.

use lsp_types::{Position, Range};
use sipha::syntax::{self, Columns, GreenNode, TextRange, TextSize};

const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Copy)]
pub struct Coordinates<'t> {
    tree: &'t GreenNode,
    columns: Columns,
    /// The columns of the byte-order mark, or 0 if there is none.
    mark: u32,
}

impl<'t> Coordinates<'t> {
    pub fn new(tree: &'t GreenNode, columns: Columns) -> Self {
        let first = tree.chunks(TextRange::up_to(tree.len())).next().unwrap_or_default();
        let unmarked = Self { tree, columns, mark: 0 };
        let mark = if first.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        Self { mark: unmarked.width(mark), ..unmarked }
    }

    /// The columns of `text`, which has no line break.
    pub fn width(self, text: &str) -> u32 {
        match self.columns {
            Columns::Utf8 => text.len() as u32,
            _ => text.encode_utf16().count() as u32,
        }
    }

    pub fn position(self, offset: TextSize) -> Position {
        let syntax::Position { line, column } = self.tree.position(offset, self.columns);
        let is_after_mark = line == 0 && offset > 0.into();
        Position::new(line, column + if is_after_mark { self.mark } else { 0 })
    }

    pub fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// A position past the end of its line or of the text is that end, and one inside a character
    /// is the start of that character.
    pub fn offset(self, Position { line, character }: Position) -> TextSize {
        match character.checked_sub(if line == 0 { self.mark } else { 0 }) {
            Some(column) => self.tree.offset(syntax::Position { line, column }, self.columns),
            None => 0.into(),
        }
    }

    /// The ends of `range` may come in either order.
    pub fn offsets(self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }
}
