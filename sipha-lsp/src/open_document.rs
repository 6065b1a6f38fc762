//! A document that the client has open, kept in step with its changes.

use std::path::PathBuf;

use lsp_types::TextDocumentContentChangeEvent;
use sipha::editor::Roles;
use sipha::incremental::{IncrementalStats, TextEdit};
use sipha::syntax::{Columns, GreenNode};
use sipha::{Document, ParseError, ParseOptions};

use crate::coordinates::Coordinates;
use crate::diagnostic::Diagnostic;
use crate::languages::Syntax;
use crate::paths;

pub struct OpenDocument {
    pub syntax: Syntax,
    pub roles: Roles,
    /// The client's number for the text as it is now.
    pub version: Option<i32>,
    /// What is wrong with that text. The workspace finds it, since a grammar's depends on its bases.
    pub diagnostics: Vec<Diagnostic>,
    /// For a grammar, the canonical path of its file.
    pub file: Option<PathBuf>,
    /// For a grammar, those of its bases.
    pub bases: Vec<PathBuf>,
    document: Document,
    columns: Columns,
}

impl OpenDocument {
    pub fn new(
        syntax: Syntax,
        uri: &str,
        text: &str,
        columns: Columns,
        options: ParseOptions,
    ) -> Result<Self, ParseError> {
        let document = syntax.parse(text, options)?;
        // The first question about lines reads the whole text. No keystroke should wait for that.
        document.tree().line_count();
        let file = paths::of_file(uri).filter(|_| matches!(syntax, Syntax::Notation));
        let (file, roles) = (file.map(paths::canonical), syntax.roles());
        let (version, diagnostics, bases) = Default::default();
        Ok(Self { syntax, roles, version, diagnostics, file, bases, document, columns })
    }

    pub fn tree(&self) -> &GreenNode {
        self.document.tree()
    }

    pub fn coordinates(&self) -> Coordinates<'_> {
        Coordinates::new(self.tree(), self.columns)
    }

    /// Applies `changes`, each in the coordinates that the one before left.
    ///
    /// A change that ends before the last one starts means the same without it. Editors list the
    /// changes of many cursors in that order, and those become one batch and one parse.
    ///
    /// After an error, the text is no longer the client's.
    pub fn change(
        &mut self,
        changes: Vec<TextDocumentContentChangeEvent>,
        observe: &mut dyn FnMut(&IncrementalStats),
    ) -> Result<(), ParseError> {
        let mut batch: Vec<TextEdit> = Vec::new();
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            if let Some(last) = batch.last()
                && range.is_none_or(|it| self.coordinates().offsets(it).end() >= last.range.start())
            {
                observe(self.document.edit(&batch)?.stats());
                batch.clear();
            }
            match range {
                Some(range) => {
                    batch.push(TextEdit::replace(self.coordinates().offsets(range), text))
                }
                // A whole new text still reuses the tree. Its edits, too, go last to first.
                None => {
                    batch.extend(TextEdit::diff(&self.document.text(), &text).into_iter().rev())
                }
            }
        }
        observe(self.document.edit(&batch)?.stats());
        Ok(())
    }
}
