//! Following a parse through the parts of its grammar.
//!
//! No instruction says that a part starts or ends. That is read off the scopes of one instruction and
//! the next, and off the driver's frames, so backtracking and recovery need to tell nothing.

use sipha_core::driver::{RawDriver, Site};

use super::event::{Event, Listener, Outcome, Seen};
use super::outline::PartId;
use super::scopes::{ScopeId, Scopes};
use crate::program::Pc;

/// An instruction that has just been taken.
#[derive(Clone, Copy)]
pub(super) struct Moment<'d, 'a> {
    pub pc: Pc,
    pub next: Pc,
    /// Where the last token had ended before it.
    pub offset: u32,
    /// How many choices and lookaheads are pending after it.
    pub pending: usize,
    pub driver: &'d RawDriver<'a>,
}

pub(super) struct Course<'c> {
    scopes: &'c Scopes,
    pub listener: &'c mut dyn Listener,
    /// Outermost first, each with the token that it started at.
    open: Vec<(ScopeId, Seen)>,
    calls: Vec<Call>,
    /// One for each that the backend has.
    points: Vec<Point>,
    /// Whether the innermost decision has told its prediction.
    has_predicted: bool,
    /// These two are kept only for their room.
    to_open: Vec<ScopeId>,
    predicted: Vec<(PartId, bool)>,
}

/// A frame that is a rule's.
struct Call {
    frame: usize,
    site: Option<Site>,
    /// How many scopes are open outside it.
    outside: usize,
}

/// A place that the parse may go back to.
#[derive(Clone, Copy)]
struct Point {
    /// How many scopes and calls are open there. The last scope is the decision or the lookahead.
    open: usize,
    calls: usize,
    sort: PointSort,
}

#[derive(Clone, Copy)]
enum PointSort {
    /// It holds an instruction of the decision's prediction.
    Choice(Pc),
    Lookahead {
        is_negated: bool,
    },
}

impl<'c> Course<'c> {
    pub fn new(scopes: &'c Scopes, listener: &'c mut dyn Listener) -> Self {
        Self {
            scopes,
            listener,
            open: Vec::new(),
            calls: Vec::new(),
            points: Vec::new(),
            has_predicted: false,
            to_open: Vec::new(),
            predicted: Vec::new(),
        }
    }

    /// Tells that the alternatives at `starts` are left, if `pc` is in a prediction that has not told yet.
    pub fn predict(&mut self, pc: Pc, starts: &[Pc]) {
        let Some(prediction) = self.scopes.prediction_at(pc).filter(|_| !self.has_predicted) else {
            return;
        };
        let alternatives = prediction
            .alternatives
            .iter()
            .filter_map(|(start, scope)| Some((self.scopes[*scope].part?, starts.contains(start))));
        self.predicted.clear();
        self.predicted.extend(alternatives);
        self.has_predicted = true;
        self.listener.hear(Event::Predicted(&self.predicted));
    }

    pub fn hold_choice(&mut self, pc: Pc) {
        self.hold(PointSort::Choice(pc));
    }

    pub fn hold_lookahead(&mut self, is_negated: bool) {
        self.hold(PointSort::Lookahead { is_negated });
    }

    fn hold(&mut self, sort: PointSort) {
        self.points.push(Point { open: self.open.len(), calls: self.calls.len(), sort });
    }

    /// The body of the innermost lookahead has matched up to `offset`. If that makes the lookahead fail,
    /// gives the token at which it started.
    pub fn end_lookahead(&mut self, offset: u32) -> Option<Seen> {
        let point = self.points.pop()?;
        self.listener.hear(Event::GoBack(offset));
        let is_negated = matches!(point.sort, PointSort::Lookahead { is_negated: true });
        self.open.last().filter(|_| is_negated).map(|&(_, start)| start)
    }

    /// The innermost scope is an operator, which is left to a caller.
    pub fn decline(&mut self) {
        self.close(self.open.len().saturating_sub(1), Outcome::Declined);
    }

    pub fn go_on(&mut self, Moment { pc, next, pending, driver, .. }: Moment<'_, '_>) {
        self.points.truncate(pending);
        self.enter_alternative(pc, next, driver);
        self.move_to(next, driver);
    }

