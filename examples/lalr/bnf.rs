//! A grammar as plain productions: sequences of symbols, with no choices or repetitions inside.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use sipha::grammar::view::RuleView;
use sipha::syntax::Kind;

use super::refusal::{Budget, Refusal};

pub type Tokens = BTreeSet<Kind>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NonterminalId(pub u32);

impl NonterminalId {
    /// The rules are the first nonterminals, in their own order.
    pub fn of(rule: RuleView<'_>) -> Self {
        Self(rule.index() as u32)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(Kind),
    Nonterminal(NonterminalId),
}

/// One way through an expression: `'a' 'b'?` has the ways `'a' 'b'` and `'a'`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way {
    pub parts: Vec<Part>,
    /// The tokens that start each `?` or `*` that the way leaves after its last part. Those are
    /// greedy, so the way `'a'` above gives up a `'b'` that a caller could have taken.
    pub declined: Tokens,
}

/// A symbol at its place in a way.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub symbol: Symbol,
    pub label: Option<String>,
    /// Like [`Way::declined`], for the place just before this part.
    pub declined: Tokens,
}

impl Way {
    pub fn of(symbol: Symbol) -> Self {
        let part = Part { symbol, label: None, declined: Tokens::new() };
        Self { parts: vec![part], declined: Tokens::new() }
    }

    pub fn then(&self, next: &Way) -> Self {
        let mut next = next.clone();
        let junction = next.parts.first_mut().map_or(&mut next.declined, |it| &mut it.declined);
        junction.extend(&self.declined);
        next.parts.splice(..0, self.parts.iter().cloned());
        next
    }

    /// Labels each part that has no label yet.
    pub fn label(&mut self, label: &str) {
        for part in &mut self.parts {
            part.label.get_or_insert_with(|| label.to_owned());
        }
    }

    /// How much work it is to copy.
    pub fn size(&self) -> usize {
        1 + self.declined.len() + self.parts.iter().map(|it| 1 + it.declined.len()).sum::<usize>()
    }
}

pub struct Production {
    pub nonterminal: NonterminalId,
    pub way: Way,
    /// The node that it makes around its parts.
    pub node: Option<Kind>,
    /// The operators that precedence does not allow straight after it.
    pub forbidden: Tokens,
}

impl Production {
    pub fn new(nonterminal: NonterminalId, way: Way, node: Option<Kind>) -> Self {
        Self { nonterminal, way, node, forbidden: Tokens::new() }
    }
}

pub struct Nonterminal {
    /// The name of the rule that it comes from.
    pub rule: String,
    pub role: Role,
    pub productions: Vec<ProductionId>,
    pub first: Tokens,
    pub is_nullable: bool,
}

/// What a nonterminal stands for in its rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The whole rule.
    Rule,
    /// An operand whose operators are of this level or tighter.
    Operand(usize),
    /// One or more items of a `*`.
    List,
    /// The node of a `->`.
    Wrap(Kind),
    /// Several ways that were too many to spell out again.
    Group,
}

#[derive(Default)]
pub struct Bnf {
    nonterminals: Vec<Nonterminal>,
    productions: Vec<Production>,
    /// By a token that a production asks for: it and the soft keywords that stand for it.
    pub matching: BTreeMap<Kind, Tokens>,
}

impl Bnf {
    /// The production whose only part is the entry. To reduce by it is to accept the text.
    pub const START: ProductionId = ProductionId(0);

    pub fn add_nonterminal(&mut self, rule: RuleView<'_>, role: Role) -> NonterminalId {
        let is_rule = role == Role::Rule;
        self.nonterminals.push(Nonterminal {
            rule: rule.name().to_owned(),
            role,
            productions: Vec::new(),
            first: rule.first().filter(|_| is_rule).collect(),
            is_nullable: is_rule && rule.is_nullable(),
        });
        NonterminalId(self.nonterminals.len() as u32 - 1)
    }

    pub fn add_production(&mut self, production: Production) {
        let id = ProductionId(self.productions.len());
        self.nonterminals[production.nonterminal.0 as usize].productions.push(id);
        self.productions.push(production);
    }

    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// The tokens that `parts` can start with, and whether they can match nothing.
    pub fn first(&self, parts: &[Part]) -> (Tokens, bool) {
        let mut tokens = Tokens::new();
        for part in parts {
            let (first, is_nullable) = match part.symbol {
                Symbol::Token(kind) => (&self.matching[&kind], false),
                Symbol::Nonterminal(id) => (&self[id].first, self[id].is_nullable),
            };
            tokens.extend(first);
            if !is_nullable {
                return (tokens, false);
            }
        }
        (tokens, true)
    }

    /// Works out the first sets of the nonterminals that are not rules. The view gave the others.
    pub fn complete_first_sets(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in &self.productions {
                let (first, is_nullable) = self.first(&production.way.parts);
                budget.spend(production.way.size() + first.len())?;
                let known = &mut self.nonterminals[production.nonterminal.0 as usize];
                has_grown |= !first.is_subset(&known.first) || (is_nullable && !known.is_nullable);
                known.first.extend(first);
                known.is_nullable |= is_nullable;
            }
        }
        Ok(())
    }
}

impl Index<NonterminalId> for Bnf {
    type Output = Nonterminal;

    fn index(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.0 as usize]
    }
}

impl Index<ProductionId> for Bnf {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.productions[id.0]
    }
}
