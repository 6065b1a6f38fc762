//! The one piece that trees are made of.
//!
//! A unit is the packed output of a stretch of parsing: a rule, or a run of a repetition's items.
//! It holds a row of sibling elements with their descendants, in one array of cells, and their text.
//! A cell may stand for another unit, so a unit with none is a block and one with some is a branch.
//! Units are not nodes: where one ends and the next begins never shows to users.

use std::sync::{Arc, OnceLock};

use super::cell::{Cell, Tag};
use super::stored::{Fault, Record};
use super::summary::Summary;
use crate::Kind;

/// A shared, immutable piece of a tree. It holds lengths and no offsets, so it can stand anywhere.
///
/// Only a root's text can be empty, so an offset leads to exactly one path of units.
pub(crate) struct Unit {
    pub cells: Box<[Cell]>,
    /// The text of this unit's own tokens, without that of its children.
    pub text: Box<str>,
    /// One for each cell of [`Tag::Unit`], in order.
    pub children: Box<[Child]>,
    /// The faults that are not in a child, with ranges from the start of this unit.
    pub faults: Box<[Fault]>,
    /// The length of the text, with that of the children.
    pub len: u32,
    /// When it can be reused. Without one, only its children can.
    pub record: Option<Record>,
    /// How many units deep it is; 1 for a block.
    pub height: u32,
    /// How many faults it has, with those of the children.
    pub fault_count: u32,
    /// Its lines and characters, counted when first asked for.
    pub summary: OnceLock<Summary>,
}

/// A unit within another.
#[derive(Clone)]
pub(crate) struct Child {
    pub unit: Arc<Unit>,
    /// Its range, from the start of the parent.
    pub start: u32,
    pub end: u32,
    /// How much of the parent's own text comes before it.
    pub text_before: u32,
}

impl Unit {
    /// How many children end at or before `offset`: the index of the child that holds it, or else
    /// of the next one.
    #[inline]
    pub fn children_before(&self, offset: u32) -> usize {
        self.children.partition_point(|child| child.end <= offset)
    }

    /// Every fault in and under it, each with the start of its unit. No unit that has none is visited.
    fn faults(&self) -> impl Iterator<Item = (&Fault, u32)> {
        let mut pending = vec![(self, 0)];
        let units = std::iter::from_fn(move || {
            let (unit, start) = pending.pop()?;
            let faulty = unit.children.iter().rev().filter(|child| child.unit.fault_count > 0);
            pending.extend(faulty.map(|child| (&*child.unit, start + child.start)));
            Some((unit, start))
        });
        units.flat_map(|(unit, start)| unit.faults.iter().map(move |fault| (fault, start)))
    }

    pub fn sorted_faults(&self) -> Vec<Fault> {
        let mut faults: Vec<_> =
            self.faults().map(|(fault, by)| fault.clone().shifted(by)).collect();
        faults.sort();
        faults
    }

    /// The first of the faults whose start `is_wanted`.
    pub fn first_fault(&self, is_wanted: impl Fn(u32) -> bool) -> Option<Fault> {
        let placed = self.faults().map(|(it, by)| {
            (it.start.wrapping_add(by), it.end.wrapping_add(by), it.found, &it.problem)
        });
        let (start, end, found, problem) = placed.filter(|it| is_wanted(it.0)).min()?;
        Some(Fault { start, end, found, problem: problem.clone() })
    }

    /// The kind and length of its last top-level element.
    pub fn last_element(&self) -> (Kind, u32) {
        let mut unit = self;
        loop {
            let (mut last, mut next) = (0, 0);
            while let Some(cell) = unit.cells.get(next) {
                last = next;
                next += if cell.head.tag() == Tag::Node { cell.value as usize + 1 } else { 1 };
            }
            let head = unit.cells[last].head;
            match unit.children.last() {
                Some(child) if head.tag() == Tag::Unit => unit = &child.unit,
                _ => {
                    let before =
                        unit.cells[..last].iter().rfind(|cell| cell.head.tag() != Tag::Node);
                    return (head.kind(), unit.len - before.map_or(0, |cell| cell.value));
                }
            }
        }
    }

    /// Where `offset`, which is in no child, is in [`Unit::text`], given `children_before(offset)`.
    #[inline]
    pub fn text_index(&self, offset: u32, children_before: usize) -> usize {
        match children_before.checked_sub(1).map(|last| &self.children[last]) {
            Some(child) => (offset - child.end + child.text_before) as usize,
            None => offset as usize,
        }
    }
}

/// Frees a chain of any depth without recursion.
impl Drop for Unit {
    fn drop(&mut self) {
        // Recursion is quicker, and is safe for as long as it is shallow.
        if self.height <= 32 {
            return;
        }
        let mut pending = std::mem::take(&mut self.children).into_vec();
        while let Some(child) = pending.pop() {
            if let Some(mut unit) = Arc::into_inner(child.unit) {
                pending.extend(std::mem::take(&mut unit.children));
            }
        }
    }
}
