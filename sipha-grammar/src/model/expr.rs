//! The expressions of a rule, as they were written.

use sipha_core::TextRange;

use super::{KindRef, Located, Text};
use crate::limits;

/// A part of a rule.
///
/// None is deeper than the limit on nesting, so it is safe to recurse over one, as `Drop` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    form: Located<Form>,
    depth: usize,
    size: usize,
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
    /// `@joined`, `@newline` or `@end`
    Gap(Gap),
    /// `@any`
    Any,
    /// `@tighter`
    Tighter,
    /// `@commit`
    Commit,
    /// `@base`. None is left once a grammar is merged with its base.
    Base,
    /// `@if(flag)`
    If(Text),
    /// `a[+flag, -other]`, with whether each is set.
    With(Box<Expr>, Vec<(Text, bool)>),
    /// What is left of an expression that nests too deeply. No grammar holds one.
    TooDeep,
}

/// A test of the gap between the last real token and the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// `@joined`
    Joined,
    /// `@newline`
    Newline,
    /// `@end`
    End,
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
    pub(crate) fn new(form: Form, range: TextRange) -> Self {
        let depth = 1 + form.parts().map(|part| part.depth).max().unwrap_or(0);
        if depth > limits::NESTING || matches!(form, Form::TooDeep) {
            let form = Located { value: Form::TooDeep, range };
            return Self { form, depth: limits::NESTING, size: 1 };
        }
        let size = form.own_size() + form.parts().map(Expr::size).sum::<usize>();
        Self { form: Located { value: form, range }, depth, size }
    }

    /// What a copy costs: the number of expressions, with long texts counted as several.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Adds `part` to the end of a sequence or a choice, in constant time.
    pub(crate) fn push(mut self, part: Expr) -> Self {
        self.depth = self.depth.max(part.depth + 1);
        self.size += part.size;
        match &mut self.form.value {
            Form::Sequence(parts) | Form::Choice(parts) if self.depth <= limits::NESTING => {
                parts.push(part);
                self
            }
            _ => Self::new(Form::TooDeep, self.form.range),
        }
    }

    /// What it matches.
    pub fn form(&self) -> &Form {
        &self.form.value
    }

    /// Where it is written.
    pub fn range(&self) -> TextRange {
        self.form.range
    }

    /// This expression and all that it holds, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.form().parts().rev());
            Some(next)
        })
    }
}

/// How many expressions a copy of `text` costs as much as.
pub(crate) fn text_size(text: &str) -> usize {
    1 + text.len() / 64
}

impl Form {
    fn own_size(&self) -> usize {
        let size = |text: &Text| text_size(&text.value);
        match self {
            Self::Name(text, _)
            | Self::Literal(text)
            | Self::Labelled(text, _)
            | Self::Wrap(_, text)
            | Self::If(text) => size(text),
            Self::With(_, flags) => 1 + flags.iter().map(|(flag, _)| size(flag)).sum::<usize>(),
            Self::Check(kinds) => 1 + kinds.iter().map(|kind| size(kind.text())).sum::<usize>(),
            _ => 1,
        }
    }

    /// The same form, with each expression directly inside it replaced.
    pub(crate) fn map(&self, mut replace: impl FnMut(&Expr) -> Expr) -> Form {
        let mut boxed = |part| Box::new(replace(part));
        match self {
            Self::Repeat(part, repetition) => Self::Repeat(boxed(part), *repetition),
            Self::Separated(item, separator, trailing) => {
                Self::Separated(boxed(item), boxed(separator), *trailing)
            }
            Self::Labelled(label, part) => Self::Labelled(label.clone(), boxed(part)),
            Self::Ahead(part) => Self::Ahead(boxed(part)),
            Self::NotAhead(part) => Self::NotAhead(boxed(part)),
            Self::Wrap(part, node) => Self::Wrap(boxed(part), node.clone()),
            Self::With(part, flags) => Self::With(boxed(part), flags.clone()),
            Self::Name(name, parts) => {
                Self::Name(name.clone(), parts.iter().map(replace).collect())
            }
            Self::Sequence(parts) => Self::Sequence(parts.iter().map(replace).collect()),
            Self::Choice(parts) => Self::Choice(parts.iter().map(replace).collect()),
            Self::Literal(_)
            | Self::Check(_)
            | Self::Gap(_)
            | Self::Any
            | Self::Tighter
            | Self::Commit
            | Self::Base
            | Self::If(_)
            | Self::TooDeep => self.clone(),
        }
    }

    /// The expressions directly inside this one.
    pub(crate) fn parts(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (parts, last): (&[Expr], _) = match self {
            Self::Name(_, parts) | Self::Sequence(parts) | Self::Choice(parts) => (parts, None),
            Self::Separated(item, separator, _) => (std::slice::from_ref(item), Some(&**separator)),
            Self::Repeat(part, _)
            | Self::Labelled(_, part)
            | Self::Ahead(part)
            | Self::NotAhead(part)
            | Self::Wrap(part, _)
            | Self::With(part, _) => (&[], Some(&**part)),
            Self::Literal(_)
            | Self::Check(_)
            | Self::Gap(_)
            | Self::Any
            | Self::Tighter
            | Self::Commit
            | Self::Base
            | Self::If(_)
            | Self::TooDeep => (&[], None),
        };
        parts.iter().chain(last)
    }
}
