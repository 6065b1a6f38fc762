//! A recursive interpreter for both ways of deciding.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::lexer::Lexed;
use super::lexicon::Kind;
use super::lookahead::{Item, Lookahead, Strings, operand, suffixes};
use super::row::{END, Row};
use super::{Expr, Grammar};

/// A grammar with a way to decide.
pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    /// With these, the first alternative that the next k tokens allow is the only one tried.
    /// Without, all are tried in order.
    lookahead: Option<Lookahead>,
    /// It is spent by each step, and all at once where the book leaves the outcome to a prediction.
    fuel: Cell<usize>,
    /// How often a `@commit` has been passed.
    commits: Cell<usize>,
    /// By the offset of each token that has been matched, its kind.
    readings: RefCell<BTreeMap<usize, Kind>>,
    /// Whether it is within a `&` or `!`, where even a prediction tries every alternative.
    is_looking: Cell<bool>,
}

/// What a rule has matched so far.
#[derive(Clone)]
struct Match<'g> {
    row: Rc<Row<'g>>,
    at: usize,
    flag: bool,
    elements: Vec<Element>,
    /// Whether the last element, in this rule or before it, is a `W` node.
    is_after_w: bool,
    /// What a call of this rule at its own start gives, while that is being grown.
    seed: Option<(usize, usize, Option<Box<Match<'g>>>)>,
}

