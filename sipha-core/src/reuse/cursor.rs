//! Finding the old units inside a candidate, once the parser has moved into it.
//!
//! Type `[` before a list, and the list no longer fits as a whole, though its items do.

use std::sync::Arc;

use text_size::TextSize;

use super::layer::Layer;
use super::stats::CursorStats;
use crate::tree::unit::Unit;

/// A place in one [`Layer`]. It keeps its path, so a parse that moves on pays for each level once.
#[derive(Default)]
pub(crate) struct Cursor<'a> {
    /// The units around the last offset asked for, outermost first, with their starts.
    path: Vec<(&'a Arc<Unit>, u32)>,
    /// What to add to an offset in the first of them to get the offset in the old text. It wraps.
    to_old_text: u32,
}

/// What lies at an offset.
pub(crate) enum Found<'a> {
    /// The outermost unit that starts there, and its start in the old text.
    Unit(&'a Arc<Unit>, TextSize),
    /// No unit starts before this offset.
    NothingBefore(u32),
}

impl<'a> Cursor<'a> {
    /// Looks inside the candidate of `layer` that starts before `offset` and ends after it.
    pub fn seek(&mut self, layer: &'a Layer, offset: u32, stats: &mut CursorStats) -> Found<'a> {
        let is_outside =
            |(unit, start): &mut (&Arc<Unit>, u32)| offset <= *start || offset >= *start + unit.len;
        while self.path.pop_if(is_outside).is_some() {}

        if self.path.is_empty() {
            let next = layer.starts.partition_point(|&start| start < offset);
            let nothing = Found::NothingBefore(layer.starts.get(next).copied().unwrap_or(u32::MAX));
            let Some(index) = next.checked_sub(1) else { return nothing };
            let (candidate, start) = (&layer.candidates[index], layer.starts[index]);
            if start + candidate.node.0.len <= offset {
                return nothing;
            }
            stats.intersected += 1;
            self.path.push((&candidate.node.0, start));
            self.to_old_text = u32::from(candidate.range.start()).wrapping_sub(start);
        }

        loop {
            let (unit, start) = self.path[self.path.len() - 1];
            let Some(child) = unit.children.get(unit.children_before(offset - start)) else {
                return Found::NothingBefore(start + unit.len);
            };
            match start + child.start {
                next if next > offset => return Found::NothingBefore(next),
                next if next == offset => {
                    return Found::Unit(&child.unit, offset.wrapping_add(self.to_old_text).into());
                }
                inside => {
                    stats.intersected += 1;
                    self.path.push((&child.unit, inside));
                }
            }
        }
    }
}

/// `unit` and the units inside it that start where it does, outermost first.
pub(crate) fn sharing_start(unit: &Arc<Unit>) -> impl Iterator<Item = &Arc<Unit>> {
    std::iter::successors(Some(unit), |unit| {
        unit.children.first().filter(|child| child.start == 0).map(|child| &child.unit)
    })
}
