//! The call for the input's pane: it brings a tab's document up to date, and describes it.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use sipha::incremental::IncrementalStats;
use sipha::{Cancellation, Document, ParseError, ParseOptions, Parser};

use super::api::Source;
use super::bases::Bases;
use super::marks::{Diagnostics, Highlights};
use super::offsets::{Offsets, Span};
use super::rows::Rows;
use super::tabs::{TabId, Tabs};
use super::{edits, limits};

/// At the default size, a text that fits on the page would be one unit, and none would be reused.
const BLOCK_SIZE: u32 = 1;

#[derive(Deserialize)]
pub struct Request {
    tab: TabId,
    grammar: Source,
    text: String,
    /// Where the last change ended, if the texts leave that open.
    #[serde(default)]
    caret: u32,
}

#[derive(Serialize)]
pub struct Reply {
    backend: String,
    highlights: Highlights,
    diagnostics: Diagnostics,
    tree: Rows,
    nanos: u128,
    bytes: usize,
    /// Absent after the first parse with a grammar.
    edit: Option<Edit>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Edit {
    reused_bytes: usize,
    reparsed: Vec<Span>,
}

impl Edit {
    fn new(stats: &IncrementalStats, offsets: &Offsets) -> Self {
        let reparsed = edits::reparsed(stats).into_iter().map(|range| offsets.span(range));
        Self { reused_bytes: stats.reused_bytes, reparsed: reparsed.collect() }
    }
}

/// What is kept of a page between its requests.
pub struct Tab {
    source: Source,
    parser: Parser,
    /// Absent until a parse ends in time.
    document: Option<Document>,
}

pub fn parse(
    request: Request,
    tabs: &Tabs<Tab>,
    bases: &Bases,
    time: Duration,
) -> Result<Reply, String> {
    let Request { tab: id, grammar, text, caret } = request;
    limits::check_text(&text)?;
    let mut tab = match tabs.take(id) {
        Some(tab) if tab.source == grammar => tab,
        _ => Tab::new(grammar, bases)?,
    };
    let reply = tab.update(&text, caret, time);
    tabs.keep(id, tab);
    reply.map_err(|error| match error {
        ParseError::Cancelled => {
            format!("the parse was given up after {} ms (`--max-millis`)", time.as_millis())
        }
        error => error.to_string(),
    })
}

impl Tab {
    fn new(source: Source, bases: &Bases) -> Result<Self, String> {
        limits::check_text(&source.text)?;
        let parser = bases
            .read(&source.text)
            .and_then(|grammar| Parser::with_backend(&grammar, source.backend))
            .map_err(|_| "the grammar has errors")?;
        Ok(Self { source, parser, document: None })
    }

    fn update(&mut self, text: &str, caret: u32, time: Duration) -> Result<Reply, ParseError> {
        let offsets = Offsets::new(text);
        let cancellation = Cancellation::default().with_deadline(Instant::now() + time);
        let (document, took, edit) = match &mut self.document {
            Some(document) => {
                let edit = edits::between(&document.text(), text, offsets.byte(caret));
                document.options_mut().cancellation = cancellation;
                let (outcome, took) = timed(|| document.edit(edit.as_slice()))?;
                (document, took, Some(Edit::new(outcome.stats(), &offsets)))
            }
            slot @ None => {
                let mut options = ParseOptions::default().strict(BLOCK_SIZE);
                options.trace = true;
                options.cancellation = cancellation;
                let (parser, entry) = (self.parser.clone(), self.parser.entry());
                let (first, took) = timed(|| Document::with_backend(parser, entry, text, options))?;
                (slot.insert(first), took, None)
            }
        };
        let tree = document.tree();
        Ok(Reply {
            backend: self.parser.backend().to_string(),
            highlights: Highlights::new(tree, &offsets),
            diagnostics: Diagnostics::of_input(tree, &offsets),
            tree: Rows::new(tree, &offsets),
            nanos: took.as_nanos(),
            bytes: text.len(),
            edit,
        })
    }
}

fn timed<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<(T, Duration), E> {
    let start = Instant::now();
    work().map(|value| (value, start.elapsed()))
}
