//! `sipha check`

use std::io::Write;

use sipha::backend::Backend;
use sipha::grammar::{GrammarDiagnostic, Report, check};
use sipha::render::visible;

use crate::failure::{Failure, Status};
use crate::input::grammars::{self, BACKENDS, GrammarArgs};
use crate::output::console::Console;
use crate::output::wording::count;

#[derive(clap::Args)]
#[command(mut_arg("grammar", grammars::positional), mut_group("source", grammars::required))]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The backend that must take it
    #[arg(long, value_name = "NAME", value_parser = grammars::backend(), default_value = "auto")]
    backend: Backend,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let source = args.grammar.required()?;
    let (file, text) = (source.name(), source.text(Status::BadInput)?);
    let checked = source.read(&text).map(|grammar| check(&grammar, args.backend));
    let diagnostics = match &checked {
        Ok(report) => report.diagnostics(),
        Err(error) => error.diagnostics(),
    };
    let errors = diagnostics.iter().filter(|it| it.is_error()).count();
    if errors > 0 {
        console.raise(Status::BadInput);
    }
    console.grammar_diagnostics(&file, Some(&text), diagnostics);

    let warnings = count(diagnostics.len() - errors, "warning");
    console.print(|out| {
        writeln!(out, "{}: {}, {warnings}", visible(&file), count(errors, "error"))?;
        for backend in BACKENDS {
            let verdict = verdict(checked.as_ref().ok(), backend);
            writeln!(out, "  {backend:5}  {}", visible(&verdict))?;
        }
        Ok(())
    })
}

/// Whether `backend` takes the grammar, and if not, why. There is no report after a syntax error.
fn verdict(report: Option<&Report>, backend: Backend) -> String {
    if let Some(report) = report.filter(|it| it.is_taken_by(backend)) {
        return if report.backend() == Some(backend) { "yes (chosen)" } else { "yes" }.to_owned();
    }
    let objections = report.map_or(&[][..], |it| it.objections(backend));
    let Some((first, others)) = objections.split_first() else {
        return "no: the grammar has errors".to_owned();
    };
    let reason = format!("no: {}: {first}", first.code());
    let is_shown = |it: &GrammarDiagnostic| report.is_some_and(|r| r.diagnostics().contains(it));
    match (others.len(), is_shown(first)) {
        (0, true) => reason,
        (0, false) => format!("{reason} (`--backend {backend}` shows where)"),
        (more, true) => format!("{reason} (and {more} more)"),
        (more, false) => format!("{reason} (and {more} more; `--backend {backend}` shows all)"),
    }
}
