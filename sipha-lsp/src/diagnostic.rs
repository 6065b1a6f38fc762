//! Finding what is wrong with a document.

use std::io;

use lsp_types::DiagnosticSeverity;
use sipha::Grammar;
use sipha::backend::Backend;
use sipha::grammar::{Base, GrammarCode, GrammarDiagnostic, check};
use sipha::syntax::{self, Fix, GreenNode, TextRange};

/// The most that are listed. Every change sends them all again, so there must be a bound.
const MAX_DIAGNOSTICS: usize = 100;

/// A diagnostic of a text or of a grammar.
pub struct Diagnostic {
    pub range: TextRange,
    pub severity: DiagnosticSeverity,
    pub code: &'static str,
    pub message: String,
    pub labels: Vec<(TextRange, String)>,
    pub fixes: Vec<Fix>,
}

pub fn of_text(tree: &GreenNode) -> Vec<Diagnostic> {
    first(tree.diagnostics().map(|it| Diagnostic::of_text(&it)))
}

/// What `sipha check` finds. Errors come first, so that the bound hides none behind a warning.
pub fn of_grammar(
    tree: &GreenNode,
    load: impl FnMut(Base<'_>) -> io::Result<String>,
) -> Vec<Diagnostic> {
    let checked =
        Grammar::parse_with(&tree.text(), load).map(|grammar| check(&grammar, Backend::Auto));
    let mut faults: Vec<_> = match &checked {
        Ok(report) => report.diagnostics().iter().collect(),
        Err(error) => error.diagnostics().iter().collect(),
    };
    faults.sort_by_key(|fault| !fault.is_error());
    let mut diagnostics = first(faults.into_iter().map(Diagnostic::of_grammar));
    for error in tree.diagnostics().take(MAX_DIAGNOSTICS) {
        let is_same = |it: &&mut Diagnostic| {
            it.code == GrammarCode::Syntax.as_str() && it.range == error.range()
        };
        if let Some(diagnostic) = diagnostics.iter_mut().find(is_same) {
            diagnostic.fixes = error.fixes().to_vec();
        }
    }
    diagnostics
}

/// The first [`MAX_DIAGNOSTICS`], and a note at the next one that counts the rest.
fn first(mut all: impl ExactSizeIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let count = all.len();
    let mut diagnostics: Vec<_> = all.by_ref().take(MAX_DIAGNOSTICS).collect();
    diagnostics.extend(all.next().map(|next| Diagnostic {
        range: next.range,
        severity: DiagnosticSeverity::INFORMATION,
        code: "too-many",
        message: format!("only {MAX_DIAGNOSTICS} of {count} diagnostics are shown"),
        labels: Vec::new(),
        fixes: Vec::new(),
    }));
    diagnostics
}

impl Diagnostic {
    fn of_text(error: &syntax::Diagnostic) -> Self {
        Self {
            range: error.range(),
            severity: DiagnosticSeverity::ERROR,
            code: error.code().as_str(),
            message: error.message(),
            labels: error.labels().iter().map(|it| (it.range(), it.message().to_owned())).collect(),
            fixes: error.fixes().to_vec(),
        }
    }

    fn of_grammar(fault: &GrammarDiagnostic) -> Self {
        let help = fault.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        Self {
            range: fault.range(),
            severity: if fault.is_error() {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            },
            code: fault.code().as_str(),
            message: format!("{fault}{help}"),
            labels: fault.labels().iter().map(|it| (it.range(), it.message().to_owned())).collect(),
            fixes: Vec::new(),
        }
    }
}