    /// Goes where the backend has gone back to, or else where recovery has got to.
    pub fn go_on_after_failure(&mut self, moment: Moment<'_, '_>) {
        let Moment { next, offset, pending, driver, .. } = moment;
        while let Some(point) = self.points.pop() {
            self.close(point.open, Outcome::Failed);
            self.calls.truncate(point.calls);
            self.listener.hear(Event::GoBack(offset));
            match point.sort {
                PointSort::Choice(pc) => {
                    if pending > self.points.len() {
                        self.points.push(point);
                    }
                    self.has_predicted = true;
                    self.enter_alternative(pc, next, driver);
                }
                PointSort::Lookahead { is_negated: true } => {}
                PointSort::Lookahead { is_negated: false } => continue,
            }
            return self.move_to(next, driver);
        }
        self.listener.hear(Event::Error);
        self.arrive(next, driver, Outcome::Abandoned);
    }

    /// Opens the alternative that starts at `next`, if `pc` is in a prediction that has one. It may have no
    /// instruction, and then closes at once.
    fn enter_alternative(&mut self, pc: Pc, next: Pc, driver: &RawDriver<'_>) {
        let mut alternatives =
            self.scopes.prediction_at(pc).into_iter().flat_map(|it| &it.alternatives);
        if let Some(&(_, scope)) = alternatives.find(|&&(start, _)| start == next) {
            self.predict(pc, &[next]);
            self.enter(scope, driver);
        }
    }

    /// Goes to `pc`. All that is left on the way has matched.
    pub fn move_to(&mut self, pc: Pc, driver: &RawDriver<'_>) {
        self.arrive(pc, driver, Outcome::Matched);
    }

    fn arrive(&mut self, pc: Pc, driver: &RawDriver<'_>, outcome: Outcome) {
        self.listener.hear(Event::Arrive(current(driver)));
        self.follow_frames(driver, outcome);
        let (scopes, outside) = (self.scopes, self.calls.last().map_or(0, |it| it.outside));
        // A loop that comes round to its head is in the same scope, and decides anew.
        let decides = scopes.prediction_at(pc).is_some_and(|it| it.first == pc);
        let mut scope = scopes.at(pc);
        while let Some(id) = scope {
            let is_open = self.open.get(outside + scopes[id].depth).is_some_and(|it| it.0 == id);
            if is_open && !(decides && self.to_open.is_empty()) {
                break;
            }
            self.to_open.push(id);
            scope = scopes[id].parent;
        }
        self.close(outside + scope.map_or(0, |id| scopes[id].depth + 1), outcome);
        while let Some(id) = self.to_open.pop() {
            self.enter(id, driver);
        }
        self.has_predicted &= !decides;
    }

    fn follow_frames(&mut self, driver: &RawDriver<'_>, outcome: Outcome) {
        let frames = driver.frames.all();
        let has_ended =
            |call: &mut Call| frames.get(call.frame).is_none_or(|it| it.site != call.site);
        while let Some(call) = self.calls.pop_if(has_ended) {
            self.close(call.outside, outcome);
        }
        let known = self.calls.last().map_or(0, |it| it.frame + 1);
        for (frame, it) in frames.iter().enumerate().skip(known).filter(|it| it.1.site.is_some()) {
            self.calls.push(Call { frame, site: it.site, outside: self.open.len() });
        }
    }

    fn enter(&mut self, scope: ScopeId, driver: &RawDriver<'_>) {
        let token = current(driver);
        self.open.push((scope, token));
        if let Some(part) = self.scopes[scope].part {
            self.listener.hear(Event::Open(part, token));
        }
    }

    /// Closes all but the outermost `count` scopes.
    fn close(&mut self, count: usize, outcome: Outcome) {
        for (id, _) in self.open.drain(count.min(self.open.len())..).rev() {
            let scope = &self.scopes[id];
            if let Some(part) = scope.part {
                self.listener.hear(Event::Close { part, outcome, implied: &scope.implied });
            }
        }
    }
}

pub(super) fn current(driver: &RawDriver<'_>) -> Seen {
    Seen { kind: driver.tokens.peek(), start: driver.tokens.start() }
}
