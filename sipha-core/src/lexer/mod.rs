//! Text to tokens, on demand.
//!
//! The lexer keeps no position of its own. It adds to a row of lexemes from where the last one ended,
//! so the driver can move it by changing that row.

pub(crate) mod cancellation;
mod effects;
mod fast_path;
pub(crate) mod input;
mod layout;
pub(crate) mod lexeme;
mod next_token;
mod scan;
pub(crate) mod source;
mod stack;
pub(crate) mod state;
mod supplied;

use std::sync::Arc;

use self::cancellation::Watch;
use self::fast_path::Runner;
use self::lexeme::{Found, Lexeme, Lexemes, Shape};
use self::scan::Rescans;
use self::source::Source;
use self::state::{Flags, LexerState, Stacks};
use crate::language::lexer_tables::{DEAD, LexerTables, StateId};
use crate::language::{Class, LanguageTables};
use crate::tree::stored::{Indentation, LexicalError, Scope, Supplied, Trivia};
use crate::{Kind, Language};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(crate) struct Lexer<'a> {
    pub language: &'a LanguageTables,
    tables: &'a LexerTables,
    runner: Runner<'a>,
    /// The kind of trivia that no `skip` token matched: a byte-order mark, or a blank line's break.
    spare_trivia: Kind,
    rescans: Rescans,
    /// The user's own tokens, which then stand in for scanning.
    pub supplied: Option<Arc<[Supplied]>>,
    pub source: Source<'a>,
    pub stacks: Stacks,
    /// Once this is cancelled, the text seems to end.
    pub watch: Watch<'a>,
    /// How many bytes have been lexed, each as often as it was. A fast path that gives up is free.
    pub lexed: u64,
    /// Tests turn this off, to compare the fast paths with the general ones.
    pub has_fast_paths: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(
        language: &'a Language,
        source: Source<'a>,
        supplied: Option<Arc<[Supplied]>>,
        watch: Watch<'a>,
    ) -> Self {
        let tables = language.tables();
        let first_skip = tables.kinds.iter().position(|info| info.class == Class::Trivia);
        Self {
            language: tables,
            tables: &tables.lexer,
            runner: Runner::new(&tables.lexer.automaton.rows, language.shortcuts()),
            spare_trivia: first_skip.map_or(Kind::ERROR, |index| Kind(index as u16)),
            rescans: Rescans::default(),
            supplied,
            source,
            stacks: Stacks::new(tables.lexer.initial_mode),
            watch,
            lexed: 0,
            has_fast_paths: true,
        }
    }

    /// The state at the start of the text.
    pub fn initial_state(&self) -> LexerState {
        let flag = |flag, is_used: bool| {
            if is_used && self.supplied.is_none() { flag } else { Flags::NONE }
        };
        LexerState::PLAIN
            .with(flag(Flags::LINE_START, self.tables.layout.is_some()))
            .with(flag(Flags::TEXT_START, self.tables.text_start.is_some()))
    }

    /// Adds at least one lexeme, and goes on until `out` has `count`, or one starts at `limit` or
    /// later, or the text has ended.
    pub fn fill(&mut self, out: &mut Lexemes, count: usize, limit: u32) {
        if self.watch.poll() {
            return out.push_end(self.source.len(), None);
        }
        if !self.has_fast_paths {
            return self.fill_without_fast_paths(out);
        }
        loop {
            let Lexeme { end, state, .. } = *out.last();
            let is_unusual = state.has(Flags::ALL);
            if let Some(tokens) = self.supplied.clone() {
                self.hand_over(&tokens, out);
            } else if is_unusual || end <= self.rescans.horizon {
                self.lex_one(out, end);
            } else if let Some(stuck) = self.lex_plain_tokens(out, count, limit) {
                self.lex_one(out, stuck);
            }
            let last = out.last();
            if out.tokens.len() >= count || last.start >= limit || last.kind == Kind::END {
                return;
            }
        }
    }

    /// Adds as little as it can. No token is marked plain, so the driver takes no fast path either.
    #[cold]
    fn fill_without_fast_paths(&mut self, out: &mut Lexemes) {
        match self.supplied.clone() {
            Some(tokens) => self.hand_over(&tokens, out),
            None => self.lex_one(out, out.last().end),
        }
        let last = out.tokens.last_mut().filter(|it| it.shape == Shape::Plain);
        last.into_iter().for_each(|it| it.shape = Shape::Unusual);
    }

    #[inline]
    fn start_of(&self, state: LexerState) -> StateId {
        match self.tables.text_start {
            Some(start) if state.has(Flags::TEXT_START) => start,
            _ => self.tables.modes.get(self.stacks.mode(state).index()).map_or(DEAD, |it| it.start),
        }
    }

    /// Adds the next real token or the end, after any tokens of no width that come before it. Only
    /// plain trivia lies between the last lexeme and `at`.
    fn lex_one(&mut self, out: &mut Lexemes, mut at: u32) {
        if at == 0 && self.source.bytes(0, 3).starts_with(BYTE_ORDER_MARK) {
            at = BYTE_ORDER_MARK.len() as u32;
            out.trivia.push(Trivia { kind: self.spare_trivia, end: at });
        }
        let layout = self.tables.layout.as_ref();
        let before = out.last().state;
        let (mut state, mut line, mut examined) = (before, at, at);
        let mut unclosed = None;
        // Trivia that has entered a mode: its start and kind, and the state to come back to.
        let mut nested: Option<(u32, Kind, LexerState)> = None;

        while at < self.source.len() && !self.watch.is_cancelled() {
            let (mut found, action) = self.scan(self.start_of(state), at);
            examined = examined.max(found.examined);
            found.examined = examined;
            let is_newline = layout.is_some_and(|layout| found.shown == layout.newline);
            let lines_count = matches!(self.stacks.top(state), Scope::Block(_));
            let is_blank = is_newline && (state.has(Flags::LINE_START) || !lines_count);

            if !is_blank && self.language.info(found.shown).class != Class::Trivia {
                self.reinterpret_broken_trivia(&mut found);
                let action = self.action_if_broken(state, &found).unwrap_or(action);
                let mut entry = state.without(Flags::LINE_START);
                if let Some(layout) = layout
                    && state.has(Flags::LINE_START)
                    && state == state.with_stack_of(before)
                {
                    let indentation = self.indentation(line, at);
                    let (aligned, error) = self.align(layout, out, indentation, at, examined);
                    entry = entry.with_stack_of(aligned);
                    found.error = found.error.or(error);
                }
                let mut after = self.after(entry, found.shown, action).without(Flags::TEXT_START);
                if is_newline {
                    after = after.with(Flags::LINE_START);
                }
                let is_misaligned =
                    matches!(found.error, Some(LexicalError::Dedent | LexicalError::Tabs));
                return out.push_real(found, (!is_misaligned).then_some(entry), after);
            }

            let kind = if is_blank { self.spare_trivia } else { found.shown };
            out.trivia.push(Trivia { kind, end: found.end });
            let outer = state.without(Flags::TEXT_START);
            state = self.after(outer, found.shown, action);
            nested = match nested {
                Some((.., outside)) if outside == state => None,
                // Trivia that trades one mode for another opens nothing, even with no mode to leave.
                None if !action.leaves_mode()
                    && state != outer
                    && self.stacks.pop(state) == outer =>
                {
                    Some((at, kind, outer))
                }
                unchanged => unchanged,
            };
            unclosed = found.error.map(|_| (at, kind));
            at = found.end;
            if is_blank {
                line = at;
            }
            self.watch.poll();
        }

        let len = self.source.len();
        if let Some(layout) = layout
            && matches!(self.stacks.top(before), Scope::Block(_))
        {
            if !before.has(Flags::LINE_START) {
                let state = before.with(Flags::LINE_START);
                out.tokens.push(out.last().then_virtual(layout.newline, len, len + 1, state));
            }
            self.align(layout, out, Indentation::default(), len, len + 1);
        }
        out.push_end(len, nested.map(|(start, kind, _)| (start, kind)).or(unclosed));
    }

    /// A failed scan of trivia leaves a real token, which no rule may take for that trivia.
    fn reinterpret_broken_trivia(&self, found: &mut Found) {
        if found.error.is_some() && self.language.info(found.kind).class == Class::Trivia {
            found.kind = Kind::ERROR;
        }
    }
}
