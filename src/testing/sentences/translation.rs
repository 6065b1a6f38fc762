//! From a grammar's rules to productions.

use sipha_core::{Kind, TokenSet};
use sipha_grammar::ir::{Expr, Form, Guard, Operator, Rule};

use super::lookaheads::Lookaheads;
use super::productions::{ProductionId, Productions, Shape};
use super::spelling::Speller;
use crate::grammar::Fixity;

/// No derivation holds a token that `speller` has no text for.
pub(super) fn productions(rules: &[Rule], speller: &Speller) -> Productions {
    let is_check = |form: &Form| matches!(form, Form::Check(_));
    let mut this = Translation {
        productions: Productions::new(rules.iter().map(|it| it.node).collect()),
        lookaheads: Lookaheads::new(rules, speller),
        kinds: speller.language().kinds().collect(),
        has_checks: rules.iter().flat_map(Rule::bodies).any(|body| body.has(is_check)),
    };
    for (index, rule) in rules.iter().enumerate() {
        let body = this.rule(rule);
        let body = rule.node.map_or(body, |node| this.node(vec![body], node));
        this.productions.fill(ProductionId::of_rule(index), body);
    }
    this.productions.measure(speller);
    this.productions
}

struct Translation<'a> {
    productions: Productions,
    lookaheads: Lookaheads<'a>,
    kinds: TokenSet,
    /// Without checks, nothing needs to know where a node ends.
    has_checks: bool,
}

impl Translation<'_> {
    fn add(&mut self, shape: Shape, parts: impl Into<Vec<ProductionId>>) -> ProductionId {
        self.productions.add(shape, parts.into())
    }

    /// `parts` in turn, which make a node of `kind`.
    fn node(&mut self, mut parts: Vec<ProductionId>, kind: Kind) -> ProductionId {
        parts.extend(self.has_checks.then(|| self.add(Shape::Node(kind), [])));
        if let [only] = parts[..] { only } else { self.add(Shape::Sequence, parts) }
    }

    /// Each level of operators is an atom, or an operator of that level or a tighter one.
    fn rule(&mut self, rule: &Rule) -> ProductionId {
        let atom = self.expr(&rule.body);
        let levels: Vec<_> = rule.operators.chunk_by(|a, b| a.level == b.level).collect();
        let phrases: Vec<_> = levels.iter().map(|_| self.add(Shape::Phrase, [])).collect();
        // Those of each level, and the `trailing` ones so far, which any operator may follow.
        let (mut operations, mut trailing) = (Vec::new(), Vec::new());
        for (index, operators) in levels.iter().enumerate() {
            let (own, tighter) = (phrases[index], phrases.get(index + 1).copied().unwrap_or(atom));
            let looser = (!trailing.is_empty()).then(|| self.add(Shape::Choice, trailing.clone()));
            operations.push(Vec::from_iter(operators.iter().map(|operator| {
                let operation = self.operation(operator, [own, tighter], looser);
                trailing.extend((operator.fixity == Fixity::Trailing).then_some(operation));
                operation
            })));
        }
        let mut so_far = Vec::new();
        for (&phrase, operations) in phrases.iter().zip(operations).rev() {
            so_far.extend(operations);
            let operation = self.add(Shape::Choice, so_far.clone());
            // Atoms count twice, or a chain of such rules would leave them no room.
            let body = self.add(Shape::Choice, [atom, atom, operation]);
            self.productions.fill(phrase, body);
        }
        phrases.first().copied().unwrap_or(atom)
    }

    /// `trailing` is what else can come before `operator`.
    fn operation(
        &mut self,
        operator: &Operator,
        [own, tighter]: [ProductionId; 2],
        trailing: Option<ProductionId>,
    ) -> ProductionId {
        let body = self.expr(&operator.body);
        let mut before =
            |usual| trailing.map_or(usual, |it| self.add(Shape::Choice, [usual, usual, usual, it]));
        let parts = match operator.fixity {
            Fixity::Prefix => vec![body, own],
            Fixity::Postfix | Fixity::Trailing => vec![before(own), body],
            Fixity::Left => vec![before(own), body, tighter],
            Fixity::Right => vec![before(tighter), body, own],
            _ => vec![before(tighter), body, tighter],
        };
        self.node(parts, operator.node)
    }

    /// This recurses on a grammar's nesting, which has a limit.
    fn expr(&mut self, expr: &Expr) -> ProductionId {
        let shape = match &expr.form {
            Form::Call(rule) => return ProductionId::of_rule(rule.index()),
            Form::Labelled(_, part) | Form::Hoist(part) => return self.expr(part),
            Form::Any(kinds) => {
                let tokens: Vec<_> =
                    kinds.iter().map(|kind| self.add(Shape::Token(kind), [])).collect();
                return self.add(Shape::Choice, tokens);
            }
            Form::Ahead(_) | Form::NotAhead(_) | Form::Test(_) | Form::Check(_) => {
                let shape = self.condition(expr);
                return self.add(shape, []);
            }
            Form::Wrap(kind) => return self.node(Vec::new(), *kind),
            Form::Commit | Form::LabelSoFar(_) => return self.add(Shape::Sequence, []),
            Form::Token(kind) => Shape::Token(*kind),
            Form::Sequence(_) => Shape::Sequence,
            Form::Choice { alternatives, .. } => return self.choice(alternatives),
            Form::Repeat(part) => {
                let part = self.expr(part);
                let item = self.add(Shape::Phrase, [part]);
                return self.add(Shape::Repeat, [item]);
            }
        };
        let parts: Vec<_> = expr.parts().iter().map(|part| self.expr(part)).collect();
        self.add(shape, parts)
    }

    fn condition(&mut self, expr: &Expr) -> Shape {
        match (&expr.form, expr.parts().first().map(|inner| &inner.form)) {
            (Form::Check(kinds), _) | (Form::Ahead(_), Some(Form::Check(kinds))) => {
                Shape::Check(kinds.clone())
            }
            (Form::NotAhead(_), Some(Form::Check(kinds))) => {
                Shape::Check(self.kinds.iter().filter(|&it| !kinds.contains(it)).collect())
            }
            _ => match self.lookaheads.guard(expr) {
                guard if guard == Guard::ALWAYS => Shape::Sequence,
                guard => Shape::Test(guard),
            },
        }
    }

    /// The tests among the alternatives become one. So `@newline | &'}' | @end` fits whatever comes
    /// next, and need not guess it.
    fn choice(&mut self, alternatives: &[Expr]) -> ProductionId {
        let (mut parts, mut tests) = (Vec::new(), Guard::NEVER);
        for alternative in alternatives {
            let part = self.expr(alternative);
            match &self.productions[part].shape {
                Shape::Test(guard) => tests = tests.or(guard),
                _ => parts.push(part),
            }
        }
        parts.extend((tests != Guard::NEVER).then(|| self.add(Shape::Test(tests), [])));
        self.add(Shape::Choice, parts)
    }
}
