//! The ways through a part of a rule, before it is known what stands around that part.

use super::bnf::{NonterminalId, Symbol, Tokens, Way};

/// The ways through an expression.
///
/// A `-> Kind` wraps all that its rule has matched so far. It becomes a nonterminal that makes the
/// node, whose productions reach back to the start of the rule. So `'a' (('b' -> Pair) 'c' | 'd')` is:
///
/// ```text
/// rule -> 'a' 'd' | Pair 'c'
/// Pair -> 'a' 'b'
/// ```
///
/// The fragment of the choice has one way of each sort: `'d'` is plain, `Pair 'c'` is
/// wrapped, and `'b'` is an open production of `Pair`.
#[derive(Default)]
pub struct Fragment {
    /// The ways that pass no `->`.
    pub plain: Vec<Way>,
    /// The ways that pass one, from the last that they pass. What comes before is inside that node.
    pub wrapped: Vec<Way>,
    /// The productions of `->` nodes that still lack whatever comes before the expression.
    pub open: Vec<(NonterminalId, Way)>,
}

impl Fragment {
    pub fn of(way: Way) -> Self {
        Self { plain: vec![way], ..Self::default() }
    }

    /// What matches nothing, as the way out of a `?` or `*` that starts with `declined`.
    pub fn leaving(declined: Tokens) -> Self {
        Self::of(Way { parts: Vec::new(), declined })
    }

    /// A `->` whose node `wrap` makes.
    pub fn wrapping(wrap: NonterminalId) -> Self {
        let wrapped = vec![Way::of(Symbol::Nonterminal(wrap))];
        Self { plain: Vec::new(), wrapped, open: vec![(wrap, Way::default())] }
    }

    pub fn or(mut self, other: Self) -> Self {
        self.plain.extend(other.plain);
        self.wrapped.extend(other.wrapped);
        self.open.extend(other.open);
        self
    }

    /// In `x:(('a' -> Node) 'b')` the label goes to the node and the `'b'`, and not to the `'a'` inside
    /// the node. So the open productions stay as they are.
    pub fn labelled(mut self, label: &str) -> Self {
        self.plain.iter_mut().chain(&mut self.wrapped).for_each(|way| way.label(label));
        self
    }
}
