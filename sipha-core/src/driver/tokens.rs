//! Peeking at tokens and consuming them.

use super::Engine;
use super::ledger::Entry;
use crate::lexer::lexeme::{Lexeme, Lexemes, Shape};
use crate::lexer::state::LexerState;
use crate::lexer::successor::Successor;
use crate::tree::cell::Tag;
use crate::{Kind, Label};

/// How many tokens are lexed at a time where no candidate is near. Lexing and parsing each run
/// faster in a loop of their own.
const BATCH: usize = 128;

/// The lexemes around the parser's position.
///
/// The current one is always lexed, and counts as read. Those beyond count only once peeked at, so
/// lexing ahead ties no unit to more text.
pub(super) struct Lookahead {
    pub lexemes: Lexemes,
    /// The index of the current lexeme. The one before it is always there.
    pub cursor: usize,
    /// How many lexemes have been dropped from the front. None is while a choice is pending.
    pub dropped: u32,
    /// The number of the furthest lexeme peeked at.
    pub peeked: u32,
    /// The index of each lexeme that stands for a jump. The row is not the text's from there on, so
    /// a rewind to before it must cut it off.
    pub jumps: Vec<usize>,
}

impl Lookahead {
    pub fn new(state: LexerState) -> Self {
        let lexemes = Lexemes::starting_at(0, state, BATCH + 8);
        Self { lexemes, cursor: 1, dropped: 0, peeked: 0, jumps: Vec::new() }
    }

    /// The number of the current lexeme, which dropping others does not change.
    #[inline]
    pub fn number(&self) -> u32 {
        self.dropped + self.cursor as u32
    }

    #[inline]
    pub fn current(&self) -> &Lexeme {
        &self.lexemes.tokens[self.cursor]
    }

    #[inline]
    pub fn previous(&self) -> &Lexeme {
        &self.lexemes.tokens[self.cursor - 1]
    }

    /// A lexeme that has been peeked at. Past the end of the text, the end.
    pub fn ahead(&self, ahead: usize) -> &Lexeme {
        self.lexemes.tokens.get(self.cursor + ahead).unwrap_or(self.lexemes.last())
    }

    /// The end of the text that the current lexeme and those peeked at beyond it have read.
    pub fn examined(&self) -> u32 {
        let count = self.peeked.saturating_sub(self.number()) as usize + 1;
        let read = self.lexemes.tokens[self.cursor..].iter().take(count);
        read.map(|lexeme| lexeme.examined).max().unwrap_or(0)
    }
}

