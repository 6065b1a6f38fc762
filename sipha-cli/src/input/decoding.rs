//! Bytes to text. Nothing is ever replaced: bytes that do not decode are an error with a place.

use std::fmt;

use super::encodings::{Encoding, Malformed, UTF_8, UTF_16BE, UTF_16LE};

/// Decodes as a byte-order mark says, or else as `named`, or else as UTF-8. The mark is kept.
pub fn decode(bytes: Vec<u8>, named: Option<Encoding>) -> Result<String, BadBytes> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(BadBytes::after("", Cause::Utf32));
    }
    let marked = Encoding::marked(&bytes);
    if let (None, Some(likely)) = (marked.or(named), unmarked_utf16(&bytes)) {
        return Err(BadBytes::after("", Cause::Unmarked(likely)));
    }
    let encoding = marked.or(named).unwrap_or(UTF_8);
    // Valid UTF-8 is not copied.
    let bytes = match encoding == UTF_8 {
        true => match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => error.into_bytes(),
        },
        false => bytes,
    };

    encoding.decode(&bytes).map_err(|Malformed { before, range }| {
        let (offset, bytes, is_marked) = (range.start, bytes[range].to_vec(), marked.is_some());
        BadBytes::after(&before, Cause::Malformed { encoding, is_marked, offset, bytes })
    })
}

/// The sort of UTF-16 that `bytes` seem to be, if they start with characters that are half zero.
/// Those are valid UTF-8 too, but no parser would make sense of them.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let (units, _) = bytes.first_chunk::<8>()?.as_chunks::<2>();
    if units.iter().all(|unit| matches!(unit, [0, 1..=255])) {
        Some(UTF_16BE)
    } else if units.iter().all(|unit| matches!(unit, [1..=255, 0])) {
        Some(UTF_16LE)
    } else {
        None
    }
}

/// The first bytes that do not decode. The line and column count from 1.
pub struct BadBytes {
    pub line: usize,
    pub column: usize,
    cause: Cause,
}

enum Cause {
    Utf32,
    /// The name that the file declares.
    Undeclarable(String),
    Unmarked(Encoding),
    Malformed {
        encoding: Encoding,
        is_marked: bool,
        offset: usize,
        bytes: Vec<u8>,
    },
}

impl BadBytes {
    /// The file declares the encoding `name` after the text `before`, and cannot be read in it.
    pub fn undeclarable(before: &str, name: &str) -> Self {
        Self::after(before, Cause::Undeclarable(name.to_owned()))
    }

    fn after(text: &str, cause: Cause) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let breaks = text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
        let column = text.chars().rev().take_while(|c| !matches!(c, '\r' | '\n')).count();
        Self { line: breaks + 1, column: column + 1, cause }
    }
}

impl fmt::Display for BadBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Utf32 => {
                f.write_str("this is UTF-32, which no `--encoding` reads; convert it to UTF-8")
            }
            Cause::Undeclarable(name) => write!(
                f,
                "it cannot be read as `{}`, which it declares; convert it, or name its encoding with `--encoding`",
                name.escape_debug()
            ),
            Cause::Unmarked(encoding) => {
                let name = encoding.name().to_lowercase();
                write!(
                    f,
                    "this looks like UTF-16 with no byte-order mark; if so, pass `--encoding {name}`"
                )
            }
            Cause::Malformed { encoding, is_marked, offset, bytes } => {
                write!(f, "invalid {}:", encoding.name())?;
                bytes.iter().try_for_each(|byte| write!(f, " 0x{byte:02X}"))?;
                write!(f, " at byte {offset} of the file; ")?;
                f.write_str(match is_marked {
                    true => "its byte-order mark names that encoding, and outranks `--encoding`",
                    false => "if it has another encoding, name that with `--encoding`",
                })
            }
        }
    }
}
