//! The lexer's fast path, for the tokens that need nothing but the automaton.

use super::Lexer;
use super::lexeme::{Lexeme, Lexemes, Shape};
use super::state::Flags;
use crate::Kind;
use crate::language::lexer_tables::{DEAD, StateId};
use crate::language::shortcuts::{Shortcut, Stop};
use crate::tree::stored::Scope;
use crate::tree::stored::Trivia;

/// How far the fast path runs before it hands over to the scan that can be cancelled.
pub(super) const REACH: usize = 32 << 10;

/// The automaton with its shortcuts.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    rows: &'a [[StateId; 256]],
    shortcuts: &'a [Shortcut],
}

impl<'a> Runner<'a> {
    pub fn new(rows: &'a [[StateId; 256]], shortcuts: &'a [Shortcut]) -> Self {
        Self { rows, shortcuts }
    }

    /// Runs from the state `start` and the offset `at` until the automaton dies. Gives its last state
    /// and the offset of the byte that killed it, or nothing if the bytes run out first.
    #[inline(always)]
    pub fn run(&self, start: StateId, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
        self.run_from(&self.rows[usize::from(start)], bytes, at)
    }

    #[inline(always)]
    fn run_from(
        &self,
        first: &[StateId; 256],
        bytes: &[u8],
        mut at: usize,
    ) -> Option<(usize, usize)> {
        let shortcuts = &self.shortcuts[..self.rows.len()];
        let mut state = usize::from(first[usize::from(*bytes.get(at)?)]);
        at += 1;
        loop {
            let next = usize::from(self.rows.get(state)?[usize::from(*bytes.get(at)?)]);
            if next == usize::from(DEAD) {
                return Some((state, at));
            }
            at += 1;
            if next == state {
                at = shortcuts[state].skim.pass(bytes, at);
            }
            state = next;
        }
    }
}

/// Why the innermost loop has stopped.
enum Pause {
    /// There are as many lexemes as were asked for.
    Done,
    /// The next token crosses the end of the window.
    RanOut,
    /// At a token that is not plain or a second piece of trivia, which ends at this offset.
    At(Stop, usize),
}

/// Where the innermost loop stands.
struct Position {
    /// The offset of the window in the text, and of the next token in the window.
    base: u32,
    at: usize,
    /// The next lexeme, as far as it is known.
    next: Lexeme,
}

