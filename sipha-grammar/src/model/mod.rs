//! A grammar as its author wrote it: what the notation, the builder and the macros all make.
//!
//! Names are still text here. Two models are equal if they say the same, wherever they say it.

mod backend;
mod declaration;
mod expr;
mod inheritance;
mod located;

pub use backend::{Backend, UnknownBackend};
pub use declaration::{
    Body, Closer, Declaration, Docs, Fixity, Item, KindRef, Layout, Level, Matcher, Placement,
    Role, Rule, Target, Token, TokenClass,
};
pub(crate) use expr::text_size;
pub use expr::{Expr, Form, Gap, Repetition, Trailing};
pub use inheritance::{BaseLines, BaseName};
pub use located::{Located, Text};

use crate::limits;

/// The mode of the tokens at the top level.
pub(crate) const MAIN_MODE: &str = "main";

/// How many tokens a prediction may look at, unless the grammar says.
const DEFAULT_LOOKAHEAD: u8 = 3;

/// All that a grammar says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarations {
    /// The doc comment of the `grammar` line.
    pub docs: Docs,
    /// The grammar's name.
    pub name: Text,
    /// What it `extends`. A grammar that has been merged with its base has none.
    pub base: Option<Located<BaseName>>,
    /// The rest, in order.
    pub items: Vec<Item>,
}

impl Declarations {
    /// Each declaration, without its place and doc comment.
    pub fn iter(&self) -> impl Iterator<Item = &Declaration> {
        self.items.iter().map(|item| &item.declaration.value)
    }

    /// The backend that the grammar asks for.
    pub fn backend(&self) -> Backend {
        let backend = self.iter().find_map(|declaration| match declaration {
            Declaration::Backend(backend) => Some(*backend),
            _ => None,
        });
        backend.unwrap_or_default()
    }

    /// How many tokens a prediction may look at. A number out of bounds is a fault, and is not
    /// used: the search for conflicts goes on after faults, and this is what bounds its depth.
    pub fn lookahead(&self) -> u8 {
        let tokens = self.iter().find_map(|declaration| match declaration {
            Declaration::Lookahead(tokens) => Some(*tokens),
            _ => None,
        });
        tokens.filter(|it| (1..=limits::LOOKAHEAD).contains(it)).unwrap_or(DEFAULT_LOOKAHEAD)
    }

    /// Whether the grammar is meant for `peg` unless it is told otherwise: it names no other backend, and
    /// has a `&` or `!` before something other than a test. Where such alternatives overlap, only `peg`
    /// falls back on the later one.
    pub fn relies_on_order(&self) -> bool {
        let is_lookahead = |expr: &Expr| match expr.form() {
            Form::Ahead(inner) | Form::NotAhead(inner) => {
                !matches!(inner.form(), Form::Gap(_) | Form::If(_))
            }
            _ => false,
        };
        let bodies = self.rules().flat_map(|(rule, _)| rule.body.expressions());
        matches!(self.backend(), Backend::Auto | Backend::Peg)
            && bodies.flat_map(Expr::descendants).any(is_lookahead)
    }

    /// The name that `entry` gives, if there is one.
    pub fn named_entry(&self) -> Option<&Text> {
        self.iter().find_map(|declaration| match declaration {
            Declaration::Entry(name) => Some(name),
            _ => None,
        })
    }

    /// The rule at which a parse starts.
    pub fn entry(&self) -> Option<&Rule> {
        let named = self.named_entry();
        self.rules().map(|(rule, _)| rule).find(|rule| named.is_none_or(|name| rule.name == *name))
    }

    /// Each item, and after a `mode` those that it holds.
    pub(crate) fn all_items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().flat_map(|item| {
            let inner = match &item.declaration.value {
                Declaration::Mode { items, .. } => items.as_slice(),
                _ => &[],
            };
            std::iter::once(item).chain(inner)
        })
    }

    /// Each rule, with its doc comment.
    pub fn rules(&self) -> impl Iterator<Item = (&Rule, &Docs)> {
        self.items.iter().filter_map(|item| match &item.declaration.value {
            Declaration::Rule(rule) => Some((rule, &item.docs)),
            _ => None,
        })
    }

    /// The names of the modes, in the order in which the lexer numbers them.
    pub fn mode_names(&self) -> Vec<&str> {
        let mut names = vec!["main"];
        for declaration in self.iter() {
            if let Declaration::Mode { name, .. } = declaration
                && !names.contains(&name.value.as_str())
            {
                names.push(&name.value);
            }
        }
        names
    }

    /// Each token of every mode, with its doc comment and the name of the `mode` that it is in.
    pub fn tokens(&self) -> impl Iterator<Item = (&Token, &Docs, Option<&Text>)> {
        self.items.iter().flat_map(|item| {
            let (items, mode) = match &item.declaration.value {
                Declaration::Mode { name, items } => (items.as_slice(), Some(name)),
                _ => (std::slice::from_ref(item), None),
            };
            items.iter().filter_map(move |item| match &item.declaration.value {
                Declaration::Token(token) => Some((token, &item.docs, mode)),
                _ => None,
            })
        })
    }
}
