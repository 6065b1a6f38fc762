//! A recursive interpreter for both ways of deciding.

use std::cell::Cell;

use super::lexer::Lexeme;
use super::lexicon::{Kind, Role};
use super::lookahead::{END, Lookahead, Strings, operand, suffixes};
use super::{Expr, Grammar};

/// A grammar with a way to decide.
pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    /// With these, the first alternative that the next k tokens allow is the only one tried.
    /// Without, all are tried in order.
    lookahead: Option<Lookahead>,
    tokens: Vec<Kind>,
    /// The text of each token.
    texts: Vec<String>,
    fuel: Cell<usize>,
}

/// What a rule has matched so far.
#[derive(Clone, Default)]
struct Match {
    at: usize,
    elements: Vec<Element>,
    /// Whether the last element, in this rule or before it, is a `W` node.
    is_after_w: bool,
    /// What a call of this rule at its own start gives, while that is being grown.
    seed: Option<(usize, usize, Option<Box<Match>>)>,
}

#[derive(Clone)]
struct Element {
    label: Option<&'static str>,
    text: String,
    /// The number of the step that made it.
    age: usize,
}

impl<'g> Interpreter<'g> {
    pub fn ordered(grammar: &'g Grammar) -> Self {
        Self { grammar, lookahead: None, tokens: Vec::new(), texts: Vec::new(), fuel: Cell::new(0) }
    }

    pub fn predictive(grammar: &'g Grammar) -> Self {
        Self { lookahead: Some(Lookahead::new(grammar)), ..Self::ordered(grammar) }
    }

    /// The tree of `lexemes`, or that it has none. Nothing at all if finding out takes too long, as it
    /// does with left recursion other than in a rule's first alternative.
    pub fn parse(&mut self, lexemes: &[Lexeme]) -> Option<Option<String>> {
        let seen = lexemes.iter().filter_map(|it| match it.role {
            Role::Token(kind) => Some((kind, it.text.clone())),
            Role::Trivia(_) => None,
        });
        (self.tokens, self.texts) = seen.unzip();
        self.fuel.set(1500);
        let matched = self.call(0, Match::default()).filter(|it| it.at == self.tokens.len());
        (self.fuel.get() > 0).then(|| matched.map(|it| print(&it.elements)))
    }

    fn call(&self, id: usize, mut outer: Match) -> Option<Match> {
        let rule = &self.grammar.rules[id];
        let start = Match { at: outer.at, is_after_w: outer.is_after_w, ..Match::default() };
        let once = |start: Match| {
            let follow =
                self.lookahead.as_ref().map(|it| it.follow[id].clone()).unwrap_or_default();
            let matched = self.operand(id, 0, start, &follow)?;
            Some(if rule.makes_node() { self.wrap(&rule.name, matched) } else { matched })
        };
        let matched = match &outer.seed {
            Some((rule, at, seed)) if (*rule, *at) == (id, outer.at) => *seed.clone()?,
            _ if starts_with_call(&rule.body, id) => {
                let mut best: Option<Box<Match>> = None;
                while let Some(grown) =
                    once(Match { seed: Some((id, start.at, best.clone())), ..start.clone() })
                    && best.as_ref().is_none_or(|best| grown.at > best.at)
                {
                    best = Some(Box::new(grown));
                }
                *best?
            }
            _ => once(start)?,
        };
        (outer.at, outer.is_after_w) = (matched.at, matched.is_after_w);
        outer
            .elements
            .extend(matched.elements.into_iter().map(|it| Element { age: self.fuel.get(), ..it }));
        Some(outer)
    }

    fn operand(&self, id: usize, loosest: usize, start: Match, follow: &Strings) -> Option<Match> {
        let rule = &self.grammar.rules[id];
        let after = self.before(&suffixes(self.grammar, id), follow);
        let operator_at = |at: usize| {
            let level =
                rule.operators.iter().position(|(_, token)| self.tokens.get(at) == Some(token))?;
            Some((level, rule.operators[level].0))
        };
        let apply = |mut left: Match, level: usize, fixity: &str| {
            label(if fixity == "postfix" { "operand" } else { "left" }, &mut left.elements);
            let mut all = self.expr(
                &Expr::Labelled("operator", Box::new(Expr::Token(self.tokens[left.at]))),
                left,
                follow,
            )?;
            if fixity != "postfix" {
                let start = Match { at: all.at, ..Match::default() };
                let mut right =
                    self.operand(id, level + usize::from(fixity != "right"), start, follow)?;
                label(if fixity == "prefix" { "operand" } else { "right" }, &mut right.elements);
                all.at = right.at;
                all.elements.extend(right.elements);
            }
            Some(self.wrap("Op", all))
        };

        let mut left = match operator_at(start.at) {
            Some((level, "prefix")) => apply(start, level, "prefix")?,
            _ => self.expr(&rule.body, start, &after)?,
        };
        let mut last = None;
        while let Some((level, fixity)) =
            operator_at(left.at).filter(|it| it.0 >= loosest && it.1 != "prefix")
        {
            let rest = if fixity == "postfix" {
                Expr::Sequence(Vec::new())
            } else {
                operand(self.grammar, id)
            };
            if !self.allows(
                &Expr::Sequence(vec![Expr::Token(self.tokens[left.at]), rest]),
                left.at,
                &after,
            ) {
                break;
            }
            match last {
                Some((last, "none")) if level == last => return None,
                Some((last, "postfix")) if level > last => return None,
                _ => last = Some((level, fixity)),
            }
            match apply(left.clone(), level, fixity) {
                Some(applied) => left = applied,
                None if self.lookahead.is_some() => return None,
                None => break,
            }
        }
        Some(left)
    }

