//! Sets of kinds, as bits.

use std::fmt;

use smallvec::SmallVec;

use crate::language::codec::codec;
use crate::language::codec::{Codec, write_slice};
use crate::{Kind, SyntaxKind};

/// A set of kinds.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TokenSet {
    /// The last word is never zero, so equal sets have equal words.
    words: SmallVec<[u64; 3]>,
}

impl TokenSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `kind` is in the set.
    #[inline]
    pub fn contains(&self, kind: Kind) -> bool {
        self.words.get(kind.index() / 64).is_some_and(|word| word >> (kind.index() % 64) & 1 == 1)
    }

    /// Adds `kind`.
    pub fn insert(&mut self, kind: Kind) {
        self.grow(kind.index() / 64 + 1);
        self.words[kind.index() / 64] |= 1 << (kind.index() % 64);
    }

    /// Adds all of `other`, and says whether that added anything.
    pub fn union_with(&mut self, other: &TokenSet) -> bool {
        self.grow(other.words.len());
        let mut added = 0;
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            added |= other & !*word;
            *word |= other;
        }
        added != 0
    }

    /// Whether every kind in this set is in `other`.
    pub fn is_subset(&self, other: &TokenSet) -> bool {
        self.words.len() <= other.words.len()
            && self.words.iter().zip(&other.words).all(|(word, other)| word & !other == 0)
    }

    /// Whether the set has no kinds.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// How many kinds the set has.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The kinds, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Kind> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| Kind((index * 64) as u16 + rest.trailing_zeros() as u16))
        })
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        if self.words.spilled() { self.words.capacity() * size_of::<u64>() } else { 0 }
    }

    fn grow(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }
}

impl<K: SyntaxKind> FromIterator<K> for TokenSet {
    fn from_iter<I: IntoIterator<Item = K>>(kinds: I) -> Self {
        let mut set = Self::new();
        kinds.into_iter().for_each(|kind| set.insert(kind.to_kind()));
        set
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Kind::index)).finish()
    }
}

/// One of a backend's sets, by its place in their list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(pub(crate) u32);

impl SetId {
    /// The set at `index`.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its index in the list.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

codec!(struct SetId { 0 });

impl Codec for TokenSet {
    fn write(&self, out: &mut Vec<u8>) {
        write_slice(&self.words, out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self { words: SmallVec::from_slice(&Vec::read(bytes)?) })
    }
}
