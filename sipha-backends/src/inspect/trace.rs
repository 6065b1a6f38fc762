//! What a parse does at one token.
//!
//! Each part that is entered becomes a visit, and is dropped when it ends unless it has to do with that
//! token. So a trace takes room for the open parts and for the attempts at the token, and none for the
//! rest of the text.

use sipha_core::driver::RawDriver;
use sipha_core::{Diagnostic, GreenNode, Kind};

use super::event::{Event, Failure, Listener, Outcome, Reason, Seen};
use super::outline::{Outline, PartId, Sort};

/// What a parse has done at one token, up to the first error there.
#[derive(Debug)]
pub struct Trace {
    /// Where the token starts.
    pub start: u32,
    /// The first error, if the trace is of that.
    pub error: Option<Diagnostic>,
    /// The rules that were open at the error, or else when the token was last taken. Outermost first.
    pub open: Vec<OpenRule>,
    /// In the order in which they began. There are none if recovery skipped the token.
    pub steps: Vec<Step>,
}

/// A rule that has been entered.
#[derive(Clone, Copy, Debug)]
pub struct OpenRule {
    /// Which one.
    pub rule: PartId,
    /// The start of the token at which it was entered.
    pub start: u32,
}

/// One thing that a parse did. Decisions are shown if they looked at the token, or if one of their
/// alternatives failed and another led to the token.
#[derive(Clone, Debug)]
pub struct Step {
    /// How many steps it is inside.
    pub depth: usize,
    /// The part of the grammar. There is none after the end of the entry rule.
    pub part: Option<PartId>,
    /// The start of the token at which it began.
    pub start: u32,
    /// What it was.
    pub action: Action,
}

/// The sorts of [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// A decision looks at these tokens.
    Decide(Vec<Seen>),
    /// Its prediction leaves this alternative out.
    RuleOut,
    /// An alternative or a lookahead is tried.
    Try(Verdict),
    /// The token is consumed.
    Take(Seen),
    /// The memo answers a rule that covers the token.
    Recall,
    /// The text does not match, and there is nothing else to try.
    Error(Failure),
}

/// What comes of an attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It was still going on when the trace ended.
    Open,
    /// It matched. For a lookahead, it passed.
    Matched,
    /// It was taken back. This is where it got furthest.
    Failed(Failure),
    /// It is an operator that binds too loosely, and is left to a caller.
    Declined,
}

/// The start of the real token at `offset`, or of the next one.
pub(super) fn token_at(tree: &GreenNode, offset: u32) -> u32 {
    let first = (offset < tree.len().into()).then(|| tree.root().token_at_offset(offset.into()));
    let mut tokens = std::iter::successors(first.flatten(), |it| it.next_token());
    let token = tokens.find(|it| !it.is_trivia() && u32::from(it.range().end()) > offset);
    token.map_or(tree.len(), |it| it.range().start()).into()
}

struct Visit {
    part: Option<PartId>,
    start: u32,
    parent: Option<usize>,
    /// Whether something in it has to do with the token.
    is_kept: bool,
    /// Whether it is a step, even if it is no alternative of a decision that is one.
    is_shown: bool,
    action: Option<Action>,
    /// The furthest of the failures in it, even in an attempt that it has got past.
    failure: Option<Failure>,
}

pub(super) struct Tracer<'o> {
    outline: &'o Outline,
    target: u32,
    /// In the order in which they began.
    visits: Vec<Visit>,
    innermost: Option<usize>,
    /// The visit in which the token was last taken or refused.
    at_target: Option<usize>,
    last_failure: Option<Failure>,
    stands_at_target: bool,
    has_met_target: bool,
    has_ended: bool,
}

impl<'o> Tracer<'o> {
    pub fn new(outline: &'o Outline, target: u32) -> Self {
        Self {
            outline,
            target,
            visits: Vec::new(),
            innermost: None,
            at_target: None,
            last_failure: None,
            stands_at_target: false,
            has_met_target: false,
            has_ended: false,
        }
    }

    pub fn into_trace(self, error: Option<Diagnostic>) -> Trace {
        let outwards = std::iter::successors(self.at_target, |&it| self.visits[it].parent);
        let rules = outwards.map(|it| &self.visits[it]).filter_map(|it| {
            let rule = it.part.filter(|&it| self.outline.sort(it) == Sort::Rule)?;
            Some(OpenRule { rule, start: it.start })
        });
        let mut open: Vec<OpenRule> = rules.collect();
        open.reverse();

        // By visit, whether it is a step, and the depth of the steps in it.
        let mut levels: Vec<(bool, usize)> = Vec::new();
        let mut steps = Vec::new();
        for Visit { part, start, parent, is_shown, action, .. } in self.visits {
            let (is_in_step, depth) = parent.map_or((false, 0), |it| levels[it]);
            let is_alternative = part.is_some_and(|it| is_alternative(self.outline.sort(it)));
            let is_step = self.has_met_target && (is_shown || is_alternative && is_in_step);
            let action = action.filter(|_| is_step);
            levels.push((action.is_some(), depth + usize::from(action.is_some())));
            steps.extend(action.map(|action| Step { depth, part, start, action }));
        }
        Trace { start: self.target, error, open, steps }
    }

    /// An unclosed comment makes the end of the text start where that does.
    fn is_target(&self, token: Seen) -> bool {
        token.start == self.target || token.kind == Kind::END && token.start < self.target
    }

    fn add(&mut self, part: Option<PartId>, start: u32, action: Option<Action>) -> usize {
        let (parent, failure) = (self.innermost, None);
        self.visits.push(Visit {
            part,
            start,
            parent,
            is_kept: false,
            is_shown: false,
            action,
            failure,
        });
        self.visits.len() - 1
    }

