//! Conflicts and warnings, in words that the grammar's author can act on.

use std::collections::BTreeMap;

use sipha::syntax::{Kind, Language};

use super::automaton::{Item, State};
use super::bnf::{Bnf, NonterminalId, Role, Symbol};
use super::refusal::Refusal;

/// An example shows a nonterminal by name if it needs more tokens, or deeper nesting, than this.
const LONGEST_EXAMPLE: usize = 32;

/// What messages call the parts of a grammar.
pub struct Names<'a> {
    pub bnf: &'a Bnf,
    pub language: &'a Language,
}

impl Names<'_> {
    /// The conflict between two items of `state` that both want `token`.
    pub fn conflict(
        &self,
        states: &[State],
        state: &State,
        token: Kind,
        items: [Item; 2],
    ) -> Refusal {
        let arrivals =
            std::iter::successors(state.arrival, |(from, _)| states[from.index()].arrival);
        let mut path: Vec<Symbol> = arrivals.map(|(_, symbol)| symbol).collect();
        path.reverse();
        Refusal::Conflict {
            example: self.example(&path),
            token: self.symbol(Symbol::Token(token)),
            actions: items.map(|item| self.action(item)),
        }
    }

    /// The warning that `item` is not reduced before `token`.
    pub fn greed(&self, item: Item, token: Kind) -> String {
        let rule = &self.bnf[self.bnf[item.production].nonterminal].rule;
        let token = self.symbol(Symbol::Token(token));
        format!("{token} could come after `{rule}`, but a greedy `?` or `*` always takes it")
    }

    fn action(&self, item: Item) -> String {
        let production = &self.bnf[item.production];
        let verb = if item.next_symbol(self.bnf).is_some() { "shift in" } else { "reduce" };
        let mut parts: Vec<_> =
            production.way.parts.iter().map(|it| self.symbol(it.symbol)).collect();
        parts.insert(item.dot, "•".to_owned());
        let name = self.symbol(Symbol::Nonterminal(production.nonterminal));
        format!("{verb} {name} = {}", parts.join(" "))
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(Kind::END) => "the end of the text".to_owned(),
            Symbol::Token(kind) => match self.language.literal(kind) {
                Some(text) => format!("'{}'", text.escape_debug()),
                None => self.language.kind_name(kind).to_owned(),
            },
            Symbol::Nonterminal(id) => {
                let rule = &self.bnf[id].rule;
                match self.bnf[id].role {
                    Role::Rule => rule.clone(),
                    Role::Operand(level) => format!("{rule}.level{level}"),
                    Role::List => format!("{rule}.list"),
                    Role::Wrap(node) => format!("{rule}.{}", self.language.kind_name(node)),
                    Role::Group => format!("{rule}.group"),
                }
            }
        }
    }

    /// A short text that `symbols` match.
    fn example(&self, symbols: &[Symbol]) -> String {
        let shortest = shortest_texts(self.bnf);
        let mut words = Vec::new();
        for &symbol in symbols {
            match tokens_of(symbol, &shortest) {
                Some(tokens) => words.extend(tokens.into_iter().map(|kind| {
                    let literal = self.language.literal(kind);
                    literal.unwrap_or(self.language.kind_name(kind)).escape_debug().to_string()
                })),
                None => words.push(self.symbol(symbol)),
            }
        }
        words.join(" ")
    }
}

type Texts = BTreeMap<NonterminalId, Vec<Kind>>;

fn shortest_texts(bnf: &Bnf) -> Texts {
    let mut shortest = Texts::new();
    for _ in 0..LONGEST_EXAMPLE {
        for production in bnf.productions() {
            let parts = production.way.parts.iter().map(|it| tokens_of(it.symbol, &shortest));
            let Some(text) = parts.collect::<Option<Vec<_>>>().map(|it| it.concat()) else {
                continue;
            };
            let to_beat =
                shortest.get(&production.nonterminal).map_or(LONGEST_EXAMPLE + 1, Vec::len);
            if text.len() < to_beat {
                shortest.insert(production.nonterminal, text);
            }
        }
    }
    shortest
}

fn tokens_of(symbol: Symbol, shortest: &Texts) -> Option<Vec<Kind>> {
    match symbol {
        Symbol::Token(kind) => Some(vec![kind]),
        Symbol::Nonterminal(id) => shortest.get(&id).cloned(),
    }
}
