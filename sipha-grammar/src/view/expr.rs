//! A part of a rule, as a backend reads it.

use std::fmt;

use sipha_core::Kind;
use sipha_core::language::Gaps;

use super::{GrammarView, RuleView};
use crate::ir;

/// A part of a rule of a [`GrammarView`].
///
/// The limit on the nesting of a grammar bounds its depth, so it is safe to walk by recursion.
#[derive(Clone, Copy)]
pub struct ExprView<'g> {
    grammar: &'g GrammarView,
    expr: &'g ir::Expr,
}

/// What an [`ExprView`] matches. The notation may gain forms: refuse one that you do not know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Form<'g> {
    /// A token of this kind, or a soft keyword that stands for it.
    Token(Kind),
    /// A rule.
    Call(RuleView<'g>),
    /// `a b`. With no parts, it matches the empty text.
    Sequence(Vec<ExprView<'g>>),
    /// `a | b`, in the order in which they were written. With none, it matches nothing: that is what a
    /// test of a flag comes to where it fails.
    Choice(Vec<ExprView<'g>>),
    /// `a?`, which is greedy.
    Optional(ExprView<'g>),
    /// `a*`, which is greedy. Its part cannot match nothing.
    Repeat(ExprView<'g>),
    /// `label:a`, which labels each element that `a` leaves, unless that has a label already.
    Labelled(&'g str, ExprView<'g>),
    /// `-> Kind`, which matches nothing and wraps all that the rule has matched so far in a node.
    Wrap(Kind),
    /// `&a`.
    Ahead(ExprView<'g>),
    /// `!a`.
    NotAhead(ExprView<'g>),
    /// `@is(…)`, with the kinds that the last element may have.
    Check(Vec<Kind>),
    /// `@joined`, or `!@joined` if this is false.
    Joined(bool),
    /// `@newline`, or `!@newline` if this is false.
    Newline(bool),
    /// `@end`, or `!@end` if this is false.
    End(bool),
    /// `@any`.
    Any,
}

impl<'g> ExprView<'g> {
    pub(super) fn new(grammar: &'g GrammarView, expr: &'g ir::Expr) -> Self {
        Self { grammar, expr }
    }

    /// What it matches, with its parts.
    pub fn form(self) -> Form<'g> {
        let view = |expr| Self::new(self.grammar, expr);
        match &self.expr.form {
            ir::Form::Token(kind) => Form::Token(*kind),
            ir::Form::Call(rule) => Form::Call(RuleView::new(self.grammar, *rule)),
            ir::Form::Sequence(parts) => Form::Sequence(parts.iter().map(view).collect()),
            ir::Form::Choice { alternatives, optional: false } => {
                Form::Choice(alternatives.iter().map(view).collect())
            }
            ir::Form::Choice { alternatives, optional: true } => {
                Form::Optional(view(&alternatives[0]))
            }
            ir::Form::Repeat(item) => Form::Repeat(view(item)),
            ir::Form::Labelled(label, inner) => {
                let name = self.grammar.label_name(*label).expect("the language has each label");
                Form::Labelled(name, view(inner))
            }
            ir::Form::Wrap(kind) => Form::Wrap(*kind),
            ir::Form::Ahead(inner) => Form::Ahead(view(inner)),
            ir::Form::NotAhead(inner) => Form::NotAhead(view(inner)),
            ir::Form::Check(kinds) => Form::Check(kinds.iter().collect()),
            ir::Form::Any(_) => Form::Any,
            ir::Form::Commit => Form::Sequence(Vec::new()),
            ir::Form::Test(guard) => match guard.at(Kind::END) {
                Gaps::ALL => Form::Sequence(Vec::new()),
                Gaps::NONE => Form::Choice(Vec::new()),
                gaps if [gaps, !gaps].contains(&Gaps::JOINED) => Form::Joined(gaps == Gaps::JOINED),
                gaps if [gaps, !gaps].contains(&Gaps::NEWLINE) => {
                    Form::Newline(gaps == Gaps::NEWLINE)
                }
                gaps => Form::End(gaps == Gaps::END),
            },
            ir::Form::LabelSoFar(_) | ir::Form::Hoist(_) => {
                unreachable!("a view's left recursion is not rewritten")
            }
        }
    }

    /// Whether it can match nothing, if every lookahead and `@is` passes.
    pub fn is_nullable(self) -> bool {
        self.grammar.0.sets.of(self.expr).is_nullable
    }

    /// The tokens that it can start with, in ascending order, as in [`RuleView::first`]. For a
    /// [`Form::Token`], they are its kind and the soft keywords that stand for it.
    pub fn first(self) -> impl Iterator<Item = Kind> {
        Vec::from_iter(self.grammar.0.sets.of(self.expr).first.iter()).into_iter()
    }
}

impl fmt::Debug for ExprView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.form().fmt(f)
    }
}
