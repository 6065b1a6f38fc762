//! The constructors and combinators of expressions.

use std::fmt;

use sipha_core::TextRange;

use crate::model::{self, Form, Gap, KindRef, Repetition, Text, Trailing};

/// A part of a rule. [`name`], [`literal`] and the functions beside them make one.
///
/// It displays as notation.
///
/// ```
/// # use sipha_grammar::builder::{literal, name};
/// let items = name("value").label("item").separated_by(literal(",")).optional();
/// let list = literal("[").then(items).then(literal("]"));
/// assert_eq!(list.to_string(), "'[' (item:value % ',')? ']'");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[must_use]
pub struct Expr(pub(super) model::Expr);

fn expr(form: Form) -> Expr {
    Expr(model::Expr::new(form, TextRange::default()))
}

fn several(form: fn(Vec<model::Expr>) -> Form, parts: impl IntoIterator<Item = Expr>) -> Expr {
    match <[_; 1]>::try_from(models(parts)) {
        Ok([only]) => Expr(only),
        Err(parts) => expr(form(parts)),
    }
}

fn models(parts: impl IntoIterator<Item = Expr>) -> Vec<model::Expr> {
    parts.into_iter().map(|part| part.0).collect()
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
    expr(Form::Name(Text::nowhere(rule), models(arguments)))
}

/// `a b c`: each in turn. With no parts, it matches the empty text.
pub fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    several(Form::Sequence, parts)
}

/// `a | b | c`: one of them. There must be at least one.
pub fn choice(alternatives: impl IntoIterator<Item = Expr>) -> Expr {
    several(Form::Choice, alternatives)
}

/// `@is(A | B)`: checks the kind of what was just matched. Each is a [`name`] or a [`literal`].
pub fn is(kinds: impl IntoIterator<Item = Expr>) -> Expr {
    expr(Form::Check(kinds.into_iter().map(kind_ref).collect()))
}

/// Any expression but a name or a literal gives a name that is no word, which `build` refuses.
pub(super) fn kind_ref(kind: Expr) -> KindRef {
    match kind.0.form() {
        Form::Literal(text) => KindRef::Literal(text.clone()),
        _ => KindRef::Name(Text::nowhere(kind.to_string())),
    }
}

impl Expr {
    /// `@joined`: passes if nothing stands between the last real token and the next.
    pub fn joined() -> Expr {
        expr(Form::Gap(Gap::Joined))
    }

    /// `@newline`: passes if a line break stands between the last real token and the next.
    pub fn newline() -> Expr {
        expr(Form::Gap(Gap::Newline))
    }

    /// `@end`: passes if no real token is left.
    pub fn end() -> Expr {
        expr(Form::Gap(Gap::End))
    }

    /// `@any`: any one real token.
    pub fn any() -> Expr {
        expr(Form::Any)
    }

    /// `@commit`: no later alternative of the innermost choice around it can match a text that has got
    /// this far, so `peg` may forget them.
    pub fn commit() -> Expr {
        expr(Form::Commit)
    }

    /// `@tighter`: in an operator, an operand that takes only the levels after the operator's own.
    pub fn tighter() -> Expr {
        expr(Form::Tighter)
    }

    /// `@base`: in an [override](super::GrammarBuilder::overriding), the body that the rule had.
    pub fn base() -> Expr {
        expr(Form::Base)
    }

    /// `@if(flag)`: passes if the flag is on.
    pub fn flag(flag: &str) -> Expr {
        expr(Form::If(Text::nowhere(flag)))
    }

    /// `self[+flag]` or `self[-flag]`: matches this with the flag on or off.
    pub fn with_flag(self, flag: &str, is_on: bool) -> Expr {
        let change = (Text::nowhere(flag), is_on);
        expr(match self.0.form() {
            Form::With(part, flags) if flags.iter().all(|(it, _)| it.value != flag) => {
                Form::With(part.clone(), flags.iter().cloned().chain([change]).collect())
            }
            _ => Form::With(Box::new(self.0), vec![change]),
        })
    }

    /// `self next`
    pub fn then(self, next: Expr) -> Expr {
        match self.0.form() {
            Form::Sequence(parts) if parts.is_empty() => next,
            Form::Sequence(_) => Expr(self.0.push(next.0)),
            _ => sequence([self, next]),
        }
    }

    /// `self | other`
    pub fn or(self, other: Expr) -> Expr {
        match self.0.form() {
            Form::Choice(alternatives) if alternatives.is_empty() => other,
            Form::Choice(_) => Expr(self.0.push(other.0)),
            _ => choice([self, other]),
        }
    }

    /// `self?`
    pub fn optional(self) -> Expr {
        expr(Form::Repeat(Box::new(self.0), Repetition::Optional))
    }

    /// `self*`
    pub fn zero_or_more(self) -> Expr {
        expr(Form::Repeat(Box::new(self.0), Repetition::ZeroOrMore))
    }

    /// `self+`
    pub fn one_or_more(self) -> Expr {
        expr(Form::Repeat(Box::new(self.0), Repetition::OneOrMore))
    }

    /// `self % separator`: one or more, with a separator between each two.
    pub fn separated_by(self, separator: Expr) -> Expr {
        expr(Form::Separated(Box::new(self.0), Box::new(separator.0), Trailing::Forbidden))
    }

    /// `self %% separator`: one or more, with a separator between each two and perhaps at the end.
    pub fn separated_with_trailing(self, separator: Expr) -> Expr {
        expr(Form::Separated(Box::new(self.0), Box::new(separator.0), Trailing::Allowed))
    }

    /// `label:self`
    pub fn label(self, label: &str) -> Expr {
        expr(Form::Labelled(Text::nowhere(label), Box::new(self.0)))
    }

    /// `self -> Node`: matches this, and then wraps all that the rule has matched in a node.
    pub fn wrap(self, node: &str) -> Expr {
        expr(Form::Wrap(Box::new(self.0), Text::nowhere(node)))
    }

    /// `&self`: goes on only if this is next, and consumes nothing.
    pub fn ahead(self) -> Expr {
        expr(Form::Ahead(Box::new(self.0)))
    }

    /// `!self`: goes on only if this is not next, and consumes nothing.
    pub fn not_ahead(self) -> Expr {
        expr(Form::NotAhead(Box::new(self.0)))
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}
