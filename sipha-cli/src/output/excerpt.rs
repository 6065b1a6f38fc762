//! The line around a place in a text.

use std::io::{self, Write};

use sipha::render::visible;
use sipha::syntax::{Columns, GreenNode, Position, TextRange, TextSize};

/// How many characters are shown on each side of the place.
const REACH: u32 = 60;

/// The line at `offset`, in the parts before and after that. A long part is cut, and an indentation left out.
pub fn around(tree: &GreenNode, offset: TextSize) -> [String; 2] {
    let Position { line, column } = tree.position(offset, Columns::Chars);
    let at = |column| tree.offset(Position { line, column }, Columns::Chars);
    let start = at(column.saturating_sub(REACH)).min(offset);
    let end = at(column.saturating_add(REACH)).max(offset);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    let [before, after] =
        [(start, offset), (offset, end)].map(|it| tree.slice(TextRange::new(it.0, it.1)));
    [
        format!("{}{}", cut(column > REACH), before.trim_start()),
        format!("{}{}", after.trim_end(), cut(end < at(u32::MAX))),
    ]
}

/// Writes that line, and under it a mark at `offset`.
pub fn write(tree: &GreenNode, offset: TextSize, out: &mut impl Write) -> io::Result<()> {
    write_parts(&around(tree, offset), out)
}

pub fn write_parts(parts: &[String; 2], out: &mut impl Write) -> io::Result<()> {
    let [before, after] = parts.each_ref().map(|it| visible(&it.replace('\t', " ")).to_string());
    writeln!(out, "{}", format!("  | {before}{after}").trim_end())?;
    writeln!(out, "  | {}^", " ".repeat(before.chars().count()))
}
