//! A grammar's rules as plain productions, each with the least that it derives and how it can grow.
//!
//! Lookaheads and checks are left out, so productions derive more than the parser accepts.

use sipha_core::Kind;
use sipha_grammar::ir::{Expr, Form, Operator, Rule};

use crate::grammar::Fixity;

/// A production, by its index. Those of the rules come first, in their order.
#[derive(Clone, Copy)]
pub(super) struct ProductionId(usize);

pub(super) struct Production {
    pub shape: Shape,
    pub parts: Vec<ProductionId>,
    pub least: Cost,
    pub growth: Growth,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Token(Kind),
    /// Its one part, as a piece of a sentence that can be derived again by itself.
    Phrase,
    Sequence,
    Choice,
    Repeat,
}

/// The size of a derivation. Each phrase is a step, so taking the least at every choice ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub tokens: u32,
    steps: u32,
}

impl Cost {
    const NOTHING: Self = Self { tokens: 0, steps: 0 };
    /// That of what has no derivation, or none short enough to make.
    const ENDLESS: Self = Self { tokens: 1 << 20, steps: 1 << 22 };

    pub(super) fn is_endless(self) -> bool {
        self == Self::ENDLESS
    }

    fn plus(self, other: Self) -> Self {
        let sum = Self { tokens: self.tokens + other.tokens, steps: self.steps + other.steps };
        let fits = sum.tokens < Self::ENDLESS.tokens && sum.steps < Self::ENDLESS.steps;
        if fits { sum } else { Self::ENDLESS }
    }
}

/// How a production takes more tokens than its least. Later variants make better use of many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Growth {
    Fixed,
    Bounded,
    Listing,
    Nesting,
}

pub(super) struct Productions {
    all: Vec<Production>,
    /// By rule, the node that it makes.
    nodes: Vec<Option<Kind>>,
}

impl Productions {
    /// No derivation holds a token for which `has_text` is false.
    pub(super) fn new(rules: &[Rule], has_text: impl Fn(Kind) -> bool) -> Self {
        let mut this = Self { all: Vec::new(), nodes: rules.iter().map(|it| it.node).collect() };
        let phrases: Vec<_> = rules.iter().map(|_| this.add(Shape::Phrase, [])).collect();
        for (rule, phrase) in rules.iter().zip(phrases) {
            let body = this.rule(rule);
            this.all[phrase.0].parts.push(body);
        }
        this.measure(has_text);
        this
    }

    /// The first rule that makes `node`.
    pub(super) fn entry(&self, node: Kind) -> Option<ProductionId> {
        self.nodes.iter().position(|&it| it == Some(node)).map(ProductionId)
    }

    fn add(&mut self, shape: Shape, parts: impl Into<Vec<ProductionId>>) -> ProductionId {
        let (least, growth) = (Cost::ENDLESS, Growth::Nesting);
        self.all.push(Production { shape, parts: parts.into(), least, growth });
        ProductionId(self.all.len() - 1)
    }

    /// Each level of operators is an atom, or an operator of that level or a tighter one.
    fn rule(&mut self, rule: &Rule) -> ProductionId {
        let atom = self.expr(&rule.body);
        let (mut tighter, mut operations) = (atom, Vec::new());
        for operators in rule.operators.chunk_by(|a, b| a.level == b.level).rev() {
            let level = self.add(Shape::Phrase, []);
            operations.extend(operators.iter().map(|it| self.operation(it, level, tighter)));
            let operation = self.add(Shape::Choice, operations.clone());
            // Atoms count twice, or a chain of such rules would leave them no room.
            let body = self.add(Shape::Choice, [atom, atom, operation]);
            self.all[level.0].parts.push(body);
            tighter = level;
        }
        tighter
    }

    fn operation(
        &mut self,
        operator: &Operator,
        level: ProductionId,
        tighter: ProductionId,
    ) -> ProductionId {
        let body = self.expr(&operator.body);
        let parts = match operator.fixity {
            Fixity::Prefix => vec![body, level],
            Fixity::Postfix | Fixity::Trailing => vec![level, body],
            Fixity::Left => vec![level, body, tighter],
            Fixity::Right => vec![tighter, body, level],
            _ => vec![tighter, body, tighter],
        };
        self.add(Shape::Sequence, parts)
    }

    /// This recurses on a grammar's nesting, which has a limit.
    fn expr(&mut self, expr: &Expr) -> ProductionId {
        let shape = match &expr.form {
            Form::Call(rule) => return ProductionId(rule.index()),
            Form::Labelled(_, part) | Form::Hoist(part) => return self.expr(part),
            Form::Any(kinds) => {
                let tokens: Vec<_> =
                    kinds.iter().map(|kind| self.add(Shape::Token(kind), [])).collect();
                return self.add(Shape::Choice, tokens);
            }
            Form::Test(_) if expr.is_never() => Shape::Choice,
            Form::Ahead(_)
            | Form::Test(_)
            | Form::Commit
            | Form::NotAhead(_)
            | Form::Wrap(_)
            | Form::Check(_)
            | Form::LabelSoFar(_) => return self.add(Shape::Sequence, []),
            Form::Token(kind) => Shape::Token(*kind),
            Form::Sequence(_) => Shape::Sequence,
            Form::Choice { .. } => Shape::Choice,
            Form::Repeat(part) => {
                let part = self.expr(part);
                let item = self.add(Shape::Phrase, [part]);
                return self.add(Shape::Repeat, [item]);
            }
        };
        let parts: Vec<_> = expr.parts().iter().map(|part| self.expr(part)).collect();
        self.add(shape, parts)
    }

    /// Lowers costs and growths until they hold. What leads to a cycle stays [`Growth::Nesting`].
    fn measure(&mut self, has_text: impl Fn(Kind) -> bool) {
        let mut users = vec![Vec::new(); self.all.len()];
        for (user, production) in self.all.iter().enumerate() {
            production.parts.iter().for_each(|part| users[part.0].push(user));
        }
        let mut stale: Vec<_> = (0..self.all.len()).rev().collect();
        while let Some(index) = stale.pop() {
            let production = &self.all[index];
            let parts = production.parts.iter().map(|&part| &self[part]);
            let costs = parts.clone().map(|part| part.least);
            let (least, own) = match production.shape {
                Shape::Token(kind) if has_text(kind) => {
                    (Cost { tokens: 1, steps: 1 }, Growth::Fixed)
                }
                Shape::Token(_) => (Cost::ENDLESS, Growth::Fixed),
                Shape::Phrase | Shape::Sequence => {
                    (costs.fold(Cost { tokens: 0, steps: 1 }, Cost::plus), Growth::Fixed)
                }
                Shape::Choice => (costs.min().unwrap_or(Cost::ENDLESS), Growth::Bounded),
                Shape::Repeat => (Cost::NOTHING, Growth::Listing),
            };
            let growth = parts.map(|part| part.growth).fold(own, Growth::max);
            if (least, growth) != (production.least, production.growth) {
                (self.all[index].least, self.all[index].growth) = (least, growth);
                stale.extend(&users[index]);
            }
        }
    }
}

impl std::ops::Index<ProductionId> for Productions {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.all[id.0]
    }
}
