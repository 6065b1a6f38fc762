//! A change that mends a mistake.

use super::edit::TextEdit;

/// A change to a text that mends one mistake in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub(crate) message: String,
    pub(crate) edits: Vec<TextEdit>,
}

impl Fix {
    pub(crate) fn single(message: String, edit: TextEdit) -> Self {
        Self { message, edits: vec![edit] }
    }

    /// What it does, such as ``insert `)` ``. It is one line with no control characters.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Its edits, which are one batch, in the order of the text.
    pub fn edits(&self) -> &[TextEdit] {
        &self.edits
    }
}