impl Lexer<'_> {
    /// Lexes simple tokens until `out` has `count` lexemes, or one starts at `limit` or later, or a
    /// line has ended. If it meets anything else first, it gives the offset of that.
    pub(super) fn lex_plain_tokens(
        &mut self,
        out: &mut Lexemes,
        count: usize,
        limit: u32,
    ) -> Option<u32> {
        let last = *out.last();
        let count = count.max(out.tokens.len() + 1);
        out.tokens.make_room(count - out.tokens.len(), last);
        let (entry, trivia_end) = (Some(last.state), out.trivia.len() as u32);
        let next = Lexeme {
            shape: Shape::Plain,
            error: None,
            space: Kind::END,
            entry,
            trivia_end,
            ..last
        };
        let mut position = Position { base: last.end, at: 0, next };
        let mut wanted = 1;
        let stuck = loop {
            let first = &self.runner.rows[usize::from(self.start_of(position.next.state))];
            let base = position.base;
            let bytes = self.source.bytes(base, base.saturating_add(wanted));
            let bytes = &bytes[..bytes.len().min(REACH)];
            let blank = Lexeme { space: Kind::END, shape: Shape::Plain, ..position.next };
            let pause =
                plain_tokens(self.runner, first, bytes, &blank, &mut position, out, (count, limit));
            let (window, at) = (bytes.len(), position.at);
            // Mostly the very next byte shows that what may not follow a token does not.
            let is_ruled_out = |start: StateId, end: usize| {
                self.runner.rows[usize::from(start)][usize::from(bytes[end])] != DEAD
            };
            if matches!(pause, Pause::At(Stop::NotBefore(_, start), end) if is_ruled_out(start, end))
            {
                break true;
            }
            let start = base + at as u32;
            match pause {
                Pause::Done => break false,
                // A token that crosses the end of a small window gets a larger one.
                Pause::RanOut if window < REACH && base + (window as u32) < self.source.len() => {
                    wanted = 2 * (window - at) as u32 + 1;
                    (position.base, position.at) = (start, 0);
                    if self.watch.poll() {
                        break true;
                    }
                }
                Pause::RanOut | Pause::At(Stop::Other, _) => break true,
                Pause::At(stop, end) => {
                    position.at = end;
                    let next = &mut position.next;
                    (next.start, next.end) = (start, base + end as u32);
                    let has_token = self.take_stop(stop, next, out);
                    let is_done = out.tokens.len() >= count || start >= limit;
                    if has_token && (is_done || next.state.has(Flags::LINE_START)) {
                        break false;
                    }
                }
            }
        };
        let (end, space) = (position.base + position.at as u32, position.next.space);
        self.lexed += u64::from(end - last.end);
        out.trivia.extend((space != Kind::END).then_some(Trivia { kind: space, end }));
        stuck.then_some(end)
    }

    /// Deals with the match in the range of `next`, and says whether that added a lexeme.
    #[inline(always)]
    fn take_stop(&mut self, stop: Stop, next: &mut Lexeme, out: &mut Lexemes) -> bool {
        let lines_count = || matches!(self.stacks.top(next.state), Scope::Block(_));
        let (kind, state) = match stop {
            Stop::Scoping(pattern) => {
                let pattern = &self.tables.patterns[usize::from(pattern)];
                (pattern.kind, self.after(next.state, pattern.kind, pattern.action))
            }
            Stop::NotBefore(kind, _) => (kind, next.state),
            Stop::Newline(kind) if lines_count() => (kind, next.state.with(Flags::LINE_START)),
            Stop::Trivia(kind) => return add_trivia(kind, next, out),
            Stop::Newline(_) => return add_trivia(self.spare_trivia, next, out),
            Stop::Token(_) | Stop::Other => unreachable!("the loops around this deal with those"),
        };
        out.tokens.push(Lexeme { kind, shown: kind, examined: next.end + 1, state, ..*next });
        *next =
            Lexeme { shape: Shape::Plain, space: Kind::END, entry: Some(state), state, ..*next };
        true
    }
}

fn add_trivia(kind: Kind, next: &mut Lexeme, out: &mut Lexemes) -> bool {
    if next.space != Kind::END {
        out.trivia.push(Trivia { kind: next.space, end: next.start });
        (next.shape, next.trivia_end) = (Shape::Unusual, out.trivia.len() as u32);
    }
    next.space = kind;
    false
}

/// Adds tokens that change no state and have one piece of trivia at most. `out` has room for `count`.
/// Each starts as a copy of `blank`, which is two stores where its fields would be ten.
#[inline(never)]
fn plain_tokens(
    runner: Runner<'_>,
    first: &[StateId; 256],
    bytes: &[u8],
    blank: &Lexeme,
    position: &mut Position,
    out: &mut Lexemes,
    (count, limit): (usize, u32),
) -> Pause {
    let Position { base, mut at, next } = *position;
    let shortcuts = &runner.shortcuts[..runner.rows.len()];
    let (slots, len) = out.tokens.lend();
    let (mut slot, rest) = slots[*len..count].split_first_mut().expect("one at least is wanted");
    let mut rest = rest.iter_mut();
    *slot = next;
    let pause = loop {
        let Some((state, end)) = runner.run_from(first, bytes, at) else { break Pause::RanOut };
        match shortcuts[state].stop {
            Stop::Token(kind) => {
                (slot.kind, slot.shown) = (kind, kind);
                (slot.start, slot.end) = (base + at as u32, base + end as u32);
                slot.examined = slot.end + 1;
                if slot.start >= limit || rest.len() == 0 {
                    (*len, position.at, position.next) = (count - rest.len(), end, *blank);
                    return Pause::Done;
                }
                slot = rest.next().unwrap_or(slot);
                *slot = *blank;
            }
            Stop::Trivia(kind) if slot.space == Kind::END => slot.space = kind,
            stop => break Pause::At(stop, end),
        }
        at = end;
    };
    (*len, position.at, position.next) = (count - rest.len() - 1, at, *slot);
    pause
}
