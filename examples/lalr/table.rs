//! The one action for each state and token.

use std::collections::{BTreeMap, BTreeSet};

use sipha::syntax::{Kind, Language};

use super::automaton::{self, Claim, Item, Items, State, StateId};
use super::bnf::{Bnf, ProductionId, Symbol};
use super::messages::Names;
use super::refusal::{Budget, Refusal};

pub struct Table {
    /// By [`StateId`].
    pub rows: Vec<Row>,
    /// One for each place where greed settled what would have been a conflict.
    pub warnings: BTreeSet<String>,
}

pub struct Row {
    /// A token that is not here is an error.
    pub actions: BTreeMap<Kind, Action>,
    /// The production to reduce by whatever the token is, if the state can do nothing else. In
    /// `[1 2]` the error then shows after the number is reduced, in a state that expects `,` or `]`.
    /// The state after `1` is shared with objects, so it would also expect `}`.
    pub only_reduction: Option<ProductionId>,
    pub transitions: BTreeMap<Symbol, StateId>,
}

#[derive(Clone, Copy)]
pub enum Action {
    Shift(Shift),
    /// A soft keyword that can be itself or the token that it stands for. The next token has an
    /// action in at most one of the two states, and so decides.
    ShiftEither(Shift, Shift),
    Reduce(ProductionId),
    Accept,
}

/// Take the token as a `kind`, and go to `target`.
#[derive(Clone, Copy)]
pub struct Shift {
    pub kind: Kind,
    pub target: StateId,
}

/// The items of one state that want one token.
#[derive(Default)]
struct Rivals {
    /// One item for each kind that the token can be taken as.
    shifts: BTreeMap<Kind, Item>,
    reductions: Vec<Item>,
    /// The reductions that greed puts after a shift.
    declined: Vec<Item>,
    /// The reductions that precedence puts after a shift, or makes an error.
    forbidden: Vec<Item>,
}

impl Table {
    pub fn new(bnf: &Bnf, language: &Language, budget: &mut Budget) -> Result<Self, Refusal> {
        let states = automaton::build(bnf, budget)?;
        let mut rivals = Vec::new();
        for state in &states {
            rivals.push(rivals_by_token(&automaton::closure(&state.kernel, bnf, budget)?, bnf));
        }

        let names = Names { bnf, language };
        let mut table = Self { rows: Vec::new(), warnings: BTreeSet::new() };
        for (state, by_token) in states.iter().zip(&rivals) {
            let mut actions = BTreeMap::new();
            for (&token, here) in by_token {
                let action = settle(here, state, &rivals)
                    .map_err(|items| names.conflict(&states, state, token, items))?;
                actions.extend(action.map(|action| (token, action)));
                table.warnings.extend(here.declined.iter().map(|&it| names.greed(it, token)));
            }
            let (only_reduction, transitions) =
                (only_reduction(state, bnf), state.transitions.clone());
            table.rows.push(Row { actions, only_reduction, transitions });
        }
        Ok(table)
    }
}

fn rivals_by_token(items: &Items, bnf: &Bnf) -> BTreeMap<Kind, Rivals> {
    let mut by_token: BTreeMap<Kind, Rivals> = BTreeMap::new();
    for (&item, lookahead) in items {
        let production = &bnf[item.production];
        match item.next_symbol(bnf) {
            Some(Symbol::Nonterminal(_)) => {}
            Some(Symbol::Token(kind)) => {
                for &token in &bnf.matching[&kind] {
                    by_token.entry(token).or_default().shifts.entry(kind).or_insert(item);
                }
            }
            None => {
                for (&token, claim) in lookahead {
                    let rivals = by_token.entry(token).or_default();
                    if production.forbidden.contains(&token) {
                        rivals.forbidden.push(item);
                    } else if claim.against(&production.way.declined, token) == Claim::Lost {
                        rivals.declined.push(item);
                    } else {
                        rivals.reductions.push(item);
                    }
                }
            }
        }
    }
    by_token
}

/// The action that `rivals` come to in `state`, if any, or else two of them that conflict.
///
/// Greed and precedence never settle anything in favour of a reduction. If they did, the parser of
/// `A = (Empty A 'x')?;` would reduce `Empty` for ever.
fn settle(
    rivals: &Rivals,
    state: &State,
    all: &[BTreeMap<Kind, Rivals>],
) -> Result<Option<Action>, [Item; 2]> {
    if let Some(&reduction) = rivals.reductions.first() {
        let others = [&rivals.reductions[1..], &rivals.declined, &rivals.forbidden];
        return match rivals.shifts.values().chain(others.into_iter().flatten()).next() {
            Some(&other) => Err([reduction, other]),
            None if reduction.production == Bnf::START => Ok(Some(Action::Accept)),
            None => Ok(Some(Action::Reduce(reduction.production))),
        };
    }
    let mut shifts = rivals.shifts.iter().map(|(&kind, &item)| {
        (Shift { kind, target: state.transitions[&Symbol::Token(kind)] }, item)
    });
    // A soft keyword stands for one token, so there are at most two.
    match (shifts.next(), shifts.next()) {
        (None, _) => Ok(None),
        (Some((shift, _)), None) => Ok(Some(Action::Shift(shift))),
        (Some((one, item)), Some((other, other_item))) => {
            let [after_one, after_other] = [one, other].map(|it| &all[it.target.index()]);
            if after_one.keys().any(|token| after_other.contains_key(token)) {
                return Err([item, other_item]);
            }
            Ok(Some(Action::ShiftEither(one, other)))
        }
    }
}

fn only_reduction(state: &State, bnf: &Bnf) -> Option<ProductionId> {
    let production = state.kernel.keys().next()?.production;
    let is_alone = state.kernel.len() == 1 && state.transitions.is_empty();
    let needs_token = production == Bnf::START || !bnf[production].forbidden.is_empty();
    (is_alone && !needs_token).then_some(production)
}
