//! The steps that a backend takes: consuming tokens, entering and leaving rules, and making nodes.
//!
//! Each step is written once. Its common case is inlined into the backend's loop, and the rest is
//! behind a call.

use super::builder::TreeBuilder;
use super::frames::{Call, Frame, Start};
use super::preview::{Preview, Reader};
use super::reads::Read;
use super::reporter::{Repair, Report};
use super::{RawDriver, runs, units};
use crate::lexer::lexeme::Shape;
use crate::tree::stored::{Expectation, Fault, Problem, RuleNumber, Site};
use crate::{Kind, Label, TokenSet};

/// How a token goes into the tree.
#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    /// Its kind there. For a soft keyword, that may be the kind that it stands for.
    pub kind: Kind,
    /// A node that holds it alone, if there is one.
    pub node: Option<Kind>,
    /// The label of that node, or else of the token.
    pub label: Label,
}

impl<'a> RawDriver<'a> {
    /// The common case of [`consume`](Self::consume): the current token is of the leaf's kind, and
    /// has nothing unusual about it. Says whether that was so, and otherwise does nothing.
    #[inline(always)]
    pub fn consume_if_plain(&mut self, leaf: Leaf) -> bool {
        let token = self.tokens.current();
        let is_plain = token.kind == leaf.kind && token.shape == Shape::Plain;
        if is_plain {
            self.tree.token(token, leaf);
            self.tokens.advance();
        }
        is_plain
    }

    /// Moves the current token, which is not the end, into the tree.
    #[inline(never)]
    pub fn consume(&mut self, leaf: Leaf) {
        let token = *self.tokens.current();
        if token.error.is_none() {
            return self.take_token(leaf);
        }
        self.report().lexical_error();
        self.take_token(if token.shown == token.kind {
            leaf
        } else {
            Leaf { kind: token.shown, ..leaf }
        });
        // An unclosed string has often swallowed what should come next.
        self.reporter.suppress(token.start, self.tokens.start());
    }

    /// Moves the current token, which is not the end, into the tree though no rule wants it. It
    /// opens and closes nothing in the lexer.
    pub fn skip(&mut self) {
        let token = *self.tokens.current();
        self.take_token(Leaf { kind: token.shown, node: None, label: Label::NONE });
        let state = self.tokens.lexer.after_skipped(&token);
        self.tokens.relex(state, &mut self.reads);
    }

    #[inline(always)]
    fn take_token(&mut self, leaf: Leaf) {
        let token = self.tokens.current();
        debug_assert!(token.kind != Kind::END);
        match token.shape {
            Shape::Plain | Shape::Unusual | Shape::Contested => {
                if token.examined > token.end + 1 {
                    self.reads.push(Read::Text(token.examined));
                }
                self.tree.trivia(self.tokens.trivia());
                self.tree.token(token, leaf);
            }
            Shape::Virtual | Shape::ContestedEnd => {
                self.reporter.note_progress();
                if let Some(node) = leaf.node {
                    self.tree.node(self.tree.place(), node, leaf.label);
                }
            }
            Shape::Inserted => {}
        }
        self.tokens.advance();
    }

    /// Whether a rule that takes just the current token could be neither reused nor made a unit. It
    /// then needs no frame.
    #[inline(always)]
    pub fn can_do_without_frame(&self) -> bool {
        let token = self.tokens.current();
        self.unit_size.is_small(token.end.wrapping_sub(token.start))
            && !self.tokens.may_have_candidate()
    }

    /// Notes that the current token is not `expectation`, which would have done.
    #[inline(always)]
    pub fn expect(&mut self, expectation: Expectation) {
        self.expected.push(expectation, &self.tokens);
    }

    /// Notes that the token `ahead` places on is none of `expectation`, so that no alternative of
    /// a choice that starts here can match.
    pub fn expect_ahead(&mut self, ahead: usize, expectation: Expectation) {
        let failure = self.tokens.failure(ahead, expectation);
        self.expected.keep_if_furthest(failure, self.tokens.offset(), &self.tokens);
        self.reads.push(Read::Failure(failure));
    }

