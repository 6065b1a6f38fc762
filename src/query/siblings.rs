//! The patterns for a node's children, as an automaton whose states are the bits of one word.
//!
//! They are a regular expression over the children: a row of slots, each a pattern or a gap that
//! takes anything. State `i` is "before slot `i`". A pass forwards finds the states that can be
//! reached, a pass backwards those from which the end can be, and a child stands in a slot where
//! the two meet. So all ways of matching are found at once, and none is ever listed.

use super::error::MAX_CHILDREN;
use super::pattern::PartId;

/// A set of slots, or of the states before them.
pub(super) type Slots = u128;

// A gap before each pattern and after the last, and the state at the end.
const _: () = assert!(2 * MAX_CHILDREN + 2 <= Slots::BITS as usize);

#[derive(Clone, Copy)]
pub(super) enum Count {
    One,
    Optional,
    Any,
    Many,
}

/// What the automaton needs to know of a child.
#[derive(Clone, Copy)]
pub(super) struct Child {
    /// The slots whose patterns match it.
    pub slots: Slots,
    /// Whether it is trivia or a literal, which counts as a child only if a pattern matches it.
    pub is_minor: bool,
}

impl Child {
    fn is_unseen(self) -> bool {
        self.is_minor && self.slots == 0
    }
}

#[derive(Clone, Debug)]
pub(super) struct Siblings {
    /// The patterns, each with its slot.
    pub parts: Vec<(Slots, PartId)>,
    gaps: Slots,
    optional: Slots,
    repeated: Slots,
    /// The state after the last slot.
    end: Slots,
    is_anchored: bool,
}

impl Siblings {
    pub fn new() -> Self {
        Self { parts: Vec::new(), gaps: 0, optional: 0, repeated: 0, end: 1, is_anchored: false }
    }

    /// Adds what lies before a pattern or after the last: a gap, unless there is an anchor.
    pub fn push_boundary(&mut self, has_anchor: bool) {
        self.is_anchored |= has_anchor;
        if !has_anchor {
            self.gaps |= self.push_slot(Count::Any);
        }
    }

    pub fn push_part(&mut self, part: PartId, count: Count) {
        let slot = self.push_slot(count);
        self.parts.push((slot, part));
    }

    fn push_slot(&mut self, count: Count) -> Slots {
        let slot = self.end;
        if matches!(count, Count::Optional | Count::Any) {
            self.optional |= slot;
        }
        if matches!(count, Count::Any | Count::Many) {
            self.repeated |= slot;
        }
        self.end <<= 1;
        slot
    }

    /// Whether a child that matches the pattern in `slot` stands there whatever its siblings are.
    pub fn is_free(&self, slot: Slots) -> bool {
        !self.is_anchored && self.optional | slot == self.end - 1
    }

    /// Whether there is a way to match `children`. It reads no more of them than it must.
    pub fn accepts(&self, mut children: impl Iterator<Item = Child>) -> bool {
        let last_gap = self.gaps & (self.end >> 1);
        let mut states = self.skip_forwards(1);
        while states != 0
            && states & last_gap == 0
            && let Some(child) = children.next()
        {
            states = self.advance(states, child);
        }
        states & self.end != 0
    }

    /// For each child, the slots in which it stands in some way of matching them all.
    pub fn places(&self, children: &[Child]) -> Vec<Slots> {
        let mut states = self.skip_forwards(1);
        let mut places = Vec::with_capacity(children.len());
        for &child in children {
            places.push(states & child.slots);
            states = self.advance(states, child);
        }
        let mut states = self.skip_backwards(self.end);
        for (place, child) in places.iter_mut().zip(children).rev() {
            if !child.is_unseen() {
                let taking = (child.slots | self.gaps) & ((states >> 1) | (states & self.repeated));
                *place &= taking;
                states = self.skip_backwards(taking);
            }
        }
        places
    }

    fn advance(&self, states: Slots, child: Child) -> Slots {
        if child.is_unseen() {
            return states;
        }
        let taking = states & (child.slots | self.gaps);
        self.skip_forwards((taking << 1) | (taking & self.repeated))
    }

    fn skip_forwards(&self, states: Slots) -> Slots {
        closure(states, |states| (states & self.optional) << 1)
    }

    fn skip_backwards(&self, states: Slots) -> Slots {
        closure(states, |states| (states >> 1) & self.optional)
    }
}

fn closure(mut states: Slots, step: impl Fn(Slots) -> Slots) -> Slots {
    while step(states) & !states != 0 {
        states |= step(states);
    }
    states
}
