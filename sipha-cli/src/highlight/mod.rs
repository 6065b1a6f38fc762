//! A text in colour, for a terminal or a page.

use std::io::{self, Write};

use sipha::editor::Roles;
use sipha::render::visible;
use sipha::syntax::{GreenNode, TextRange};

use crate::html::escaped;

/// The style of a page of highlighted text.
pub const STYLE: &str = include_str!("style.css");

/// How a class is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Terminal,
    Html,
}

/// Writes the text of `tree`. Each line break becomes a line feed, and any other control character
/// but a tab becomes an escape.
pub fn write(tree: &GreenNode, markup: Markup, out: &mut impl Write) -> io::Result<()> {
    let roles = Roles::new(tree.language());
    let mut classes = roles.highlights(tree, TextRange::up_to(tree.len())).peekable();
    let mut writer = Writer { out, markup, last: None };
    for token in tree.root().tokens() {
        let class = classes.next_if(|it| it.token == token).map(|it| it.class);
        writer.token(token.text(), class)?;
    }
    match writer.last {
        None | Some('\n' | '\r') => Ok(()),
        Some(_) => writeln!(out),
    }
}

struct Writer<'o, W> {
    out: &'o mut W,
    markup: Markup,
    /// The last character of the text so far.
    last: Option<char>,
}

impl<W: Write> Writer<'_, W> {
    /// No colour runs over a line break, so that each line can be shown alone.
    fn token(&mut self, text: &str, class: Option<&str>) -> io::Result<()> {
        const BREAKS: [char; 3] = ['\t', '\n', '\r'];
        let text = if self.last.is_none() { text.trim_start_matches('\u{feff}') } else { text };
        for piece in text.split_inclusive(BREAKS) {
            let run = piece.trim_end_matches(BREAKS);
            self.run(run, class)?;
            match &piece[run.len()..] {
                "\n" if run.is_empty() && self.last == Some('\r') => {}
                "\r" => writeln!(self.out)?,
                ending => self.out.write_all(ending.as_bytes())?,
            }
            self.last = piece.chars().next_back();
        }
        Ok(())
    }

    fn run(&mut self, text: &str, class: Option<&str>) -> io::Result<()> {
        let class = class.filter(|_| !text.is_empty());
        match (self.markup, class, class.and_then(colour)) {
            (Markup::Html, Some(class), colour) => {
                let name = colour.map_or(String::new(), |(name, _)| format!(" in-{name}"));
                write!(
                    self.out,
                    r#"<span class="{}{name}">{}</span>"#,
                    escaped(class),
                    escaped(text)
                )
            }
            (Markup::Html, None, _) => write!(self.out, "{}", escaped(text)),
            (Markup::Terminal, _, Some((_, code))) => {
                write!(self.out, "\x1b[{code}m{}\x1b[0m", visible(text))
            }
            _ => write!(self.out, "{}", visible(text)),
        }
    }
}

/// The colour of `class`: its name in the style, and its code on a terminal.
fn colour(class: &str) -> Option<(&'static str, u8)> {
    Some(match class {
        "variable" | "bracket" | "operator" | "punctuation" => return None,
        "comment" => ("faint", 90),
        "keyword" => ("magenta", 35),
        "string" => ("green", 32),
        "number" | "constant" => ("yellow", 33),
        "function" | "method" => ("blue", 34),
        "parameter" => ("red", 31),
        _ => ("cyan", 36),
    })
}
