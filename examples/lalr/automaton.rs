//! The states of the parser: sets of LR(1) items, merged where only their lookaheads differ.

use std::collections::{BTreeMap, BTreeSet};

use sipha::syntax::Kind;

use super::bnf::{Bnf, ProductionId, Role, Symbol, Tokens};
use super::refusal::{Budget, Refusal};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    pub const START: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A production, of which the parts before `dot` have been matched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub production: ProductionId,
    pub dot: usize,
}

impl Item {
    pub fn next_symbol(self, bnf: &Bnf) -> Option<Symbol> {
        bnf[self.production].way.parts.get(self.dot).map(|part| part.symbol)
    }
}

/// The tokens that can come after an item's production, each with the strongest claim to it.
pub type Lookahead = BTreeMap<Kind, Claim>;

/// Who wants a token of a lookahead, weakest first.
///
/// As on the built-in backends, a greedy part wins against the callers of its rule, as in
/// `'if' statement ('else' statement)?`. Against its own rule, as in `'x'? 'x'`, it does not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// A caller, which has lost to a greedy part at this very place.
    Lost,
    /// A caller of the rule.
    Caller,
    /// The rest of the rule that the production comes from.
    Rule,
}

impl Claim {
    /// The claim to `token`, after greedy parts that start with `declined`.
    pub fn against(self, declined: &Tokens, token: Kind) -> Self {
        if self == Self::Caller && declined.contains(&token) { Self::Lost } else { self }
    }
}

pub type Items = BTreeMap<Item, Lookahead>;

pub struct State {
    /// The items whose dot has just moved.
    pub kernel: Items,
    pub transitions: BTreeMap<Symbol, StateId>,
    /// The state from which it was first reached, and the symbol between them.
    pub arrival: Option<(StateId, Symbol)>,
}

/// The states, by [`StateId`].
pub fn build(bnf: &Bnf, budget: &mut Budget) -> Result<Vec<State>, Refusal> {
    let start = Item { production: Bnf::START, dot: 0 };
    let kernel = Items::from([(start, Lookahead::from([(Kind::END, Claim::Caller)]))]);
    let mut states = vec![State { kernel, transitions: BTreeMap::new(), arrival: None }];
    let mut by_items: BTreeMap<Vec<Item>, StateId> = BTreeMap::new();

    // A state is visited again whenever its lookaheads grow, so that it passes them on.
    let mut pending = BTreeSet::from([StateId::START]);
    while let Some(source) = pending.pop_first() {
        let items = closure(&states[source.index()].kernel, bnf, budget)?;
        for (symbol, kernel) in successors(items, bnf) {
            let target = *by_items.entry(kernel.keys().copied().collect()).or_insert_with(|| {
                let arrival = Some((source, symbol));
                states.push(State { kernel: Items::new(), transitions: BTreeMap::new(), arrival });
                StateId(states.len() as u32 - 1)
            });
            states[source.index()].transitions.insert(symbol, target);
            for (item, lookahead) in kernel {
                if merge(&mut states[target.index()].kernel, item, &lookahead) {
                    pending.insert(target);
                }
            }
        }
    }
    Ok(states)
}

/// `kernel`, and the productions of every nonterminal that can start at a dot.
pub fn closure(kernel: &Items, bnf: &Bnf, budget: &mut Budget) -> Result<Items, Refusal> {
    let mut items = kernel.clone();
    let mut pending: BTreeSet<Item> = kernel.keys().copied().collect();
    while let Some(item) = pending.pop_first() {
        budget.spend(1 + items[&item].len())?;
        let Some(Symbol::Nonterminal(next)) = item.next_symbol(bnf) else { continue };
        let lookahead = lookahead_of_next(item, &items[&item], bnf[next].role, bnf);
        for &production in &bnf[next].productions {
            budget.spend(lookahead.len())?;
            let start = Item { production, dot: 0 };
            if merge(&mut items, start, &lookahead) {
                pending.insert(start);
            }
        }
    }
    Ok(items)
}

/// What can come after the nonterminal at the dot of `item`, which has this `role`.
fn lookahead_of_next(item: Item, lookahead: &Lookahead, role: Role, bnf: &Bnf) -> Lookahead {
    let parts = &bnf[item.production].way.parts[item.dot..];
    let (first, is_nullable) = bnf.first(&parts[1..]);
    let inherited = lookahead.iter().filter(|_| is_nullable);
    let inherited = inherited.map(|(&token, it)| (token, it.against(&parts[0].declined, token)));
    let strongest = match role {
        Role::Rule | Role::Operand(_) => Claim::Caller,
        Role::List | Role::Wrap(_) | Role::Group => Claim::Rule,
    };
    let mut next: Lookahead = inherited.map(|(token, it)| (token, it.min(strongest))).collect();
    next.extend(first.into_iter().map(|token| (token, strongest)));
    next
}

/// For each symbol at a dot, the items with their dot moved over it.
fn successors(items: Items, bnf: &Bnf) -> BTreeMap<Symbol, Items> {
    let mut kernels: BTreeMap<Symbol, Items> = BTreeMap::new();
    for (item, mut lookahead) in items {
        if let Some(symbol) = item.next_symbol(bnf) {
            // A claim is lost only at the place of the greedy part, which is now behind.
            lookahead.values_mut().for_each(|claim| *claim = Claim::Caller.max(*claim));
            kernels
                .entry(symbol)
                .or_default()
                .insert(Item { dot: item.dot + 1, ..item }, lookahead);
        }
    }
    kernels
}

/// Adds `item` with `lookahead`, and says whether that added anything.
fn merge(items: &mut Items, item: Item, lookahead: &Lookahead) -> bool {
    let known = items.entry(item).or_default();
    let mut has_grown = false;
    for (&token, &claim) in lookahead {
        if known.get(&token) < Some(&claim) {
            known.insert(token, claim);
            has_grown = true;
        }
    }
    has_grown
}
