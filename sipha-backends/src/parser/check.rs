//! Which backends take a grammar, and all that is wrong with it.

use sipha_grammar::{Backend, Grammar, GrammarDiagnostic, placed};

use super::choice::{BACKENDS, choose, compile};
use crate::compile::Checker;

/// What [`check`] found.
#[derive(Clone, Debug)]
pub struct Report {
    diagnostics: Vec<GrammarDiagnostic>,
    chosen: Option<Backend>,
    /// Empty if the grammar is wrong whatever the backend.
    objections: Vec<(Backend, Vec<GrammarDiagnostic>)>,
}

impl Report {
    /// The errors and warnings for the backend that was asked for, in the order of the text.
    pub fn diagnostics(&self) -> &[GrammarDiagnostic] {
        &self.diagnostics
    }

    /// The backend that a parser would run on, unless there are errors.
    pub fn backend(&self) -> Option<Backend> {
        self.chosen
    }

    /// Whether `backend` takes the grammar; for [`Backend::Auto`], whether any does.
    pub fn is_taken_by(&self, backend: Backend) -> bool {
        self.objections.iter().any(|(it, objections)| {
            objections.is_empty() && [*it, Backend::Auto].contains(&backend)
        })
    }

    /// The errors that keep `backend` from taking a grammar which is otherwise sound.
    pub fn objections(&self, backend: Backend) -> &[GrammarDiagnostic] {
        self.objections
            .iter()
            .find(|(it, _)| *it == backend)
            .map_or(&[], |(_, objections)| objections)
    }
}

/// Finds every fault of `grammar` on `backend`, and tries it on the other backends too.
///
/// [`Backend::Auto`] means the backend that the grammar names; failing that, `pratt` if it has no
/// conflict, and otherwise `peg`.
///
/// ```
/// # use {sipha_backends::check, sipha_grammar::{Backend, Grammar, GrammarCode}};
/// let grammar = Grammar::parse("grammar sum; File = Sum; Sum = Sum '+' '1' | '1';")?;
/// let report = check(&grammar, Backend::Auto);
/// assert_eq!(report.backend(), Some(Backend::Peg));
/// assert_eq!(report.objections(Backend::Ll)[0].code(), GrammarCode::LeftRecursion);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(grammar: &Grammar, backend: Backend) -> Report {
    let checker = Checker::new(grammar);
    let conflicts = checker.further_conflicts();
    let objections_of = |backend| {
        let further = if backend == Backend::Peg { &[][..] } else { &conflicts };
        [&compile(&checker, backend).err().unwrap_or_default(), further].concat()
    };
    let mut objections = Vec::new();
    if checker.is_sound && checker.analysis.is_some() {
        objections.extend(BACKENDS.map(|backend| (backend, objections_of(backend))));
    }
    let verdict = choose(backend, &checker, |wanted| {
        // A backend may have more against a grammar that is not sound.
        let known = objections.iter().find(|(it, _)| *it == wanted);
        let errors = known.map_or_else(|| objections_of(wanted), |(_, errors)| errors.clone());
        if errors.is_empty() { Ok(wanted) } else { Err(errors) }
    });
    let chosen = verdict.as_ref().ok().copied().filter(|_| !objections.is_empty());
    let hidden = checker.hidden_alternatives();
    let diagnostics = [checker.diagnostics, hidden, verdict.err().unwrap_or_default()].concat();
    let objections =
        objections.into_iter().map(|(backend, it)| (backend, placed(grammar, it))).collect();
    Report { diagnostics: placed(grammar, diagnostics), chosen, objections }
}
