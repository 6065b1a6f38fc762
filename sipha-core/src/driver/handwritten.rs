//! The driver for parsers written by hand.

use std::fmt;

use super::bottom_up::{Hidden, Symbols};
use super::finish::finish;
use super::frames::MAX_FRAMES;
use super::reads::Read;
use super::start::start;
use super::{
    Call, Checkpoint, Expectation, Guide, Leaf, Preview, RawDriver, Repair, Request, RuleNumber,
};
use crate::reuse::session::AnySession;
use crate::tree::stored::Problem;
use crate::{IncrementalSession, Input, Kind, Label, Language, Parse, ParseError, SyntaxKind};

/// The numbers of a backend's own rules and repetitions lie above those of kinds.
const RULES: u32 = 1 << 16;
const REPETITIONS: u32 = 2 << 16;

/// What a [`ParserBackend`](crate::ParserBackend) parses with: it gives tokens, takes nodes, and
/// skips the rules whose output the old tree already has.
///
/// There is one thing to keep to. What a closure passed to [`node`](Self::node),
/// [`rule`](Self::rule) or [`repeat`](Self::repeat) does must depend only on its kind or key and on
/// what it learns from the driver, and it must change nothing else: it is not called at all where
/// its output is reused. If a flag steers a rule, give each value its own key.
pub struct Driver<'a, K = Kind> {
    pub(super) raw: RawDriver<'a>,
    pub(super) symbols: Symbols,
    request: Request<'a>,
    session: &'a IncrementalSession<'a, K>,
}

/// A place in the tree, from which [`Driver::wrap`] can make a node later.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    place: usize,
}

impl<'a, K: SyntaxKind> Driver<'a, K> {
    /// Starts a parse. `backend` names the parser, and must differ from the name of any other for
    /// this language: a tree is reused only by the one that made it.
    ///
    /// # Errors
    ///
    /// If the input is too large, or the session's edits do not fit.
    pub fn new(
        language: &'a Language,
        backend: &'static str,
        input: Input<'a>,
        entry: K,
        session: &'a IncrementalSession<'a, K>,
    ) -> Result<Self, ParseError> {
        let guide = Guide { backend, ..Guide::default() };
        let request = Request { language, guide, entry: entry.to_kind() };
        let raw = start(request, input, session)?;
        Ok(Self { raw, symbols: Symbols::default(), request, session })
    }

    /// The kind of the current token, or `None` at the end of the text. Trivia is never seen.
    pub fn peek(&self) -> Option<K> {
        Self::typed(self.raw.tokens.peek())
    }

    /// The kind of the token `n` places after the current one.
    pub fn nth(&mut self, n: usize) -> Option<K> {
        Self::typed(self.raw.tokens.peek_ahead(n))
    }

    fn typed(kind: Kind) -> Option<K> {
        (kind != Kind::END).then(|| K::from_kind(kind))
    }

    /// The text of the current token.
    pub fn text(&mut self) -> &str {
        self.raw.tokens.text()
    }

    /// Whether the current token is a `kind`, or a soft keyword that stands for one. If not, an
    /// error at this token will list `kind` as expected.
    ///
    /// This is also how to ask for an `asked` token, which [`eat`](Self::eat) then takes.
    /// [`peek`](Self::peek) and [`bump`](Self::bump) ask for none.
    pub fn at(&mut self, kind: K) -> bool {
        let (kind, found) = (kind.to_kind(), self.raw.tokens.peek());
        if self.asked(kind).is_some() {
            return true;
        }
        let stands_for = self.raw.tokens.language().info(found).stands_for;
        let is_at = found != Kind::END && (found == kind || stands_for == Some(kind));
        if !is_at {
            self.raw.expect(Expectation::token(kind));
        }
        is_at
    }

    /// The tokens from here on with `kind` asked for, if it is such a token and wins.
    fn asked(&mut self, kind: Kind) -> Option<Preview> {
        let live = || [kind].into_iter().collect();
        self.raw.tokens.is_contested().then(|| self.raw.reader(None).ask_for(0, &live()))?
    }

    /// Consumes the current token, if there is one.
    pub fn bump(&mut self) {
        if self.peek().is_some() {
            self.consume(self.raw.tokens.peek());
        }
    }

