//! The start of a parse: opening its input, and settling what it may reuse.

use std::sync::Arc;

use text_size::TextRange;

use super::builder::TreeBuilder;
use super::expected::Expectations;
use super::finish::finish;
use super::frames::{Frames, Start};
use super::reuser::Reuser;
use super::tokens::TokenStream;
use super::units::UnitSize;
use super::{Guide, RawDriver};
use crate::lexer::Lexer;
use crate::lexer::cancellation::Watch;
use crate::lexer::input::Contents;
use crate::lexer::source::Source;
use crate::reuse::session::{AnySession, Plan};
use crate::reuse::token_damage::changed_tokens;
use crate::tree::green::Tree;
use crate::tree::rope::Rope;
use crate::tree::stored::Supplied;
use crate::{
    EditError, FullParseReason, IncrementalSession, Input, Kind, Language, Parse, ParseError,
    Strategy,
};

/// Who parses, and as what.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The language of the text.
    pub language: &'a Language,
    /// The backend.
    pub guide: Guide<'a>,
    /// The kind of the root.
    pub entry: Kind,
}

/// Parses `input` by letting `drive` work the driver.
///
/// # Errors
///
/// As [`ParserBackend::parse_with_session`](crate::ParserBackend::parse_with_session).
pub fn run<'a, K>(
    request: Request<'a>,
    input: Input<'a>,
    session: &'a IncrementalSession<'_, K>,
    drive: impl FnOnce(&mut RawDriver<'a>),
) -> Result<Parse<K>, ParseError> {
    let mut driver = start(request, input, session)?;
    if driver.reuser.strategy() != Strategy::Unchanged {
        drive(&mut driver);
    }
    finish(&mut driver, request, session.plan()).map(Parse::cast)
}

/// A driver at the start of `input`. If the old tree is the result, the text seems empty to it, and
/// all that it builds is dropped.
pub(crate) fn start<'a>(
    request: Request<'a>,
    input: Input<'a>,
    session: &'a dyn AnySession,
) -> Result<RawDriver<'a>, ParseError> {
    let (Request { language, guide, entry }, plan) = (request, session.plan());
    if let Some(refusal) = &plan.refusal {
        return Err(refusal.clone());
    }
    if !language.is_node(entry) {
        return Err(ParseError::NotAnEntry(language.kind_name(entry).to_owned()));
    }
    let (source, supplied) = open(input, plan)?;
    let mut lexer = Lexer::new(language, source, supplied, Watch::new(&plan.options.cancellation));
    lexer.has_fast_paths = plan.options.fast_paths;
    let reuser = reuser(request, session, &mut lexer);

    let tree = TreeBuilder::new(entry);
    let start = Start { place: tree.place() as u32, size: tree.size(), reads: 0, state: None };
    Ok(RawDriver {
        tokens: match reuser.strategy() {
            Strategy::Unchanged => TokenStream::ended(lexer),
            Strategy::Incremental => TokenStream::new(lexer, 0),
            Strategy::Full(_) => TokenStream::new(lexer, u32::MAX),
        },
        frames: Frames::new(guide, start),
        reads: Default::default(),
        tree,
        runs: Default::default(),
        unit_size: UnitSize::new(&plan.options, reuser.has_candidates()),
        expected: Expectations::new(guide.sets),
        reporter: Default::default(),
        reuser,
    })
}

/// The text of an input, and its tokens if they are the user's own.
type Opened<'a> = (Source<'a>, Option<Arc<[Supplied]>>);

fn open<'a>(Input(contents): Input<'a>, plan: &'a Plan<'_>) -> Result<Opened<'a>, ParseError> {
    let batch = &plan.change.batch;
    let found = match &contents {
        Contents::Text(text) => text.len() as u64,
        Contents::Chunks(chunks) => chunks.iter().map(|chunk| chunk.len() as u64).sum(),
        Contents::Tokens(tokens) => tokens.iter().map(|(_, text)| text.len() as u64).sum(),
        Contents::Edited => batch.new_len,
    };
    let len = plan.options.check_size(found)?;
    if plan.old_tree.is_some() && found != batch.new_len {
        return Err(EditError::WrongLength { expected: batch.new_len, found }.into());
    }
    Ok(match contents {
        Contents::Text(text) => (Source::whole(text), None),
        Contents::Chunks(chunks) => (Source::listed(chunks.into_iter()), None),
        Contents::Edited => {
            let old = Rope::new(&plan.old_tree.ok_or(ParseError::NoOldTree)?.unit);
            (Source::edited(old, &batch.splices, plan.edits, len), None)
        }
        Contents::Tokens(tokens) => {
            let supplied = tokens.iter().scan(0, |end, &(kind, text)| {
                let start = std::mem::replace(end, *end + text.len() as u32);
                Some(Supplied { kind, start, end: *end })
            });
            (Source::listed(tokens.iter().map(|&(_, text)| text)), Some(supplied.collect()))
        }
    })
}

/// What this parse may take of all that the session offers.
fn reuser<'a>(
    Request { language, guide, entry }: Request<'a>,
    session: &'a dyn AnySession,
    lexer: &mut Lexer<'_>,
) -> Reuser<'a> {
    let plan = session.plan();
    let is_own = |old: &Tree| {
        old.language.is(language)
            && (old.origin.backend, old.origin.entry) == (guide.backend, entry)
            && old.origin.supplied.is_some() == lexer.supplied.is_some()
    };
    let nothing = |strategy| Reuser::new(session, &[], strategy, Vec::new());
    match (plan.strategy, plan.old_tree) {
        (Strategy::Full(_), _) | (_, None) => nothing(plan.strategy),
        (_, Some(old)) if !is_own(old) => nothing(Strategy::Full(FullParseReason::ForeignTree)),
        // The cache does not know which tokens its units were made of.
        (_, Some(old)) if lexer.supplied.is_some() => {
            let changed = compare_tokens(old, plan, lexer);
            Reuser::new(session, &plan.layers[..1], Strategy::Incremental, changed)
        }
        (Strategy::Unchanged, Some(_)) => nothing(Strategy::Unchanged),
        (Strategy::Incremental, Some(_)) => {
            Reuser::new(session, &plan.layers, Strategy::Incremental, Vec::new())
        }
    }
}

/// The ranges of `old` whose tokens the user's lexer has not given again.
fn compare_tokens(old: &Tree, plan: &Plan<'_>, lexer: &mut Lexer<'_>) -> Vec<TextRange> {
    let mut old_text = Source::edited(Rope::new(&old.unit), &[], &[], old.unit.len);
    changed_tokens(
        (old.origin.supplied.as_deref().unwrap_or_default(), &mut old_text),
        (lexer.supplied.as_deref().unwrap_or_default(), &mut lexer.source),
        &plan.change.batch,
    )
}
