//! Finds the bases of an open grammar.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;

use sipha::grammar::Base;
use sipha_grammar::bases::{beside, read_file};

use crate::open_document::OpenDocument;
use crate::paths;
use crate::settings::BundledGrammars;

pub struct Bases<'a, 'b> {
    /// That of the grammar.
    pub uri: &'a str,
    pub documents: &'a HashMap<String, Option<OpenDocument>>,
    pub bundled: &'a mut BundledGrammars<'b>,
    /// The files that have been asked for, each by its canonical path.
    pub files: Vec<PathBuf>,
}

impl Bases<'_, '_> {
    /// A file that is open has the text that the client has, saved or not.
    pub fn load(&mut self, base: Base<'_>) -> io::Result<String> {
        match base {
            Base::File(path) => {
                let own = paths::of_file(self.uri).ok_or_else(|| {
                    io::Error::other("this grammar is in no folder; save it first")
                })?;
                let path = paths::canonical(beside(&own, path));
                self.files.push(path.clone());
                let mut open = self.documents.values().flatten();
                match open.find(|document| document.file.as_ref() == Some(&path)) {
                    Some(document) => Ok(document.tree().text()),
                    None => read_file(&path),
                }
            }
            Base::Bundled(name) => (self.bundled)(name)
                .ok_or_else(|| io::Error::other("no bundled grammar has that name")),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}
