//! FIRST and FOLLOW sets of length k, as the textbook has them.

use std::collections::BTreeSet;

use super::lexicon::Kind;
use super::{Expr, Grammar};

pub type Strings = BTreeSet<Vec<Kind>>;

pub const END: Kind = '$';

pub struct Lookahead {
    k: usize,
    first: Vec<Strings>,
    pub follow: Vec<Strings>,
}

impl Lookahead {
    pub fn new(grammar: &Grammar) -> Self {
        let bodies: Vec<Expr> =
            (0..grammar.rules.len()).map(|rule| flat_body(grammar, rule)).collect();
        let at_end =
            |makes_node: bool| makes_node.then(|| vec![END; grammar.k]).into_iter().collect();
        let follow = grammar.rules.iter().map(|rule| at_end(rule.makes_node())).collect();
        let mut sets = Self { k: grammar.k, first: vec![Strings::new(); bodies.len()], follow };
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
                let needed = if start.len() < self.k { rest.len() } else { 1 };
                rest.iter().take(needed).map(move |rest| start.iter().chain(rest))
            });
            pairs.map(|both| both.copied().take(self.k).collect()).collect()
        };
        match expr {
            Expr::Token(token) => join(&[vec![*token]].into()),
            Expr::Call(rule) => join(&self.first[*rule]),
            Expr::Sequence(parts) => {
                parts.iter().rev().fold(rest.clone(), |rest, it| self.before(it, &rest))
            }
            Expr::Choice(parts) => parts.iter().flat_map(|it| self.before(it, rest)).collect(),
            Expr::Optional(part) => &self.before(part, rest) | rest,
            Expr::Repeat(part) => {
                (0..self.k).fold(rest.clone(), |all, _| &self.before(part, &all) | &all)
            }
            Expr::Labelled(_, part) => self.before(part, rest),
            Expr::Look(..) | Expr::Wrap(_) | Expr::Check => rest.clone(),
        }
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
            Expr::Optional(part) | Expr::Labelled(_, part) => self.add_follow(part, rest),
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
    let is_plain = grammar.rules[rule].operators.iter().all(|(fixity, _)| fixity.starts_with('p'));
    let ways =
        [operators(grammar, rule, &["postfix"])].into_iter().chain((!is_plain).then_some(infix));
    Expr::Repeat(Box::new(Expr::Choice(ways.collect())))
}

fn operators(grammar: &Grammar, rule: usize, fixities: &[&str]) -> Expr {
    let wanted =
        grammar.rules[rule].operators.iter().filter(|(fixity, _)| fixities.contains(fixity));
    Expr::Choice(wanted.map(|&(_, token)| Expr::Token(token)).collect())
}
