//! The ways through an expression, and the nonterminals that they need.
//!
//! Choices and options are multiplied out, so `'a'? 'b'` is `'a' 'b' | 'b'`. A nonterminal for the
//! option would make the parser decide early whether it is there, and that adds conflicts.

use std::collections::BTreeMap;

use sipha::grammar::view::{ExprView, Form, RuleView};

use super::bnf::{Bnf, NonterminalId, Production, Role, Symbol, Way};
use super::fragment::Fragment;
use super::refusal::{Budget, Refusal};

/// Twenty options in a row have a million ways. Beyond this many, ways get a nonterminal after all.
const MOST_WAYS: usize = 64;

pub struct Translator<'a> {
    pub bnf: Bnf,
    /// The rule that is being translated.
    pub rule: RuleView<'a>,
    /// By the ways through their item. With a list for each alternative of `'x'* 'a' | 'x'* 'b'`,
    /// the parser would have to choose at the first `'x'`.
    lists: BTreeMap<Vec<Way>, NonterminalId>,
    budget: &'a mut Budget,
}

impl<'a> Translator<'a> {
    pub fn new(bnf: Bnf, rule: RuleView<'a>, budget: &'a mut Budget) -> Self {
        Self { bnf, rule, lists: BTreeMap::new(), budget }
    }

    /// The ways through `expr`, where a `->` reaches back no further than its start.
    pub fn body(&mut self, expr: ExprView<'_>) -> Result<Vec<Way>, Refusal> {
        let Fragment { mut plain, wrapped, open } = self.expr(expr)?;
        self.close(&[Way::default()], &open)?;
        plain.extend(wrapped);
        Ok(plain)
    }

    fn expr(&mut self, expr: ExprView<'_>) -> Result<Fragment, Refusal> {
        Ok(match expr.form() {
            Form::Token(kind) => {
                self.bnf.matching.entry(kind).or_insert_with(|| expr.first().collect());
                Fragment::of(Way::of(Symbol::Token(kind)))
            }
            Form::Call(rule) => Fragment::of(Way::of(Symbol::Nonterminal(NonterminalId::of(rule)))),
            Form::Sequence(parts) => {
                let mut all = Fragment::of(Way::default());
                for part in parts {
                    let next = self.expr(part)?;
                    all = self.sequence(all, next)?;
                }
                all
            }
            Form::Choice(alternatives) => {
                let mut all = Fragment::default();
                for alternative in alternatives {
                    all = all.or(self.expr(alternative)?);
                }
                all
            }
            // `('a'*)?` is `'a'*`, and a second way to match nothing would make it ambiguous.
            Form::Optional(part) if part.is_nullable() => self.expr(part)?,
            Form::Optional(part) => self.expr(part)?.or(Fragment::leaving(part.first().collect())),
            Form::Repeat(item) => self.repetition(item)?,
            Form::Labelled(label, part) => self.expr(part)?.labelled(label),
            Form::Wrap(node) => {
                Fragment::wrapping(self.bnf.add_nonterminal(self.rule, Role::Wrap(node)))
            }
            Form::Ahead(_) | Form::NotAhead(_) => return Err(self.unsupported("a lookahead")),
            Form::Check(_) => return Err(self.unsupported("an `@is`")),
            _ => return Err(self.unsupported("an expression of an unknown form")),
        })
    }

    fn unsupported(&self, form: &'static str) -> Refusal {
        Refusal::Unsupported { rule: self.rule.name().to_owned(), form }
    }

    fn sequence(&mut self, mut first: Fragment, second: Fragment) -> Result<Fragment, Refusal> {
        for ways in [&mut first.plain, &mut first.wrapped] {
            if ways.len() > 1 && ways.len() * (second.plain.len() + second.open.len()) > MOST_WAYS {
                *ways = vec![self.group(std::mem::take(ways))];
            }
        }
        self.close(&first.wrapped, &second.open)?;
        let mut open = first.open;
        for (wrap, end) in &second.open {
            let ways = self.product(&first.plain, std::slice::from_ref(end))?;
            open.extend(ways.into_iter().map(|way| (*wrap, way)));
        }
        let plain = self.product(&first.plain, &second.plain)?;
        let mut wrapped = self.product(&first.wrapped, &second.plain)?;
        wrapped.extend(second.wrapped);
        Ok(Fragment { plain, wrapped, open })
    }

    /// `(plain | wrapping)*` is `(plain* wrapping)* plain*`. The plain items make a list. The others
    /// nest to the left, each in the node of the next, so they need no nonterminal but their own.
    fn repetition(&mut self, item: ExprView<'_>) -> Result<Fragment, Refusal> {
        let mut wrapping = self.expr(item)?;
        let list = self.list(std::mem::take(&mut wrapping.plain));
        let plain_items = || {
            let some = list.map(|list| Way::of(Symbol::Nonterminal(list)));
            Fragment {
                plain: some.into_iter().chain([Way::default()]).collect(),
                ..Fragment::default()
            }
        };
        let round = self.sequence(plain_items(), wrapping)?;
        self.close(&round.wrapped, &round.open)?;
        let all = self.sequence(round.or(Fragment::of(Way::default())), plain_items())?;
        self.sequence(all, Fragment::leaving(item.first().collect()))
    }

    /// `list -> item | list item`, if there is any way through the item.
    fn list(&mut self, item: Vec<Way>) -> Option<NonterminalId> {
        if item.is_empty() {
            return None;
        }
        Some(*self.lists.entry(item).or_insert_with_key(|item| {
            let list = self.bnf.add_nonterminal(self.rule, Role::List);
            for way in item {
                let longer = Way::of(Symbol::Nonterminal(list)).then(way);
                self.bnf.add_production(Production::new(list, way.clone(), None));
                self.bnf.add_production(Production::new(list, longer, None));
            }
            list
        }))
    }

    /// One way that stands for all of `ways`.
    fn group(&mut self, ways: Vec<Way>) -> Way {
        let group = self.bnf.add_nonterminal(self.rule, Role::Group);
        ways.into_iter().for_each(|way| self.bnf.add_production(Production::new(group, way, None)));
        Way::of(Symbol::Nonterminal(group))
    }

    /// Completes the `open` productions with each of `starts`, which begin where the rule does.
    fn close(&mut self, starts: &[Way], open: &[(NonterminalId, Way)]) -> Result<(), Refusal> {
        for (wrap, end) in open {
            let Role::Wrap(node) = self.bnf[*wrap].role else {
                unreachable!("only a wrap is open")
            };
            for way in self.product(starts, std::slice::from_ref(end))? {
                self.bnf.add_production(Production::new(*wrap, way, Some(node)));
            }
        }
        Ok(())
    }

    /// Each of `starts` followed by each of `ends`.
    fn product(&mut self, starts: &[Way], ends: &[Way]) -> Result<Vec<Way>, Refusal> {
        let mut ways = Vec::new();
        for start in starts {
            for end in ends {
                self.budget.spend(start.size() + end.size())?;
                ways.push(start.then(end));
            }
        }
        Ok(ways)
    }
}
