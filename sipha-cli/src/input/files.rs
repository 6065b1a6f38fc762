//! Every file that the command reads is read here.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sipha::syntax::Language;
use sipha::{Parse, ParseOptions, Parser};

use super::declared_encodings::DeclaredEncodings;
use super::decoding::{self, BadBytes};
use super::encodings::Encoding;
use super::settings::Settings;
use crate::failure::{Failure, Status};

/// Reads and parses inputs, as the options and the settings say.
pub struct Reader {
    pub encoding: Option<Encoding>,
    pub settings: Settings,
    pub declared: DeclaredEncodings,
}

impl Reader {
    /// A byte-order mark outranks `--encoding`, and that outranks what the file declares.
    pub fn text(&self, path: &Path, language: &Language) -> Result<String, Failure> {
        let bytes = read(path, self.settings.options.max_text_size)?;
        let encoding = match (self.encoding, language.encoding_pattern()) {
            (None, Some(pattern)) if Encoding::marked(&bytes).is_none() => {
                let declared = self.declared.find(pattern, &bytes);
                declared.map_err(|bad| undecodable(path, &bad, Status::BadInput))?
            }
            (named, _) => named,
        };
        decode(path, bytes, encoding, Status::BadInput)
    }

    /// Also gives the time of the parse alone.
    pub fn parse(&self, path: &Path, parser: &Parser) -> Result<(Parse, Duration), Failure> {
        let text = self.text(path, parser.language())?;
        let start = Instant::now();
        let parse = parser.parse_with(text.as_str(), &self.settings.options);
        let time = start.elapsed();
        Ok((parse.map_err(|error| Failure::at(name(path), error))?, time))
    }
}

/// Reads a grammar, edits, a query or tests. Bytes that do not decode earn `status`.
///
/// Those seldom share a legacy encoding with the input, so `named` applies only if they are not
/// UTF-8 text.
pub fn instructions(
    path: &Path,
    named: Option<Encoding>,
    status: Status,
) -> Result<String, Failure> {
    let bytes = read(path, default_limit())?;
    let named = named.filter(|_| bytes.contains(&0) || str::from_utf8(&bytes).is_err());
    decode(path, bytes, named, status)
}

/// A file's name in results and messages: as the user gave it.
pub fn name(path: &Path) -> Cow<'_, str> {
    path.to_string_lossy()
}

/// How many bytes a file seems to have, for sharing out work.
pub fn size(path: &Path) -> u64 {
    path.metadata().map_or(0, |metadata| metadata.len())
}

/// `path` with all of its folders, which a grammar's `files` may ask about.
pub fn in_full(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to read standard input twice, since the second read would find it empty.
pub fn check_stdin<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| is_stdin(path)).nth(1) {
        Some(_) => Err(Failure::general("`-` is standard input, and can be given only once")),
        None => Ok(()),
    }
}

pub fn default_limit() -> usize {
    ParseOptions::default().max_text_size
}

fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let limit = limit as u64;
    let unreadable = |error| Failure::at(name(path), format_args!("cannot read it: {error}"));
    let too_large = |size: &str| {
        Failure::at(name(path), format_args!("it has {size}more than the limit of {limit} bytes"))
    };

    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if is_stdin(path) {
        Box::new(io::stdin().lock())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let len = file.metadata().map_err(unreadable)?.len();
        if len > limit {
            return Err(too_large(&format!("{len} bytes, which is ")));
        }
        bytes.try_reserve_exact(len as usize).map_err(|error| unreadable(error.into()))?;
        Box::new(file)
    };
    // A pipe or a device does not know its size, and a file may grow.
    source.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit { Err(too_large("")) } else { Ok(bytes) }
}

fn decode(
    path: &Path,
    bytes: Vec<u8>,
    named: Option<Encoding>,
    status: Status,
) -> Result<String, Failure> {
    decoding::decode(bytes, named).map_err(|bad| undecodable(path, &bad, status))
}

fn undecodable(path: &Path, bad: &BadBytes, status: Status) -> Failure {
    Failure::new(status, format_args!("{}:{}:{}", name(path), bad.line, bad.column), bad)
}