    /// Consumes the current token if it is a `kind`, and says whether it was.
    pub fn eat(&mut self, kind: K) -> bool {
        let is_at = self.at(kind);
        if is_at {
            if let Some(asked) = self.asked(kind.to_kind()) {
                self.raw.reader(None).take(&asked);
            }
            self.consume(kind.to_kind());
        }
        is_at
    }

    #[inline]
    fn consume(&mut self, kind: Kind) {
        let leaf = Leaf { kind, node: None, label: Label::NONE };
        if !self.raw.consume_if_plain(leaf) {
            self.raw.consume(leaf);
        }
    }

    /// Consumes a `kind`. If another token is there, it [recovers](Self::recover) and tries once
    /// more; failing that, the token is taken as missing, and it gives false. Within an
    /// [`attempt`](Self::attempt) it is the same as [`eat`](Self::eat).
    pub fn expect(&mut self, kind: K) -> bool {
        if self.eat(kind) {
            return true;
        }
        if self.raw.tokens.is_speculating() {
            return false;
        }
        self.recover_needing(Some(kind.to_kind()));
        let found = self.eat(kind);
        if !found {
            let RawDriver { tokens, reads, .. } = &mut self.raw;
            let state = tokens.state_after_missing(tokens.lexer_state(), kind.to_kind());
            tokens.relex(state, reads);
        }
        found
    }

    /// Reports that the current token is none of those looked for with [`at`](Self::at). Then it
    /// skips tokens into an error node, until one of those or one that was given to
    /// [`recovering`](Self::recovering). It may skip none.
    pub fn recover(&mut self) {
        self.recover_needing(None);
    }

    /// Without `needed`, a closer that was looked for is what the text needs.
    fn recover_needing(&mut self, needed: Option<Kind>) {
        let raw = &mut self.raw;
        let expected = raw.expected.failure(0, &raw.tokens).expected;
        let (expected, mut wanted) = (raw.expected.sets.get(expected), raw.recovery_set());
        let is_closer = |&kind: &Kind| raw.tokens.language().is_closer(kind);
        let needed = needed.or_else(|| expected.iter().find(is_closer));
        let is_taken_later = raw.tokens.peek() == Kind::END || wanted.contains(raw.tokens.peek());
        let missing = needed.filter(|_| is_taken_later);
        let unclosed = missing.filter(is_closer);
        raw.report().unexpected(Repair { needed, missing, unclosed });
        wanted.union_with(&expected);
        raw.open_group(Label::NONE);
        while raw.tokens.peek() != Kind::END && !wanted.contains(raw.tokens.peek()) {
            raw.skip();
        }
        self.raw.close_error_node();
    }

    /// Reports an error of your own at the current token. As with every error, a second one is not
    /// reported until a token has been consumed.
    pub fn error(&mut self, message: &str) {
        self.raw.report().at_token(Problem::Custom(message.into()));
    }

    /// Runs `body`, in which recovery also stops at `tokens`: those with which you can go on after it.
    pub fn recovering<T>(&mut self, tokens: &[K], body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.open_group(Label::NONE);
        self.raw.frames.widen_recovery_set(&tokens.iter().copied().collect());
        let result = body(self);
        self.close_group(outer);
        result
    }

    /// Makes a node of what `body` matches, or takes one from the old tree.
    ///
    /// Rules written this way use the call stack. So inside 600 closures, `body` is not called:
    /// the rest of the text is skipped with an error.
    pub fn node(&mut self, kind: K, body: impl FnOnce(&mut Self)) {
        let kind = kind.to_kind();
        self.call(RuleNumber(kind.index() as u32), Some(kind), body);
    }

    /// Like [`node`](Self::node), for a rule that leaves its children to its caller. `key` is your
    /// number for the rule, together with all that steers it.
    pub fn rule(&mut self, key: u16, body: impl FnOnce(&mut Self)) {
        self.call(RuleNumber(RULES + u32::from(key)), None, body);
    }

    /// A nest of closures has one of these on the call stack for each level, so it holds next to nothing.
    fn call(&mut self, rule: RuleNumber, node: Option<Kind>, body: impl FnOnce(&mut Self)) {
        if self.enter(rule) {
            let outer = self.symbols.hide();
            body(self);
            self.leave(rule, node, outer);
        }
    }

    /// Says whether the rule has to be parsed.
    #[inline(never)]
    fn enter(&mut self, rule: RuleNumber) -> bool {
        let most_frames = self.raw.frames.depth() as u32 + 1;
        if most_frames > MAX_FRAMES {
            self.give_up();
            return false;
        }
        let is_entered = self.raw.enter(Call { rule, argument: 0, site: None, label: Label::NONE });
        if is_entered {
            // A unit that is deep inside may not be moved to where that would be over the limit.
            self.raw.reads.push(Read::Depth(most_frames));
        }
        is_entered
    }

