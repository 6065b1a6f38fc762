//! Where the command finds the base of a grammar.

use std::io;
use std::path::Path;

use sipha::grammar::Base;
use sipha_grammar::bases::{beside, read_bytes};
use sipha_languages::Bundled;

use super::decoding;
use crate::output::wording;

/// The text of `base`, for the grammar in the file `grammar`.
pub fn load(grammar: &Path, base: Base<'_>) -> io::Result<String> {
    match base {
        Base::File(path) => {
            decoding::decode(read_bytes(&beside(grammar, path))?, None).map_err(|bad| {
                io::Error::other(format!("line {} does not decode; convert it to UTF-8", bad.line))
            })
        }
        Base::Bundled(name) => bundled(name),
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// The text of the bundled grammar `name`.
pub fn bundled(name: &str) -> io::Result<String> {
    let found = sipha_languages::by_name(name).ok_or_else(|| {
        let names = wording::list(sipha_languages::all().iter().map(Bundled::name));
        io::Error::other(format!("no bundled grammar has that name (there are: {names})"))
    })?;
    Ok(found.source().to_owned())
}
