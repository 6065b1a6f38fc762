//! What a parse and a tree need to know about a grammar: its kinds, their names and its lexer.

#[doc(hidden)]
pub mod codec;
mod file_patterns;
mod gaps;
pub(crate) mod kind;
pub(crate) mod label;
pub mod lexer_tables;
pub(crate) mod shortcuts;
mod skim;
mod tables;
pub(crate) mod token_set;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub use self::file_patterns::matches_file;
pub use self::gaps::Gaps;
use self::shortcuts::{Shortcut, shortcuts};
pub use self::tables::{Class, KindInfo, LanguageTables, Mistake, Role};
use crate::Kind;

/// The kinds, labels and lexer of a grammar, without its rules. Cheap to clone.
#[derive(Clone)]
pub struct Language(Arc<Shared>);

struct Shared {
    tables: LanguageTables,
    /// What the lexer's fast path makes of each state.
    shortcuts: Vec<Shortcut>,
}

impl Language {
    /// The grammar's name.
    pub fn name(&self) -> &str {
        &self.tables().name
    }

    /// The file extensions that the grammar claims, without the dot.
    pub fn extensions(&self) -> impl Iterator<Item = &str> {
        self.tables().extensions.iter().map(String::as_str)
    }

    /// The patterns in the grammar's `files`, such as `tsconfig*.json`.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.tables().files.iter().map(String::as_str)
    }

    /// Whether `path` has one of the grammar's `extensions` or matches one of its `files`, in any
    /// letter case.
    pub fn claims(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        let extension = path.extension().map(|it| it.to_string_lossy().to_lowercase());
        extension.is_some_and(|it| self.extensions().any(|own| own.to_lowercase() == it))
            || self.files().any(|pattern| matches_file(pattern, path))
    }

    /// The pattern of the grammar's `encoding`, in the syntax of the `regex` crate. Where it matches at
    /// the start of a file, its group is the name of the file's encoding.
    pub fn encoding_pattern(&self) -> Option<&str> {
        self.tables().encoding.as_deref()
    }

    /// Every kind that a tree can hold.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (Kind::ERROR.0..self.tables().kinds.len() as u16).map(Kind)
    }

    /// The kind with this name. A literal that the grammar does not name goes by its text, unless
    /// that is another kind's name.
    pub fn kind(&self, name: &str) -> Option<Kind> {
        let named = self.kinds().filter(|&kind| self.kind_name(kind) == name);
        named.min_by_key(|&kind| self.literal(kind) == Some(name))
    }

    /// The name of `kind`. One that is not of this language is named as the error kind.
    pub fn kind_name(&self, kind: Kind) -> &str {
        &self.tables().info(kind).name
    }

    /// The text of a token that always has the same one.
    pub fn literal(&self, kind: Kind) -> Option<&str> {
        self.tables().info(kind).literal.as_deref()
    }

    /// Whether `kind` is that of a node. The error kind is that of both a node and a token.
    pub fn is_node(&self, kind: Kind) -> bool {
        kind == Kind::ERROR || self.tables().info(kind).class == Class::Node
    }

    /// Whether `kind` is that of a `skip` token.
    pub fn is_trivia(&self, kind: Kind) -> bool {
        self.tables().info(kind).class == Class::Trivia
    }

    /// The labels that the grammar uses.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.tables().labels.iter().map(String::as_str)
    }

    /// The tokens that open and close a construct, in pairs: `(` and `)`, or `do` and `end`.
    pub fn brackets(&self) -> impl Iterator<Item = (Kind, Kind)> {
        self.tables().brackets.iter().copied()
    }

    fn new(tables: LanguageTables) -> Self {
        Self(Arc::new(Shared { shortcuts: shortcuts(&tables), tables }))
    }

    #[inline]
    pub(crate) fn tables(&self) -> &LanguageTables {
        &self.0.tables
    }

    pub(crate) fn shortcuts(&self) -> &[Shortcut] {
        &self.0.shortcuts
    }

    /// Whether both are clones of one value.
    pub(crate) fn is(&self, other: &Language) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.name()).finish()
    }
}
