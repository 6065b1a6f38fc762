//! Left recursion as repetition, for `peg`.
//!
//! `E = E '+' T | T` becomes `T -> E` followed by `('+' T -> E)*`, and the other rules of a cycle
//! are put in where they are called first. The tree is the same, since a node can wrap what came
//! before it. Unlike growing a seed at run time, this needs no backtracking, so it recovers from
//! errors as any repetition does.

use hashbrown::HashMap;
use sipha_core::language::LanguageTables;

use super::left_recursion::{self, leading_calls};
use super::{Facts, FirstSets};
use crate::ir::{Expr, Form, Rule, RuleId};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// Rewrites the rules of `cycles`. Those that made a node now make it by wrapping.
pub(super) fn rewrite(
    rules: &mut Vec<Rule>,
    cycles: &[Vec<RuleId>],
    sets: &FirstSets,
    language: &LanguageTables,
) -> Result<(), GrammarDiagnostic> {
    let mut rewriter = Rewriter {
        rules,
        sets: sets.clone(),
        derived: HashMap::new(),
        unfilled: Vec::new(),
        size: 0,
    };
    for cycle in cycles {
        rewriter.rewrite(cycle)?;
    }
    let sets = FirstSets::new(rules, language);
    match left_recursion::cycles(rules, &sets).first() {
        Some(cycle) => Err(beyond_rewriting(&rules[cycle[0].index()])),
        None => Ok(()),
    }
}

fn beyond_rewriting(rule: &Rule) -> GrammarDiagnostic {
    let message = format!("no backend takes the left recursion of `{}`", rule.name);
    GrammarCode::LeftRecursion.at(
        rule.range,
        message,
        "the first call of a cycle may not be in or after a lookahead, in an `operators` rule, or \
         after another call of the cycle that can match nothing; write the rule as a loop",
    )
}

/// The ways through an expression, sorted by what they start with.
#[derive(Default)]
struct Split {
    /// Those that start with no rule being expanded.
    seeds: Vec<Expr>,
    /// Those that start with such a rule: what comes after it.
    tails: Vec<(RuleId, Expr)>,
}

impl Split {
    fn then(self, rest: &[Expr]) -> Self {
        let extend = |way: Expr| {
            let range = way.range;
            Expr::sequence([way].into_iter().chain(rest.iter().cloned()), range)
        };
        let range = self.seeds.first().map(|seed| seed.range).unwrap_or_default();
        Self {
            seeds: Expr::choice(self.seeds, range).map(extend).into_iter().collect(),
            tails: self.tails.into_iter().map(|(rule, tail)| (rule, extend(tail))).collect(),
        }
    }

    fn or(mut self, other: Split) -> Self {
        self.seeds.extend(other.seeds);
        self.tails.extend(other.tails);
        self
    }
}

/// One half of an expression that can match nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Half {
    Empty,
    Consuming,
}

