//! A stack that can lend its spare room to a tight loop.
//!
//! A push to a `Vec` behind a reference reads and writes memory five times. A loop that borrows the
//! slots of a [`Stack`] keeps the length in a register, and its bounds check is also its check for
//! room.

use std::ops::{Deref, DerefMut};

/// How many slots are filled in at a time. More would touch memory that may never be needed.
const GROWTH: usize = 64;

pub(crate) struct Stack<T> {
    /// Those from `len` on hold stale values.
    slots: Vec<T>,
    len: usize,
}

impl<T: Copy> Stack<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { slots: Vec::with_capacity(capacity), len: 0 }
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        match self.slots.get_mut(self.len) {
            Some(slot) => *slot = value,
            None => self.make_room(GROWTH, value),
        }
        self.len += 1;
    }

    /// Makes sure of `count` spare slots. The new ones hold `value`.
    #[inline]
    pub fn make_room(&mut self, count: usize, value: T) {
        if self.slots.len() < self.len + count {
            self.grow(count, value);
        }
    }

    #[cold]
    fn grow(&mut self, count: usize, value: T) {
        self.slots.resize(self.len + count, value);
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The value at `index`, which is in use. It saves the check that slicing would add.
    #[inline(always)]
    pub fn at(&self, index: usize) -> &T {
        debug_assert!(index < self.len);
        &self.slots[index]
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// All the slots, and how many of them are in use, for the borrower to change.
    #[inline]
    pub fn lend(&mut self) -> (&mut [T], &mut usize) {
        (&mut self.slots, &mut self.len)
    }
}

impl<T> Deref for Stack<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.slots[..self.len]
    }
}

impl<T> DerefMut for Stack<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.slots[..self.len]
    }
}
