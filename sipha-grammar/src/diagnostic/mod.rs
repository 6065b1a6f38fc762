//! What is wrong with a grammar, as values.
//!
//! Users only read these, so what makes them is a function here and not a method.

mod code;
mod error;

use std::fmt;

use sipha_core::{DiagnosticLabel, TextRange, diagnostic_label};

use crate::limits;
pub use code::GrammarCode;
pub(crate) use error::lines_and_columns;
pub use error::{GrammarError, line_and_column, refusal, tidy};

/// One fault in a grammar: an error, or a warning that a part of it has no effect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GrammarDiagnostic {
    code: GrammarCode,
    range: TextRange,
    message: String,
    labels: Vec<DiagnosticLabel>,
    help: Option<String>,
}

/// A fault that another crate has found.
pub fn fault(code: GrammarCode, range: TextRange, message: &str, help: &str) -> GrammarDiagnostic {
    code.at(range, message, help)
}

impl GrammarCode {
    /// A fault of this sort, with how to mend it.
    pub(crate) fn at(
        self,
        range: TextRange,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> GrammarDiagnostic {
        let (message, help) = (message.into(), Some(help.into()));
        GrammarDiagnostic { code: self, range, message, labels: Vec::new(), help }
    }
}

impl GrammarDiagnostic {
    /// What the parser of the notation reported.
    pub(crate) fn syntax(error: sipha_core::Diagnostic) -> Self {
        Self {
            code: GrammarCode::Syntax,
            range: error.range(),
            message: error.message(),
            labels: error.labels().to_vec(),
            help: error.fix().map(|fix| format!("insert `{}`", fix.text.trim())),
        }
    }

    /// The report that `what` is declared at `again` as well as at `first`.
    pub(crate) fn duplicate(what: &str, again: TextRange, first: TextRange) -> Self {
        let (message, help) = (format!("{what} is declared twice"), "rename or remove one of them");
        GrammarCode::Duplicate.at(again, message, help).with_label(first, "first declared here")
    }

    /// The report of an expression that is over [`limits::NESTING`].
    pub(crate) fn too_deep(range: TextRange) -> Self {
        let message = format!("this expression nests more than {} deep", limits::NESTING);
        GrammarCode::Limit.at(range, message, "move the inner part into a rule of its own")
    }

    pub(crate) fn with_label(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.labels.push(diagnostic_label(range, message.into()));
        self
    }

    /// The report that `@allow` names the code of an error.
    pub(crate) fn not_allowable(code: GrammarCode, range: TextRange) -> Self {
        let message = format!("`{code}` is an error, and only a warning can be allowed");
        GrammarCode::Misplaced.at(range, message, "remove it here, and mend the error")
    }

    /// The same fault, with each of its places and the words there changed by `place`.
    pub(crate) fn moved(self, place: impl Fn(TextRange, &str) -> (TextRange, String)) -> Self {
        let labels = self.labels.iter().map(|label| place(label.range(), label.message()));
        let labels = labels.map(|(range, message)| diagnostic_label(range, message)).collect();
        let (range, message) = place(self.range, &self.message);
        Self { range, message, labels, ..self }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Whether this keeps the grammar from being used. If not, it is a warning.
    pub fn is_error(&self) -> bool {
        self.code.severity() == code::Severity::Error
    }

    /// The sort of fault.
    pub fn code(&self) -> GrammarCode {
        self.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the grammar's [`source`](crate::Grammar::source). If it has none, this is
    /// empty and at 0.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Other places that have a part in the fault, each with a remark.
    pub fn labels(&self) -> &[DiagnosticLabel] {
        &self.labels
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for GrammarDiagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
