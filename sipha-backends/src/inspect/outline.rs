//! The parts of a grammar as they are written.
//!
//! Inlining, parameters and flags make many copies of a part, and all of them get the same [`PartId`].
//! A copy is known by its range. Where the grammar has no text, it is known by its decision, so only
//! the copies that inlining makes are merged.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use sipha_core::TextRange;
use sipha_grammar::Grammar;
use sipha_grammar::analysis::DecisionId;
use sipha_grammar::model::{Declarations, Expr, Fixity, Form, Placement, Rule};

use super::location::{Location, Locator};

/// One of the parts of an [`Outline`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PartId(u32);

impl PartId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a part is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// A rule.
    Rule,
    /// A `|`, a `?`, a repetition or a list.
    Choice,
    /// The decision among the prefix operators of a rule and its atom.
    Prefixes,
    /// The decision among the other operators of a rule.
    Suffixes,
    /// One way on from a decision.
    Alternative,
    /// The way past a `?`, or out of a loop.
    Nothing,
    /// A `&` or `!` that is more than a test.
    Lookahead,
    /// A token, a test, a check or a call.
    Item,
}

impl Sort {
    pub(super) fn is_decision(self) -> bool {
        matches!(self, Self::Choice | Self::Prefixes | Self::Suffixes)
    }
}

/// The parts of a grammar, and its modes.
pub struct Outline {
    locator: Locator,
    /// The rules come first.
    parts: Vec<Part>,
    /// By rule.
    names: Vec<String>,
    ids: HashMap<(Sort, Key), PartId>,
    rules: HashMap<String, PartId>,
    /// By a decision.
    alternatives: HashMap<PartId, Vec<Written>>,
    /// The alternatives in the order of the text, each with the index of the one around it.
    nest: Vec<(TextRange, PartId, Option<usize>)>,
    modes: Vec<String>,
}

struct Part {
    sort: Sort,
    rule: PartId,
    range: Option<TextRange>,
}

/// What tells a part from the others of its sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Range(TextRange),
    Decision(DecisionId),
    /// The one with this index in another part.
    In(PartId, usize),
}

/// An alternative as it is written.
#[derive(Clone, Copy)]
struct Written {
    id: PartId,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Usual,
    /// It is a parameter, so its copies have the ranges of the arguments.
    Parameter,
    /// It is what a `?` or a loop can do without, and the other way is to match nothing.
    Optional,
}

impl Outline {
    /// What `part` is.
    pub fn sort(&self, part: PartId) -> Sort {
        self.parts[part.index()].sort
    }

    /// The name of the rule that `part` is, or is in.
    pub fn rule_name(&self, part: PartId) -> &str {
        &self.names[self.rule_of(part).index()]
    }

    /// Where `part` is written, unless the grammar has no text for it.
    pub fn location(&self, part: PartId) -> Option<Location<'_>> {
        self.locator.locate(self.parts[part.index()].range?)
    }

    /// The name of the mode with this index.
    pub fn mode_name(&self, mode: usize) -> &str {
        &self.modes[mode]
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = PartId> {
        (0..self.parts.len() as u32).map(PartId)
    }

    pub(super) fn rule_of(&self, part: PartId) -> PartId {
        self.parts[part.index()].rule
    }

    /// The written alternatives that hold `part` or are that, innermost first.
    pub(super) fn alternatives_around(&self, part: PartId) -> impl Iterator<Item = PartId> {
        self.parts[part.index()].range.into_iter().flat_map(|range| self.around(range))
    }

    fn around(&self, range: TextRange) -> impl Iterator<Item = PartId> {
        let last = self.nest.partition_point(|it| it.0.start() <= range.start()).checked_sub(1);
        let outwards = std::iter::successors(last, |&index| self.nest[index].2);
        outwards
            .map(|index| self.nest[index])
            .filter(move |it| it.0.contains_range(range))
            .map(|it| it.1)
    }
}