    #[inline(never)]
    fn leave(&mut self, rule: RuleNumber, node: Option<Kind>, outer: Hidden) {
        self.symbols.restore(outer, &mut self.raw);
        self.raw.leave(rule, node);
    }

    /// Opens a frame for a closure that is no rule.
    #[inline(never)]
    fn open_group(&mut self, label: Label) -> Hidden {
        self.raw.open_group(label);
        self.symbols.hide()
    }

    #[inline(never)]
    fn close_group(&mut self, outer: Hidden) {
        self.symbols.restore(outer, &mut self.raw);
        self.raw.close_frame();
    }

    fn give_up(&mut self) {
        self.raw.reads.before(0);
        self.error("this is nested too deeply");
        self.skip_rest();
    }

    fn skip_rest(&mut self) {
        self.raw.open_group(Label::NONE);
        while self.peek().is_some() {
            self.raw.skip();
        }
        self.raw.close_error_node();
    }

    /// Calls `item` until it gives false or consumes nothing. However many items there are, an edit
    /// to one parses only a few again. `key` is your number for the repetition.
    pub fn repeat(&mut self, key: u16, mut item: impl FnMut(&mut Self) -> bool) {
        let rule = RuleNumber(REPETITIONS + u32::from(key));
        let outer = self.open_group(Label::NONE);
        loop {
            let before = self.reach_head(rule);
            if !item(self) || self.raw.tokens.number() == before {
                self.symbols.restore(outer, &mut self.raw);
                return self.raw.abandon_repetition();
            }
        }
    }

    /// Gives the number of the token that the next item starts with.
    #[inline(never)]
    fn reach_head(&mut self, rule: RuleNumber) -> u32 {
        self.symbols.close(usize::MAX, &mut self.raw);
        self.raw.reach_head(rule);
        self.raw.tokens.number()
    }

    /// The place where the next node or token goes.
    pub fn mark(&self) -> Mark {
        Mark { place: self.raw.tree.place() }
    }

    /// Makes a node of all since `mark`. A mark can be used again, to nest to the left. If it is
    /// from before the innermost closure began, that closure's output is never reused.
    pub fn wrap(&mut self, mark: Mark, kind: K) {
        let RawDriver { tree, frames, reads, runs, .. } = &mut self.raw;
        let place = tree.outside_nodes(mark.place);
        if place < frames.top().start.place as usize {
            reads.before(tree.offset_at(place));
            frames.start_no_later_than(place, tree.size_at(place));
            runs.drop_after(place);
        }
        self.raw.wrap_from(place, kind.to_kind());
    }

    /// Gives what `body` matches a label of the language. Any other name gives it none.
    pub fn labelled<T>(&mut self, label: &str, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.open_group(self.raw.tokens.language().label(label).unwrap_or(Label::NONE));
        let result = body(self);
        self.close_group(outer);
        result
    }

    /// Runs `body`, and if that gives false, goes back to where it began.
    pub fn attempt(&mut self, body: impl FnOnce(&mut Self) -> bool) -> bool {
        let checkpoint = Checkpoint::take(&mut self.raw);
        let outer = self.symbols.hide();
        let matched = body(self);
        self.symbols.restore(outer, &mut self.raw);
        if matched {
            checkpoint.commit(&mut self.raw);
        } else {
            checkpoint.fail(&mut self.raw);
        }
        matched
    }

    /// Ends the parse. Any tokens left are an error. The root is the node of the entry's kind that
    /// was made first, stretched over the whole text; if there is none, one is made.
    ///
    /// # Errors
    ///
    /// If the parse was cancelled.
    pub fn finish(mut self) -> Result<Parse<K>, ParseError> {
        self.symbols.close(usize::MAX, &mut self.raw);
        if self.peek().is_some() {
            self.raw.expect(Expectation::token(Kind::END));
            self.raw.report().unexpected(Repair::default());
            self.skip_rest();
        }
        finish(&mut self.raw, self.request, self.session.plan()).map(Parse::cast)
    }
}

impl<K> fmt::Debug for Driver<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver")
            .field("backend", &self.request.guide.backend)
            .finish_non_exhaustive()
    }
}
