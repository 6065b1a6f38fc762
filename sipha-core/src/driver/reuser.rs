//! Asking the session for the old units that start where the parser stands.

use std::sync::Arc;

use text_size::{TextRange, TextSize};

use crate::reuse::candidate::is_intact;
use crate::reuse::cursor::{Cursor, Found, sharing_start};
use crate::reuse::layer::Layer;
use crate::reuse::session::AnySession;
use crate::tree::stored::{Record, RuleNumber};
use crate::tree::unit::Unit;
use crate::{IncrementalStats, ReuseCandidate, Strategy, TraceEvent, Verdict};

/// The state of reuse in one parse.
pub(super) struct Reuser<'a> {
    session: &'a dyn AnySession,
    /// Those of the session's layers that this parse may use, each with a cursor.
    layers: &'a [Layer],
    cursors: Vec<Cursor<'a>>,
    /// The candidates at the offset that was asked for last.
    here: (Option<u32>, Vec<&'a ReuseCandidate>),
    /// By candidate of the old tree, whether it has been taken whole.
    taken: Vec<bool>,
    judge: Judge,
}

/// What the parser is about to parse.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'c> {
    pub rule: RuleNumber,
    pub offset: u32,
    /// The one candidate that may supply it, if the backend has picked one.
    pub only: Option<&'c ReuseCandidate>,
}

/// Goes through the units that start at one place, and keeps the count.
struct Judge {
    /// Where the user's own lexer has given other tokens than before, in the old text.
    changed_tokens: Vec<TextRange>,
    is_tracing: bool,
    /// The unit of each event in the trace.
    traced: Vec<Arc<Unit>>,
    stats: IncrementalStats,
}

impl<'a> Reuser<'a> {
    pub fn new(
        session: &'a dyn AnySession,
        layers: &'a [Layer],
        strategy: Strategy,
        changed_tokens: Vec<TextRange>,
    ) -> Self {
        let stats = IncrementalStats { strategy, ..IncrementalStats::default() };
        Self {
            session,
            layers,
            cursors: layers.iter().map(|_| Cursor::default()).collect(),
            here: (None, Vec::new()),
            taken: vec![false; layers.first().map_or(0, |layer| layer.starts.len())],
            judge: Judge {
                changed_tokens,
                is_tracing: session.plan().options.trace,
                traced: Vec::new(),
                stats,
            },
        }
    }

    pub fn has_candidates(&self) -> bool {
        !self.layers.is_empty()
    }

    pub fn strategy(&self) -> Strategy {
        self.judge.stats.strategy
    }

    /// The first unit that starts at the offset and whose record passes `check`, if there is one; and
    /// the offset before which it is no use to ask again.
    #[inline(always)]
    pub fn find(
        &mut self,
        Wanted { rule, offset, only }: Wanted<'_>,
        mut check: impl FnMut(&Record) -> Result<(), Verdict>,
    ) -> (Option<&'a Arc<Unit>>, u32) {
        let Self { session, layers, cursors, here: (asked, here), taken, judge } = self;
        judge.stats.cursor.lookups += 1;
        // Several rules are often entered at one token.
        if asked.replace(offset) != Some(offset) {
            here.clear();
            session.collect_candidates_at(offset, here);
        }
        let mut next_candidate = u32::MAX;
        let mut whole = here.iter().copied().peekable();
        for ((layer, cursor), number) in layers.iter().zip(cursors).zip(0..) {
            let candidate = whole.next_if(|it| it.filing().layer == number);
            let (outermost, old_start) = match candidate {
                Some(it) => (layer.unit_for(it, rule), it.range.start()),
                None => match cursor.seek(layer, offset, &mut judge.stats.cursor) {
                    Found::Unit(unit, old_start) => (Some(unit), old_start),
                    Found::NothingBefore(next) => {
                        next_candidate = next_candidate.min(next);
                        continue;
                    }
                },
            };
            next_candidate = offset;
            let is = |unit: &Arc<Unit>| candidate.filter(|it| Arc::ptr_eq(&it.node.0, unit));
            if only.is_some_and(|only| is(&only.node.0).is_none()) {
                continue;
            }
            let place = Place { offset, old_start, is_cached: layer.version.is_some() };
            let Some(outermost) = outermost else {
                candidate
                    .into_iter()
                    .for_each(|it| judge.note(&it.node.0, place, Verdict::OtherRule));
                continue;
            };
            if let Some(unit) = judge.first_fit(outermost, place, &mut check) {
                if let Some(candidate) = is(unit).filter(|_| !place.is_cached) {
                    taken[candidate.filing().index as usize] = true;
                }
                return (Some(unit), offset);
            }
        }
        (None, next_candidate)
    }

