//! Lines of text in columns.

use std::io::{self, Write};

/// The two forms of the subcommands that look into a parse.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// Lines of JSON, with nothing left out
    Json,
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Writes each row on an indented line. The cells must be safe to print.
pub fn write<const N: usize>(
    rows: &[[String; N]],
    aligns: [Align; N],
    out: &mut impl Write,
) -> io::Result<()> {
    let len = |cell: &String| cell.chars().count();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| len(&row[column])).max().unwrap_or(0));
    for row in rows {
        let mut line = String::new();
        for ((cell, width), align) in row.iter().zip(widths).zip(aligns) {
            let padding = " ".repeat(width - len(cell));
            line.extend(match align {
                Align::Left => ["  ", cell, &padding],
                Align::Right => ["  ", &padding, cell],
            });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// Says that `count` rows are not shown, if any are not.
pub fn write_omitted(count: usize, which: &str, out: &mut impl Write) -> io::Result<()> {
    match count {
        0 => Ok(()),
        _ => writeln!(out, "  … {count} {which}; `--all` shows them"),
    }
}