    /// Enters a rule, unless the old tree has its output. Says whether the rule has to be parsed.
    #[inline(always)]
    pub fn enter(&mut self, call: Call) -> bool {
        let may_have_candidate = self.tokens.may_have_candidate();
        self.open_frame(call);
        !may_have_candidate || !units::reuse_rule(self, call.rule)
    }

    /// Opens a frame that is never answered from the old tree.
    #[inline(always)]
    pub fn open_frame(&mut self, Call { argument, site, label, .. }: Call) {
        self.frames.push(site, argument, label, self.here());
    }

    /// Opens a frame only to remember where something starts, and to give it `label`.
    #[inline(always)]
    pub fn open_group(&mut self, label: Label) {
        self.frames.push(None, self.frames.argument(), label, self.here());
    }

    /// Closes the innermost frame, labels what it matched, and gives its site.
    #[inline(always)]
    pub fn close_frame(&mut self) -> Option<Site> {
        let Frame { site, label, start, .. } = *self.frames.top();
        self.frames.pop();
        if label != Label::NONE {
            self.tree.label(start.place as usize, label);
        }
        site
    }

    /// Leaves the innermost frame, which is that of `rule`, and gives its site. What it matched
    /// goes into a `node` if there is one, and into a unit if it is large.
    #[inline(always)]
    pub fn leave(&mut self, rule: RuleNumber, node: Option<Kind>) -> Option<Site> {
        let Frame { site, label, start, .. } = *self.frames.top();
        let place = start.place as usize;
        let is_small = self.unit_size.is_small(self.tree.size().wrapping_sub(start.size));
        match node {
            None if is_small => {}
            // A node at the very start may be the root, and an empty one may be left out.
            Some(kind) if is_small && place != TreeBuilder::START && place != self.tree.place() => {
                self.frames.pop();
                let first = self.tree.first_of_node(place);
                self.tree.node(first, kind, label);
                return site;
            }
            None | Some(_) => self.finish_rule(rule, node),
        }
        self.close_frame()
    }

    /// All of [`leave`](Self::leave) but closing the frame.
    #[inline(never)]
    pub fn finish_rule(&mut self, rule: RuleNumber, node: Option<Kind>) {
        let place = self.frames.top().start.place as usize;
        if let Some(kind) = node {
            // The root covers its leading trivia, so an empty node can stand before that.
            let is_root = kind == self.tree.root && self.frames.is_in_root();
            let first = if is_root { place } else { self.tree.first_of_node(place) };
            self.make_node(first, kind);
        }
        if self.tree.size_since(place) >= self.unit_size.get() {
            units::pack_rule(self, rule, 0);
        }
    }

    /// Closes the innermost group, which holds skipped text, and makes an error node of that. An
    /// error at the next token is part of the same mistake.
    pub fn close_error_node(&mut self) {
        if !self.is_frame_empty(0) {
            self.wrap(0, Kind::ERROR);
        }
        self.close_frame();
        self.reporter.suppress(self.tokens.offset(), self.tokens.start());
    }

    /// Whether nothing is in the tree for the frame `up` levels out.
    #[inline(always)]
    pub fn is_frame_empty(&self, up: usize) -> bool {
        self.place_of(up) == self.tree.place()
    }

    /// Makes a node of all that the frame `up` levels out has matched.
    #[inline(always)]
    pub fn wrap(&mut self, up: usize, kind: Kind) {
        self.wrap_from(self.place_of(up), kind);
    }

    #[inline(always)]
    pub(super) fn wrap_from(&mut self, place: usize, kind: Kind) {
        let first = self.tree.first_of_node(place);
        if self.tree.size_of_cells(first) >= self.unit_size.get() {
            units::pack_operand(self, first);
        }
        self.make_node(first, kind);
    }