/// Reading the model.
impl Outline {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let declarations = Declarations::of(grammar);
        let mut outline = Self {
            locator: Locator::new(grammar),
            parts: Vec::new(),
            names: Vec::new(),
            ids: HashMap::new(),
            rules: HashMap::new(),
            alternatives: HashMap::new(),
            nest: Vec::new(),
            modes: declarations.mode_names().into_iter().map(str::to_owned).collect(),
        };
        for (rule, _) in declarations.rules() {
            let (id, range) = (PartId(outline.len() as u32), written(rule.name.range));
            outline.parts.push(Part { sort: Sort::Rule, rule: id, range });
            outline.names.push(rule.name.value.clone());
            outline.rules.insert(rule.name.value.clone(), id);
        }
        for ((rule, _), id) in declarations.rules().zip((0..).map(PartId)) {
            outline.read_operators(rule, id);
            for expr in rule.body.expressions().flat_map(Expr::descendants) {
                outline.read_decision(expr, rule, id);
            }
        }
        outline.nest.sort_by_key(|&(range, ..)| (range.start(), Reverse(range.end())));
        for index in 1..outline.nest.len() {
            let (nest, range) = (&outline.nest, outline.nest[index].0);
            let mut outwards = std::iter::successors(Some(index - 1), |&it| nest[it].2);
            outline.nest[index].2 = outwards.find(|&it| nest[it].0.contains_range(range));
        }
        outline
    }

    fn read_decision(&mut self, expr: &Expr, rule: &Rule, id: PartId) {
        let alternatives: Vec<(TextRange, Role)> = match expr.form() {
            Form::Choice(parts) => parts.iter().map(|it| (it.range(), role(it, rule))).collect(),
            Form::Repeat(part, _) | Form::Separated(_, part, _) => {
                vec![(part.range(), Role::Optional)]
            }
            _ => return,
        };
        if let Some(range) = written(expr.range()) {
            let decision = self.part(Sort::Choice, Key::Range(range), id, Some(range));
            self.add_alternatives(decision, alternatives);
        }
    }

    fn read_operators(&mut self, rule: &Rule, id: PartId) {
        let (mut prefixes, mut suffixes, mut is_prefix) = (Vec::new(), Vec::new(), false);
        for level in rule.body.levels() {
            if let Placement::Tighter(fixity) = level.placement {
                is_prefix = fixity == Fixity::Prefix;
            }
            let line =
                (level.node.range.cover(level.operator.range()), role(&level.operator, rule));
            if is_prefix { prefixes.push(line) } else { suffixes.push(line) }
        }
        let atom = rule.body.expressions().next().filter(|_| !prefixes.is_empty());
        prefixes.extend(atom.map(|atom| (atom.range(), role(atom, rule))));
        // They are tried from the tightest level.
        suffixes.reverse();
        for (sort, lines) in [(Sort::Prefixes, prefixes), (Sort::Suffixes, suffixes)] {
            if !lines.is_empty() {
                let decision = self.operators(sort, id);
                self.add_alternatives(decision, lines);
            }
        }
    }

    fn add_alternatives(&mut self, decision: PartId, alternatives: Vec<(TextRange, Role)>) {
        let rule = self.rule_of(decision);
        for (range, role) in alternatives.into_iter().filter(|it| written(it.0).is_some()) {
            let known = self.len();
            let id = self.part(Sort::Alternative, Key::Range(range), rule, Some(range));
            self.alternatives.entry(decision).or_default().push(Written { id, role });
            if id.index() == known {
                self.nest.push((range, id, None));
            }
        }
    }

    fn part(&mut self, sort: Sort, key: Key, rule: PartId, range: Option<TextRange>) -> PartId {
        *self.ids.entry((sort, key)).or_insert_with(|| {
            self.parts.push(Part { sort, rule, range });
            PartId(self.parts.len() as u32 - 1)
        })
    }
}

/// Finding the part that a copy is of.
impl Outline {
    /// The rule of an instance, whose `name` may have arguments.
    pub(super) fn rule(&self, name: &str) -> PartId {
        self.rules[name.split_once('<').map_or(name, |(name, _)| name)]
    }

    pub(super) fn operators(&mut self, sort: Sort, rule: PartId) -> PartId {
        self.part(sort, Key::In(rule, 0), rule, self.parts[rule.index()].range)
    }

    pub(super) fn decision(&mut self, range: TextRange, id: DecisionId, rule: PartId) -> PartId {
        let range = written(range);
        self.part(Sort::Choice, range.map_or(Key::Decision(id), Key::Range), rule, range)
    }

    /// An item or a lookahead.
    pub(super) fn leaf(&mut self, sort: Sort, range: TextRange, rule: PartId) -> PartId {
        let range = written(range);
        self.part(sort, range.map_or(Key::In(rule, 0), Key::Range), rule, range)
    }

    pub(super) fn nothing(&mut self, decision: PartId) -> PartId {
        let Part { rule, range, .. } = self.parts[decision.index()];
        self.part(Sort::Nothing, Key::In(decision, 0), rule, range)
    }

    /// The alternatives of a copy of `decision`, which have `ranges`. Flags may have taken some out,
    /// and the rewriting of left recursion may have left only a piece of one.
    pub(super) fn alternatives(&mut self, decision: PartId, ranges: &[TextRange]) -> Vec<PartId> {
        let own = self.alternatives.get(&decision).cloned().unwrap_or_default();
        if let [Written { id, role: Role::Optional }] = own[..] {
            let nothing = self.nothing(decision);
            return (0..ranges.len()).map(|index| if index == 0 { id } else { nothing }).collect();
        }
        let mut parameters = own.iter().filter(|it| it.role == Role::Parameter).map(|it| it.id);
        let ids: HashSet<PartId> = own.iter().map(|it| it.id).collect();
        let rule = self.rule_of(decision);
        let find = |(index, &range): (usize, &TextRange)| {
            let found = self.around(range).find(|it| ids.contains(it));
            let piece = || self.around(range).next().filter(|_| own.is_empty());
            let found = found.or_else(|| parameters.next()).or_else(piece);
            found.unwrap_or_else(|| {
                self.part(Sort::Alternative, Key::In(decision, index), rule, written(range))
            })
        };
        ranges.iter().enumerate().map(find).collect()
    }
}

/// `range`, unless it stands for no place.
fn written(range: TextRange) -> Option<TextRange> {
    (range != TextRange::default()).then_some(range)
}

fn role(mut expr: &Expr, rule: &Rule) -> Role {
    while let Form::With(inner, _) = expr.form() {
        expr = inner;
    }
    match expr.form() {
        Form::Name(name, _) if rule.parameters.contains(name) => Role::Parameter,
        _ => Role::Usual,
    }
}
