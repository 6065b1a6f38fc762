//! The notation: from text to the model, and back.
//!
//! Text is parsed by hand on the public driver, into a tree like any other. A second pass reads the
//! model from the declarations that have no errors.

mod declarations;
mod expressions;
mod kinds;
mod parts;
mod printer;
mod reader;

use sipha_core::{
    Driver, IncrementalSession, Input, Kind, Language, Parse, ParseError, ParserBackend,
    SyntaxNode, TextRange, WalkEvent,
};

use crate::model::Declarations;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// How a pattern must start if it is to run over several lines.
pub(crate) const MULTI_LINE_PATTERN: &str = "(?x";

/// The deepest tree that is read: a rule's own nodes, and parentheses around each level.
const TREE_DEPTH: usize = 5 + 2 * limits::NESTING;

/// The parser of `.sipha` files.
#[derive(Clone, Copy, Debug, Default)]
pub struct NotationBackend;

impl NotationBackend {
    /// The kind of the root, which is the only entry.
    pub const ENTRY: Kind = kinds::FILE;

    /// The kinds and the lexer of the notation.
    pub fn language() -> &'static Language {
        kinds::language()
    }
}

impl ParserBackend for NotationBackend {
    type Kind = Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_, Kind>,
    ) -> Result<Parse, ParseError> {
        let language = Self::language();
        if entry != Self::ENTRY {
            return Err(ParseError::NotAnEntry(language.kind_name(entry).to_owned()));
        }
        let mut driver = Driver::new(language, "notation", input, entry, session)?;
        declarations::file(&mut driver);
        driver.finish()
    }
}

/// The declarations of `text` that have no fault of syntax. Adds those of the others to `faults`.
pub fn read(text: &str, faults: &mut Vec<GrammarDiagnostic>) -> Option<Declarations> {
    if let Some(refusal) = too_long(text) {
        faults.push(refusal);
        return None;
    }
    let session = IncrementalSession::new(None, &[]);
    let parse = NotationBackend
        .parse_with_session(text.into(), NotationBackend::ENTRY, &session)
        .expect("a fresh parse of a short text is never refused");

    faults.extend(parse.tree().diagnostics().map(GrammarDiagnostic::syntax));
    if let Some(range) = too_deep(parse.root()) {
        // The parser may have given up there, so later errors are no guide.
        faults.retain(|fault| fault.range().end() <= range.start());
        faults.push(GrammarDiagnostic::too_deep(range));
        return None;
    }
    reader::file(parse.root(), faults)
}

/// The first token of the first node that is deeper than [`TREE_DEPTH`].
fn too_deep(root: SyntaxNode<'_, Kind>) -> Option<TextRange> {
    let mut depth = 0;
    root.walk().find_map(|event| {
        match event {
            WalkEvent::Enter(node) if depth == TREE_DEPTH => {
                return Some(node.first_token().map_or(node.range(), |token| token.range()));
            }
            WalkEvent::Enter(_) => depth += 1,
            WalkEvent::Leave(_) => depth -= 1,
            WalkEvent::Token(_) => {}
        }
        None
    })
}

/// The refusal of a grammar's text, if it is over the limit.
pub(crate) fn too_long(text: &str) -> Option<GrammarDiagnostic> {
    (text.len() > limits::GRAMMAR_BYTES).then(|| {
        let message = format!("the grammar is longer than {} bytes", limits::GRAMMAR_BYTES);
        GrammarCode::Limit.at(
            TextRange::default(),
            message,
            "match long lists of words with one pattern",
        )
    })
}
