//! A grammar's rules as plain productions, each with the least that it derives and how it can grow.
//!
//! Of a lookahead, only what it asks of the next token is kept. Greed and the order of choices are left
//! out. So productions derive more than the parser accepts.

use std::collections::VecDeque;

use sipha_core::{Kind, TokenSet};
use sipha_grammar::ir::Guard;

use super::spelling::Speller;

/// A production, by its index. Those of the rules come first, in their order.
#[derive(Clone, Copy)]
pub(super) struct ProductionId(usize);

impl ProductionId {
    pub(super) fn of_rule(index: usize) -> Self {
        Self(index)
    }
}

pub(super) struct Production {
    pub shape: Shape,
    pub parts: Vec<ProductionId>,
    pub least: Cost,
    pub growth: Growth,
    pub edges: Edges,
}

impl Production {
    pub(super) fn is_nullable(&self) -> bool {
        self.least.tokens == 0
    }

    /// Whether the last node or token can be one of `kinds` after it.
    pub(super) fn can_end_with(&self, kinds: &TokenSet) -> bool {
        self.is_nullable() || self.edges.last.iter().any(|it| kinds.contains(it))
    }
}

/// What tests and checks see of a production. The sets may hold too much, and are empty in a grammar
/// that has neither.
#[derive(Default, PartialEq)]
pub(super) struct Edges {
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// The nodes and tokens that it can end with.
    pub last: TokenSet,
    /// Those that the checks at its start let it come after.
    pub after: TokenSet,
}

pub(super) enum Shape {
    Token(Kind),
    /// Nothing, if the next token passes.
    Test(Guard),
    /// Nothing, if the last node or token is of one of these kinds.
    Check(TokenSet),
    /// The end of a node.
    Node(Kind),
    /// Its one part, as a piece of a sentence that can be derived again by itself.
    Phrase,
    Sequence,
    Choice,
    Repeat,
}

/// The size of a derivation. Each phrase is a step, so taking the least at every choice ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub tokens: u32,
    steps: u32,
}

impl Cost {
    const NOTHING: Self = Self { tokens: 0, steps: 0 };
    /// That of what has no derivation, or none short enough to make.
    const ENDLESS: Self = Self { tokens: 1 << 20, steps: 1 << 22 };

    pub(super) fn is_endless(self) -> bool {
        self == Self::ENDLESS
    }

    fn plus(self, other: Self) -> Self {
        let sum = Self { tokens: self.tokens + other.tokens, steps: self.steps + other.steps };
        let fits = sum.tokens < Self::ENDLESS.tokens && sum.steps < Self::ENDLESS.steps;
        if fits { sum } else { Self::ENDLESS }
    }
}

/// How a production takes more tokens than its least. Later variants make better use of many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Growth {
    Fixed,
    Bounded,
    Listing,
    Nesting,
}

pub(super) struct Productions {
    all: Vec<Production>,
    /// By rule, the node that it makes.
    nodes: Vec<Option<Kind>>,
    /// Whether any is a test or a check.
    pub has_conditions: bool,
}

impl Productions {
    /// A phrase for each rule, still to be filled.
    pub(super) fn new(nodes: Vec<Option<Kind>>) -> Self {
        let mut this = Self { all: Vec::new(), nodes, has_conditions: false };
        for _ in 0..this.nodes.len() {
            this.add(Shape::Phrase, Vec::new());
        }
        this
    }

    /// The first rule that makes `node`.
    pub(super) fn entry(&self, node: Kind) -> Option<ProductionId> {
        self.nodes.iter().position(|&it| it == Some(node)).map(ProductionId)
    }

    pub(super) fn add(&mut self, shape: Shape, parts: Vec<ProductionId>) -> ProductionId {
        self.has_conditions |= matches!(shape, Shape::Test(_) | Shape::Check(_));
        let (least, growth, edges) = (Cost::ENDLESS, Growth::Nesting, Edges::default());
        self.all.push(Production { shape, parts, least, growth, edges });
        ProductionId(self.all.len() - 1)
    }

    /// Gives `phrase` its one part.
    pub(super) fn fill(&mut self, phrase: ProductionId, part: ProductionId) {
        self.all[phrase.0].parts.push(part);
    }

