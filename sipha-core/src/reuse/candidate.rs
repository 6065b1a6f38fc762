//! The largest units of an old tree that edits have not touched.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use text_size::{TextRange, TextSize};

use crate::tree::unit::Unit;
use crate::{AffectedRegion, GreenNode, ReuseBudget};

/// A unit of an old tree whose parse read nothing that has changed.
#[derive(Clone)]
#[non_exhaustive]
pub struct ReuseCandidate {
    /// The unit.
    pub node: ReusableNode,
    /// Its range in the old text.
    pub range: TextRange,
    /// How many units it lies inside.
    pub depth: usize,
}

/// Where a session keeps a candidate.
#[derive(Clone, Copy)]
pub(crate) struct Filing {
    /// Its start in the cache's key, if it is a whole entry of the cache.
    pub key_start: Option<TextSize>,
    /// Which layer of its session has it, and where.
    pub layer: u32,
    pub index: u32,
}

impl ReuseCandidate {
    #[inline]
    pub(crate) fn filing(&self) -> &Filing {
        &self.node.1
    }

    pub(crate) fn filing_mut(&mut self) -> &mut Filing {
        &mut self.node.1
    }

    /// This candidate as a place to search, now that it is at `start`.
    pub(crate) fn at(&self, start: TextSize) -> Piece<'_> {
        Piece { unit: &self.node.0, start, depth: self.depth, key_start: self.filing().key_start }
    }
}

impl fmt::Debug for ReuseCandidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReuseCandidate")
            .field("node", &self.node)
            .field("range", &self.range)
            .field("depth", &self.depth)
            .finish()
    }
}

/// A node or a run of siblings, which a new tree can share with an old one.
#[derive(Clone)]
pub struct ReusableNode(pub(crate) Arc<Unit>, Filing);

impl fmt::Debug for ReusableNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReusableNode").finish_non_exhaustive()
    }
}

/// The maximal units of `tree` whose parse read nothing of `range`, largest first.
///
/// It looks only at the units that are damaged and at their children, so it takes O(log n) in a
/// long list.
pub fn find_reusable_nodes<K>(
    tree: &GreenNode<K>,
    range: TextRange,
    budget: ReuseBudget,
) -> Vec<ReuseCandidate> {
    let damage = AffectedRegion::around([range].into_iter(), Some(tree.len()), 0);
    let root = Piece { unit: tree.tree.reusable(), start: 0.into(), depth: 0, key_start: None };
    let mut found = undamaged([root].into_iter(), damage.regions());
    keep_within(&mut found, budget.limit(tree, &damage));
    found.iter_mut().zip(0..).for_each(|(candidate, index)| candidate.filing_mut().index = index);
    sort_largest_first(&mut found);
    found
}

fn sort_largest_first(found: &mut [ReuseCandidate]) {
    found.sort_by_key(|candidate| Reverse(candidate.range.len()));
}

/// Puts what [`find_reusable_nodes`] gave back in the order of the text, in which it numbered them.
pub(crate) fn restore_order(found: &mut [ReuseCandidate]) {
    for place in 0..found.len() {
        while found[place].filing().index as usize != place {
            found.swap(place, found[place].filing().index as usize);
        }
    }
}

/// Keeps the `limit` largest of `found`, which stay in the order of the text.
pub(crate) fn keep_within(found: &mut Vec<ReuseCandidate>, limit: usize) {
    if found.len() > limit {
        sort_largest_first(found);
        found.truncate(limit);
        found.sort_by_key(|candidate| candidate.range.start());
    }
}

/// A unit with its place, in which to search for candidates.
pub(crate) struct Piece<'u> {
    pub unit: &'u Arc<Unit>,
    pub start: TextSize,
    pub depth: usize,
    pub key_start: Option<TextSize>,
}

/// The maximal units in `pieces` that read none of `damage`. All three lists are in the order of
/// the text.
pub(crate) fn undamaged<'u>(
    pieces: impl DoubleEndedIterator<Item = Piece<'u>>,
    mut damage: &[TextRange],
) -> Vec<ReuseCandidate> {
    let mut found = Vec::with_capacity(24);
    let mut pending = Vec::with_capacity(32);
    pending.extend(pieces.rev());
    while let Some(Piece { unit, start, depth, key_start }) = pending.pop() {
        // An insert at the very start of a unit only moves it.
        while let [first, rest @ ..] = damage
            && first.end() <= start
        {
            damage = rest;
        }
        let range = TextRange::at(start, unit.len.into());
        if is_intact(unit, start, damage.first()) {
            let node = ReusableNode(Arc::clone(unit), Filing { key_start, layer: 0, index: 0 });
            found.push(ReuseCandidate { node, range, depth });
        } else if !damage.first().is_some_and(|damaged| damaged.contains_range(range)) {
            pending.extend(unit.children.iter().rev().map(|child| Piece {
                unit: &child.unit,
                start: start + TextSize::new(child.start),
                depth: depth + 1,
                key_start: None,
            }));
        }
    }
    found
}

/// Whether the unit at `start` has a record, and read nothing of the first damage that ends after
/// `start`.
#[inline]
pub(crate) fn is_intact(unit: &Unit, start: TextSize, damage: Option<&TextRange>) -> bool {
    let next_damage = damage.map_or(u32::MAX, |range| range.start().into());
    unit.record.as_ref().is_some_and(|record| u32::from(start) + record.examined <= next_damage)
}
