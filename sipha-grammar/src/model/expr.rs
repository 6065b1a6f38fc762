//! The expressions of a rule, as they were written.

use sipha_core::TextRange;

use super::{KindRef, Spanned, Text};
use crate::limits;

/// A part of a rule.
// No value is deeper than `limits::NESTING`, so it is safe to recurse over one, as `Drop` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    form: Spanned<Form>,
    depth: usize,
}

/// The forms of expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A token, a rule or a parameter, with the arguments between `<` and `>`.
    Name(Text, Vec<Expr>),
    /// `'text'`
    Literal(Text),
    /// `a b`, of none, or of two or more.
    Sequence(Vec<Expr>),
    /// `a | b`, of two or more.
    Choice(Vec<Expr>),
    /// `a?`, `a*` or `a+`
    Repeat(Box<Expr>, Repetition),
    /// `item % separator` or `item %% separator`
    Separated(Box<Expr>, Box<Expr>, Trailing),
    /// `label:a`
    Labelled(Text, Box<Expr>),
    /// `&a`
    Ahead(Box<Expr>),
    /// `!a`
    NotAhead(Box<Expr>),
    /// `a -> Kind`
    Wrap(Box<Expr>, Text),
    /// `@is(A | B)`
    Check(Vec<KindRef>),
    /// What is left of an expression that nests too deeply. No grammar holds one.
    TooDeep,
}

/// How often a part may match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

/// Whether a separator may follow the last item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trailing {
    /// `%`
    Forbidden,
    /// `%%`
    Allowed,
}

impl Expr {
    /// Makes an expression, or [`Form::TooDeep`] if it or one of its parts is.
    pub(crate) fn new(form: Form, span: TextRange) -> Self {
        let depth = 1 + form.parts().map(|part| part.depth).max().unwrap_or(0);
        if depth > limits::NESTING || matches!(form, Form::TooDeep) {
            return Self { form: Spanned { value: Form::TooDeep, span }, depth: limits::NESTING };
        }
        Self { form: Spanned { value: form, span }, depth }
    }

    #[doc(hidden)]
    pub fn form(&self) -> &Form {
        &self.form.value
    }

    #[doc(hidden)]
    pub fn span(&self) -> TextRange {
        self.form.span
    }

    /// This expression and all that it holds, in the order of the text.
    #[doc(hidden)]
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.form().parts().rev());
            Some(next)
        })
    }
}

impl Form {
    /// The expressions directly inside this one.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (parts, last): (&[Expr], _) = match self {
            Self::Name(_, parts) | Self::Sequence(parts) | Self::Choice(parts) => (parts, None),
            Self::Separated(item, separator, _) => (std::slice::from_ref(item), Some(&**separator)),
            Self::Repeat(part, _)
            | Self::Labelled(_, part)
            | Self::Ahead(part)
            | Self::NotAhead(part)
            | Self::Wrap(part, _) => (&[], Some(&**part)),
            Self::Literal(_) | Self::Check(_) | Self::TooDeep => (&[], None),
        };
        parts.iter().chain(last)
    }
}
