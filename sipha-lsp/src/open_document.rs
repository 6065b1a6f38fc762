//! A document that the client has open, kept in step with its changes.

use lsp_types::TextDocumentContentChangeEvent;
use sipha::editor::Roles;
use sipha::incremental::{IncrementalStats, TextEdit};
use sipha::syntax::{Columns, GreenNode};
use sipha::{Document, ParseError, ParseOptions};

use crate::coordinates::Coordinates;
use crate::diagnostic::{self, Diagnostic};
use crate::languages::Syntax;

pub struct OpenDocument {
    pub syntax: Syntax,
    pub roles: Roles,
    /// What is wrong with the text as it is now.
    pub diagnostics: Vec<Diagnostic>,
    document: Document,
    columns: Columns,
}

impl OpenDocument {
    pub fn new(
        syntax: Syntax,
        text: &str,
        columns: Columns,
        options: ParseOptions,
    ) -> Result<Self, ParseError> {
        let document = syntax.parse(text, options)?;
        // The first question about lines reads the whole text. No keystroke should wait for that.
        document.tree().line_count();
        let diagnostics = diagnostic::find(&syntax, document.tree());
        Ok(Self { roles: syntax.roles(), syntax, diagnostics, document, columns })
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
        self.diagnostics = diagnostic::find(&self.syntax, self.tree());
        Ok(())
    }
}
