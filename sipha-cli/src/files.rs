//! Every file that the command reads is read here.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use encoding_rs::Encoding;
use sipha::{Parse, ParseOptions, Parser};

use crate::decoding;
use crate::failure::{Failure, Status};

#[derive(clap::Args)]
pub struct Reader {
    /// The encoding of input that has no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = decoding::encoding)]
    encoding: Option<&'static Encoding>,
    /// Refuse a text of more bytes than this
    #[arg(long, value_name = "BYTES", default_value_t = default_limit())]
    pub max_size: usize,
}

impl Default for Reader {
    fn default() -> Self {
        Self { encoding: None, max_size: default_limit() }
    }
}

impl Reader {
    /// Reads a text to parse.
    pub fn input(&self, path: &Path) -> Result<String, Failure> {
        decode(path, read(path, self.max_size)?, self.encoding, Status::BadInput)
    }

    /// Reads and parses an input. Also gives the time of the parse alone.
    pub fn parse(
        &self,
        path: &Path,
        parser: &Parser,
        options: &ParseOptions,
    ) -> Result<(Parse, Duration), Failure> {
        let text = self.input(path)?;
        let start = Instant::now();
        let parse = parser.parse_with(text.as_str(), options);
        let time = start.elapsed();
        Ok((parse.map_err(|error| Failure::at(name(path), error))?, time))
    }

    /// Reads a grammar or edits. They seldom share a legacy encoding with the input, so `--encoding`
    /// applies only if they are not UTF-8 text.
    pub fn instructions(&self, path: &Path) -> Result<String, Failure> {
        instructions(path, self.encoding, Status::Unusable)
    }
}

/// Reads a grammar that is itself the input, so that bad bytes are an error in it.
pub fn grammar(path: &Path, named: Option<&'static Encoding>) -> Result<String, Failure> {
    instructions(path, named, Status::BadInput)
}

/// Reads a file of sipha's own. Bytes that do not decode earn `status`.
pub fn instructions(
    path: &Path,
    named: Option<&'static Encoding>,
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

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to read standard input twice, since the second read would find it empty.
pub fn check_stdin<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| is_stdin(path)).nth(1) {
        Some(_) => Err(Failure::general("`-` is standard input, and can be given only once")),
        None => Ok(()),
    }
}

fn default_limit() -> usize {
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
    named: Option<&'static Encoding>,
    status: Status,
) -> Result<String, Failure> {
    decoding::decode(bytes, named).map_err(|bad| {
        Failure::new(status, format_args!("{}:{}:{}", name(path), bad.line, bad.column), &bad)
    })
}
