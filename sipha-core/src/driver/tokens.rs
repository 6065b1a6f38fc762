//! The token stream: peeking, moving on, jumping and going back.

use super::gaps::GapReader;
use super::reads::{Read, Reads};
use crate::language::LanguageTables;
use crate::lexer::Lexer;
use crate::lexer::lexeme::{Lexeme, Lexemes, Shape};
use crate::lexer::state::LexerState;
use crate::tree::stored::{Expectation, Failure, LexicalError, NextToken, Trivia};
use crate::{Kind, TokenSet};

/// How many tokens are lexed at a time where no candidate is near. Lexing and parsing each run
/// faster in a loop of their own.
const BATCH: usize = 128;

/// The lexer, and the row of lexemes around the parser's position.
///
/// The current one is always lexed, and counts as read. Those beyond count only once peeked at, so
/// lexing ahead ties no unit to more text.
pub struct TokenStream<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) gaps: GapReader,
    row: Lexemes,
    /// The index of the current lexeme. The one before it is always there.
    cursor: usize,
    /// How many lexemes have been dropped from the front of the row.
    dropped: u32,
    /// The number of the furthest lexeme peeked at.
    peeked: u32,
    /// The index of each lexeme that stands for a jump or was asked for. The row is not the text's from there on, so
    /// going back to before it must cut it off.
    jumps: Vec<usize>,
    /// How many places the parser may still go back to. No lexeme is dropped while there is one.
    bookmarks: u32,
    /// No old unit starts before this offset. Until there, a rule costs no lookup; and the lexer runs
    /// no further ahead, since the parser may jump from there.
    next_candidate: u32,
    /// The work done, other than consuming each token once.
    extra_steps: usize,
}

/// A place in the stream to go back to.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    cursor: usize,
    peeked: u32,
}

impl<'a> TokenStream<'a> {
    /// The stream of all of the lexer's text.
    pub(super) fn new(lexer: Lexer<'a>, next_candidate: u32) -> Self {
        let mut stream = Self::before_the_text(lexer, next_candidate);
        stream.fill_current();
        stream
    }

    /// A stream that is at its end, whatever the text.
    pub(super) fn ended(lexer: Lexer<'a>) -> Self {
        let mut stream = Self::before_the_text(lexer, u32::MAX);
        stream.row.push_end(stream.lexer.source.len(), None);
        stream
    }

    fn before_the_text(lexer: Lexer<'a>, next_candidate: u32) -> Self {
        Self {
            row: Lexemes::starting_at(0, lexer.initial_state(), BATCH + 8),
            lexer,
            gaps: GapReader::default(),
            cursor: 1,
            dropped: 0,
            peeked: 0,
            jumps: Vec::new(),
            bookmarks: 0,
            next_candidate,
            extra_steps: 0,
        }
    }