impl Match<'_> {
    /// Nothing, where this ends.
    fn restarted(&self) -> Self {
        Self { elements: Vec::new(), seed: None, ..self.clone() }
    }

    /// This, with the elements of `next` after its own.
    fn then(mut self, next: Self) -> Self {
        self.elements.extend(next.elements);
        Self { elements: self.elements, seed: self.seed, ..next }
    }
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
        let (fuel, commits, readings, is_looking) = Default::default();
        Self { grammar, lookahead: None, fuel, commits, readings, is_looking }
    }

    pub fn predictive(grammar: &'g Grammar) -> Self {
        Self { lookahead: Some(Lookahead::new(grammar)), ..Self::ordered(grammar) }
    }

    /// The tree of `text` with its tokens, or that it has none. Nothing at all if finding out takes too
    /// long, as it does with left recursion other than in a rule's first alternative.
    pub fn parse(&mut self, text: &'g str) -> Option<Option<(String, Lexed)>> {
        self.fuel.set(1500);
        self.readings.take();
        let row = Row::new(&self.grammar.lexicon, text, Vec::new());
        let start =
            Match { row, at: 0, flag: false, elements: Vec::new(), is_after_w: false, seed: None };
        let matched = self.call(0, start).filter(|it| it.row.at(it.at).kind == END);
        (self.fuel.get() > 0).then(|| matched.map(|it| (print(&it.elements), it.row.lexed.clone())))
    }

    fn call(&self, id: usize, outer: Match<'g>) -> Option<Match<'g>> {
        let rule = &self.grammar.rules[id];
        let start = outer.restarted();
        let once = |start: Match<'g>| {
            let follow =
                self.lookahead.as_ref().map(|it| it.follow[id].clone()).unwrap_or_default();
            let matched = self.operand(id, 0, start, &follow)?;
            Some(if rule.makes_node() { self.wrap(&rule.name, matched) } else { matched })
        };
        let mut matched = match &outer.seed {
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
        matched.elements.iter_mut().for_each(|it| it.age = self.fuel.get());
        Some(outer.then(matched))
    }

    fn operand(
        &self,
        id: usize,
        loosest: usize,
        start: Match<'g>,
        follow: &Strings,
    ) -> Option<Match<'g>> {
        let rule = &self.grammar.rules[id];
        let after = self.before(&suffixes(self.grammar, id), follow);
        let operator_at = |Match { row, at, .. }: &Match| {
            let level = rule.operators.iter().position(|&(_, token)| row.at(*at).kind == token)?;
            Some((level, rule.operators[level].0))
        };
        let comes_last = |fixity: &str| ["postfix", "trailing"].contains(&fixity);
        let apply = |mut left: Match<'g>, level: usize, fixity: &str| {
            label(if comes_last(fixity) { "operand" } else { "left" }, &mut left.elements);
            let sign = Expr::Token(rule.operators[level].1);
            let mut all = if fixity == "between" {
                let signed = self.expr(&sign, left, follow)?;
                let inner = self.operand(id, level + 1, signed.restarted(), follow)?;
                self.expr(&Expr::Token(','), signed.then(inner), follow)?
            } else {
                self.expr(&Expr::Labelled("operator", Box::new(sign)), left, follow)?
            };
            if !comes_last(fixity) {
                let mut right = self.operand(
                    id,
                    level + usize::from(fixity != "right"),
                    all.restarted(),
                    follow,
                )?;
                label(if fixity == "prefix" { "operand" } else { "right" }, &mut right.elements);
                all = all.then(right);
            }
            Some(self.wrap("Op", all))
        };

        let mut left = match operator_at(&start) {
            Some((level, "prefix")) => apply(start, level, "prefix")?,
            _ => self.expr(&rule.body, start, &after)?,
        };
        let mut last = None;
        while let Some((level, fixity)) =
            operator_at(&left).filter(|it| it.0 >= loosest && it.1 != "prefix")
        {
            let rest = if comes_last(fixity) {
                Expr::Sequence(Vec::new())
            } else {
                operand(self.grammar, id)
            };
            if !self.allows(
                &Expr::Sequence(vec![Expr::Token(rule.operators[level].1), rest]),
                &left,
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
                None if self.predicts() => return None,
                None => break,
            }
        }
        Some(left)
    }

    fn expr(&self, expr: &Expr, mut so_far: Match<'g>, rest: &Strings) -> Option<Match<'g>> {
        self.fuel.set(self.fuel.get().checked_sub(1)?);
        let nothing = Expr::Sequence(Vec::new());
        match expr {
            Expr::Token(kind) => {
                Some(self.consume(Match { row: so_far.row.with(*kind, so_far.at)?, ..so_far }))
            }
            Expr::Any if so_far.row.is_contested(so_far.at) => self.give_up(),
            Expr::Any => so_far.row.has_real_token(so_far.at).then(|| self.consume(so_far)),
            Expr::Joined => so_far.row.at(so_far.at).gap.is_empty().then_some(so_far),
            Expr::Newline => so_far.row.at(so_far.at).gap.contains(['\r', '\n']).then_some(so_far),
            Expr::End => so_far.row.at(so_far.at).is_at_end.then_some(so_far),
            Expr::If => so_far.flag.then_some(so_far),
            Expr::With(is_on, part) => {
                let flag = std::mem::replace(&mut so_far.flag, *is_on);
                Some(Match { flag, ..self.expr(part, so_far, rest)? })
            }
            Expr::Commit => {
                self.commits.set(self.commits.get() + 1);
                Some(so_far)
            }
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
                while self.allows(part, &so_far, &again) {
                    match self.attempt(part, &so_far, &again) {
                        Some(longer) => so_far = longer,
                        None if self.predicts() => return None,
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
                let was_looking = self.is_looking.replace(true);
                let matches = self.expr(part, so_far.clone(), rest).is_some();
                self.is_looking.set(was_looking);
                (matches == *wanted).then_some(so_far)
            }
            Expr::Wrap(kind) => Some(self.wrap(kind, so_far)),
            Expr::Check => so_far.is_after_w.then_some(so_far),
        }
    }

    fn choose<'e>(
        &self,
        parts: impl Iterator<Item = &'e Expr>,
        so_far: Match<'g>,
        rest: &Strings,
    ) -> Option<Match<'g>> {
        let allowed = parts.filter(|it| self.allows(it, &so_far, rest));
        let mut tried = allowed.take(if self.predicts() { 1 } else { usize::MAX });
        tried.find_map(|it| self.attempt(it, &so_far, rest))
    }

    /// An alternative that fails after a `@commit` may have broken that promise.
    fn attempt(&self, expr: &Expr, so_far: &Match<'g>, rest: &Strings) -> Option<Match<'g>> {
        let commits = self.commits.get();
        let matched = self.expr(expr, so_far.clone(), rest);
        if matched.is_none() && self.commits.get() > commits && !self.predicts() {
            return self.give_up();
        }
        matched
    }

    /// Where one place is read both with an asked token and without, a decision would have picked one.
    fn consume(&self, mut so_far: Match<'g>) -> Match<'g> {
        let token = so_far.row.at(so_far.at);
        // A tree leaves out a token that has no width.
        if !token.text.is_empty() {
            self.note_reading(&so_far.row, so_far.at);
            so_far.elements.push(Element {
                label: None,
                text: format!("{:?}", token.text),
                age: self.fuel.get(),
            });
        }
        Match { at: so_far.at + 1, is_after_w: false, ..so_far }
    }

    fn note_reading(&self, row: &Row, index: usize) {
        let token = row.at(index);
        let known = self.readings.borrow_mut().insert(token.start, token.kind);
        if known.is_some_and(|it| row.is_asked(it) != row.is_asked(token.kind)) {
            self.give_up();
        }
    }

    fn give_up(&self) -> Option<Match<'g>> {
        self.fuel.set(0);
        None
    }

    fn predicts(&self) -> bool {
        self.lookahead.is_some() && !self.is_looking.get()
    }

    fn allows(&self, expr: &Expr, so_far: &Match<'g>, rest: &Strings) -> bool {
        let Some(lookahead) = self.lookahead.as_ref().filter(|_| self.predicts()) else {
            return true;
        };
        let step = |at: Match<'g>, item: &Item| match *item {
            Item::Token(END) => (at.row.at(at.at).kind == END).then_some(at),
            Item::Token(kind) => self.step(&Expr::Token(kind), at),
            Item::Any => self.step(&Expr::Any, at),
            Item::Test(index) => self.step(&lookahead.test(index), at),
        };
        // All are tried, so that each way to read a token is noted.
        let strings = self.before(expr, rest);
        strings.iter().filter_map(|it| it.iter().try_fold(so_far.restarted(), step)).count() > 0
    }

    /// One step of a prediction, which takes no fuel.
    fn step(&self, expr: &Expr, at: Match<'g>) -> Option<Match<'g>> {
        let fuel = self.fuel.get();
        let matched = self.expr(expr, at, &Strings::new());
        self.fuel.set(if self.fuel.get() == 0 { 0 } else { fuel });
        matched
    }

    fn before(&self, expr: &Expr, rest: &Strings) -> Strings {
        self.lookahead
            .as_ref()
            .filter(|_| self.predicts())
            .map(|it| it.before(expr, rest))
            .unwrap_or_default()
    }

    fn wrap(&self, kind: &str, matched: Match<'g>) -> Match<'g> {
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
