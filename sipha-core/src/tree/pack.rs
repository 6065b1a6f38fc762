//! Turning the end of a tree under construction into a unit.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::builder::{Builder, Draft, Held, Reused};
use super::cell::{Cell, Tag};
use super::unit::{Child, Unit};
use crate::diagnostic::fault::Fault;
use crate::reuse::record::Record;
use crate::text::source::Source;

/// What the driver knows of a unit.
#[derive(Default)]
pub(crate) struct Provenance {
    /// With ranges in the text.
    pub faults: Vec<Fault>,
    pub record: Option<Record>,
}

impl Builder {
    /// Where a unit of all that follows `place` starts: after leading empty nodes, which end at the
    /// first index given, and after leading trivia, which ends at the second. Whether those nodes
    /// stand before that trivia is for the node around them to say, so they stay outside.
    pub fn start_of_unit(&self, place: usize) -> (usize, usize) {
        let mut empty_end = place;
        if self.cells.get(place).is_some_and(|cell| cell.head.tag() == Tag::Node) {
            let offset = self.offset_at(place);
            let empty = self.elements(place).find(|&last| self.cells[last].end == offset);
            empty_end = empty.map_or(place, |last| last + 1);
        }
        (empty_end, self.skip(empty_end, Tag::Trivia))
    }

    /// Replaces the cells from `first` on with one unit.
    pub fn pack(&mut self, first: usize, provenance: Provenance, source: &mut Source<'_>) {
        debug_assert!(first >= self.floor, "a rewind may want these cells back");
        let (start, end) = (self.offset_at(first), self.offset());
        let first_child = self.first_child(first);
        let held = &self.children[first_child..];
        let shared: u32 = held.iter().map(|child| child.end - child.start).sum();

        let mut text = String::with_capacity((end - start - shared) as usize);
        let mut children = Vec::with_capacity(held.len());
        let mut reused = Reused::default();
        let (mut height, mut fault_count) = (0, provenance.faults.len() as u32);
        let mut copied = start;
        for child in self.children.drain(first_child..) {
            source.copy(copied, child.start, &mut text);
            copied = child.end;
            height = child.unit.height.max(height);
            fault_count = fault_count.saturating_add(child.unit.fault_count);
            reused.units += child.reused.units;
            reused.bytes += child.reused.bytes;
            children.push(Child {
                unit: child.unit,
                start: child.start - start,
                end: child.end - start,
                text_before: text.len() as u32,
            });
        }
        source.copy(copied, end, &mut text);

        let Provenance { faults, record } = provenance;
        let is_reusable = record.is_some();
        let unit = Unit {
            cells: in_pre_order(&self.cells[first..], start, &mut self.scratch),
            text: text.into(),
            children: children.into(),
            faults: faults.into_iter().map(|fault| fault.shifted(start.wrapping_neg())).collect(),
            len: end - start,
            height: height + 1,
            fault_count,
            record,
            summary: Default::default(),
        };
        self.cells.truncate(first);
        self.unit(Held { unit: Arc::new(unit), start, end, is_reusable, reused });
    }
}

/// Reorders post-order cells in one pass, with no stack and no branch.
///
/// In pre-order, a cell comes after all that precedes its first descendant, and after its ancestors.
/// Going backwards, the depth grows by one at each cell that has descendants, and falls by the number
/// of those that start there. That is read before the step's own stores, so as not to wait for them.
fn in_pre_order(drafts: &[Draft], start: u32, starting: &mut Vec<u32>) -> Box<[Cell]> {
    starting.clear();
    starting.resize(drafts.len(), 0);
    let mut cells = vec![Cell { head: drafts[0].head, value: 0 }; drafts.len()].into_boxed_slice();
    let (starting, slots) = (&mut starting[..drafts.len()], &mut cells[..drafts.len()]);
    let mut depth = 0;
    for index in (0..drafts.len()).rev() {
        let draft = drafts[index];
        let is_node = draft.head.tag() == Tag::Node;
        let value = select_unpredictable(is_node, draft.descendants, draft.end - start);
        let (first, ancestors) = (index - draft.descendants as usize, depth);
        depth = depth + usize::from(first < index) - starting[index] as usize;
        slots[first + ancestors] = Cell { head: draft.head, value };
        starting[first] += 1;
    }
    cells
}