    #[inline(always)]
    fn make_node(&mut self, first: usize, kind: Kind) {
        // An inserted token leaves nothing in the tree, and neither does a node of nothing else.
        if first < self.tree.place() || !self.tokens.is_after_inserted() {
            self.tree.node(first, kind, Label::NONE);
        } else {
            self.reads.before(self.tokens.offset());
        }
    }

    /// Labels all that the frame `up` levels out has matched.
    #[inline(always)]
    pub fn label_so_far(&mut self, up: usize, label: Label) {
        self.tree.label(self.place_of(up), label);
    }

    /// Closes the innermost group, which holds only empty nodes, and moves those before all that
    /// the frame `up` levels out from its parent has matched.
    pub fn hoist(&mut self, up: usize) {
        let empty = self.place_of(0);
        self.close_frame();
        self.tree.hoist(self.place_of(up), empty);
    }

    /// The kind of the last node or token matched.
    #[inline(always)]
    pub fn last_kind(&mut self) -> Option<Kind> {
        if self.is_frame_empty(0) {
            self.reads.before(self.tokens.offset());
        }
        self.tree.kind_before(self.tree.place())
    }

    /// Ends the current run of the repetition `rule` if it is large, and takes any runs that the old
    /// tree has from here. The repetition is the innermost group, and this comes before each
    /// decision to go round.
    #[inline(always)]
    pub fn reach_head(&mut self, rule: RuleNumber) {
        let size = self.tree.size().wrapping_sub(self.frames.top().start.size);
        if !self.unit_size.is_small(size) || self.tokens.may_have_candidate() {
            runs::turn_over(self, rule);
        }
    }

    /// Closes the repetition `rule`. Nothing has been consumed since its head.
    #[inline(always)]
    pub fn close_repetition(&mut self, rule: RuleNumber) {
        if self.runs.has_any_at(self.frames.depth()) {
            runs::end_short_run(self, rule);
            self.runs.drop_from(self.frames.depth());
        }
        self.frames.pop();
    }

    /// Closes the innermost repetition, wherever in an item it stands.
    pub fn abandon_repetition(&mut self) {
        self.runs.drop_from(self.frames.depth());
        self.frames.pop();
    }

    /// The tokens with which some open rule could go on.
    pub fn recovery_set(&mut self) -> TokenSet {
        self.reads.push(Read::RecoverySet);
        self.frames.recovery_set().clone()
    }

    /// Whether recovery is skipping text.
    pub fn is_skipping(&mut self) -> bool {
        self.recovery_set().contains(Kind::ERROR)
    }

    /// Whether no recovery is still having an effect on the parse.
    pub fn is_settled(&self) -> bool {
        self.reporter.is_settled(&self.tokens)
    }

    /// The way to read tokens as they would be if some were asked for: the stream's, or those of a preview.
    #[inline]
    pub fn reader<'r>(&'r mut self, preview: Option<&'r mut Preview>) -> Reader<'r, 'a> {
        Reader { tokens: &mut self.tokens, reads: &mut self.reads, preview }
    }

    /// The way to report an error.
    pub fn report(&mut self) -> Report<'_, 'a> {
        let Self { reporter, expected, frames, reads, tokens, .. } = self;
        Report { reporter, expected, frames, reads, tokens }
    }

    /// Reports that the last node is not of the `allowed` kinds.
    pub fn report_wrong_node(&mut self, allowed: &TokenSet) {
        let Some((found, start, end)) = self.tree.last_element() else {
            return self.report().unexpected(Repair::default());
        };
        let problem = Problem::WrongNode { allowed: allowed.clone() };
        self.report().add(Fault { start, end, found, problem });
    }

    #[inline(always)]
    pub(super) fn here(&self) -> Start {
        debug_assert_eq!(self.tree.offset(), self.tokens.offset());
        Start {
            place: self.tree.place() as u32,
            size: self.tree.size(),
            reads: self.reads.len(),
            state: self.tokens.current().entry,
        }
    }

    #[inline(always)]
    fn place_of(&self, up: usize) -> usize {
        self.frames.outer(up).start.place as usize
    }
}
