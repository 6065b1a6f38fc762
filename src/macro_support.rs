//! What the code that the macros write calls. Nothing here is stable.

use std::sync::OnceLock;

use sipha_backends::embedding;
use sipha_core::language::LanguageTables;
use sipha_core::language::codec::Codec;
use sipha_core::{Label, Language, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};

pub use sipha_core::language::matches_file;
pub use sipha_derive::export_bases;

use crate::syntax::TypedNode;
use crate::{Grammar, Parser};

const SAME_VERSION: &str = "sipha reads what the same version of its macros wrote";

/// Tables in the program, and what is loaded from them when it is first needed.
pub struct Embedded<T> {
    tables: &'static [u8],
    loaded: OnceLock<T>,
}

pub type EmbeddedParser = Embedded<Parser>;
pub type EmbeddedLanguage = Embedded<Language>;

impl<T> Embedded<T> {
    pub const fn new(tables: &'static [u8]) -> Self {
        Self { tables, loaded: OnceLock::new() }
    }
}

impl EmbeddedParser {
    pub fn get<K: SyntaxKind>(&self) -> Parser<K> {
        self.untyped().cast()
    }

    fn untyped(&self) -> &Parser {
        self.loaded.get_or_init(|| embedding::from_bytes(self.tables).expect(SAME_VERSION))
    }
}

impl EmbeddedLanguage {
    pub fn get(&self) -> &Language {
        self.loaded.get_or_init(|| {
            LanguageTables::read(&mut &*self.tables).expect(SAME_VERSION).into_language()
        })
    }
}

pub fn grammar(source: &str) -> Grammar {
    Grammar::parse(source).expect(SAME_VERSION)
}

pub fn elements<K: SyntaxKind>(
    parent: SyntaxNode<'_, K>,
    label: usize,
) -> impl Iterator<Item = SyntaxElement<'_, K>> + Clone {
    Label::from_index(label).children_of(parent)
}

pub fn tokens<K: SyntaxKind>(
    parent: SyntaxNode<'_, K>,
    label: usize,
) -> impl Iterator<Item = SyntaxToken<'_, K>> + Clone {
    elements(parent, label).filter_map(SyntaxElement::as_token)
}

pub fn nodes<K: SyntaxKind>(
    parent: SyntaxNode<'_, K>,
    label: usize,
) -> impl Iterator<Item = SyntaxNode<'_, K>> + Clone {
    elements(parent, label).filter_map(SyntaxElement::as_node)
}

pub fn typed_nodes<'t, T: TypedNode<'t>>(
    parent: SyntaxNode<'t, T::Kind>,
    label: usize,
) -> impl Iterator<Item = T> + Clone {
    nodes(parent, label).filter_map(T::cast)
}
