//! What the page draws over a text: colours and diagnostics.

use serde::Serialize;
use sipha::editor::Roles;
use sipha::grammar::GrammarDiagnostic;
use sipha::syntax::{self, GreenNode, TextRange};

use super::limits;
use super::offsets::{Offsets, Span};

#[derive(Serialize)]
pub struct Highlight {
    #[serde(flatten)]
    span: Span,
    /// The index of its class, whose name is the user's and may be long.
    class: usize,
}

#[derive(Serialize)]
pub struct Highlights {
    classes: Vec<String>,
    tokens: Vec<Highlight>,
}

impl Highlights {
    pub fn new(tree: &GreenNode, offsets: &Offsets) -> Self {
        let roles = Roles::new(tree.language());
        let tokens = roles.highlights(tree, tree.root().range()).filter_map(|it| {
            let class = roles.classes().position(|class| class == it.class)?;
            Some(Highlight { span: offsets.span(it.token.range()), class })
        });
        Self { tokens: tokens.collect(), classes: roles.classes().map(String::from).collect() }
    }
}

/// The first diagnostics of a text, and how many there are in all.
#[derive(Serialize)]
pub struct Diagnostics {
    shown: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

#[derive(Serialize)]
struct Diagnostic {
    #[serde(flatten)]
    place: Remark,
    severity: &'static str,
    code: &'static str,
    labels: Vec<Remark>,
    help: Option<String>,
}

#[derive(Serialize)]
struct Remark {
    #[serde(flatten)]
    span: Span,
    message: String,
}

impl Remark {
    fn new(range: TextRange, message: impl Into<String>, offsets: &Offsets) -> Self {
        Self { span: offsets.span(range), message: message.into() }
    }
}

impl Diagnostics {
    pub fn of_input(tree: &GreenNode, offsets: &Offsets) -> Self {
        let diagnostic = |it: syntax::Diagnostic| Diagnostic {
            place: Remark::new(it.range(), it.message(), offsets),
            severity: "error",
            code: it.code().as_str(),
            labels: Vec::from_iter(
                it.labels().iter().map(|it| Remark::new(it.range(), it.message(), offsets)),
            ),
            help: it.fixes().first().map(|fix| fix.message().to_owned()),
        };
        let shown = tree.diagnostics().take(limits::DIAGNOSTICS).map(diagnostic).collect();
        Self { shown, errors: tree.error_count(), warnings: 0 }
    }

    /// Errors come before warnings, so that the cap never hides one behind them.
    pub fn of_grammar(faults: &[GrammarDiagnostic], offsets: &Offsets) -> Self {
        let diagnostic = |it: &&GrammarDiagnostic| Diagnostic {
            place: Remark::new(it.range(), it.message(), offsets),
            severity: if it.is_error() { "error" } else { "warning" },
            code: it.code().as_str(),
            labels: Vec::from_iter(
                it.labels().iter().map(|it| Remark::new(it.range(), it.message(), offsets)),
            ),
            help: it.help().map(String::from),
        };
        let (errors, warnings): (Vec<_>, Vec<_>) = faults.iter().partition(|it| it.is_error());
        let shown =
            errors.iter().chain(&warnings).take(limits::DIAGNOSTICS).map(diagnostic).collect();
        Self { shown, errors: errors.len(), warnings: warnings.len() }
    }
}
