//! The backend, and its loop of shifts and reductions.

use std::sync::Arc;

use sipha::backend::{Driver, Input, ParserBackend};
use sipha::grammar::view::GrammarView;
use sipha::incremental::IncrementalSession;
use sipha::syntax::{Kind, Language};
use sipha::{Grammar, Parse, ParseError};

use super::automaton::StateId;
use super::bnf::{Bnf, NonterminalId, Production, Role, Symbol};
use super::refusal::{Budget, Refusal};
use super::table::{Action, Row, Shift, Table};
use super::translation::translate;

/// An LALR(1) parser for the default entry of a grammar. Cheap to clone.
#[derive(Clone)]
pub struct Lalr {
    language: Language,
    entry: Kind,
    bnf: Arc<Bnf>,
    table: Arc<Table>,
}

impl Lalr {
    /// Builds the tables of `grammar`.
    pub fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        let view = GrammarView::new(grammar).map_err(Refusal::Grammar)?;
        let (language, mut budget) = (view.language().clone(), Budget::new());
        let entry = view.entry().node().expect("the entry makes a node");
        let bnf = translate(&view, &mut budget)?;
        let table = Table::new(&bnf, &language, &mut budget)?;
        Ok(Self { language, entry, bnf: Arc::new(bnf), table: Arc::new(table) })
    }

    /// The kind of a whole text.
    pub fn entry(&self) -> Kind {
        self.entry
    }

    /// Each place where a greedy `?` or `*` takes a token from what could follow its rule.
    ///
    /// That is right for a dangling `else`. But this parser decides on one token, as the built-in
    /// ones do under `lookahead 1`, so it also goes on where a second token would have said to stop.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.table.warnings.iter().map(String::as_str)
    }
}

impl ParserBackend for Lalr {
    type Kind = Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_>,
    ) -> Result<Parse, ParseError> {
        if entry != self.entry {
            return Err(ParseError::NotAnEntry(self.language.kind_name(entry).to_owned()));
        }
        let driver = Driver::new(&self.language, "lalr", input, entry, session)?;
        Run { bnf: &self.bnf, rows: &self.table.rows, session, driver, stack: Vec::new() }.run()
    }
}

/// One parse.
///
/// Each step depends only on the state on top of the stack and on the tokens. That is why a subtree
/// can be reused wherever the parser meets the same text in the same state.
struct Run<'a> {
    bnf: &'a Bnf,
    rows: &'a [Row],
    session: &'a IncrementalSession<'a>,
    driver: Driver<'a>,
    /// The state after each symbol of the driver's stack.
    stack: Vec<StateId>,
}

impl<'a> Run<'a> {
    fn run(mut self) -> Result<Parse, ParseError> {
        loop {
            if self.reuse() {
                continue;
            }
            let row = self.row();
            let token = self.driver.peek().unwrap_or(Kind::END);
            let action = row.only_reduction.map(Action::Reduce);
            match action.or_else(|| row.actions.get(&token).copied()) {
                Some(Action::Shift(shift)) => self.shift(shift),
                Some(Action::ShiftEither(one, other)) => {
                    let next = self.driver.nth(1).unwrap_or(Kind::END);
                    let fits = self.rows[one.target.index()].actions.contains_key(&next);
                    self.shift(if fits { one } else { other });
                }
                Some(Action::Reduce(production)) => self.reduce(&self.bnf[production]),
                Some(Action::Accept) => break,
                None => {
                    self.recover();
                    if token == Kind::END {
                        break;
                    }
                }
            }
        }
        self.driver.finish()
    }

    fn state(&self) -> StateId {
        self.stack.last().copied().unwrap_or(StateId::START)
    }

    fn row(&self) -> &'a Row {
        &self.rows[self.state().index()]
    }

    /// Takes a subtree of the old tree as one symbol, if there is one that fits here.
    fn reuse(&mut self) -> bool {
        let state = self.state();
        let mut candidates = self.session.candidates_at(self.driver.offset());
        let symbol = candidates.find_map(|it| self.driver.reuse(it, state.0));
        symbol.map(|it| self.go_to(NonterminalId(it))).is_some()
    }

    fn shift(&mut self, Shift { kind, target }: Shift) {
        self.driver.shift(kind);
        self.stack.push(target);
    }

    fn reduce(&mut self, production: &Production) {
        let Production { nonterminal, way, node, .. } = production;
        for (depth, part) in way.parts.iter().rev().enumerate() {
            if let Some(label) = &part.label {
                self.driver.label(depth, label);
            }
        }
        // In `list -> list item` the list stays on the stack, and the driver keeps it balanced.
        let extends_list = self.bnf[*nonterminal].role == Role::List
            && way.parts[0].symbol == Symbol::Nonterminal(*nonterminal);
        let count = way.parts.len() - usize::from(extends_list);
        self.stack.truncate(self.stack.len() - count);
        if extends_list {
            self.driver.extend(count, self.state().0);
        } else {
            self.driver.reduce(count, *node, self.state().0, nonterminal.0);
            self.go_to(*nonterminal);
        }
    }

    fn go_to(&mut self, nonterminal: NonterminalId) {
        self.stack.push(self.row().transitions[&Symbol::Nonterminal(nonterminal)]);
        if self.bnf[nonterminal].role == Role::List {
            // The old tree may have the items that come next.
            self.driver.extend(0, self.state().0);
        }
    }

    /// Reports the current token, and skips to one that this state has an action for.
    ///
    /// The current token is not one of those, so the parse moves on unless the text has ended. To pop
    /// states as yacc does would recover better, but it would depend on more than the top state.
    fn recover(&mut self) {
        for &expected in self.row().actions.keys() {
            self.driver.at(expected);
        }
        self.driver.recover();
    }
}