    fn expr(&self, expr: &Expr, mut so_far: Match, rest: &Strings) -> Option<Match> {
        self.fuel.set(self.fuel.get().checked_sub(1)?);
        let nothing = Expr::Sequence(Vec::new());
        match expr {
            Expr::Token(token) => (self.tokens.get(so_far.at) == Some(token)).then(|| {
                // A tree leaves out a token that has no width.
                if !self.texts[so_far.at].is_empty() {
                    let text = format!("{:?}", self.texts[so_far.at]);
                    so_far.elements.push(Element { label: None, text, age: self.fuel.get() });
                }
                Match { at: so_far.at + 1, is_after_w: false, ..so_far }
            }),
            Expr::Call(rule) => self.call(*rule, so_far),
            Expr::Sequence(parts) => {
                parts.iter().enumerate().try_fold(so_far, |so_far, (index, part)| {
                    self.expr(
                        part,
                        so_far,
                        &self.before(&Expr::Sequence(parts[index + 1..].to_vec()), rest),
                    )
                })
            }
            Expr::Choice(parts) => self.choose(parts.iter(), so_far, rest),
            Expr::Optional(part) => self.choose([part, &nothing].into_iter(), so_far, rest),
            Expr::Repeat(part) => {
                let again = self.before(expr, rest);
                while self.allows(part, so_far.at, &again) {
                    match self.expr(part, so_far.clone(), &again) {
                        Some(longer) => so_far = longer,
                        None if self.lookahead.is_some() => return None,
                        None => break,
                    }
                }
                Some(so_far)
            }
            Expr::Labelled(name, part) => {
                let age = self.fuel.get();
                let mut matched = self.expr(part, so_far, rest)?;
                label(name, matched.elements.iter_mut().filter(|it| it.age < age));
                Some(matched)
            }
            Expr::Look(wanted, part) => {
                (self.expr(part, so_far.clone(), rest).is_some() == *wanted).then_some(so_far)
            }
            Expr::Wrap(kind) => Some(self.wrap(kind, so_far)),
            Expr::Check => so_far.is_after_w.then_some(so_far),
        }
    }

    fn choose<'e>(
        &self,
        parts: impl Iterator<Item = &'e Expr>,
        so_far: Match,
        rest: &Strings,
    ) -> Option<Match> {
        let allowed = parts.filter(|it| self.allows(it, so_far.at, rest));
        let mut tried = allowed.take(if self.lookahead.is_some() { 1 } else { usize::MAX });
        tried.find_map(|it| self.expr(it, so_far.clone(), rest))
    }

    fn allows(&self, expr: &Expr, at: usize, rest: &Strings) -> bool {
        let next =
            self.tokens[at..].iter().copied().chain(std::iter::repeat(END)).take(self.grammar.k);
        self.lookahead.is_none() || self.before(expr, rest).contains(&next.collect::<Vec<_>>())
    }

    fn before(&self, expr: &Expr, rest: &Strings) -> Strings {
        self.lookahead.as_ref().map(|it| it.before(expr, rest)).unwrap_or_default()
    }

    fn wrap(&self, kind: &str, matched: Match) -> Match {
        let text = format!("({kind}{})", print(&matched.elements));
        let elements = vec![Element { label: None, text, age: self.fuel.get() }];
        Match { elements, is_after_w: kind == "W", ..matched }
    }
}

pub fn starts_with_call(body: &Expr, rule: usize) -> bool {
    let Expr::Choice(parts) = body else { return false };
    let Expr::Sequence(first) = &parts[0] else { return false };
    matches!(&first[..], [Expr::Labelled(_, call), Expr::Token(_), ..] if matches!(**call, Expr::Call(it) if it == rule))
}

fn label<'e>(name: &'static str, elements: impl IntoIterator<Item = &'e mut Element>) {
    elements.into_iter().for_each(|element| element.label = element.label.or(Some(name)));
}

fn print(elements: &[Element]) -> String {
    let label = |element: &Element| element.label.map_or(String::new(), |it| format!("{it}:"));
    elements.iter().map(|element| format!(" {}{}", label(element), element.text)).collect()
}
