//! A grammar with its names resolved: what analysis reads and backends compile.
//!
//! Parameters are expanded and separated lists are spelled out, so few forms are left.

use sipha_core::{Kind, Label, TextRange, TokenSet};

pub use crate::guard::Guard;
use crate::model::Fixity;

/// A rule, by its index among the rules. The first is the default entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

impl RuleId {
    /// Its index among the rules.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A rule, or one instance of a rule with parameters.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, with its arguments if it has any.
    pub name: String,
    /// The flags that are on in this copy of it, as bits.
    pub flags: u32,
    /// Where its name is declared.
    pub range: TextRange,
    /// The node that it makes around all that it matched.
    pub node: Option<Kind>,
    /// What messages call it.
    pub description: Option<String>,
    /// Whether its text is parsed again after every edit.
    pub volatile: bool,
    /// What it matches. For a rule with operators, the atom.
    pub body: Expr,
    /// Its operators, loosest level first.
    pub operators: Vec<Operator>,
}

/// One operator of a rule.
#[derive(Clone, Debug)]
pub struct Operator {
    /// Its level; 0 is the loosest.
    pub level: u16,
    /// Where it stands and how it chains.
    pub fixity: Fixity,
    /// The node that it makes.
    pub node: Kind,
    /// What it matches, already labelled `operator` if that is only tokens. It holds no `Wrap`.
    pub body: Expr,
    /// The label of the operand before it: `left`, or `operand` for a postfix operator.
    pub before: Label,
    /// The label of the operand after it: `right`, or `operand` for a prefix operator.
    pub after: Label,
}

/// A part of a rule, with its place in the grammar's text.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it matches.
    pub form: Form,
    /// Empty at 0 if the grammar has no text.
    pub range: TextRange,
    /// A choice or a repetition has one once [`number_forks`] has run.
    pub(crate) fork: Option<ForkId>,
}

/// A choice or a repetition, by its number among those of all the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ForkId(u32);

/// Gives each choice and repetition an id of its own. A copy of an expression has the same ids, so
/// this comes after every pass that copies one.
pub(crate) fn number_forks(rules: &mut [Rule]) {
    fn number(expr: &mut Expr, count: &mut u32) {
        if matches!(expr.form, Form::Choice { .. } | Form::Repeat(_)) {
            expr.fork = Some(ForkId(*count));
            *count += 1;
        }
        expr.parts_mut().iter_mut().for_each(|part| number(part, count));
    }

    let mut count = 0;
    rules.iter_mut().flat_map(Rule::bodies_mut).for_each(|body| number(body, &mut count));
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum Form {
    /// A token of this kind, or a soft keyword that stands for it.
    Token(Kind),
    /// `@any`, with the tokens that ordinary lexing makes and that have width.
    Any(TokenSet),
    /// A test of the next token or of the gap before it. Analysis makes one of each small lookahead.
    Test(Guard),
    /// A rule.
    Call(RuleId),
    /// Each in turn. With none, the empty match.
    Sequence(Vec<Expr>),
    /// One of two or more. `a?` is a choice of `a` and the empty sequence, marked as optional.
    Choice {
        /// The alternatives, in order.
        alternatives: Vec<Expr>,
        /// Whether it was written with `?`, and so is greedy.
        optional: bool,
    },
    /// Any number of times. `a+` is `a a*`.
    Repeat(Box<Expr>),
    /// Labels the elements that the expression leaves.
    Labelled(Label, Box<Expr>),
    /// `&a`.
    Ahead(Box<Expr>),
    /// `!a`.
    NotAhead(Box<Expr>),
    /// `-> Kind`: wraps all that the rule has matched so far.
    Wrap(Kind),
    /// `@is(…)`: the last element matched must be of one of these kinds.
    Check(TokenSet),
    /// `@commit`: the other alternatives of the innermost decision around it will not be needed.
    Commit,
    /// Labels all that the rule has matched so far. Only the rewriting of left recursion makes it.
    LabelSoFar(Label),
    /// Matches an expression that consumes nothing, and moves its empty nodes before all that the
    /// rule has matched so far. Only the rewriting of left recursion makes it.
    Hoist(Box<Expr>),
}

impl Operator {
    /// Whether an operand comes after it.
    pub fn takes_operand(&self) -> bool {
        !matches!(self.fixity, Fixity::Postfix | Fixity::Trailing)
    }
}

impl Rule {
    /// Its body and those of its operators.
    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.body).chain(self.operators.iter().map(|operator| &operator.body))
    }

    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let operators = self.operators.iter_mut().map(|operator| &mut operator.body);
        std::iter::once(&mut self.body).chain(operators)
    }

    /// Its operators that come before an operand, in the order in which they are tried.
    pub fn prefixes(&self) -> impl Iterator<Item = &Operator> {
        self.operators.iter().filter(|operator| operator.fixity == Fixity::Prefix)
    }

    /// Its operators that come after an operand, in the order in which they are tried: tightest
    /// level first, as they would be with one rule for each level.
    pub fn suffixes(&self) -> impl Iterator<Item = &Operator> {
        let levels = self.operators.chunk_by(|a, b| a.level == b.level).rev();
        levels.flatten().filter(|operator| operator.fixity != Fixity::Prefix)
    }
}

