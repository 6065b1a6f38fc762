//! What the tools for a grammar's author ask of the token stream. No parse needs any of it.

use super::TokenStream;
use crate::language::lexer_tables::ModeId;
use crate::lexer::lexeme::Shape;
use crate::lexer::state::LexerState;
use crate::tree::stored::LexicalError;
use crate::{DiagnosticCode, Kind};

/// A token that has been scanned again.
#[derive(Clone, Copy, Debug)]
pub struct Relexed {
    /// What is wrong with it.
    pub error: Option<DiagnosticCode>,
    /// Whether it is there only because a rule asked for it.
    pub is_asked: bool,
    /// The lexer's state after it.
    pub after: LexerState,
}

impl TokenStream<'_> {
    /// The kind and start of the last token consumed, and whether the lexer found it wrong.
    pub fn last_taken(&self) -> (Kind, u32, bool) {
        let last = self.previous();
        (last.kind, last.start, last.error.is_some())
    }

    /// Whether the current token is one of no width that `layout` has made.
    pub fn is_made_by_layout(&self) -> bool {
        self.current().shape == Shape::Virtual && self.peek() != Kind::END
    }

    /// The mode whose tokens are live in `state`.
    pub fn mode_in(&self, state: LexerState) -> ModeId {
        self.lexer.stacks.mode(state)
    }

    /// Scans the token or trivia of `kind` that the parse has found at `start` again, in `state`.
    pub fn scan_again(&mut self, state: LexerState, start: u32, kind: Kind) -> Relexed {
        let (error, is_asked, after) = self.lexer.scan_again(state, start, kind);
        let error = error.map(|error| match error {
            LexicalError::Unmatched => DiagnosticCode::UnexpectedCharacter,
            LexicalError::Invalid => DiagnosticCode::MalformedToken,
            LexicalError::Unclosed => DiagnosticCode::UnclosedToken,
            LexicalError::Dedent | LexicalError::Tabs => DiagnosticCode::BadIndentation,
        });
        Relexed { error, is_asked, after }
    }
}