    /// Keeps a visit, and those around it.
    fn keep(&mut self, mut index: Option<usize>) {
        self.has_met_target = true;
        while let Some(visit) = index.map(|it| &mut self.visits[it]).filter(|it| !it.is_kept) {
            (visit.is_kept, index) = (true, visit.parent);
        }
    }

    fn show(&mut self, index: usize) {
        self.visits[index].is_shown = true;
        self.keep(Some(index));
    }

    /// Adds a step that has none inside it.
    fn add_step(&mut self, part: Option<PartId>, start: u32, action: Action) {
        let index = self.add(part, start, Some(action));
        self.show(index);
        self.at_target = self.innermost;
    }

    fn open(&mut self, part: PartId, token: Seen) {
        let action = match self.outline.sort(part) {
            Sort::Choice | Sort::Prefixes | Sort::Suffixes => Some(Action::Decide(Vec::new())),
            Sort::Alternative | Sort::Nothing | Sort::Lookahead => Some(Action::Try(Verdict::Open)),
            Sort::Rule | Sort::Item => None,
        };
        self.innermost = Some(self.add(Some(part), token.start, action));
    }

    fn close(&mut self, part: PartId, outcome: Outcome) {
        let Some(index) = self.innermost else { return };
        let sort = self.outline.sort(part);
        // In `(a, 1) => b`, what explains an error at the `=>` is the function that was given up at the `1`.
        let leads_here = outcome == Outcome::Matched && self.stands_at_target;
        if leads_here && sort.is_decision() && self.visits[index].is_shown {
            self.keep(Some(index));
        }
        let visit = &mut self.visits[index];
        // What a lookahead that passes has refused is no fault of the text.
        let failure =
            visit.failure.filter(|_| outcome == Outcome::Failed || sort != Sort::Lookahead);
        if let Some(Action::Try(verdict)) = &mut visit.action {
            *verdict = match outcome {
                Outcome::Matched => Verdict::Matched,
                Outcome::Declined => Verdict::Declined,
                Outcome::Failed => failure.map_or(Verdict::Open, Verdict::Failed),
                Outcome::Abandoned => Verdict::Open,
            };
        }
        visit.is_shown |= visit.is_kept && sort == Sort::Lookahead;
        self.innermost = visit.parent;
        if !visit.is_kept {
            // Its decision may yet come to the token by another alternative.
            self.visits.truncate(index + usize::from(is_alternative(sort)));
        }
        if let Some((parent, failure)) = self.innermost.zip(failure) {
            self.note_failure(parent, failure);
        }
    }

    fn note_failure(&mut self, index: usize, failure: Failure) {
        // The memo only repeats a failure, and the first time says more.
        let is_better = |old: Failure| {
            (failure.found.start, failure.reason != Reason::Remembered)
                >= (old.found.start, old.reason != Reason::Remembered)
        };
        let own = &mut self.visits[index].failure;
        if own.is_none_or(is_better) {
            *own = Some(failure);
        }
    }

    fn hear_in(&mut self, index: usize, event: Event<'_>) {
        let Visit { part, start, .. } = self.visits[index];
        match event {
            Event::Look(token) => {
                if let Some(Action::Decide(seen)) = &mut self.visits[index].action {
                    seen.push(token);
                }
                if self.is_target(token) {
                    self.show(index);
                }
            }
            Event::Predicted(alternatives) => {
                for &(part, _) in alternatives.iter().filter(|it| !it.1) {
                    if self.outline.sort(part) == Sort::Alternative {
                        self.add(Some(part), start, Some(Action::RuleOut));
                    }
                }
            }
            Event::Take { token, .. } if self.is_target(token) => {
                self.add_step(part, token.start, Action::Take(token));
            }
            Event::Recalled(end) if (start..end).contains(&self.target) => {
                self.add_step(part, start, Action::Recall);
            }
            Event::Miss(failure) => self.note_failure(index, failure),
            Event::Fail(failure) => {
                self.note_failure(index, failure);
                if self.is_target(failure.found) {
                    self.keep(Some(index));
                    self.at_target = self.at_target.or(Some(index));
                }
            }
            // It is shown only if it is kept, since otherwise it is dropped.
            Event::GoBack(_) => self.visits[index].is_shown = true,
            Event::Take { .. } | Event::Recalled(_) => {}
            Event::Arrive(_) | Event::Open(..) | Event::Close { .. } | Event::Error => {}
        }
    }
}

fn is_alternative(sort: Sort) -> bool {
    matches!(sort, Sort::Alternative | Sort::Nothing)
}

impl Listener for Tracer<'_> {
    fn hear(&mut self, event: Event<'_>) {
        match event {
            _ if self.has_ended => return,
            Event::Arrive(token) => self.stands_at_target = self.is_target(token),
            Event::Open(part, token) => self.open(part, token),
            Event::Close { part, outcome, .. } => self.close(part, outcome),
            Event::Fail(failure) => self.last_failure = Some(failure),
            Event::Error => {
                let is_ours = |it: &Failure| self.has_met_target || self.is_target(it.found);
                if let Some(failure) = self.last_failure.filter(is_ours) {
                    let before = self.at_target.filter(|_| failure.found.start > self.target);
                    self.add_step(failure.part, failure.found.start, Action::Error(failure));
                    (self.at_target, self.has_ended) = (before.or(self.at_target), true);
                }
            }
            _ => {}
        }
        if let Some(index) = self.innermost {
            self.hear_in(index, event);
        }
    }

    fn step(&mut self, driver: &RawDriver<'_>) {
        let tokens = &driver.tokens;
        if !self.has_ended && tokens.offset() > self.target && !tokens.is_speculating() {
            (self.at_target, self.has_ended) = (self.at_target.or(self.innermost), true);
        }
    }
}
