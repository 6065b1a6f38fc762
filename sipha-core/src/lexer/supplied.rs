//! Tokens from the user's own lexer, handed over as if they had been scanned.

use super::Lexer;
use super::lexeme::{Found, Lexeme, Lexemes};
use super::state::LexerState;
use crate::Kind;
use crate::language::Class;
use crate::tree::stored::{LexicalError, Scope, Supplied, Trivia};

impl Lexer<'_> {
    /// Adds the next real token of `tokens`, and those of no width before it.
    pub(super) fn hand_over(&mut self, tokens: &[Supplied], out: &mut Lexemes) {
        let Lexeme { end: offset, mut state, .. } = *out.last();
        let rest = &tokens[tokens.partition_point(|token| token.start < offset)..];
        let is_trivia = |token: &Supplied| self.language.info(token.kind).class == Class::Trivia;
        let real = rest.iter().position(|token| token.start < token.end && !is_trivia(token));
        let (before, real) = real.map_or((rest, None), |index| (&rest[..index], Some(rest[index])));
        let (start, end) =
            real.map_or((self.source.len(), self.source.len()), |it| (it.start, it.end));

        // The state counts the tokens of no width that were handed over at this offset already.
        let mut passed = LexerState::PLAIN;
        let mut is_new = state == passed;
        for token in before {
            if is_trivia(token) {
                let trivia = Trivia { kind: token.kind, end: token.end };
                out.trivia.extend((token.start < token.end).then_some(trivia));
                continue;
            }
            passed = self.stacks.push(passed, Scope::Passed);
            if is_new {
                state = passed;
                let Found { kind, shown, error, .. } = self.as_found(*token);
                let lexeme = out.last().then_virtual(kind, start, end + 1, state);
                out.tokens.push(Lexeme { shown, error, ..lexeme });
            }
            is_new |= state == passed;
        }

        self.lexed += u64::from(end - offset);
        match real {
            Some(real) => {
                out.push_real(self.as_found(real), Some(LexerState::PLAIN), LexerState::PLAIN)
            }
            None => out.push_end(end, None),
        }
    }

    /// What a scan would have made of a token. An `error` token is reported even if it has no width.
    fn as_found(&self, Supplied { kind, start, end }: Supplied) -> Found {
        let kind = self.token_kind(kind);
        let error = (kind == Kind::ERROR && start < end).then_some(LexicalError::Unmatched);
        let mut found = Found { kind, shown: kind, error, start, end, examined: end + 1 };
        self.mark_if_invalid(&mut found);
        found
    }

    /// `kind` if a token can have it, and otherwise the error kind.
    fn token_kind(&self, kind: Kind) -> Kind {
        let info = self.language.kinds.get(kind.index()).filter(|_| kind != Kind::END);
        if info.is_some_and(|info| info.class != Class::Node) { kind } else { Kind::ERROR }
    }
}
