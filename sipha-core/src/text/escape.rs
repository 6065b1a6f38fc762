//! Users' text in output, written so that it stays text.

use std::fmt::{self, Display, Formatter, Write};

/// Text on one line, with escapes for what a terminal would act on or hide.
pub struct Visible<'a>(pub &'a str);

impl Display for Visible<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_escaped(self.0, f, is_invisible, |c, f| write!(f, "{}", c.escape_default()))
    }
}

/// Controls, blanks that pass for a space, and marks of no width, some of which reorder a line.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || c.is_whitespace() && c != ' '
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{feff}')
}

/// Text as a JSON string, with its quotes.
pub(crate) struct JsonString<'a>(pub &'a str);

impl Display for JsonString<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_special = |c: char| c.is_control() || c == '"' || c == '\\';
        f.write_char('"')?;
        write_escaped(self.0, f, is_special, |c, f| match c {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
            '\u{8}' => f.write_str("\\b"),
            '\u{c}' => f.write_str("\\f"),
            _ => write!(f, "\\u{:04x}", u32::from(c)),
        })?;
        f.write_char('"')
    }
}

fn write_escaped(
    text: &str,
    f: &mut Formatter<'_>,
    is_special: impl Fn(char) -> bool,
    escape: impl Fn(char, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let mut written = 0;
    for (index, c) in text.char_indices().filter(|&(_, c)| is_special(c)) {
        f.write_str(&text[written..index])?;
        escape(c, f)?;
        written = index + c.len_utf8();
    }
    f.write_str(&text[written..])
}
