//! Bytes to text. Nothing is ever replaced: bytes that do not decode are an error with a place.

use std::fmt;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Names that Python and iconv have and the Encoding Standard has not, without `-` and `_`.
const ALIASES: [(&str, &str); 8] = [
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("isolatin1", "latin1"),
    ("latin9", "iso-8859-15"),
    ("macroman", "macintosh"),
    ("utf8sig", "utf-8"),
];

/// The encoding that the user calls `name`.
pub fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // Emacs adds the sort of line break to the name, and Python reads those names too.
    let name = name.to_ascii_lowercase();
    let bare = ["-unix", "-dos", "-mac"].iter().find_map(|ending| name.strip_suffix(ending));
    let name = bare.unwrap_or(&name);
    let name =
        ALIASES.iter().find(|it| it.0 == name.replace(['-', '_'], "")).map_or(name, |it| it.1);
    // The standard's labels lack common spellings such as `latin-1` and `utf_16le`.
    [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], "")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or("no such encoding; some are utf-8, utf-16le, utf-16be, latin1, shift_jis and gbk")
}

/// Decodes as a byte-order mark says, or else as `named`, or else as UTF-8. The mark is kept.
pub fn decode(bytes: Vec<u8>, named: Option<&'static Encoding>) -> Result<String, BadBytes> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(BadBytes::after("", Cause::Utf32));
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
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

    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut done) = (String::new(), 0);
    loop {
        // The decoder needs room for one character at the least.
        text.reserve(bytes.len() - done + char::MAX.len_utf8());
        let (result, read) =
            decoder.decode_to_string_without_replacement(&bytes[done..], &mut text, true);
        done += read;
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(len, read_past) => {
                let end = done - usize::from(read_past);
                let offset = end - usize::from(len);
                let (bytes, is_marked) = (bytes[offset..end].to_vec(), marked.is_some());
                let cause = Cause::Malformed { encoding, is_marked, offset, bytes };
                return Err(BadBytes::after(&text, cause));
            }
        }
    }
}

/// The sort of UTF-16 that `bytes` seem to be, if they start with characters that are half zero.
/// Those are valid UTF-8 too, but no parser would make sense of them.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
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
    Unmarked(&'static Encoding),
    Malformed {
        encoding: &'static Encoding,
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
                "it cannot be read as `{}`, which it declares; name its encoding with `--encoding`",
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
