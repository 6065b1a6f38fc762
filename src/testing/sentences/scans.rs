//! What the lexer will make of a text that is still being written.

use sipha_core::language::lexer_tables::{DEAD, LexerTables, Pattern, StateId};

/// The state that a scan comes to from `start`.
pub(super) fn run(lexer: &LexerTables, start: StateId, bytes: &[u8]) -> StateId {
    let rows = &lexer.automaton.rows;
    bytes.iter().fold(start, |state, &byte| rows[usize::from(state)][usize::from(byte)])
}

/// The indices of the patterns that have matched in `state`, best first. All but the last have a
/// `not before`.
pub(super) fn matches(lexer: &LexerTables, state: StateId) -> impl Iterator<Item = u16> {
    let info = &lexer.automaton.states[usize::from(state)];
    info.accepts.into_iter().chain(info.fallbacks.iter().copied())
}

/// The text after a match, as far as it has been written.
#[derive(Clone, Copy)]
pub(super) struct Sequel<'t> {
    pub text: &'t [u8],
    /// Whether the whole text ends with it.
    pub is_last: bool,
}

impl Sequel<'_> {
    /// Whether it leaves `pattern` its match, if enough of it is known to tell.
    fn allows(self, lexer: &LexerTables, pattern: &Pattern) -> Option<bool> {
        let Some(mut state) = pattern.not_before else { return Some(true) };
        for &byte in self.text {
            state = run(lexer, state, &[byte]);
            if state == DEAD || matches(lexer, state).next().is_some() {
                return Some(state == DEAD);
            }
        }
        self.is_last.then_some(true)
    }

    /// Whether a scan that is in `state` is sure to find no longer match.
    fn stops(mut self, lexer: &LexerTables, mut state: StateId) -> bool {
        while let Some((&byte, text)) = self.text.split_first() {
            (state, self.text) = (run(lexer, state, &[byte]), text);
            let is_ruled_out =
                |it: u16| self.allows(lexer, &lexer.patterns[usize::from(it)]) == Some(false);
            if state == DEAD || !matches(lexer, state).all(is_ruled_out) {
                break;
            }
            if self.text.is_empty() && self.is_last {
                return true;
            }
        }
        state == DEAD
    }
}

/// The end of a token, which tells what may follow it.
#[derive(Clone, Copy)]
pub(super) enum Tail {
    /// Anything may.
    Closed,
    /// A closer that must be a whole line.
    Line,
    /// A match of `pattern`, whose scan stands in `state`. For an asked token, the ordinary scan stands
    /// in `rival`.
    Open { pattern: u16, state: StateId, rival: StateId },
}

impl Tail {
    /// Whether the token is sure to be lexed as it was meant if `sequel` follows. So `1` holds before
    /// `..` if `1.` is a float only where no dot follows, and `1.` does not.
    pub(super) fn holds(self, lexer: &LexerTables, sequel: Sequel<'_>) -> bool {
        let is_at_end = sequel.is_last && sequel.text.is_empty();
        match self {
            Self::Closed => true,
            Self::Line => is_at_end || sequel.text.starts_with(b"\n"),
            Self::Open { pattern, state, rival } => {
                let allows = |it: u16| sequel.allows(lexer, &lexer.patterns[usize::from(it)]);
                let mut better = matches(lexer, state).take_while(|&it| it != pattern);
                allows(pattern) == Some(true)
                    && better.all(|it| allows(it) == Some(false))
                    && (is_at_end || sequel.stops(lexer, state) && sequel.stops(lexer, rival))
            }
        }
    }
}
