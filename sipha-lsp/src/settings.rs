//! What the program that runs the server has chosen.

use std::path::Path;

use sipha::incremental::IncrementalStats;
use sipha::{ParseOptions, Parser};

use crate::languages::{Languages, Syntax};
use crate::paths;

/// Is told the URI of a document, and what an edit of it cost.
type Observer<'a> = Box<dyn FnMut(&str, &IncrementalStats) + Send + 'a>;

/// Gives the text of the grammar that `extends NAME` means.
pub type BundledGrammars<'a> = Box<dyn FnMut(&str) -> Option<String> + Send + 'a>;

/// Gives the parser for a document's path, if that settles its language.
type ByPath<'a> = Box<dyn FnMut(&Path) -> Option<Parser> + Send + 'a>;

pub struct Settings<'a> {
    pub languages: Languages<'a>,
    pub by_path: ByPath<'a>,
    pub bundled: BundledGrammars<'a>,
    pub options: ParseOptions,
    pub observer: Observer<'a>,
}

impl Settings<'_> {
    /// What reads the document `uri`.
    pub fn syntax(&mut self, language_id: &str, uri: &str) -> Option<Syntax> {
        let named = paths::of(uri).and_then(|path| (self.by_path)(&path));
        named.map(Syntax::Grammar).or_else(|| self.languages.find(language_id, uri))
    }
}
