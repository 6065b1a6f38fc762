//! Reporting errors, and suppressing those that follow from one.
//!
//! In `f(a b c)`, the error at `b` is reported. If the repair then fails again at `c`, that is the
//! same mistake, so recovery suppresses errors up to there.

use super::expected::Expectations;
use super::frames::Frames;
use super::reads::{Read, Reads};
use super::tokens::TokenStream;
use crate::language::Gaps;
use crate::tree::stored::{Expectation, Failure, Fault, LexicalError, Problem};
use crate::{Kind, TokenSet};

/// How many bytes back an error can be for the next to count as the same mistake made again.
const NEAR: u32 = 256;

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

/// The errors of one parse.
#[derive(Default)]
pub(super) struct Reporter {
    /// The faults that are in no unit yet.
    faults: Vec<Fault>,
    pub aftermath: Aftermath,
    /// For completion: an offset, and all that the errors at the token there have expected.
    pub probe: Option<(u32, TokenSet)>,
}

/// The effect that the last error still has.
#[derive(Clone, Copy, Default)]
pub(super) struct Aftermath {
    /// The offset of the error that started to suppress others.
    suppressed_from: u32,
    /// Errors at tokens that start before this are suppressed.
    suppressed_until: u32,
    /// The start and the kind of the token at which the last error was reported.
    reported_at: Option<(u32, Kind)>,
    /// The offset of the last recovery, and how many there have been with no token consumed.
    stalled_at: Option<u32>,
    stalls: u32,
}

impl Reporter {
    /// Whether no recovery is still having an effect on the parse.
    pub fn is_settled(&self, tokens: &TokenStream<'_>) -> bool {
        let Aftermath { suppressed_until, stalled_at, .. } = self.aftermath;
        tokens.start() >= suppressed_until && stalled_at != Some(tokens.offset())
    }

    /// Takes errors up to the token that starts at `last` for part of the one at `from`.
    pub fn suppress(&mut self, from: u32, last: u32) {
        let aftermath = &mut self.aftermath;
        if aftermath.suppressed_until <= from {
            aftermath.suppressed_from = from;
        }
        aftermath.suppressed_until = aftermath.suppressed_until.max(last + 1);
    }

    /// Notes that a token of no width was consumed, which is progress though the offset stays.
    pub fn note_progress(&mut self) {
        self.aftermath.stalls = 0;
    }

    /// Takes out the last `count` faults.
    pub fn take_faults(&mut self, count: u32) -> Vec<Fault> {
        if count == 0 {
            return Vec::new();
        }
        self.faults.drain(self.faults.len() - count as usize..).collect()
    }

    pub fn take_all_faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.faults)
    }
}

/// The reporter, with the other parts of the driver that a report reads.
pub struct Report<'d, 'a> {
    pub(super) reporter: &'d mut Reporter,
    pub(super) expected: &'d mut Expectations<'a>,
    pub(super) frames: &'d mut Frames<'a>,
    pub(super) reads: &'d mut Reads,
    pub(super) tokens: &'d mut TokenStream<'a>,
}

impl Report<'_, '_> {
    /// Reports that the current token is none of those expected, or the furthest failure of a choice
    /// if that lies beyond.
    pub fn unexpected(&mut self, mut repair: Repair) {
        let tokens = &*self.tokens;
        self.expected.compact(0, tokens);
        let mut failure = self.expected.failure(0, tokens);
        if let Some(furthest) = self.expected.failure_ahead(tokens) {
            if furthest.failure.start > failure.start {
                repair = Repair::default();
            }
            failure = self.expected.sets.furthest(failure, furthest.failure);
            self.reads.before(furthest.origin);
        }
        let Failure { start, end, mut found, error, expected } = failure;
        let expected = self.expected.sets.get(expected);
        if let Some((_, all)) = self.reporter.probe.as_mut().filter(|it| it.0 == start) {
            all.union_with(&expected);
        }
        let Repair { needed, missing, unclosed } = repair;
        let gap = missing.or(unclosed).map_or(0, |_| start.saturating_sub(tokens.offset()));
        // The start of a literal that would not do here either is no sign that it was meant.
        if error == Some(LexicalError::Unmatched)
            && tokens.language().info(found).literal.is_some()
            && !expected.contains(found)
        {
            found = Kind::ERROR;
        }
        // A character that starts no token has nothing more wrong with it than that it is here.
        let problem =
            match error.filter(|&it| (it, found) != (LexicalError::Unmatched, Kind::ERROR)) {
                Some(error) => Problem::Lexical(error),
                None => Problem::Unexpected { expected, needed, missing, unclosed, gap },
            };
        self.add(Fault { start, end, found, problem });
        self.suppress_until(start);
    }