struct Rewriter<'r> {
    rules: &'r mut Vec<Rule>,
    sets: FirstSets,
    /// The rules made for halves of others.
    derived: HashMap<(RuleId, Half), RuleId>,
    /// Those of them that still have the whole rule's body.
    unfilled: Vec<(RuleId, Half)>,
    /// How many expressions have been made.
    size: usize,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, cycle: &[RuleId]) -> Result<(), GrammarDiagnostic> {
        let mut bodies = Vec::new();
        for &id in cycle {
            let seeds = self.expand(id, cycle, &mut Vec::new())?.seeds;
            let rule = &self.rules[id.index()];
            let body = Expr::choice(seeds, rule.body.range);
            bodies.push(body.ok_or_else(|| beyond_rewriting(rule))?);
        }
        let volatile = cycle.iter().any(|id| self.rules[id.index()].volatile);
        for (id, body) in cycle.iter().zip(bodies) {
            let rule = &mut self.rules[id.index()];
            (rule.body, rule.node, rule.volatile) = (body, None, volatile);
        }
        while let Some((id, half)) = self.unfilled.pop() {
            let body = self.rules[id.index()].body.clone();
            self.rules[id.index()].body = self.half(&body, half).unwrap_or(body);
        }
        Ok(())
    }

    /// The ways through the rule `id`, with those that start with itself turned into a repetition.
    fn expand(
        &mut self,
        id: RuleId,
        cycle: &[RuleId],
        open: &mut Vec<RuleId>,
    ) -> Result<Split, GrammarDiagnostic> {
        let rule = self.rules[id.index()].clone();
        if !rule.operators.is_empty() {
            return Err(beyond_rewriting(&rule));
        }
        open.push(id);
        if open.len() > limits::LEFT_RECURSIVE_RULES || self.size > limits::EXPRESSIONS {
            let message =
                format!("the left recursion of `{}` goes through too many rules", rule.name);
            let help = "write some of them with `operators`, or as loops";
            return Err(GrammarCode::Limit.at(rule.range, message, help));
        }
        let split = self.split(&rule.body, cycle, open)?;
        open.pop();

        let range = rule.body.range;
        let wrap = rule.node.map(|kind| Expr::new(Form::Wrap(kind), range));
        let Split { seeds, tails } = split.then(wrap.as_slice());
        let (own, tails): (Vec<_>, Vec<_>) = tails.into_iter().partition(|(rule, _)| *rule == id);
        let own = own.iter().filter_map(|(_, tail)| self.half(tail, Half::Consuming)).collect();
        let growth = Expr::choice(own, range).map(|tail| tail.repeated(range));
        let split = Split { seeds, tails }.then(growth.as_slice());
        for way in split.seeds.iter().chain(split.tails.iter().map(|(_, tail)| tail)) {
            self.size += way.size();
        }
        Ok(split)
    }

    fn split(
        &mut self,
        expr: &Expr,
        cycle: &[RuleId],
        open: &mut Vec<RuleId>,
    ) -> Result<Split, GrammarDiagnostic> {
        let range = expr.range;
        let as_it_is = || Split { seeds: vec![expr.clone()], tails: Vec::new() };
        if !self.leads_into(expr, cycle) {
            return Ok(as_it_is());
        }
        Ok(match &expr.form {
            Form::Call(rule) if open.contains(rule) => {
                Split { seeds: Vec::new(), tails: vec![(*rule, Expr::empty(range))] }
            }
            Form::Call(rule) => self.expand(*rule, cycle, open)?,
            Form::Choice { alternatives, .. } => {
                let mut all = Split::default();
                for alternative in alternatives {
                    all = all.or(self.split(alternative, cycle, open)?);
                }
                all
            }
            Form::Repeat(item) => {
                let none = Split { seeds: vec![Expr::empty(range)], tails: Vec::new() };
                self.split(item, cycle, open)?.then(std::slice::from_ref(expr)).or(none)
            }
            Form::Labelled(label, inner) => {
                let label = Expr::new(Form::LabelSoFar(*label), range);
                self.split(inner, cycle, open)?.then(&[label])
            }
            Form::Sequence(items) => {
                let first = items.iter().position(|item| self.leads_into(item, cycle)).unwrap_or(0);
                let before = Expr::sequence(items[..first].iter().cloned(), range);
                if !self.sets.of(&before).is_infallible {
                    return Ok(as_it_is());
                }
                let consumed = Split {
                    seeds: self.half(&before, Half::Consuming).into_iter().collect(),
                    tails: Vec::new(),
                };
                let empty = self.half(&before, Half::Empty).filter(|_| first > 0);
                let hoist = empty.map(|empty| Expr::new(Form::Hoist(Box::new(empty)), range));
                let direct = self.split(&items[first], cycle, open)?.then(hoist.as_slice());
                consumed.then(&items[first..]).or(direct.then(&items[first + 1..]))
            }
            _ => as_it_is(),
        })
    }

    fn leads_into(&self, expr: &Expr, cycle: &[RuleId]) -> bool {
        let mut calls = Vec::new();
        leading_calls(expr, &self.sets, &mut calls);
        calls.iter().any(|(rule, _)| cycle.binary_search(rule).is_ok())
    }

    /// The ways through `expr` that consume, or the first that does not.
    fn half(&mut self, expr: &Expr, half: Half) -> Option<Expr> {
        let (facts, range) = (self.sets.of(expr), expr.range);
        if !facts.is_nullable || facts.first.is_empty() {
            return (facts.is_nullable == (half == Half::Empty)).then(|| expr.clone());
        }
        match (&expr.form, half) {
            (Form::Call(rule), _) => {
                Some(Expr::new(Form::Call(self.derive(*rule, half, facts)), range))
            }
            (Form::Labelled(label, inner), _) => {
                let inner = Box::new(self.half(inner, half)?);
                Some(Expr::new(Form::Labelled(*label, inner), range))
            }
            (Form::Choice { alternatives, .. }, Half::Empty) => {
                alternatives.iter().find_map(|it| self.half(it, half))
            }
            (Form::Choice { alternatives, .. }, Half::Consuming) => {
                let ways = alternatives.iter().filter_map(|it| self.half(it, half));
                Expr::choice(ways.collect(), range)
            }
            (Form::Repeat(item), Half::Consuming) => {
                Some(Expr::sequence([(**item).clone(), expr.clone()], range))
            }
            (Form::Sequence(items), _) => {
                let empty: Vec<Expr> =
                    items.iter().filter_map(|it| self.half(it, Half::Empty)).collect();
                if half == Half::Empty {
                    return Some(Expr::sequence(empty, range));
                }
                let ways = items.iter().enumerate().filter_map(|(index, item)| {
                    self.size += items.len();
                    let first =
                        self.half(item, half).filter(|_| self.size <= limits::EXPRESSIONS)?;
                    let (before, after) = (empty[..index].to_vec(), items[index + 1..].to_vec());
                    Some(Expr::sequence(before.into_iter().chain([first]).chain(after), range))
                });
                Expr::choice(ways.collect(), range)
            }
            _ => Some(Expr::empty(range)),
        }
    }

    fn derive(&mut self, rule: RuleId, half: Half, whole: Facts) -> RuleId {
        *self.derived.entry((rule, half)).or_insert_with(|| {
            let id = RuleId(self.rules.len() as u32);
            self.rules.push(self.rules[rule.index()].clone());
            self.sets.push(match half {
                Half::Empty => Facts { is_infallible: whole.is_infallible, ..Facts::empty() },
                Half::Consuming => whole.consuming(),
            });
            self.unfilled.push((id, half));
            id
        })
    }
}