    /// The language being parsed.
    #[inline]
    pub fn language(&self) -> &'a LanguageTables {
        self.lexer.language
    }

    /// The kind of the current token.
    #[inline(always)]
    pub fn peek(&self) -> Kind {
        self.current().kind
    }

    /// The kind of the token `ahead` places after the current one. Past the end of the text, the end.
    #[inline]
    pub fn peek_ahead(&mut self, ahead: usize) -> Kind {
        let mut index = self.cursor.saturating_add(ahead);
        if index >= self.row.tokens.len() {
            index = self.lex_up_to(index);
        }
        self.peeked = self.peeked.max(self.dropped + index as u32);
        self.row.tokens.at(index).kind
    }

    /// Gives `index`, or that of the end of the text if it comes first.
    #[inline(never)]
    fn lex_up_to(&mut self, index: usize) -> usize {
        while self.row.tokens.len() <= index && self.row.last().kind != Kind::END {
            // Whoever has looked this far will look further.
            let count = self.row.tokens.len() + ((index - self.cursor) / 4).min(BATCH);
            self.lexer.fill(&mut self.row, count, u32::MAX);
        }
        index.min(self.row.tokens.len() - 1)
    }

    /// The kind and start of the token `ahead` places after the current one.
    pub fn peek_with_start(&mut self, ahead: usize) -> (Kind, u32) {
        (self.peek_ahead(ahead), self.ahead(ahead).start)
    }

    /// The kind of the token after the current one, if that is lexed already and no asking can change
    /// it. It does not count as read, so it may only choose between two ways to the same outcome.
    #[inline(always)]
    pub fn glance_ahead(&self) -> Option<Kind> {
        let next = (self.cursor + 1 < self.row.tokens.len())
            .then(|| self.row.tokens.at(self.cursor + 1))?;
        (!next.is_contested()).then_some(next.kind)
    }

    /// Where the current token starts.
    #[inline]
    pub fn start(&self) -> u32 {
        self.current().start
    }

    /// Where the last real token consumed ends.
    #[inline]
    pub fn offset(&self) -> u32 {
        self.previous().end
    }

    /// The lexer's state after the last token consumed.
    #[inline]
    pub fn lexer_state(&self) -> LexerState {
        self.previous().state
    }

    /// Whether the lexer found something wrong with the current token.
    #[inline]
    pub fn has_error(&self) -> bool {
        self.current().error.is_some()
    }

    /// Whether a rule that asks for a token here may get another than the current one.
    #[inline(always)]
    pub fn is_contested(&self) -> bool {
        self.current().is_contested()
    }

    /// Whether a line ends between the current token and `offset`, which has been peeked at.
    pub fn has_line_break_before(&mut self, offset: u32) -> bool {
        self.has_line_break(self.start().min(offset), offset)
    }

    pub(super) fn has_line_break(&mut self, from: u32, to: u32) -> bool {
        let bytes = &self.lexer.source.bytes(from, to)[..(to - from) as usize];
        memchr::memchr2(b'\n', b'\r', bytes).is_some()
    }

    /// Whether a choice is pending, so that the parser may come back.
    #[inline(always)]
    pub fn is_speculating(&self) -> bool {
        self.bookmarks > 0
    }

    /// The work done so far: tokens consumed, with those taken back, and all that was spent.
    #[inline]
    pub fn steps(&self) -> usize {
        self.extra_steps.wrapping_add(self.number() as usize)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.lexer.watch.is_cancelled()
    }

    /// Adds to the count of the work done, and says whether the parse has been cancelled.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.extra_steps = self.extra_steps.wrapping_add(steps);
        self.lexer.watch.poll()
    }

    #[inline(always)]
    pub(super) fn current(&self) -> &Lexeme {
        self.row.tokens.at(self.cursor)
    }

    #[inline(always)]
    pub(super) fn previous(&self) -> &Lexeme {
        self.row.tokens.at(self.cursor - 1)
    }

    /// A lexeme that has been peeked at. Past the end of the text, the end.
    fn ahead(&self, ahead: usize) -> &Lexeme {
        self.row.tokens.get(self.cursor + ahead).unwrap_or(self.row.last())
    }

    /// The lexeme `ahead` places after the current one, and the one before that.
    pub(super) fn pair_ahead(&mut self, ahead: usize) -> [Lexeme; 2] {
        self.peek_ahead(ahead);
        let index = self.cursor.saturating_add(ahead).min(self.row.tokens.len() - 1);
        [self.row.tokens[index - 1], self.row.tokens[index]]
    }

    /// The number of the current lexeme, which dropping others does not change.
    #[inline(always)]
    pub(super) fn number(&self) -> u32 {
        self.dropped + self.cursor as u32
    }

    /// The text of the current token.
    pub(super) fn text(&mut self) -> &str {
        let token = *self.current();
        if token.is_real() { self.lexer.source.text(token.start, token.end) } else { "" }
    }

    /// The trivia before the current token, but for the last piece, which its lexeme holds.
    #[inline]
    pub(super) fn trivia(&self) -> &[Trivia] {
        &self.row.trivia[self.previous().trivia_end as usize..self.current().trivia_end as usize]
    }

    /// The current token, in the form that a unit keeps, if it is simple enough.
    pub(super) fn as_next_token(&self) -> Option<NextToken> {
        NextToken::of(&self.row, self.cursor).filter(|_| self.lexer.has_fast_paths)
    }

    /// The end of the text that the current lexeme and those peeked at beyond it have read.
    pub(super) fn examined(&self) -> u32 {
        let count = self.peeked.saturating_sub(self.number()) as usize + 1;
        let read = self.row.tokens[self.cursor..].iter().take(count);
        read.map(|lexeme| lexeme.examined).max().unwrap_or(0)
    }

    /// A failure at the token `ahead` places on, which has been peeked at.
    pub(super) fn failure(&self, ahead: usize, expected: Expectation) -> Failure {
        let Lexeme { kind, shown, error, start, end, .. } = *self.ahead(ahead);
        let end = if kind == Kind::END { self.lexer.source.len() } else { end };
        // A failed scan is reported as what it was becoming; its text is an error token all the same.
        let found = if error == Some(LexicalError::Unmatched) { kind } else { shown };
        Failure { start, end: end.max(start), found, error, expected }
    }

    /// Whether an old unit may start at the current token.
    #[inline(always)]
    pub(super) fn may_have_candidate(&self) -> bool {
        self.current().start >= self.next_candidate
    }

    pub(super) fn set_next_candidate(&mut self, offset: u32) {
        self.next_candidate = offset;
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.cursor += 1;
        self.fill_current();
    }

    /// Lexes the lexeme at the cursor, if it is not there.
    #[inline(always)]
    fn fill_current(&mut self) {
        if self.cursor == self.row.tokens.len() {
            self.refill();
        }
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self) {
        if !self.is_speculating() {
            self.row.tokens[0] = Lexeme { trivia_end: 0, ..*self.row.last() };
            self.row.truncate(1);
            self.dropped += self.cursor as u32 - 1;
            self.cursor = 1;
            self.jumps.clear();
        }
        self.lexer.fill(&mut self.row, self.cursor + BATCH, self.next_candidate);
    }

    /// Drops the current lexeme and those after it. What they read stays read.
    fn drop_lookahead(&mut self, reads: &mut Reads) {
        reads.push(Read::Text(self.examined()));
        self.peeked = 0;
        self.row.truncate(self.cursor);
    }

    /// Goes on at `offset` in `state`, as if the tokens before it had been consumed. `next` is
    /// the token there, if that is known.
    pub(super) fn jump(
        &mut self,
        offset: u32,
        state: LexerState,
        next: Option<&NextToken>,
        reads: &mut Reads,
    ) {
        self.drop_lookahead(reads);
        let landing = self.previous().then_virtual(Kind::ERROR, offset, offset, state);
        self.row.tokens.push(Lexeme { end: offset, ..landing });
        if let Some(next) = next {
            next.add_to(&mut self.row);
        }
        self.jumps.push(self.cursor);
        self.advance();
    }

    /// Makes the first lexeme of `other`, which starts where this row stands, the current one.
    pub(super) fn replace_current(&mut self, other: &Lexemes, reads: &mut Reads) {
        self.drop_lookahead(reads);
        let token = other.tokens[1];
        self.row.trivia.extend(&other.trivia[..token.trivia_end as usize]);
        self.row.tokens.push(Lexeme { trivia_end: self.row.trivia.len() as u32, ..token });
        self.jumps.push(self.cursor);
    }

    /// The same as [`jump`](Self::jump), to where the lexeme `number` once was. The tokens up to there are usually still in
    /// the row, and then are not lexed again.
    pub(super) fn jump_again(
        &mut self,
        number: u32,
        offset: u32,
        state: LexerState,
        reads: &mut Reads,
    ) {
        let index = number.wrapping_sub(self.dropped) as usize;
        let last = self.row.tokens.get(index.wrapping_sub(1)).filter(|_| index >= self.cursor);
        if last.is_none_or(|last| (last.end, last.state) != (offset, state)) {
            return self.jump(offset, state, None, reads);
        }
        reads.push(Read::Text(self.examined()));
        self.extra_steps = self.extra_steps.wrapping_sub(index - self.cursor);
        self.cursor = index;
        self.fill_current();
    }

    /// Keeps the tokens from here on, until [`release`](Self::release).
    #[inline]
    pub(super) fn bookmark(&mut self) -> Bookmark {
        self.bookmarks += 1;
        Bookmark { cursor: self.cursor, peeked: self.peeked }
    }

    #[inline]
    pub(super) fn release(&mut self) {
        self.bookmarks -= 1;
    }

    pub(super) fn go_back(&mut self, Bookmark { cursor, peeked }: Bookmark) {
        self.extra_steps = self.extra_steps.wrapping_add(self.cursor - cursor + 1);
        while let Some(jump) = self.jumps.pop_if(|jump| *jump >= cursor) {
            self.row.truncate(jump);
        }
        (self.cursor, self.peeked) = (cursor, peeked);
        self.fill_current();
    }
}

