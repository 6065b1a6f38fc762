//! Where the memo keeps its outcomes.
//!
//! A deep nest leaves millions of them, so the table is built for size and for the order in which a
//! parser asks: outcomes are chained by their offset, and neighbours in the text are neighbours in
//! memory. A hash would make each lookup a cache miss.

use sipha_core::driver::{LexerState, RuleNumber};

/// A rule and the place at which it was entered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub rule: RuleNumber,
    pub argument: u16,
    pub offset: u32,
    pub state: LexerState,
}

const FEWEST_CHAINS: usize = 64;

pub(super) struct MemoTable<T> {
    /// The latest row of each chain, plus one. There are a power of two of them, and no fewer than
    /// rows; so offsets that share a chain are far enough apart to pay for the walk along it.
    chains: Vec<u32>,
    rows: Vec<Row<T>>,
    /// The greatest offset in `rows`.
    reach: u32,
}

struct Row<T> {
    key: Key,
    /// The row before it in its chain, plus one.
    earlier: u32,
    value: T,
}

impl<T> Default for MemoTable<T> {
    fn default() -> Self {
        Self { chains: Vec::new(), rows: Vec::new(), reach: 0 }
    }
}

impl<T> MemoTable<T> {
    /// The latest value for `key`.
    #[inline]
    pub fn get(&self, key: Key) -> Option<&T> {
        if key.offset > self.reach {
            return None;
        }
        let row = |number: u32| self.rows.get((number as usize).wrapping_sub(1));
        let latest = row(*self.chains.get(self.chain_of(key))?);
        let mut chain = std::iter::successors(latest, |it| row(it.earlier));
        chain.find(|it| it.key == key).map(|it| &it.value)
    }

    pub fn insert(&mut self, key: Key, value: T) {
        self.reach = self.reach.max(key.offset);
        self.rows.push(Row { key, earlier: 0, value });
        let mut unlinked = self.rows.len() - 1;
        if self.rows.len() > self.chains.len() {
            self.chains = vec![0; FEWEST_CHAINS.max(2 * self.chains.len())];
            unlinked = 0;
        }
        for index in unlinked..self.rows.len() {
            let chain = self.chain_of(self.rows[index].key);
            self.rows[index].earlier = std::mem::replace(&mut self.chains[chain], index as u32 + 1);
        }
    }

    /// Forgets everything if all of it lies before `offset`, and says whether it did.
    #[inline]
    pub fn release_before(&mut self, offset: u32) -> bool {
        let is_past = offset > self.reach && !self.rows.is_empty();
        if is_past {
            self.rows.clear();
            self.chains.truncate(FEWEST_CHAINS);
            self.chains.fill(0);
        }
        is_past
    }

    fn chain_of(&self, key: Key) -> usize {
        key.offset as usize & self.chains.len().wrapping_sub(1)
    }
}
