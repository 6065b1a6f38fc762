//! The forms in which a tree is printed. All are streamed, and none recurses.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use sipha::syntax::{Columns, GreenNode, TextRange};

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
    write!(out, r#"{{"file":{},"tree":{},"diagnostics":["#, json_string(file), tree.json())?;
    for (index, diagnostic) in tree.diagnostics().enumerate() {
        let (start, end) = (diagnostic.range().start(), diagnostic.range().end());
        let place = tree.position(start, Columns::Chars);
        write!(
            out,
            r#"{}{{"range":[{},{}],"line":{},"column":{},"message":{},"code":"{}"}}"#,
            if index == 0 { "" } else { "," },
            u32::from(start),
            u32::from(end),
            place.line + 1,
            place.column + 1,
            json_string(&diagnostic.message()),
            diagnostic.code(),
        )?;
    }
    writeln!(out, "]}}")
}

/// `text` as a JSON string. Unlike serde_json's, it escapes DEL and the C1 controls too.
pub fn json_string(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        text.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            _ if c.is_control() => write!(f, "\\u{:04x}", u32::from(c)),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    })
}