impl Engine<'_> {
    /// The kind of the current token.
    #[inline]
    pub fn peek(&self) -> Kind {
        self.lookahead.current().kind
    }

    /// The kind of the token `ahead` places after the current one.
    pub fn peek_ahead(&mut self, ahead: usize) -> Kind {
        let lookahead = &mut self.lookahead;
        let wanted = lookahead.cursor.saturating_add(ahead);
        while lookahead.lexemes.tokens.len() <= wanted && lookahead.lexemes.last().kind != Kind::END
        {
            // Whoever has looked this far will look further.
            let count = lookahead.lexemes.tokens.len() + (ahead / 4).min(BATCH);
            self.lexer.fill(&mut lookahead.lexemes, count, u32::MAX);
        }
        let reached = wanted.min(lookahead.lexemes.tokens.len() - 1);
        lookahead.peeked = lookahead.peeked.max(lookahead.dropped + reached as u32);
        lookahead.lexemes.tokens[reached].kind
    }

    /// The kind and start of the token `ahead` places after the current one.
    pub fn peek_with_start(&mut self, ahead: usize) -> (Kind, u32) {
        (self.peek_ahead(ahead), self.lookahead.ahead(ahead).start)
    }

    /// Whether a line ends between the current token and `offset`, which has been peeked at.
    pub fn has_line_break_before(&mut self, offset: u32) -> bool {
        let from = self.token_start().min(offset);
        let bytes = &self.lexer.source.bytes(from, offset)[..(offset - from) as usize];
        memchr::memchr2(b'\n', b'\r', bytes).is_some()
    }

    /// The text of the current token.
    pub fn token_text(&mut self) -> &str {
        let token = self.lookahead.current();
        if token.is_real() { self.lexer.source.text(token.start, token.end) } else { "" }
    }

    /// Whether the lexer found something wrong with the current token.
    #[inline]
    pub fn is_flawed(&self) -> bool {
        self.lookahead.current().flaw.is_some()
    }

    /// Moves the current token, which is not the end, into the tree as a `kind`.
    #[inline(always)]
    pub fn consume(&mut self, kind: Kind, label: Label) {
        let Lexeme { shape, end, .. } = *self.lookahead.current();
        if shape != Shape::Plain {
            return self.consume_unusual(kind, label);
        }
        self.take_space();
        self.tree.leaf(Tag::Token, kind, label, end);
        self.advance();
    }

    /// Consumes the current token as a `kind`, alone in a `node` with `label`.
    #[inline(always)]
    pub fn consume_as_node(&mut self, kind: Kind, node: Kind, label: Label) {
        let Lexeme { shape, end, .. } = *self.lookahead.current();
        if shape != Shape::Plain {
            return self.consume_unusual_as_node(kind, node, label);
        }
        self.take_space();
        self.tree.token_node(kind, node, label, end);
        self.advance();
    }

    #[inline(never)]
    fn consume_unusual_as_node(&mut self, kind: Kind, node: Kind, label: Label) {
        let token = *self.lookahead.current();
        self.consume_unusual(kind, Label::NONE);
        if token.shape != Shape::Phantom {
            self.tree.node(self.tree.place() - usize::from(token.is_real()), node, label);
        }
    }

    #[inline(never)]
    fn consume_unusual(&mut self, kind: Kind, label: Label) {
        let token = *self.lookahead.current();
        if token.flaw.is_some() {
            self.report_flaw();
        }
        self.pass(if token.shown == token.kind { kind } else { token.shown }, label);
        self.advance();
        if token.flaw.is_some() {
            // An unclosed string has often swallowed what should come next.
            self.hush(token.start, self.lookahead.current().start);
        }
    }

    /// Moves the current token, which is not the end, into the tree though no rule wants it. It
    /// opens and closes nothing in the lexer.
    pub fn skip(&mut self) {
        let token = *self.lookahead.current();
        self.pass(token.shown, Label::NONE);
        self.advance();
        let state = self.lexer.after_skipped(&token);
        self.relex(state);
    }

    fn pass(&mut self, kind: Kind, label: Label) {
        let token = *self.lookahead.current();
        debug_assert!(token.kind != Kind::END);
        if token.is_real() {
            if token.examined > token.end + 1 {
                self.ledger.push(Entry { examined: token.examined, ..Entry::NOTHING });
            }
            self.take_trivia();
            self.tree.leaf(Tag::Token, kind, label, token.end);
        } else if token.shape == Shape::Virtual {
            self.quiet.stalls = 0;
        }
    }

    /// Moves the trivia before the current token into the tree.
    pub(super) fn take_trivia(&mut self) {
        let lookahead = &self.lookahead;
        let (from, to) = (lookahead.previous().trivia_end, lookahead.current().trivia_end);
        for index in from..to {
            let trivia = lookahead.lexemes.trivia[index as usize];
            self.tree.leaf(Tag::Trivia, trivia.kind, Label::NONE, trivia.end);
        }
        self.take_space();
    }

    #[inline(always)]
    fn take_space(&mut self) {
        let Lexeme { space, start, .. } = *self.lookahead.current();
        if space != Kind::END {
            self.tree.leaf(Tag::Trivia, space, Label::NONE, start);
        }
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.lookahead.cursor += 1;
        self.arrive();
    }

    /// Makes the lexeme at the cursor the current one, lexing it if it is not there.
    #[inline(always)]
    pub(super) fn arrive(&mut self) {
        if self.lookahead.cursor == self.lookahead.lexemes.tokens.len() {
            self.refill();
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        let lookahead = &mut self.lookahead;
        if self.checkpoints.is_empty() {
            let last = Lexeme { trivia_end: 0, ..*lookahead.lexemes.last() };
            lookahead.dropped += lookahead.cursor as u32 - 1;
            lookahead.cursor = 1;
            lookahead.lexemes.tokens[0] = last;
            lookahead.lexemes.truncate(1);
            lookahead.jumps.clear();
        }
        self.lexer.fill(&mut lookahead.lexemes, lookahead.cursor + BATCH, self.next_candidate);
    }

    /// The lexer's state after the last token consumed.
    pub fn lexer_state(&self) -> LexerState {
        self.lookahead.previous().state
    }

    /// Lexes again from the last token consumed, in `state`, unless that is the state there already.
    pub fn relex(&mut self, state: LexerState) {
        if state != self.lexer_state() && !self.is_speculating() {
            self.forget_lookahead();
            self.lookahead.lexemes.tokens[self.lookahead.cursor - 1].state = state;
            self.arrive();
        }
    }

    /// Goes on at `offset` in `state`, as if the tokens before it had been consumed. `next` is
    /// the token there, if that is known.
    pub(super) fn jump(&mut self, offset: u32, state: LexerState, next: Option<&Successor>) {
        self.forget_lookahead();
        let lookahead = &mut self.lookahead;
        let landing = lookahead.previous().then_virtual(Kind::ERROR, offset, offset, state);
        lookahead.lexemes.tokens.push(Lexeme { end: offset, ..landing });
        if let Some(next) = next {
            next.add_to(&mut lookahead.lexemes);
        }
        lookahead.jumps.push(lookahead.cursor);
        lookahead.cursor += 1;
        self.arrive();
    }

    /// Drops the current lexeme and those after it. What they read stays read.
    pub(super) fn forget_lookahead(&mut self) {
        self.ledger.push(Entry { examined: self.lookahead.examined(), ..Entry::NOTHING });
        self.lookahead.peeked = 0;
        self.lookahead.lexemes.truncate(self.lookahead.cursor);
    }
}
