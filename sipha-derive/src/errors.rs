//! A grammar's faults as compile errors.

use sipha_grammar::{GrammarDiagnostic, GrammarError};

/// Fails with all of `errors`, if there are any, so that one build shows every fault.
pub(crate) fn all(errors: impl IntoIterator<Item = syn::Error>) -> syn::Result<()> {
    errors.into_iter().reduce(combine).map_or(Ok(()), Err)
}

/// One compile error for each fault that keeps the grammar from being used.
pub(crate) fn of_grammar(
    error: &GrammarError,
    convert: impl FnMut(&GrammarDiagnostic) -> syn::Error,
) -> syn::Error {
    let faults = error.diagnostics().iter().filter(|fault| fault.is_error());
    faults.map(convert).reduce(combine).expect("a grammar is refused only for an error")
}

/// The message of `fault`, then `notes`, then its help.
pub(crate) fn describe(fault: &GrammarDiagnostic, notes: impl Iterator<Item = String>) -> String {
    let notes = notes.map(|note| format!("\nnote: {note}"));
    let help = fault.help().map(|help| format!("\nhelp: {help}"));
    std::iter::once(fault.message().to_owned()).chain(notes).chain(help).collect()
}

fn combine(mut first: syn::Error, second: syn::Error) -> syn::Error {
    first.combine(second);
    first
}
