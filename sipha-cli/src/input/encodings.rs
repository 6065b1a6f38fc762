//! Encodings, by the names that Python and iconv give them, and with their meanings.
//!
//! encoding_rs does the work. It follows the web's standard, which reads `latin1` and even `ascii` as
//! Windows-1252, and gives every byte of that a meaning. So the bytes from 0x80 to 0x9F are ours to settle.

use std::collections::HashMap;
use std::ops::Range;

use encoding_rs::{self as web, DecoderResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Web(&'static web::Encoding),
    /// A part of ISO 8859, with the Windows code page that differs from it only in having letters where it
    /// has control characters.
    Iso {
        name: &'static str,
        extended: &'static web::Encoding,
    },
    /// ASCII, or an encoding of which nothing else can be read here.
    Ascii,
}

pub const UTF_8: Encoding = Encoding::Web(web::UTF_8);
pub const UTF_16LE: Encoding = Encoding::Web(web::UTF_16LE);
pub const UTF_16BE: Encoding = Encoding::Web(web::UTF_16BE);

/// Names in lower case and with only their letters and digits, and the web's label for each.
const ALIASES: [(&str, &str); 14] = [
    ("932 cp932 ms932 mskanji shiftjis sjis", "shift_jis"),
    ("936 cp936 ms936 euccn gb231280", "gbk"),
    ("949 cp949 ms949 uhc euckr ksc5601 ksx1001", "euc-kr"),
    ("950 cp950 ms950 big5hkscs big5tw", "big5"),
    ("eucjp ujis", "euc-jp"),
    ("iso2022jp", "iso-2022-jp"),
    ("cp874", "windows-874"),
    ("koi8r", "koi8-r"),
    ("koi8u", "koi8-u"),
    ("latin7 l7", "iso-8859-13"),
    ("latin9 l9", "iso-8859-15"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("u8 utf utf8sig cp65001", "utf-8"),
];
const ISO_PARTS: [(&str, &str, &web::Encoding); 3] = [
    (
        "ISO-8859-1",
        "iso88591 iso885911987 isolatin1 latin1 latin l1 cp819 ibm819",
        web::WINDOWS_1252,
    ),
    ("ISO-8859-9", "iso88599 iso885991989 latin5 l5", web::WINDOWS_1254),
    ("ISO-8859-11", "iso885911 tis620 thai", web::WINDOWS_874),
];
const ASCII: &str = "ascii usascii us 646 ansix341968 \
    cp437 cp720 cp737 cp775 cp850 cp852 cp855 cp856 cp857 cp858 cp860 cp861 cp862 cp863 cp865 cp869 ibm437 ibm850 \
    hproman8 johab koi8t kz1048 maccentraleurope macgreek maciceland maclatin2 macturkish ptcp154";

impl Encoding {
    /// The encoding that the user calls `name`.
    pub fn named(name: &str) -> Result<Self, &'static str> {
        // Emacs adds the sort of line break to the name, and Python reads those names too.
        let name = name.to_ascii_lowercase();
        let bare = ["-unix", "-dos", "-mac"].iter().find_map(|ending| name.strip_suffix(ending));
        let name = bare.unwrap_or(&name);
        let key = name.replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let is_listed = |names: &str| names.split_whitespace().any(|it| it == key);
        if is_listed(ASCII) {
            return Ok(Self::Ascii);
        }
        if let Some(&(name, _, extended)) = ISO_PARTS.iter().find(|it| is_listed(it.1)) {
            return Ok(Self::Iso { name, extended });
        }
        let alias = ALIASES.iter().find(|it| is_listed(it.0)).map_or(name, |it| it.1);
        let labels = [alias.to_owned(), name.replace('_', "-"), key.replace("utf16", "utf-16")];
        let found =
            labels.iter().find_map(|it| web::Encoding::for_label_no_replacement(it.as_bytes()));
        found.map(Self::Web).ok_or(
            "no such encoding; some are utf-8, utf-16le, utf-16be, latin1, shift_jis and gbk",
        )
    }

    /// The encoding that a byte-order mark at the start of `bytes` names.
    pub fn marked(bytes: &[u8]) -> Option<Self> {
        web::Encoding::for_bom(bytes).map(|(encoding, _)| Self::Web(encoding))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Iso { name, .. } => name,
            Self::Ascii => "ASCII",
        }
    }

    /// The text of `bytes`, with any byte-order mark.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Malformed> {
        match self {
            Self::Web(encoding) if !encoding.is_single_byte() => decode_sequences(encoding, bytes),
            _ => {
                let characters: [_; 256] = std::array::from_fn(|byte| self.character(byte as u8));
                let text: String =
                    bytes.iter().map_while(|&it| characters[usize::from(it)]).collect();
                let start = text.chars().count();
                if start == bytes.len() {
                    Ok(text)
                } else {
                    Err(Malformed { before: text, range: start..start + 1 })
                }
            }
        }
    }

    /// The bytes of `text`, unless it has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            // The web's standard has no encoder for UTF-16.
            _ if self == UTF_16LE => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            _ if self == UTF_16BE => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Web(encoding) if !encoding.is_single_byte() => {
                let (bytes, _, is_lossy) = encoding.encode(text);
                (!is_lossy).then(|| bytes.into_owned())
            }
            _ => {
                let bytes: HashMap<char, u8> =
                    (0..=u8::MAX).filter_map(|it| Some((self.character(it)?, it))).collect();
                text.chars().map(|c| bytes.get(&c).copied()).collect()
            }
        }
    }

    /// What `byte` means in an encoding that has one for each character.
    fn character(self, byte: u8) -> Option<char> {
        let on_the_web = |encoding: &'static web::Encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(&[byte])?.chars().next()
        };
        match self {
            _ if byte.is_ascii() => Some(byte.into()),
            Self::Ascii => None,
            Self::Iso { .. } if byte < 0xA0 => Some(byte.into()),
            Self::Iso { extended, .. } => on_the_web(extended),
            // The web fills the holes of a Windows code page with control characters.
            Self::Web(encoding) => on_the_web(encoding)
                .filter(|c| !(c.is_control() && encoding.name().starts_with("windows"))),
        }
    }
}

