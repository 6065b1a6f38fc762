//! The bases that a grammar on the page can have.
//!
//! Files are read once, at the start, so nothing that a request says makes the server open one.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use sipha::Grammar;
use sipha::grammar::{Base, GrammarError};

use crate::input::bases;

#[derive(Default)]
pub struct Bases(HashMap<PathBuf, String>);

impl Bases {
    /// Those of the grammar `text`, which is in `file`. The page shows any fault that it has.
    pub fn of(text: &str, file: &Path) -> Self {
        let mut texts = HashMap::new();
        _ = Grammar::parse_with(text, |base| {
            let text = bases::load(file, base)?;
            if let Base::File(path) = base {
                texts.insert(path.to_owned(), text.clone());
            }
            Ok(text)
        });
        Self(texts)
    }

    pub fn read(&self, text: &str) -> Result<Grammar, GrammarError> {
        Grammar::parse_with(text, |base| match base {
            Base::File(path) => self.0.get(path).cloned().ok_or_else(|| {
                io::Error::other("the playground has only the files that it read when it started")
            }),
            Base::Bundled(name) => bases::bundled(name),
            _ => Err(io::ErrorKind::Unsupported.into()),
        })
    }
}
