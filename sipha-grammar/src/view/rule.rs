//! A rule and its operators, as a backend reads them.

use std::fmt;

use sipha_core::Kind;

use super::{ExprView, GrammarView};
use crate::ir::{Operator, Rule, RuleId};
use crate::model::Fixity;

/// A rule of a [`GrammarView`].
///
/// Its sets take every lookahead and `@is` to pass, and let any operator come after any operand.
/// Wherever they hold a token, they also hold the soft keywords that stand for it.
#[derive(Clone, Copy)]
pub struct RuleView<'g> {
    grammar: &'g GrammarView,
    id: RuleId,
}

impl<'g> RuleView<'g> {
    pub(super) fn new(grammar: &'g GrammarView, id: RuleId) -> Self {
        Self { grammar, id }
    }

    fn rule(self) -> &'g Rule {
        &self.grammar.0.rules[self.id.index()]
    }

    /// Its place among [`GrammarView::rules`], for use as an index.
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// Its name, with its arguments if it has any. Two rules may have the same one.
    pub fn name(self) -> &'g str {
        &self.rule().name
    }

    /// The node that it makes around all that it matched.
    pub fn node(self) -> Option<Kind> {
        self.rule().node
    }

    /// Whether it is declared `volatile`.
    pub fn is_volatile(self) -> bool {
        self.rule().volatile
    }

    /// What it matches. For a rule with operators, this is the atom.
    pub fn body(self) -> ExprView<'g> {
        ExprView::new(self.grammar, &self.rule().body)
    }

    /// Its operators, loosest level first.
    pub fn operators(self) -> impl ExactSizeIterator<Item = OperatorView<'g>> {
        let grammar = self.grammar;
        self.rule().operators.iter().map(move |operator| OperatorView { grammar, operator })
    }

    /// Whether it can match nothing.
    pub fn is_nullable(self) -> bool {
        self.grammar.0.sets.rule(self.id).is_nullable
    }

    /// The tokens that it can start with, in ascending order.
    pub fn first(self) -> impl Iterator<Item = Kind> {
        self.grammar.0.sets.rule(self.id).first.iter()
    }

    /// The tokens that can come after a call of it, in ascending order.
    ///
    /// Any rule that makes a node can be an entry, so [`Kind::END`] follows each of those, and the
    /// rules that they can end with.
    pub fn follow(self) -> impl Iterator<Item = Kind> {
        self.grammar.0.follow[self.id.index()].iter()
    }
}

impl fmt::Debug for RuleView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RuleView").field(&self.name()).finish()
    }
}

/// One line of an `operators` rule.
#[derive(Clone, Copy)]
pub struct OperatorView<'g> {
    grammar: &'g GrammarView,
    operator: &'g Operator,
}

impl<'g> OperatorView<'g> {
    /// Its level. The loosest is 0, and a line that starts with `also` has that of the line before.
    pub fn level(self) -> usize {
        self.operator.level.into()
    }

    /// Where it stands and how it chains. All the operators of a level have the same one.
    pub fn fixity(self) -> Fixity {
        self.operator.fixity
    }

    /// The node that it makes around itself and its operands.
    pub fn node(self) -> Kind {
        self.operator.node
    }

    /// What it matches, with the label `operator` if it has that. It holds no `->`.
    pub fn body(self) -> ExprView<'g> {
        ExprView::new(self.grammar, &self.operator.body)
    }

    /// The label of the operand before it. A prefix operator has no such operand.
    pub fn label_before(self) -> Option<&'g str> {
        self.grammar.label_name(self.operator.before)
    }

    /// The label of the operand after it. A postfix operator has no such operand.
    pub fn label_after(self) -> Option<&'g str> {
        self.grammar.label_name(self.operator.after)
    }
}

impl fmt::Debug for OperatorView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OperatorView")
            .field("level", &self.level())
            .field("fixity", &self.fixity())
            .field("node", &self.node())
            .field("body", &self.body())
            .finish()
    }
}