/// Bytes that mean nothing in an encoding.
pub struct Malformed {
    /// The text of those before them.
    pub before: String,
    pub range: Range<usize>,
}

fn decode_sequences(encoding: &'static web::Encoding, bytes: &[u8]) -> Result<String, Malformed> {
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
                return Err(Malformed { before: text, range: end - usize::from(len)..end });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Encoding;

    #[test]
    fn names_mean_what_they_do_in_python() {
        let cases: [(&str, &[u8], Option<&str>); 16] = [
            ("cp932", b"\x82\xa0", Some("あ")),
            ("CP936", b"\xd6\xd0", Some("中")),
            ("cp949", b"\xb0\xa1", Some("가")),
            ("cp950", b"\xa4\xa4", Some("中")),
            ("euc_jp", b"\xa4\xa2", Some("あ")),
            ("utf-8-sig", b"\xc3\xa9", Some("é")),
            ("utf_16_be", b"\0\xe9", Some("é")),
            ("mac-roman", b"\x8e", Some("é")),
            ("latin9", b"\xa4", Some("€")),
            ("iso8859_2", b"\xb3\x80", Some("ł\u{80}")),
            ("latin-1", b"\x80\xe9", Some("\u{80}é")),
            ("iso-8859-9", b"\x80\xf0", Some("\u{80}ğ")),
            ("cp1252", b"\x80", Some("€")),
            ("cp1252", b"\x81", None),
            ("ascii", b"a", Some("a")),
            ("us-ascii", b"\xe9", None),
        ];
        for (name, bytes, text) in cases {
            let encoding = Encoding::named(name).unwrap();
            assert_eq!(encoding.decode(bytes).ok().as_deref(), text, "{name}");
            assert_eq!(
                text.and_then(|it| encoding.encode(it)).as_deref(),
                text.and(Some(bytes)),
                "{name}"
            );
        }
    }
}
