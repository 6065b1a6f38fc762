//! Finding the old units that start where the parser stands.

use std::sync::Arc;

use super::candidate::Layer;
use super::stats::CursorStats;
use crate::tree::unit::Unit;

/// A place in one [`Layer`]. It opens a candidate only when the parser has moved inside it.
pub(crate) struct Cursor {
    /// The units around the last offset asked for, outermost first, with their starts.
    path: Vec<(Arc<Unit>, u32)>,
    /// The candidate at that offset or before it.
    index: usize,
    /// By candidate, whether the parse has taken it whole.
    pub taken: Vec<bool>,
}

/// What lies at an offset.
pub(crate) enum Sighting<'c> {
    /// The outermost unit that starts there.
    Unit(&'c Arc<Unit>),
    /// No unit starts before this offset.
    NothingBefore(u32),
}

impl Cursor {
    pub fn new(layer: &Layer) -> Self {
        Self { path: Vec::new(), index: 0, taken: vec![false; layer.starts.len()] }
    }

    pub fn seek<'c>(
        &'c mut self,
        layer: &'c Layer,
        offset: u32,
        stats: &mut CursorStats,
    ) -> Sighting<'c> {
        // What is left on the path straddles the offset.
        while self
            .path
            .pop_if(|(unit, start)| offset <= *start || offset >= *start + unit.len)
            .is_some()
        {}

        if self.path.is_empty() {
            let next = layer.starts.partition_point(|&start| start <= offset);
            let nothing =
                Sighting::NothingBefore(layer.starts.get(next).copied().unwrap_or(u32::MAX));
            let Some(index) = next.checked_sub(1) else { return nothing };
            self.index = index;
            let (unit, start) = (&layer.candidates[index].node.0, layer.starts[index]);
            if start == offset {
                return Sighting::Unit(unit);
            }
            if start + unit.len <= offset {
                return nothing;
            }
            stats.intersected += 1;
            self.path.push((Arc::clone(unit), start));
        }

        let found = loop {
            let (unit, start) = &self.path[self.path.len() - 1];
            let index = unit.children_before(offset - start);
            let Some(child) = unit.children.get(index) else {
                return Sighting::NothingBefore(start + unit.len);
            };
            match start + child.start {
                next if next > offset => return Sighting::NothingBefore(next),
                next if next == offset => break index,
                inside => {
                    stats.intersected += 1;
                    self.path.push((Arc::clone(&child.unit), inside));
                }
            }
        };
        Sighting::Unit(&self.path[self.path.len() - 1].0.children[found].unit)
    }

    /// Notes that `unit`, which the last seek led to, is in the new tree.
    pub fn take(&mut self, layer: &Layer, unit: &Arc<Unit>) {
        self.taken[self.index] |= Arc::ptr_eq(&layer.candidates[self.index].node.0, unit);
    }
}

/// `unit` and the units inside it that start where it does, outermost first.
pub(crate) fn sharing_start(unit: &Arc<Unit>) -> impl Iterator<Item = &Arc<Unit>> {
    std::iter::successors(Some(unit), |unit| {
        unit.children.first().filter(|child| child.start == 0).map(|child| &child.unit)
    })
}
