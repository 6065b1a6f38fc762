//! The lexer's inner loop, for the tokens that need nothing but the automaton.

use super::Lexer;
use super::lexeme::{Lexeme, Lexemes, Shape, Trivia};
use super::tables::{Action, DEAD, StateId};
use crate::Kind;
use crate::language::{Class, LanguageTables};

/// How far the inner loop runs before it hands over to the scan that can be cancelled.
const REACH: usize = 64 << 10;

/// What the inner loop does when a scan stops in a state.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    Token(Kind),
    Trivia(Kind),
    /// A failure, or a token with more to it: left to the general path.
    Other,
}

/// The [`Stop`] of every state.
pub(crate) fn stops(language: &LanguageTables) -> Vec<Stop> {
    let lexer = &language.lexer;
    let stop = |accepts: Option<u16>| {
        let pattern = &lexer.patterns[usize::from(accepts?)];
        let kind = pattern.kind;
        let shapes_lines = lexer.layout.as_ref().is_some_and(|layout| {
            kind == layout.newline || layout.brackets.iter().any(|it| it.0 == kind || it.1 == kind)
        });
        if shapes_lines || pattern.action != Action::Stay || pattern.closer.is_some() {
            return None;
        }
        match language.info(kind).class {
            Class::Token => Some(Stop::Token(kind)),
            Class::Trivia => Some(Stop::Trivia(kind)),
            Class::Invalid | Class::Node => None,
        }
    };
    lexer.automaton.states.iter().map(|it| stop(it.accepts).unwrap_or(Stop::Other)).collect()
}

impl Lexer<'_> {
    /// Lexes plain tokens until `out` has `count` lexemes or one starts at `limit` or later.
    /// If it meets anything else first, it gives the offset of that.
    pub(super) fn lex_quickly(
        &mut self,
        out: &mut Lexemes,
        count: usize,
        limit: u32,
    ) -> Option<u32> {
        let Lexeme { end: base, state, .. } = *out.last();
        let rows = &self.tables.automaton.rows[..];
        let stops = self.stops;
        let first = &rows[usize::from(self.start_of(state))];
        let bytes = self.source.bytes(base, base + 1);
        let bytes = &bytes[..bytes.len().min(REACH)];

        let mut at = 0;
        let stuck = loop {
            let Some((stop, next)) = run(rows, first, bytes, at) else { break true };
            let (start, end) = (base + at as u32, base + next as u32);
            match stops[usize::from(stop)] {
                Stop::Trivia(kind) => out.trivia.push(Trivia { kind, end }),
                Stop::Token(kind) => {
                    out.tokens.push(Lexeme {
                        kind,
                        shown: kind,
                        shape: Shape::Plain,
                        flaw: None,
                        start,
                        end,
                        examined: end + 1,
                        entry: state,
                        state,
                        trivia_end: out.trivia.len() as u32,
                    });
                    if out.tokens.len() >= count || start >= limit {
                        at = next;
                        break false;
                    }
                }
                Stop::Other => break true,
            }
            at = next;
        };
        self.lexed += at as u64;
        stuck.then_some(base + at as u32)
    }
}

/// Runs the automaton from `at` until it dies. Gives its last state and the offset of the byte that
/// killed it, or nothing if the bytes run out first.
#[inline(always)]
fn run(
    rows: &[[StateId; 256]],
    first: &[StateId; 256],
    bytes: &[u8],
    mut at: usize,
) -> Option<(StateId, usize)> {
    let mut state = first[usize::from(*bytes.get(at)?)];
    loop {
        let row = &rows[usize::from(state)];
        // While the state repeats, no load depends on the one before, and the processor runs ahead.
        let next = loop {
            at += 1;
            let next = row[usize::from(*bytes.get(at)?)];
            if next == DEAD {
                return Some((state, at));
            }
            if next != state {
                break next;
            }
        };
        state = next;
    }
}
