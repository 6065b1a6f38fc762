//! Text to tokens, on demand.
//!
//! The lexer keeps no position of its own. It adds to a row of lexemes from where the last one ended,
//! so the driver can move it by changing that row.

mod again;
mod asked;
pub(crate) mod cancellation;
mod closers;
mod effects;
mod fast_path;
pub(crate) mod input;
mod layout;
pub(crate) mod lexeme;
mod next_token;
mod one_token;
mod parts;
mod scan;
pub(crate) mod source;
mod stack;
pub(crate) mod state;
mod supplied;

use std::sync::Arc;

use self::cancellation::Watch;
use self::fast_path::Runner;
use self::lexeme::{Lexeme, Lexemes, Shape};
use self::scan::Rescans;
use self::source::Source;
use self::state::{Flags, LexerState, Stacks};
use crate::language::lexer_tables::{DEAD, LexerTables, StateId};
use crate::language::{Class, LanguageTables};
use crate::tree::stored::Supplied;
use crate::{Kind, Language};

pub(crate) struct Lexer<'a> {
    pub language: &'a LanguageTables,
    tables: &'a LexerTables,
    runner: Runner<'a>,
    /// The kind of trivia that no `skip` token matched: a byte-order mark, or a blank line's break.
    spare_trivia: Kind,
    rescans: Rescans,
    has_line_starts: bool,
    has_asked: bool,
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
            has_line_starts: tables.lexer.has_line_starts(),
            has_asked: tables.lexer.modes.iter().any(|mode| !mode.asked.is_empty()),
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
        let is_scanned = self.supplied.is_none();
        LexerState::PLAIN
            .with_if(Flags::LINE_START, is_scanned && self.tables.layout.is_some())
            .with_if(Flags::TEXT_START, is_scanned && self.tables.text_start.is_some())
            .with_if(Flags::AFTER_BREAK, is_scanned && self.has_line_starts)
    }

    /// Adds at least one lexeme, and goes on until `out` has `count`, or one starts at `limit` or
    /// later, or the text has ended. It also stops at a contested one: what follows may not be tokens at all.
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
                self.lex_one(out, end, None);
            } else if let Some(stuck) = self.lex_plain_tokens(out, count, limit) {
                self.lex_one(out, stuck, None);
            }
            let last = out.last();
            if out.tokens.len() >= count
                || last.start >= limit
                || last.kind == Kind::END
                || last.is_contested()
            {
                return;
            }
        }
    }

    /// Adds as little as it can. No token is marked plain, so the driver takes no fast path either.
    #[cold]
    fn fill_without_fast_paths(&mut self, out: &mut Lexemes) {
        match self.supplied.clone() {
            Some(tokens) => self.hand_over(&tokens, out),
            None => _ = self.lex_one(out, out.last().end, None),
        }
        let last = out.tokens.last_mut().filter(|it| it.shape == Shape::Plain);
        last.into_iter().for_each(|it| it.shape = Shape::Unusual);
    }

    /// Where a scan starts in `state`.
    #[inline]
    fn start_of(&self, state: LexerState) -> StateId {
        let Some(mode) = self.tables.modes.get(self.stacks.mode(state).index()) else {
            return DEAD;
        };
        match (self.tables.text_start, mode.line_start) {
            (Some(start), _) if state.has(Flags::TEXT_START) => start,
            (_, Some(start)) if state.has(Flags::AFTER_BREAK) => start,
            _ => mode.start,
        }
    }
}
