//! The call for the grammar's pane: colours, faults, and which backends take the grammar.

use serde::Serialize;
use sipha::backend::ParserBackend;
use sipha::grammar::Report;
use sipha::incremental::IncrementalSession;
use sipha_grammar::notation::NotationBackend;

use super::api::Source;
use super::bases::Bases;
use super::limits;
use super::marks::{Diagnostics, Highlights};
use super::offsets::Offsets;
use crate::input::grammars::BACKENDS;

#[derive(Serialize)]
pub struct Reply {
    highlights: Highlights,
    diagnostics: Diagnostics,
    /// The backend that a parser would run on, if the grammar can be used.
    backend: Option<String>,
    refusals: Vec<Refusal>,
}

/// Why one backend does not take a grammar that is otherwise sound.
#[derive(Serialize)]
struct Refusal {
    backend: String,
    reason: String,
}

/// This takes no deadline: the limits on grammars bound its time.
pub fn check(source: &Source, bases: &Bases) -> Result<Reply, String> {
    let text = source.text.as_str();
    limits::check_text(text)?;
    let session = IncrementalSession::new(None, &[]);
    let notation = NotationBackend
        .parse_with_session(text.into(), NotationBackend::ENTRY, &session)
        .map_err(|error| error.to_string())?;

    let checked = bases.read(text).map(|it| sipha::grammar::check(&it, source.backend));
    let faults = match &checked {
        Ok(report) => report.diagnostics(),
        Err(error) => error.diagnostics(),
    };
    let (offsets, report) = (Offsets::new(text), checked.as_ref().ok());
    Ok(Reply {
        highlights: Highlights::new(notation.tree(), &offsets),
        diagnostics: Diagnostics::of_grammar(faults, &offsets),
        backend: report.and_then(Report::backend).map(|it| it.to_string()),
        refusals: report.into_iter().flat_map(refusals).collect(),
    })
}

fn refusals(report: &Report) -> impl Iterator<Item = Refusal> {
    BACKENDS.into_iter().filter_map(|backend| {
        let reason = report.objections(backend).first()?.message().to_owned();
        Some(Refusal { backend: backend.to_string(), reason })
    })
}