/// The tokens as a repair would have them: with some inserted, or lexed in another state.
impl TokenStream<'_> {
    /// Whether a mode is open at the current token, so that the text would read otherwise if a
    /// missing token had closed that.
    pub fn is_in_mode(&self) -> bool {
        self.lexer.stacks.has_mode(self.current().entry.unwrap_or(self.lexer_state()))
    }

    /// The lexer's `state` after a token of `kind` that is not in the text.
    pub fn state_after_missing(&mut self, state: LexerState, kind: Kind) -> LexerState {
        self.lexer.after_missing(state, kind)
    }

    /// The same after a whole rule, which would start with one of `first`.
    pub fn state_after_missing_rule(&self, state: LexerState, first: &TokenSet) -> LexerState {
        self.lexer.after_missing_rule(state, first)
    }

    /// Lexes again from the last token consumed, in `state`, unless that is the state there already.
    pub fn relex(&mut self, state: LexerState, reads: &mut Reads) {
        if state != self.lexer_state() && !self.is_speculating() {
            self.drop_lookahead(reads);
            self.row.tokens[self.cursor - 1].state = state;
            self.fill_current();
        }
    }

    /// Inserts tokens before the current one. Rules consume them, and the tree has no trace of them.
    pub fn insert(&mut self, kinds: &[Kind], reads: &mut Reads) {
        let start = self.start();
        self.drop_lookahead(reads);
        for &kind in kinds {
            let state = self.lexer.after_missing(self.row.last().state, kind);
            let inserted = self.row.last().then_virtual(kind, start, 0, state);
            self.row.tokens.push(Lexeme { shape: Shape::Inserted, ..inserted });
        }
        self.fill_current();
    }

    /// Drops the inserted tokens that no rule has taken.
    pub fn drop_inserted(&mut self, reads: &mut Reads) {
        if self.current().shape == Shape::Inserted {
            self.drop_lookahead(reads);
            self.fill_current();
        }
    }

    /// Whether the last token consumed was an inserted one.
    #[inline]
    pub(super) fn is_after_inserted(&self) -> bool {
        self.previous().shape == Shape::Inserted
    }
}
