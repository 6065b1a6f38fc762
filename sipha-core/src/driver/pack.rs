//! Turning the end of a tree under construction into a unit.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::Arc;
use std::vec::Drain;

use super::builder::{Held, Reused};
use crate::lexer::source::Source;
use crate::tree::cell::{Cell, Draft, Tag};
use crate::tree::stored::{Fault, Record};
use crate::tree::unit::{Child, Unit};

/// What the driver knows of a unit.
#[derive(Default)]
pub(super) struct Provenance {
    /// With ranges in the text.
    pub faults: Vec<Fault>,
    pub record: Option<Record>,
}

/// The unit of `drafts`, which cover the range `start..end` of `source` and stand for the units `held`.
pub(super) fn pack(
    drafts: &[Draft],
    held: Drain<'_, Held>,
    Range { start, end }: Range<u32>,
    Provenance { faults, record }: Provenance,
    source: &mut Source<'_>,
    scratch: &mut Vec<u32>,
) -> Held {
    let shared: u32 = held.as_slice().iter().map(|child| child.end - child.start).sum();
    let mut text = String::with_capacity((end - start - shared) as usize);
    let mut children = Vec::with_capacity(held.len());
    let mut reused = Reused::default();
    let (mut height, mut fault_count) = (0, faults.len() as u32);
    let mut copied = start;
    for child in held {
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

    let is_reusable = record.is_some();
    let unit = Unit {
        cells: in_pre_order(drafts, start, scratch),
        text: text.into(),
        children: children.into(),
        faults: faults.into_iter().map(|fault| fault.shifted(start.wrapping_neg())).collect(),
        len: end - start,
        height: height + 1,
        fault_count,
        record,
        summary: Default::default(),
    };
    Held { unit: Arc::new(unit), start, end, is_reusable, reused }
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