impl Expr {
    pub(crate) fn new(form: Form, range: TextRange) -> Self {
        Self { form, range, fork: None }
    }

    /// `parts` in turn. The result is no sequence of one, and holds no sequence, so it is shallow.
    pub(crate) fn sequence(parts: impl IntoIterator<Item = Expr>, range: TextRange) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part.form {
                Form::Sequence(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        match <[Expr; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) => Self::new(Form::Sequence(flat), range),
        }
    }

    /// What matches only the empty text.
    pub(crate) fn empty(range: TextRange) -> Self {
        Self::new(Form::Sequence(Vec::new()), range)
    }

    /// One of `alternatives`, if there are any.
    pub(crate) fn choice(mut alternatives: Vec<Expr>, range: TextRange) -> Option<Self> {
        if alternatives.len() < 2 {
            return alternatives.pop();
        }
        Some(Self::new(Form::Choice { alternatives, optional: false }, range))
    }

    /// `self?`
    pub(crate) fn optional(self, range: TextRange) -> Self {
        let alternatives = vec![self, Self::empty(range)];
        Self::new(Form::Choice { alternatives, optional: true }, range)
    }

    /// `self*`
    pub(crate) fn repeated(self, range: TextRange) -> Self {
        Self::new(Form::Repeat(Box::new(self)), range)
    }

    /// The expressions directly inside it.
    pub fn parts(&self) -> &[Expr] {
        match &self.form {
            Form::Sequence(parts) | Form::Choice { alternatives: parts, .. } => parts,
            Form::Repeat(part)
            | Form::Labelled(_, part)
            | Form::Ahead(part)
            | Form::NotAhead(part)
            | Form::Hoist(part) => std::slice::from_ref(part),
            Form::Token(_)
            | Form::Any(_)
            | Form::Test(_)
            | Form::Commit
            | Form::Call(_)
            | Form::Wrap(_)
            | Form::Check(_)
            | Form::LabelSoFar(_) => &[],
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Expr] {
        match &mut self.form {
            Form::Sequence(parts) | Form::Choice { alternatives: parts, .. } => parts,
            Form::Repeat(part)
            | Form::Labelled(_, part)
            | Form::Ahead(part)
            | Form::NotAhead(part)
            | Form::Hoist(part) => std::slice::from_mut(part),
            Form::Token(_)
            | Form::Any(_)
            | Form::Test(_)
            | Form::Commit
            | Form::Call(_)
            | Form::Wrap(_)
            | Form::Check(_)
            | Form::LabelSoFar(_) => &mut [],
        }
    }

    /// Calls `visitor` with it and with every expression inside it.
    pub fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        self.parts().iter().for_each(|part| part.visit(visitor));
    }

    /// The rule of each call in it.
    pub fn calls(&self) -> Vec<RuleId> {
        let mut calls = Vec::new();
        self.visit(&mut |expr| {
            if let Form::Call(callee) = expr.form {
                calls.push(callee);
            }
        });
        calls
    }

    /// Whether `is_wanted` holds for its form, or for that of any expression inside it.
    pub fn has(&self, is_wanted: fn(&Form) -> bool) -> bool {
        is_wanted(&self.form) || self.parts().iter().any(|part| part.has(is_wanted))
    }

    /// How many expressions it is made of.
    pub(crate) fn size(&self) -> usize {
        1 + self.parts().iter().map(Expr::size).sum::<usize>()
    }

    /// Whether it matches exactly one token, and cannot fail on one that it starts with.
    pub fn is_one_token(&self) -> bool {
        match &self.form {
            Form::Token(_) | Form::Any(_) => true,
            Form::Choice { .. } | Form::Labelled(..) => self.parts().iter().all(Expr::is_one_token),
            _ => false,
        }
    }

    /// Whether it is a test that nothing passes, as `@if(flag)` is where the flag is off.
    pub fn is_never(&self) -> bool {
        matches!(&self.form, Form::Test(guard) if *guard == Guard::NEVER)
    }

    /// Whether it acts on what its rule matched before it.
    pub fn wraps(&self) -> bool {
        self.has(|form| matches!(form, Form::Wrap(_) | Form::LabelSoFar(_) | Form::Hoist(_)))
    }
}
