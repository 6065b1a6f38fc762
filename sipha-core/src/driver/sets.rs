//! Sets of tokens as numbers, so that a failed alternative costs no allocation.

use hashbrown::HashMap;

use crate::{Kind, TokenSet};

/// A token or a set of them that a rule looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expectation(u32);

impl Expectation {
    const IS_TOKEN: u32 = 1 << 31;
    /// It indexes [`Sets::made`], and so means nothing to another parse.
    const IS_MADE: u32 = 1 << 30;
    pub(super) const NOTHING: Self = Self(u32::MAX);

    /// One token.
    pub fn token(kind: Kind) -> Self {
        Self(u32::from(kind.0) | Self::IS_TOKEN)
    }

    /// The set at this index of [`Guide::sets`](super::Guide::sets).
    #[inline]
    pub fn set(index: u32) -> Self {
        Self(index)
    }
}

/// The backend's sets, and those that one parse has made of them. Each is made once.
pub(super) struct Sets<'a> {
    given: &'a [TokenSet],
    made: Vec<TokenSet>,
    numbers: HashMap<TokenSet, Expectation>,
    unions: HashMap<(Expectation, Expectation), Expectation>,
}

impl<'a> Sets<'a> {
    pub fn new(given: &'a [TokenSet]) -> Self {
        Self { given, made: Vec::new(), numbers: HashMap::new(), unions: HashMap::new() }
    }

    pub fn get(&self, expectation: Expectation) -> TokenSet {
        match expectation {
            Expectation::NOTHING => TokenSet::new(),
            Expectation(raw) if raw & Expectation::IS_TOKEN != 0 => {
                [Kind(raw as u16)].into_iter().collect()
            }
            Expectation(raw) if raw & Expectation::IS_MADE != 0 => {
                self.made[(raw ^ Expectation::IS_MADE) as usize].clone()
            }
            Expectation(index) => self.given[index as usize].clone(),
        }
    }

    pub fn intern(&mut self, set: TokenSet) -> Expectation {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.made.push(set.clone());
            Expectation((self.made.len() as u32 - 1) | Expectation::IS_MADE)
        })
    }

    pub fn union(&mut self, a: Expectation, b: Expectation) -> Expectation {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || b == Expectation::NOTHING {
            return a;
        }
        if let Some(&known) = self.unions.get(&(a, b)) {
            return known;
        }
        let mut set = self.get(a);
        set.union_with(&self.get(b));
        let union = self.intern(set);
        self.unions.insert((a, b), union);
        union
    }
}
