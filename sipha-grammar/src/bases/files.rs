//! Reads a grammar's file, whatever its path leads to.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::limits;

/// The path of `base`, which the grammar in the file `grammar` names.
pub fn beside(grammar: &Path, base: &Path) -> PathBuf {
    grammar.parent().unwrap_or(Path::new("")).join(base)
}

/// The text of a grammar's file.
///
/// # Errors
///
/// Those of [`read_bytes`], and bytes that are not UTF-8.
pub fn read_file(path: &Path) -> io::Result<String> {
    String::from_utf8(read_bytes(path)?).map_err(|_| io::Error::other("it is not UTF-8"))
}

/// The bytes of a grammar's file.
///
/// # Errors
///
/// If it is missing, unreadable or too large, or is no plain file: a pipe could block for ever.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "there is no such file"),
        _ => error,
    })?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::GRAMMAR_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::GRAMMAR_BYTES {
        return Err(io::Error::other(format!("it is longer than {} bytes", limits::GRAMMAR_BYTES)));
    }
    Ok(bytes)
}

/// `path` as a message shows it, on one line.
pub(crate) fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}