    /// The old tree's candidates that are not in the new tree as they were, with their starts there.
    pub fn displaced(&self) -> Vec<(u32, Arc<Unit>)> {
        let candidates = self.layers.iter().take(1).flat_map(Layer::pieces).zip(&self.taken);
        let left = candidates.filter(|&(_, &taken)| !taken);
        left.map(|(piece, _)| (piece.start.into(), Arc::clone(piece.unit))).collect()
    }

    /// The figures that it has counted, for the parse that has made `root`. A unit that only an abandoned
    /// alternative took has not been reused, and leaves the trace.
    pub fn take_stats(&mut self, root: &Unit) -> IncrementalStats {
        let Judge { stats, traced, .. } = &mut self.judge;
        let mut units = traced.iter();
        stats.trace.retain(|event| {
            let was_taken = matches!(event.verdict, Verdict::Reused | Verdict::Cached);
            units
                .next()
                .is_none_or(|unit| !was_taken || holds(root, event.range.start().into(), unit))
        });
        std::mem::take(stats)
    }
}

/// Whether `wanted` starts at `offset` of `root`.
fn holds(root: &Unit, mut offset: u32, wanted: &Arc<Unit>) -> bool {
    let mut unit = root;
    while let Some(child) =
        unit.children.get(unit.children_before(offset)).filter(|it| it.start <= offset)
    {
        (unit, offset) = (&child.unit, offset - child.start);
        if offset == 0 && Arc::ptr_eq(&child.unit, wanted) {
            return true;
        }
    }
    false
}

/// Where a unit starts, in the new text and in the old, and where it comes from.
#[derive(Clone, Copy)]
struct Place {
    offset: u32,
    old_start: TextSize,
    is_cached: bool,
}

impl Judge {
    /// The largest of `outermost` and the units that it starts with whose record passes `check`.
    #[inline(always)]
    fn first_fit<'u>(
        &mut self,
        outermost: &'u Arc<Unit>,
        place: Place,
        check: &mut impl FnMut(&Record) -> Result<(), Verdict>,
    ) -> Option<&'u Arc<Unit>> {
        let passed = self.changed_tokens.partition_point(|it| it.end() <= place.old_start);
        let damage = self.changed_tokens.get(passed).copied();
        for unit in sharing_start(outermost) {
            let record = unit.record.as_ref();
            let Some(record) = record.filter(|_| is_intact(unit, place.old_start, damage.as_ref()))
            else {
                continue;
            };
            if let Err(verdict) = check(record) {
                self.note(unit, place, verdict);
                continue;
            }
            self.note(unit, place, if place.is_cached { Verdict::Cached } else { Verdict::Reused });
            return Some(unit);
        }
        None
    }

    #[inline(always)]
    fn note(&mut self, unit: &Arc<Unit>, place: Place, verdict: Verdict) {
        match verdict {
            Verdict::Reused => {}
            Verdict::Cached => self.stats.cache_hits += 1,
            Verdict::OtherRule | Verdict::OtherLexerState | Verdict::OtherContext => {
                self.stats.cursor.skipped += 1;
            }
        }
        if self.is_tracing {
            self.trace(unit, place, verdict);
        }
    }

    #[cold]
    fn trace(&mut self, unit: &Arc<Unit>, place: Place, verdict: Verdict) {
        let range = TextRange::at(place.offset.into(), unit.len.into());
        self.stats.trace.push(TraceEvent { range, verdict });
        self.traced.push(Arc::clone(unit));
    }
}
