//! Reporting errors, and what a backend needs in order to recover from them.

use hashbrown::HashMap;

use super::Engine;
use super::expectation::Failure;
use super::ledger::Entry;
use crate::diagnostic::fault::{Fault, Problem};
use crate::lexer::lexeme::{Lexeme, Lexemes, Shape};
use crate::lexer::state::LexerState;
use crate::{Kind, TokenSet};

/// The shadow of the last error, in which another is taken for the same mistake.
#[derive(Clone, Copy)]
pub(super) struct Quiet {
    /// The offset of the error that cast it.
    from: u32,
    /// Tokens that start before this are in it.
    until: u32,
    /// The offset of the last recovery, and how many there have been with no token consumed.
    stalled_at: u32,
    pub stalls: u32,
}

impl Quiet {
    pub const NONE: Self = Self { from: 0, until: 0, stalled_at: u32::MAX, stalls: 0 };
}

/// The recovery contexts of one parse. Frames refer to them by index plus one.
#[derive(Default)]
pub(super) struct Contexts {
    sets: Vec<TokenSet>,
    ids: HashMap<TokenSet, u32>,
}

impl Contexts {
    fn get(&self, id: u32) -> &TokenSet {
        &self.sets[id as usize - 1]
    }

    /// The context `outer`, or an empty one for 0, with `more` in it.
    fn extend(&mut self, outer: u32, more: Option<&TokenSet>) -> u32 {
        if outer != 0 && more.is_none_or(|more| more.is_subset(self.get(outer))) {
            return outer;
        }
        let mut set = more.cloned().unwrap_or_default();
        if outer != 0 {
            set.union_with(self.get(outer));
        }
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32
        })
    }
}

/// What a backend will do about an unexpected token, as far as a message can use it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Repair {
    /// The first token that the open rules cannot do without.
    pub needed: Option<Kind>,
    /// The one token whose insertion mends the text.
    pub missing: Option<Kind>,
    /// The first closer that it takes as missing.
    pub unclosed: Option<Kind>,
}

/// The tokens ahead as they would be in some state of the lexer.
pub struct Preview(Lexemes);

impl Preview {
    /// The state that it starts in.
    pub fn state(&self) -> LexerState {
        self.0.tokens[0].state
    }
}

