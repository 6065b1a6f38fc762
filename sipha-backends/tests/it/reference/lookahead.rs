//! FIRST and FOLLOW sets of length k, as the textbook has them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::lexicon::Kind;
use super::row::END;
use super::{Expr, Grammar};

pub type Strings = BTreeSet<Vec<Item>>;

/// A part of a string. Tests do not count towards its length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Token(Kind),
    Any,
    /// By its index for [`Lookahead::test`].
    Test(usize),
}

fn length(string: &[Item]) -> usize {
    string.iter().filter(|it| !matches!(it, Item::Test(_))).count()
}

/// The first `k` tokens of `items`, with the tests before each in order and once.
fn truncated(items: impl Iterator<Item = Item>, k: usize) -> Vec<Item> {
    let mut string = Vec::new();
    for item in items {
        let run = string.iter().rposition(|it| !matches!(it, Item::Test(_))).map_or(0, |at| at + 1);
        match (item, string[run..].binary_search(&item)) {
            _ if length(&string) == k => break,
            (Item::Test(_), Ok(_)) => {}
            (Item::Test(_), Err(at)) => string.insert(run + at, item),
            _ => string.push(item),
        }
    }
    string
}

pub struct Lookahead {
    k: usize,
    first: Vec<Strings>,
    pub follow: Vec<Strings>,
    tests: RefCell<Vec<Expr>>,
}

impl Lookahead {
    pub fn new(grammar: &Grammar) -> Self {
        let bodies: Vec<Expr> =
            (0..grammar.rules.len()).map(|rule| flat_body(grammar, rule)).collect();
        let at_end = |makes_node: bool| {
            makes_node.then(|| vec![Item::Token(END); grammar.k]).into_iter().collect()
        };
        let follow = grammar.rules.iter().map(|rule| at_end(rule.makes_node())).collect();
        let mut sets = Self {
            k: grammar.k,
            first: vec![Strings::new(); bodies.len()],
            follow,
            tests: RefCell::default(),
        };
        loop {
            let before = (sets.first.clone(), sets.follow.clone());
            for (rule, body) in bodies.iter().enumerate() {
                sets.first[rule] = sets.before(body, &[vec![]].into());
                sets.add_follow(body, &sets.follow[rule].clone());
            }
            if before == (sets.first.clone(), sets.follow.clone()) {
                return sets;
            }
        }
    }

    /// The starts of `expr` followed by one of `rest`.
    pub fn before(&self, expr: &Expr, rest: &Strings) -> Strings {
        let join = |starts: &Strings| {
            let pairs = starts.iter().flat_map(|start| {
                let needed = if length(start) < self.k { rest.len() } else { 1 };
                rest.iter().take(needed).map(move |rest| start.iter().chain(rest))
            });
            pairs.map(|both| truncated(both.copied(), self.k)).collect()
        };
        match expr {
            Expr::Token(token) => join(&[vec![Item::Token(*token)]].into()),
            Expr::Any => join(&[vec![Item::Any]].into()),
            Expr::Call(rule) => join(&self.first[*rule]),
            Expr::Sequence(parts) => {
                parts.iter().rev().fold(rest.clone(), |rest, it| self.before(it, &rest))
            }
            Expr::Choice(parts) => parts.iter().flat_map(|it| self.before(it, rest)).collect(),
            Expr::Optional(part) => &self.before(part, rest) | rest,
            Expr::Repeat(part) => {
                (0..self.k).fold(rest.clone(), |all, _| &self.before(part, &all) | &all)
            }
            Expr::Labelled(_, part) | Expr::With(_, part) => self.before(part, rest),
            Expr::Look(..) | Expr::Joined | Expr::Newline | Expr::End | Expr::If => {
                let mut tests = self.tests.borrow_mut();
                let index = tests.iter().position(|it| it == expr).unwrap_or_else(|| {
                    tests.push(expr.clone());
                    tests.len() - 1
                });
                join(&[vec![Item::Test(index)]].into())
            }
            Expr::Wrap(_) | Expr::Check | Expr::Commit => rest.clone(),
        }
    }

    pub fn test(&self, index: usize) -> Expr {
        self.tests.borrow()[index].clone()
    }

    fn add_follow(&mut self, expr: &Expr, rest: &Strings) {
        match expr {
            Expr::Call(rule) => self.follow[*rule].extend(rest.iter().cloned()),
            Expr::Sequence(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    self.add_follow(
                        part,
                        &self.before(&Expr::Sequence(parts[index + 1..].to_vec()), rest),
                    );
                }
            }
            Expr::Choice(parts) => parts.iter().for_each(|it| self.add_follow(it, rest)),
            Expr::Optional(part) | Expr::Labelled(_, part) | Expr::With(_, part) => {
                self.add_follow(part, rest)
            }
            Expr::Repeat(part) => self.add_follow(part, &self.before(expr, rest)),
            _ => {}
        }
    }
}

/// The body of `rule`, with its operators spelled out and no regard for their levels.
pub fn flat_body(grammar: &Grammar, rule: usize) -> Expr {
    Expr::Sequence(vec![operand(grammar, rule), suffixes(grammar, rule)])
}

pub fn operand(grammar: &Grammar, rule: usize) -> Expr {
    let prefixes = Expr::Repeat(Box::new(operators(grammar, rule, &["prefix"])));
    Expr::Sequence(vec![prefixes, grammar.rules[rule].body.clone()])
}

pub fn suffixes(grammar: &Grammar, rule: usize) -> Expr {
    let infix = Expr::Sequence(vec![
        operators(grammar, rule, &["left", "right", "none"]),
        operand(grammar, rule),
    ]);
    let is_plain = operators(grammar, rule, &["left", "right", "none"]) == Expr::Choice(Vec::new());
    let ways = [operators(grammar, rule, &["postfix", "trailing"])]
        .into_iter()
        .chain((!is_plain).then_some(infix));
    Expr::Repeat(Box::new(Expr::Choice(ways.collect())))
}

fn operators(grammar: &Grammar, rule: usize, fixities: &[&str]) -> Expr {
    let wanted =
        grammar.rules[rule].operators.iter().filter(|(fixity, _)| fixities.contains(fixity));
    Expr::Choice(wanted.map(|&(_, token)| Expr::Token(token)).collect())
}
