//! The sets of tokens that expectations stand for.

use std::cmp::Ordering;

use hashbrown::HashMap;

use crate::TokenSet;
use crate::tree::stored::{Expectation, Expected, Failure};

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
        match expectation.unpack() {
            Expected::Nothing => TokenSet::new(),
            Expected::Token(kind) => [kind].into_iter().collect(),
            Expected::Set(id) => self.given[id.index()].clone(),
            Expected::Made(index) => self.made[index].clone(),
        }
    }

    pub fn intern(&mut self, set: TokenSet) -> Expectation {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.made.push(set.clone());
            Expectation::made(self.made.len() - 1)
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

    /// The further of two failures, or what both expected if they are at one token.
    pub fn furthest(&mut self, a: Failure, b: Failure) -> Failure {
        let place = |it: &Failure| (it.start, it.end, it.found);
        match place(&a).cmp(&place(&b)) {
            Ordering::Less => b,
            Ordering::Equal => Failure { expected: self.union(a.expected, b.expected), ..a },
            Ordering::Greater => a,
        }
    }
}