impl Engine<'_> {
    /// Whether no recovery is still having an effect on the parse.
    pub(super) fn is_settled(&self) -> bool {
        self.lookahead.current().start >= self.quiet.until
            && self.quiet.stalled_at != self.tree.offset()
    }

    /// Whether an error further on would be reported as if nothing had come before this point.
    pub(super) fn is_clear_of_errors(&self) -> bool {
        self.is_settled() && self.failure_ahead().is_none()
    }

    fn failure_ahead(&self) -> Option<&(Failure, u32)> {
        let furthest = self.expectations.furthest.as_ref();
        furthest.filter(|(failure, _)| failure.start >= self.lookahead.current().start)
    }

    /// The tokens with which some open rule could go on. With the error kind among them, errors
    /// are not reported: the text is being skipped.
    pub fn context(&mut self) -> TokenSet {
        self.ledger.push(Entry { read_context: true, ..Entry::NOTHING });
        self.context_set().clone()
    }

    /// The context of the innermost frame. Each frame's is worked out once, when first wanted.
    pub(super) fn context_set(&mut self) -> &TokenSet {
        let unknown = self.frames.iter().rposition(|it| it.context != 0).map_or(0, |it| it + 1);
        let mut context = self.frames[..unknown].last().map_or(0, |frame| frame.context);
        for frame in &mut self.frames[unknown..] {
            let resume = self.guide.resumes.get(frame.site as usize);
            context =
                self.contexts.extend(context, resume.map(|&it| &self.guide.sets[it as usize]));
            frame.context = context;
        }
        self.contexts.get(context)
    }

    /// Adds `tokens` to the context of the innermost frame, which has just been opened.
    pub fn widen_context(&mut self, tokens: &TokenSet) {
        self.context_set();
        let top = self.frames.len() - 1;
        self.frames[top].context = self.contexts.extend(self.frames[top].context, Some(tokens));
    }

    /// Counts a recovery, and gives the number of those before it with no token consumed since.
    pub fn stall(&mut self) -> u32 {
        let offset = self.tree.offset();
        if self.quiet.stalled_at != offset {
            (self.quiet.stalled_at, self.quiet.stalls) = (offset, 0);
        }
        self.spoil(offset);
        self.quiet.stalls += 1;
        self.quiet.stalls - 1
    }

    /// Takes errors up to the token that starts at `last` for part of the last one.
    pub fn stay_quiet(&mut self, last: u32) {
        self.hush(self.tree.offset(), last);
    }

    pub(super) fn hush(&mut self, from: u32, last: u32) {
        if self.quiet.until <= from {
            self.quiet.from = from;
        }
        self.quiet.until = self.quiet.until.max(last + 1);
    }

    /// Closes the innermost group, which holds skipped text, and makes an error node of that. An
    /// error at the next token is part of the same mistake.
    pub fn close_error_node(&mut self) {
        if !self.is_frame_empty(0) {
            self.wrap(0, Kind::ERROR);
        }
        self.pop_frame();
        self.stay_quiet(self.token_start());
    }

    /// Where the current token starts.
    pub fn token_start(&self) -> u32 {
        self.lookahead.current().start
    }

    /// Reports that the current token is none of those declined, or the furthest failure of a choice
    /// if that lies beyond.
    pub fn report_unexpected(&mut self, mut repair: Repair) {
        self.compact_declined(0);
        let mut failure = self.failure_here(0);
        if let Some((furthest, origin)) = self.failure_ahead().copied() {
            if furthest.start > failure.start {
                repair = Repair::default();
            }
            failure.merge(furthest, &mut self.sets);
            self.spoil(origin);
        }
        let Failure { start, end, found, flaw, expected } = failure;
        let (Repair { needed, missing, unclosed }, expected) = (repair, self.sets.get(expected));
        if let Some((_, all)) = self.expectations.probe.as_mut().filter(|it| it.0 == start) {
            all.union_with(&expected);
        }
        let problem = flaw
            .map_or(Problem::Unexpected { expected, needed, missing, unclosed }, Problem::Lexical);
        self.report(Fault { start, end, found, problem });
        self.stay_quiet(start);
    }

    /// Lets `drive` work the engine, and gives what the errors at the token at `offset` expected,
    /// whether they were reported or not.
    pub fn probe(&mut self, offset: u32, drive: impl FnOnce(&mut Self)) -> TokenSet {
        self.expectations.probe = Some((offset, TokenSet::new()));
        drive(self);
        self.expectations.probe.take().map(|(_, expected)| expected).unwrap_or_default()
    }

    /// Strikes `tokens` from what earlier predictions expected of the current token. A prediction
    /// does not know its callers, so it expects closers of brackets that are not open.
    pub fn rule_out(&mut self, tokens: &TokenSet) {
        let start = self.token_start();
        if let Some((failure, _)) =
            self.expectations.furthest.as_mut().filter(|it| it.0.start == start)
        {
            let expected = self.sets.get(failure.expected);
            let rest = expected.iter().filter(|&it| !tokens.contains(it));
            failure.expected = self.sets.intern(rest.collect());
        }
    }

    /// Reports that the last node is not of the `allowed` kinds.
    pub fn report_wrong_node(&mut self, allowed: &TokenSet) {
        let Some((found, start, end)) = self.tree.element_before(self.tree.place()) else {
            return self.report_unexpected(Repair::default());
        };
        self.report(Fault {
            start,
            end,
            found,
            problem: Problem::WrongNode { allowed: allowed.clone() },
        });
    }

    /// Reports that the current token is an operator which cannot follow the last one.
    pub fn report_chained(&mut self) {
        self.report_here(Problem::Chained);
    }

    pub(super) fn report_flaw(&mut self) {
        if let Some(flaw) = self.lookahead.current().flaw {
            self.report_here(Problem::Lexical(flaw));
        }
    }

    pub(super) fn report_here(&mut self, problem: Problem) {
        let Failure { start, end, found, .. } = self.failure_at(0);
        self.report(Fault { start, end, found, problem });
        self.stay_quiet(start);
    }

    fn report(&mut self, fault: Fault) {
        let mut entry =
            Entry { spoils_from: self.tree.offset(), read_context: true, ..Entry::NOTHING };
        if self.token_start() < self.quiet.until {
            entry.spoils_from = entry.spoils_from.min(self.quiet.from);
        } else if !self.context_set().contains(Kind::ERROR) {
            self.ledger.faults.push(fault);
            entry.faults = 1;
        }
        self.ledger.push(entry);
    }

    /// The lexer's `state` after a token of `kind` that is not in the text.
    pub fn state_after_missing(&mut self, state: LexerState, kind: Kind) -> LexerState {
        self.lexer.after_missing(state, kind)
    }

    /// Puts made-up tokens before the current one. Rules consume them, and the tree has no trace.
    pub fn insert_phantoms(&mut self, kinds: &[Kind]) {
        let start = self.token_start();
        self.forget_lookahead();
        let lexemes = &mut self.lookahead.lexemes;
        for &kind in kinds {
            let state = self.lexer.after_missing(lexemes.last().state, kind);
            let phantom = lexemes.last().then_virtual(kind, start, 0, state);
            lexemes.tokens.push(Lexeme { shape: Shape::Phantom, ..phantom });
        }
        self.arrive();
    }

    /// Drops the made-up tokens that no rule has taken.
    pub fn drop_phantoms(&mut self) {
        if self.lookahead.current().shape == Shape::Phantom {
            self.forget_lookahead();
            self.arrive();
        }
    }

    /// Starts to look at the text after the last token consumed, lexed from `state`.
    pub fn preview(&mut self, state: LexerState) -> Preview {
        // It starts in the trivia before the current token, which is no part of a unit from there.
        self.depend_on_past();
        Preview(Lexemes::starting_at(self.tree.offset(), state, 16))
    }

    /// The kind and start of the token at `index` of `preview`. Past the end of the text, the end.
    pub fn read_preview(&mut self, preview: &mut Preview, index: usize) -> (Kind, u32) {
        let lexemes = &mut preview.0;
        while lexemes.tokens.len() <= index + 1
            && (lexemes.tokens.len() == 1 || lexemes.last().kind != Kind::END)
        {
            self.lexer.fill(lexemes, 0, 0);
            self.ledger.push(Entry { examined: lexemes.last().examined, ..Entry::NOTHING });
        }
        let token = lexemes.tokens.get(index + 1).unwrap_or(lexemes.last());
        (token.kind, token.start)
    }

    /// The work done so far: tokens consumed, with those taken back, and all that was spent.
    pub(super) fn steps(&self) -> usize {
        self.stats.steps.wrapping_add(self.lookahead.number() as usize)
    }

    /// Adds to the count of the work done, and says whether the parse has been cancelled.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.stats.steps = self.stats.steps.wrapping_add(steps);
        self.lexer.watch.poll()
    }
}