    /// Reports that the current token is an operator which cannot follow the last one.
    pub fn chained(&mut self) {
        self.at_token(Problem::Chained);
    }

    /// Reports that the current token would do only after one of the `wanted` gaps.
    pub fn spacing(&mut self, wanted: Gaps) {
        self.at_token(Problem::Spacing { wanted });
    }

    /// Takes errors up to the token that starts at `last` for part of the last one.
    pub fn suppress_until(&mut self, last: u32) {
        self.reporter.suppress(self.tokens.offset(), last);
    }

    /// Takes an error that touches the current token for part of the last one.
    pub fn suppress_token(&mut self) {
        self.suppress_until(self.tokens.failure(0, Expectation::NOTHING).end);
    }

    /// Counts a recovery, and gives the number of those before it with no token consumed since.
    pub fn stall(&mut self) -> u32 {
        let (offset, aftermath) = (self.tokens.offset(), &mut self.reporter.aftermath);
        if aftermath.stalled_at != Some(offset) {
            (aftermath.stalled_at, aftermath.stalls) = (Some(offset), 0);
        }
        self.reads.before(offset);
        aftermath.stalls += 1;
        aftermath.stalls - 1
    }

    /// Strikes `kinds` from what earlier predictions expected of the current token. A prediction
    /// does not know its callers, so it expects closers of brackets that are not open.
    pub fn rule_out(&mut self, kinds: &TokenSet) {
        self.expected.rule_out(kinds, self.tokens);
    }

    /// Starts to collect what the errors at the token at `offset` expect, reported or not.
    pub fn start_probe(&mut self, offset: u32) {
        self.reporter.probe = Some((offset, TokenSet::new()));
    }

    /// What the probe has collected.
    pub fn end_probe(&mut self) -> TokenSet {
        self.reporter.probe.take().map(|(_, expected)| expected).unwrap_or_default()
    }

    /// Reports what the lexer found wrong with the current token, if anything.
    pub(super) fn lexical_error(&mut self) {
        if let Some(error) = self.tokens.current().error {
            self.at_token(Problem::Lexical(error));
        }
    }

    pub(super) fn at_token(&mut self, problem: Problem) {
        let Failure { start, end, found, .. } = self.tokens.failure(0, Expectation::NOTHING);
        self.add(Fault { start, end, found, problem });
        self.suppress_until(start);
    }

    /// Keeps `fault`, unless it is suppressed or lies in text that is being skipped.
    pub(super) fn add(&mut self, fault: Fault) {
        self.reads.before(self.tokens.offset());
        self.reads.push(Read::RecoverySet);
        let Aftermath { suppressed_from, suppressed_until, .. } = self.reporter.aftermath;
        if self.tokens.start() < suppressed_until {
            self.reads.before(suppressed_from);
            if !self.is_made_again() {
                return;
            }
        }
        if !self.frames.recovery_set().contains(Kind::ERROR) {
            self.reporter.faults.push(fault);
            self.reporter.aftermath.reported_at = Some((self.tokens.start(), self.tokens.peek()));
            self.reads.push(Read::Fault);
        }
    }

    /// Whether the last error was at the same operator on an earlier line, as in a row of `a += 1`.
    fn is_made_again(&mut self) -> bool {
        let Aftermath { suppressed_from, reported_at, .. } = self.reporter.aftermath;
        let (start, language) = (self.tokens.start(), self.tokens.language());
        let Some((last, kind)) = reported_at.filter(|it| it.1 == self.tokens.peek()) else {
            return false;
        };
        let is_operator = |it: &str| it.chars().all(|c| "+-*/%^&|<>=!~?.".contains(c));
        (suppressed_from.max(start.saturating_sub(NEAR))..start).contains(&last)
            && language.info(kind).literal.as_deref().is_some_and(is_operator)
            && self.tokens.has_line_break(last, start)
    }
}
