//! A text with its first mistakes mended, and the way back to the text as it is.

use text_size::TextRange;

use crate::driver::transplant::{Patch, unpatched};
use crate::tree::findings::{Advice, Finding};
use crate::tree::stored::{Fault, Problem};
use crate::{Fix, GreenNode, TextEdit};

#[derive(Clone)]
pub(super) struct Mending {
    /// The tree of the mended text.
    pub tree: GreenNode,
    pub patches: Vec<Patch>,
    /// The mistakes that have been mended, with the offsets of the broken text.
    mended: Vec<Finding>,
    /// Those that were looked at and are still in the tree, likewise: each as the tree has it, and as it is reported.
    kept: Vec<(Fault, Finding)>,
}

impl Mending {
    pub fn new(tree: GreenNode) -> Self {
        Self { tree, patches: Vec::new(), mended: Vec::new(), kept: Vec::new() }
    }

    pub fn count_reviewed(&self) -> usize {
        self.mended.len() + self.kept.len()
    }

    pub fn count_kept(&self) -> usize {
        self.kept.len()
    }

    /// The first fault of the tree that has not been looked at.
    pub fn next_fault(&self) -> Option<Fault> {
        let is_kept =
            |start| self.kept.iter().any(|it| it.0.start == unpatched(&self.patches, start));
        self.tree.tree.unit.first_fault(|start| !is_kept(start))
    }

    /// Whether `fix` leaves the earlier fixes alone.
    pub fn has_room_for(&self, fix: &Fix) -> bool {
        let clashes = |edit: &TextEdit, Patch { mended, .. }: &Patch| {
            u32::from(edit.range.start()) < mended.end && mended.start < edit.range.end().into()
        };
        !fix.edits.iter().any(|edit| self.patches.iter().any(|patch| clashes(edit, patch)))
    }

    /// Leaves `original` in the tree, to be reported as `fault`.
    pub fn keep(&mut self, original: Fault, fault: Fault) {
        let finding =
            Finding { fault: self.unpatched_fault(fault), advice: Some(Advice::default()) };
        self.kept.push((self.unpatched_fault(original), finding));
    }

    /// Goes on with `tree`, which `edits` have made by mending `fault`.
    pub fn mend(&mut self, fault: Fault, mut advice: Advice, edits: &[TextEdit], tree: GreenNode) {
        // An edit has no patch inside it, so it keeps its length.
        let back = |range: TextRange| {
            TextRange::at(unpatched(&self.patches, range.start().into()).into(), range.len())
        };
        advice
            .fixes
            .iter_mut()
            .flat_map(|it| &mut it.edits)
            .for_each(|edit| edit.range = back(edit.range));
        let added = edits.iter().map(|TextEdit { range, text }| {
            let (broken, start) = (back(*range), u32::from(range.start()));
            let patch = Patch {
                broken: broken.start().into()..broken.end().into(),
                mended: start..start + text.len() as u32,
            };
            (self.patches.partition_point(|it| it.mended.end <= start), patch)
        });
        let added: Vec<_> = added.collect();
        self.mended.push(Finding { fault: self.unpatched_fault(fault), advice: Some(advice) });
        added.into_iter().rev().for_each(|(index, patch)| self.patches.insert(index, patch));
        let mut last = Patch { broken: 0..0, mended: 0..0 };
        for patch in &mut self.patches {
            let start = last.mended.end + (patch.broken.start - last.broken.end);
            patch.mended = start..start + patch.mended.len() as u32;
            last = patch.clone();
        }
        self.tree = tree;
    }

    /// All that is wrong with the broken text, in its order.
    pub fn into_findings(self) -> Vec<Finding> {
        let left = self.tree.tree.unit.sorted_faults().into_iter().map(|fault| {
            let fault = self.unpatched_fault(fault);
            let is_same = |(it, _): &&(Fault, Finding)| {
                (it.start, it.end, it.found) == (fault.start, fault.end, fault.found)
            };
            self.kept.iter().find(is_same).map(|it| it.1.clone()).unwrap_or_else(|| fault.into())
        });
        let mut all: Vec<_> = left.chain(self.mended.iter().cloned()).collect();
        all.sort_by(|a, b| a.fault.cmp(&b.fault));
        all
    }

    fn unpatched_fault(&self, mut fault: Fault) -> Fault {
        let back = |offset| unpatched(&self.patches, offset);
        if let Problem::Unexpected { gap, .. } = &mut fault.problem {
            *gap = back(fault.start) - back(fault.start.saturating_sub(*gap));
        }
        Fault { start: back(fault.start), end: back(fault.end), ..fault }
    }
}
