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
        let Lexeme { end: mut base, state, .. } = *out.last();
        let rows = &self.tables.automaton.rows[..];
        let stops = &self.stops[..rows.len()];
        let first = &rows[usize::from(self.start_of(state))];
        let (mut space, mut shape) = (Kind::END, Shape::Plain);
        let mut wanted = 1;
        loop {
            let bytes = self.source.bytes(base, base.saturating_add(wanted));
            let bytes = &bytes[..bytes.len().min(REACH)];
            let mut at = 0;
            let mut ran_out = true;
            while let Some((stop, next)) = run(rows, first, bytes, at) {
                let (start, end) = (base + at as u32, base + next as u32);
                match stops[stop] {
                    Stop::Trivia(kind) => {
                        if space != Kind::END {
                            out.trivia.push(Trivia { kind: space, end: start });
                            shape = Shape::Unusual;
                        }
                        space = kind;
                    }
                    Stop::Token(kind) => {
                        out.tokens.push(Lexeme {
                            kind,
                            shown: kind,
                            shape,
                            flaw: None,
                            start,
                            end,
                            examined: end + 1,
                            entry: state,
                            state,
                            space,
                            trivia_end: out.trivia.len() as u32,
                        });
                        (space, shape) = (Kind::END, Shape::Plain);
                        if out.tokens.len() >= count || start >= limit {
                            self.lexed += next as u64;
                            return None;
                        }
                    }
                    Stop::Other => {
                        ran_out = false;
                        break;
                    }
                }
                at = next;
            }

            // A token that crosses the end of a small window gets a larger one.
            let (window, left) = (bytes.len(), (bytes.len() - at) as u32);
            base += at as u32;
            self.lexed += at as u64;
            if !ran_out || window == REACH || base + left == self.source.len() {
                out.trivia
                    .extend((space != Kind::END).then_some(Trivia { kind: space, end: base }));
                return Some(base);
            }
            wanted = 2 * left + 1;
        }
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
) -> Option<(usize, usize)> {
    let mut state = first[usize::from(*bytes.get(at)?)];
    loop {
        let row = rows.get(usize::from(state))?;
        at += 1;
        let mut next = row[usize::from(*bytes.get(at)?)];
        if next == state && state != DEAD {
            // While the state repeats, no load depends on the one before, and the processor runs ahead.
            let repeats = |byte: &u8| row[usize::from(*byte)] == state;
            at += 1;
            'repeat: {
                while let Some(chunk) = bytes.get(at..at + 8) {
                    match chunk.iter().position(|byte| !repeats(byte)) {
                        Some(index) => {
                            at += index;
                            break 'repeat;
                        }
                        None => at += 8,
                    }
                }
                at += bytes.get(at..)?.iter().position(|byte| !repeats(byte))?;
            }
            next = row[usize::from(*bytes.get(at)?)];
        }
        if next == DEAD {
            return Some((usize::from(state), at));
        }
        state = next;
    }
}
