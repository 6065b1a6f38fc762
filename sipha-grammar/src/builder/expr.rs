//! The constructors and combinators of expressions.

use sipha_core::TextRange;

use crate::model::{Expr, Form, KindRef, Repetition, Text, Trailing};

fn expr(form: Form) -> Expr {
    Expr::new(form, TextRange::default())
}

/// `name`: a token, a rule or a parameter.
pub fn name(name: &str) -> Expr {
    call(name, [])
}

/// `'text'`: a token with this text.
pub fn literal(text: &str) -> Expr {
    expr(Form::Literal(Text::nowhere(text)))
}

/// `rule<a, b>`: a rule with parameters.
pub fn call(rule: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    expr(Form::Name(Text::nowhere(rule), arguments.into_iter().collect()))
}

/// `a b c`: each in turn. With no parts, it matches the empty text.
pub fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::of_several(Form::Sequence, parts.into_iter().collect(), TextRange::default())
}

/// `a | b | c`: one of them. There must be at least one.
pub fn choice(alternatives: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::of_several(Form::Choice, alternatives.into_iter().collect(), TextRange::default())
}

/// `@is(A | B)`: checks the kind of what was just matched. Each is a [`name`] or a [`literal`].
pub fn is(kinds: impl IntoIterator<Item = Expr>) -> Expr {
    expr(Form::Check(kinds.into_iter().map(kind_ref).collect()))
}

/// Any expression but a name or a literal gives a name that is no word, which `build` refuses.
pub(super) fn kind_ref(kind: Expr) -> KindRef {
    match kind.form() {
        Form::Literal(text) => KindRef::Literal(text.clone()),
        _ => KindRef::Name(Text::nowhere(kind.to_string())),
    }
}

impl Expr {
    /// `self next`
    #[must_use]
    pub fn then(self, next: Expr) -> Expr {
        match self.form() {
            Form::Sequence(parts) if parts.is_empty() => next,
            Form::Sequence(_) => self.push(next),
            _ => sequence([self, next]),
        }
    }

    /// `self | other`
    #[must_use]
    pub fn or(self, other: Expr) -> Expr {
        match self.form() {
            Form::Choice(alternatives) if alternatives.is_empty() => other,
            Form::Choice(_) => self.push(other),
            _ => choice([self, other]),
        }
    }

    /// `self?`
    #[must_use]
    pub fn optional(self) -> Expr {
        expr(Form::Repeat(Box::new(self), Repetition::Optional))
    }

    /// `self*`
    #[must_use]
    pub fn zero_or_more(self) -> Expr {
        expr(Form::Repeat(Box::new(self), Repetition::ZeroOrMore))
    }

    /// `self+`
    #[must_use]
    pub fn one_or_more(self) -> Expr {
        expr(Form::Repeat(Box::new(self), Repetition::OneOrMore))
    }

    /// `self % separator`: one or more, with a separator between each two.
    #[must_use]
    pub fn separated_by(self, separator: Expr) -> Expr {
        expr(Form::Separated(Box::new(self), Box::new(separator), Trailing::Forbidden))
    }

    /// `self %% separator`: one or more, with a separator between each two and perhaps at the end.
    #[must_use]
    pub fn separated_with_trailing(self, separator: Expr) -> Expr {
        expr(Form::Separated(Box::new(self), Box::new(separator), Trailing::Allowed))
    }

    /// `label:self`
    #[must_use]
    pub fn label(self, label: &str) -> Expr {
        expr(Form::Labelled(Text::nowhere(label), Box::new(self)))
    }

    /// `self -> Node`: matches this, and then wraps all that the rule has matched in a node.
    #[must_use]
    pub fn wrap(self, node: &str) -> Expr {
        expr(Form::Wrap(Box::new(self), Text::nowhere(node)))
    }

    /// `&self`: goes on only if this is next, and consumes nothing.
    #[must_use]
    pub fn ahead(self) -> Expr {
        expr(Form::Ahead(Box::new(self)))
    }

    /// `!self`: goes on only if this is not next, and consumes nothing.
    #[must_use]
    pub fn not_ahead(self) -> Expr {
        expr(Form::NotAhead(Box::new(self)))
    }
}
