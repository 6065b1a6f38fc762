//! The parts of lines of JSON. They are streamed, since a line may hold a whole file.

use std::fmt::{self, Display, Write as _};

use sipha::incremental::TextEdit;
use sipha::render::visible;
use sipha::syntax::{GreenNode, TextRange};

use super::tree::line_and_column;

/// `text` as a string, with an escape for each character that a terminal or an editor would act on
/// or hide. serde_json escapes only those below a space.
pub fn string(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        text.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            ' '..='~' => f.write_char(character),
            '\u{8}' => f.write_str(r"\b"),
            '\u{c}' => f.write_str(r"\f"),
            '\n' => f.write_str(r"\n"),
            '\r' => f.write_str(r"\r"),
            '\t' => f.write_str(r"\t"),
            _ if is_visible(character) => f.write_char(character),
            _ => {
                let units = &mut [0; 2];
                character.encode_utf16(units).iter().try_for_each(|unit| write!(f, "\\u{unit:04x}"))
            }
        })?;
        f.write_char('"')
    })
}

fn is_visible(character: char) -> bool {
    let bytes = &mut [0; 4];
    let text = &*character.encode_utf8(bytes);
    visible(text).to_string() == text
}

/// A batch of edits, as an edit file has it.
pub fn edits(batch: &[TextEdit]) -> impl Display {
    array(
        move || batch,
        |f, edit| {
            let (start, end) = (u32::from(edit.range.start()), u32::from(edit.range.end()));
            write!(f, r#"{{"start":{start},"end":{end},"text":{}}}"#, string(&edit.text))
        },
    )
}

/// An array, in which `write` writes each item.
pub fn array<I: IntoIterator>(
    items: impl Fn() -> I,
    write: impl Fn(&mut fmt::Formatter<'_>, I::Item) -> fmt::Result,
) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('[')?;
        for (index, item) in items().into_iter().enumerate() {
            if index > 0 {
                f.write_char(',')?;
            }
            write(f, item)?;
        }
        f.write_char(']')
    })
}

/// The members `range`, `line` and `column`.
pub fn place(tree: &GreenNode, range: TextRange) -> String {
    let (start, end) = (u32::from(range.start()), u32::from(range.end()));
    let (line, column) = line_and_column(tree, range.start());
    format!(r#""range":[{start},{end}],"line":{line},"column":{column}"#)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_string_reads_back_and_hides_nothing() {
        let text = "a é😀\"\\\n\t\x1b\x7f\u{9b}\u{202e}";
        let json = super::string(text).to_string();
        assert_eq!(json, r#""a é😀\"\\\n\t\u001b\u007f\u009b\u202e""#);
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
    }
}
