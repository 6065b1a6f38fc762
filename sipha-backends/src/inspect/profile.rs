//! What each rule and each decision costs.

use std::time::{Duration, Instant};

use sipha_core::driver::RawDriver;

use super::event::{Event, Listener, Outcome};
use super::outline::{Outline, PartId, Sort};

/// The cost of a rule, or of a decision. A lookahead counts as a decision.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// How often the parse came to it.
    pub calls: u64,
    /// For a rule, the calls that failed. For a decision, how often the parse went back to it.
    pub backtracks: u64,
    /// For a rule, the bytes that it took which had been taken before. For a decision, those that it
    /// gave back and that were then taken again. What the memo answers is not read again.
    pub reread_bytes: u64,
    /// For a rule, its time without that of the rules which it calls. For a decision, the time of its
    /// predictions and of the attempts that it took back, without that of the decisions in those.
    pub own_time: Duration,
    /// The time with all that is inside it. A call within a call of the same part counts once.
    pub time: Duration,
}

/// The costs of any number of parses by one inspector.
#[derive(Default)]
pub struct Profile {
    /// By part.
    costs: Vec<Cost>,
    /// The time of all the parses.
    pub time: Duration,
}

impl Profile {
    /// The rules that were called, those with the most time of their own first.
    pub fn rules(&self, outline: &Outline) -> Vec<(PartId, Cost)> {
        let mut rules = self.listed(outline, |sort| sort == Sort::Rule);
        rules.sort_by_key(|(_, cost)| std::cmp::Reverse(cost.own_time));
        rules
    }

    /// The decisions that were reached, by the most bytes read twice, then backtracks, then time.
    pub fn decisions(&self, outline: &Outline) -> Vec<(PartId, Cost)> {
        let mut decisions = self.listed(outline, is_decision);
        decisions.sort_by_key(|(_, it)| {
            std::cmp::Reverse((it.reread_bytes, it.backtracks, it.own_time))
        });
        decisions
    }

    fn listed(&self, outline: &Outline, is_wanted: fn(Sort) -> bool) -> Vec<(PartId, Cost)> {
        let all = outline.ids().zip(self.costs.iter().copied());
        all.filter(|&(part, cost)| cost.calls > 0 && is_wanted(outline.sort(part))).collect()
    }
}

fn is_decision(sort: Sort) -> bool {
    sort.is_decision() || sort == Sort::Lookahead
}

/// An open rule or decision.
struct Visit {
    part: PartId,
    started: Instant,
    /// When the time began that is not yet known to be its own, and how much the others of its sort
    /// had been charged by then.
    since: (Instant, Duration),
}

/// The open rules, or the open decisions.
#[derive(Default)]
struct Visits {
    open: Vec<Visit>,
    /// The sum of their own times.
    charged: Duration,
}

impl Visits {
    /// Gives the innermost the time since it was last charged, apart from what others have been.
    fn charge(&mut self, costs: &mut [Cost], now: Instant) {
        let Some(Visit { part, since, .. }) = self.open.last_mut() else { return };
        let own = (now - since.0).saturating_sub(self.charged - since.1);
        costs[part.index()].own_time += own;
        self.charged += own;
        *since = (now, self.charged);
    }
}

pub(super) struct Profiler<'p> {
    outline: &'p Outline,
    profile: &'p mut Profile,
    started: Instant,
    rules: Visits,
    decisions: Visits,
    /// By part, how many visits are open.
    depths: Vec<u32>,
    /// The end of the text that each decision has given back. Later ones end sooner.
    given_back: Vec<(u32, PartId)>,
}

impl<'p> Profiler<'p> {
    pub fn new(outline: &'p Outline, profile: &'p mut Profile) -> Self {
        profile.costs.resize(outline.len(), Cost::default());
        let (rules, decisions, given_back) = Default::default();
        let depths = vec![0; outline.len()];
        Self { outline, profile, started: Instant::now(), rules, decisions, depths, given_back }
    }

    fn open(&mut self, part: PartId) {
        let visits = match self.outline.sort(part) {
            Sort::Rule => &mut self.rules,
            sort if is_decision(sort) => &mut self.decisions,
            _ => return,
        };
        let now = Instant::now();
        visits.open.push(Visit { part, started: now, since: (now, visits.charged) });
        self.profile.costs[part.index()].calls += 1;
        self.depths[part.index()] += 1;
    }

    fn close(&mut self, part: PartId, outcome: Outcome) {
        let (sort, costs) = (self.outline.sort(part), &mut self.profile.costs);
        if sort != Sort::Rule && !is_decision(sort) {
            return;
        }
        let now = Instant::now();
        if sort == Sort::Rule {
            self.rules.charge(costs, now);
            costs[part.index()].backtracks += u64::from(outcome == Outcome::Failed);
        }
        let visits = if sort == Sort::Rule { &mut self.rules } else { &mut self.decisions };
        self.depths[part.index()] -= 1;
        if let Some(visit) = visits.open.pop().filter(|_| self.depths[part.index()] == 0) {
            costs[part.index()].time += now - visit.started;
        }
    }

    fn take(&mut self, from: u32, to: u32) {
        while self.given_back.pop_if(|it| it.0 <= from).is_some() {}
        let Some(&(end, decision)) = self.given_back.last() else { return };
        for part in self.rules.open.last().map(|it| it.part).into_iter().chain([decision]) {
            self.profile.costs[part.index()].reread_bytes += u64::from(to.min(end) - from);
        }
    }

    fn go_back(&mut self, end: u32) {
        let Some(&Visit { part, .. }) = self.decisions.open.last() else { return };
        self.decisions.charge(&mut self.profile.costs, Instant::now());
        self.profile.costs[part.index()].backtracks += 1;
        while self.given_back.pop_if(|it| it.0 <= end).is_some() {}
        self.given_back.push((end, part));
    }
}

impl Listener for Profiler<'_> {
    fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Open(part, _) => self.open(part),
            Event::Close { part, outcome, .. } => self.close(part, outcome),
            Event::Predicted(_) => self.decisions.charge(&mut self.profile.costs, Instant::now()),
            Event::Take { from, to, .. } => self.take(from, to),
            Event::GoBack(end) => self.go_back(end),
            Event::Arrive(_)
            | Event::Look(_)
            | Event::Miss(_)
            | Event::Recalled(_)
            | Event::Fail(_)
            | Event::Error => {}
        }
    }

    fn finish(&mut self, _: &mut RawDriver<'_>) {
        self.profile.time += self.started.elapsed();
    }
}
