//! The forms in which a tree is printed. All are streamed, and none recurses.

use std::io::{self, Write};

use sipha::syntax::{Columns, GreenNode, TextRange, TextSize};

use super::json;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Indented, for people
    Tree,
    /// One line a file, without trivia
    Sexp,
    /// One line a file, with every token and diagnostic
    Json,
    /// The text, rebuilt from the tree
    Text,
    /// Nothing
    None,
}

impl Format {
    pub fn write(self, file: &str, tree: &GreenNode, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Tree => writeln!(out, "{:#?}", tree.root()),
            Self::Sexp => writeln!(out, "{}", tree.sexp()),
            Self::Json => write_json(file, tree, out),
            Self::Text => chunks(tree).try_for_each(|chunk| out.write_all(chunk.as_bytes())),
            Self::None => Ok(()),
        }
    }

    /// Whether what it writes for `tree` stops in the middle of a line.
    pub fn leaves_line_open(self, tree: &GreenNode) -> bool {
        self == Self::Text
            && chunks(tree).flat_map(|it| it.chars().next_back()).last().is_some_and(|c| c != '\n')
    }
}

fn chunks(tree: &GreenNode) -> impl Iterator<Item = &str> {
    tree.chunks(TextRange::up_to(tree.len()))
}

fn write_json(file: &str, tree: &GreenNode, out: &mut impl Write) -> io::Result<()> {
    let diagnostics = json::array(
        || tree.diagnostics(),
        |f, diagnostic| {
            let (place, message) = (json::place(tree, diagnostic.range()), diagnostic.message());
            let (message, code) = (json::string(&message), diagnostic.code());
            let fixes = json::array(
                || diagnostic.fixes(),
                |f, fix| {
                    write!(
                        f,
                        r#"{{"message":{},"edits":{}}}"#,
                        json::string(fix.message()),
                        json::edits(fix.edits())
                    )
                },
            );
            write!(f, r#"{{{place},"message":{message},"code":"{code}","fixes":{fixes}}}"#)
        },
    );
    let (file, tree) = (json::string(file), tree.json());
    writeln!(out, r#"{{"file":{file},"tree":{tree},"diagnostics":{diagnostics}}}"#)
}

/// A place as the command prints it: from 1, and in characters.
pub fn line_and_column(tree: &GreenNode, offset: TextSize) -> (u32, u32) {
    let position = tree.position(offset, Columns::Chars);
    (position.line + 1, position.column + 1)
}
