//! Replacing a user's file: in its own encoding, and wholly or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::{fs, iter};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::encodings::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use crate::input::files;

/// Makes the file that was read as `old` hold `new`. `named` is what `--encoding` says.
pub fn rewrite(path: &Path, old: &str, new: &str, named: Option<Encoding>) -> Result<(), Failure> {
    let attempt = || {
        // A link stays a link.
        let path = fs::canonicalize(path)?;
        let bytes = fs::read(&path)?;
        let mut encodings = iter::once(UTF_8).chain(named).chain([UTF_16LE, UTF_16BE]);
        let encoding = encodings.find(|it| it.encode(old).as_ref() == Some(&bytes));
        let encoding = encoding.ok_or_else(|| {
            io::Error::other("it has changed since it was read, or its encoding would alter it")
        })?;
        let bytes = encoding.encode(new).ok_or_else(|| {
            let name = encoding.name();
            io::Error::other(format!("{name} lacks a character that it needs; save it as UTF-8"))
        })?;
        replace(&path, &bytes)
    };
    attempt().map_err(|error| Failure::at(files::name(path), format!("cannot update it: {error}")))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = fs::metadata(path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
