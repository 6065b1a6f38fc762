//! How much memory a tree holds.

use std::sync::Arc;

use hashbrown::HashSet;

use super::findings::{Finding, Findings};
use super::green::Tree;
use super::summary::Summary;
use super::unit::Unit;
use crate::tree::stored::{Fault, Problem, Record};
use crate::{Fix, TextEdit};

/// The two counts in front of what an `Arc` holds.
const ARC_HEADER: usize = 2 * size_of::<usize>();

/// Counts every allocation once. The language belongs to the parser, and is left out.
pub(crate) fn heap_bytes(tree: &Tree) -> usize {
    let supplied = tree.origin.supplied.as_deref().map_or(0, |it| ARC_HEADER + size_of_val(it));
    let mut bytes = ARC_HEADER + size_of::<Tree>() + supplied;
    let mut seen = HashSet::new();
    let mut pending = vec![&tree.unit];
    if let Some(findings) = &tree.findings {
        bytes += size_of::<Findings>() + findings.all.capacity() * size_of::<Finding>();
        bytes += findings.all.iter().map(finding_bytes).sum::<usize>();
        pending.push(&findings.first_parse);
    }
    while let Some(unit) = pending.pop() {
        if Arc::strong_count(unit) == 1 || seen.insert(Arc::as_ptr(unit)) {
            bytes += own_bytes(unit);
            pending.extend(unit.children.iter().map(|child| &child.unit));
        }
    }
    bytes
}

/// The allocations of `unit`, without those of its children.
fn own_bytes(unit: &Unit) -> usize {
    ARC_HEADER
        + size_of::<Unit>()
        + size_of_val(&*unit.cells)
        + unit.text.len()
        + size_of_val(&*unit.children)
        + size_of_val(&*unit.faults)
        + unit.faults.iter().map(fault_bytes).sum::<usize>()
        + unit.record.as_ref().map_or(0, Record::heap_bytes)
        + unit.summary.get().map_or(0, Summary::heap_bytes)
}

fn finding_bytes(Finding { fault, advice }: &Finding) -> usize {
    let edit_bytes = |edit: &TextEdit| size_of::<TextEdit>() + edit.text.capacity();
    let fix_bytes = |fix: &Fix| {
        size_of::<Fix>() + fix.message.capacity() + fix.edits.iter().map(edit_bytes).sum::<usize>()
    };
    let advice = advice.iter().map(|it| {
        it.message.as_ref().map_or(0, String::capacity)
            + it.fixes.iter().map(fix_bytes).sum::<usize>()
    });
    fault_bytes(fault) + advice.sum::<usize>()
}

fn fault_bytes(fault: &Fault) -> usize {
    match &fault.problem {
        Problem::Unexpected { expected: set, .. } | Problem::WrongNode { allowed: set } => {
            set.heap_bytes()
        }
        Problem::Custom(message) => message.len(),
        Problem::Chained | Problem::Spacing { .. } | Problem::Lexical(_) | Problem::TooLarge => 0,
    }
}