    /// Finds the cost, the growth and the edges of each, once all have been added.
    pub(super) fn measure(&mut self, speller: &Speller) {
        let mut users = vec![Vec::new(); self.all.len()];
        for (user, production) in self.all.iter().enumerate() {
            production.parts.iter().for_each(|part| users[part.0].push(user));
        }
        // Costs and growths fall until they hold. What leads to a cycle stays `Growth::Nesting`.
        self.settle(&users, |this, index| {
            let new = this.size(&this.all[index], speller);
            let Production { least, growth, .. } = &mut this.all[index];
            (std::mem::replace(least, new.0), std::mem::replace(growth, new.1)) != new
        });
        if self.has_conditions {
            let kinds = speller.language().kinds().collect();
            self.settle(&users, |this, index| {
                let new = this.edges(&this.all[index], speller, &kinds);
                std::mem::replace(&mut this.all[index].edges, new) != this.all[index].edges
            });
        }
    }

    /// Calls `update` on each production, and again on the users of any that it says has changed.
    fn settle(&mut self, users: &[Vec<usize>], update: impl Fn(&mut Self, usize) -> bool) {
        let mut stale: VecDeque<_> = (0..self.all.len()).collect();
        let mut is_stale = vec![true; self.all.len()];
        while let Some(index) = stale.pop_front() {
            is_stale[index] = false;
            if update(self, index) {
                let users = users[index].iter();
                stale.extend(users.filter(|&&it| !std::mem::replace(&mut is_stale[it], true)));
            }
        }
    }

    fn size(&self, production: &Production, speller: &Speller) -> (Cost, Growth) {
        let parts = production.parts.iter().map(|&part| &self[part]);
        let costs = parts.clone().map(|part| part.least);
        let (least, own) = match &production.shape {
            Shape::Token(kind) if !speller.has_text(*kind) => (Cost::ENDLESS, Growth::Fixed),
            Shape::Test(guard) if *guard == Guard::NEVER => (Cost::ENDLESS, Growth::Fixed),
            Shape::Token(_) => (Cost { tokens: 1, steps: 1 }, Growth::Fixed),
            Shape::Phrase | Shape::Sequence | Shape::Test(_) | Shape::Check(_) | Shape::Node(_) => {
                (costs.fold(Cost { tokens: 0, steps: 1 }, Cost::plus), Growth::Fixed)
            }
            Shape::Choice => (costs.min().unwrap_or(Cost::ENDLESS), Growth::Bounded),
            Shape::Repeat => (Cost::NOTHING, Growth::Listing),
        };
        (least, parts.map(|part| part.growth).fold(own, Growth::max))
    }

    fn edges(&self, production: &Production, speller: &Speller, kinds: &TokenSet) -> Edges {
        let parts = production.parts.iter().map(|&part| &self[part]);
        let mut edges = Edges { after: kinds.clone(), ..Edges::default() };
        match &production.shape {
            _ if production.least.is_endless() => return Edges::default(),
            Shape::Token(kind) => {
                edges.first = speller.matching(*kind);
                edges.last.insert(*kind);
            }
            Shape::Test(_) => {}
            Shape::Check(kinds) => edges.after = kinds.clone(),
            Shape::Node(kind) => edges.last.insert(*kind),
            Shape::Choice | Shape::Repeat => {
                if matches!(production.shape, Shape::Choice) {
                    edges.after = TokenSet::new();
                }
                for Production { edges: part, .. } in parts {
                    edges.first.union_with(&part.first);
                    edges.last.union_with(&part.last);
                    edges.after.union_with(&part.after);
                }
            }
            Shape::Phrase | Shape::Sequence => {
                for part in parts.clone() {
                    edges.first.union_with(&part.edges.first);
                    if !part.is_nullable() {
                        break;
                    }
                }
                for part in parts.clone().rev() {
                    edges.last.union_with(&part.edges.last);
                    if !part.is_nullable() || matches!(part.shape, Shape::Node(_)) {
                        break;
                    }
                }
                if let Some(part) = parts.clone().find(|it| !matches!(it.shape, Shape::Test(_))) {
                    edges.after = part.edges.after.clone();
                }
            }
        }
        edges
    }
}

impl std::ops::Index<ProductionId> for Productions {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.all[id.0]
    }
}
