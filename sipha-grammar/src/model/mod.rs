//! A grammar as its author wrote it: what the notation, the builder and the macros all make.
//!
//! Names are still text here. Two models are equal if they say the same, wherever they say it.

mod declaration;
mod expr;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use sipha_core::TextRange;

pub use declaration::{
    Body, Closer, Declaration, Docs, Fixity, Item, KindRef, Layout, Level, Matcher, ModeChange,
    Role, Rule, Target, Token, TokenClass,
};
pub(crate) use expr::text_size;
pub use expr::{Expr, Form, Repetition, Trailing};

use crate::GrammarError;

/// The tokens and rules of a language. Cheap to clone.
#[derive(Clone)]
pub struct Grammar {
    declarations: Arc<Declarations>,
    source: Option<Arc<str>>,
}

impl Grammar {
    /// Reads a grammar in the notation.
    ///
    /// This checks its syntax only. Names, patterns and conflicts are checked when it is compiled.
    ///
    /// # Errors
    ///
    /// Every syntax error, and with them the errors that are certain in the other declarations.
    pub fn parse(text: &str) -> Result<Grammar, GrammarError> {
        let mut faults = Vec::new();
        match crate::notation::read(text, &mut faults) {
            Some(declarations) if faults.is_empty() => Ok(Self::new(declarations, Some(text))),
            intact => {
                faults.extend(intact.into_iter().flat_map(|it| crate::salvage::faults(it, text)));
                Err(GrammarError::new(faults, Some(text)))
            }
        }
    }

    pub(crate) fn new(declarations: Declarations, source: Option<&str>) -> Self {
        Self { declarations: Arc::new(declarations), source: source.map(Arc::from) }
    }

    /// The text that the grammar was read from, if it was.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The grammar's name.
    pub fn name(&self) -> &str {
        &self.declarations.name.value
    }

    /// The backend that the grammar asks for.
    pub fn backend(&self) -> Backend {
        let backend = self.declarations.iter().find_map(|declaration| match declaration {
            Declaration::Backend(backend) => Some(*backend),
            _ => None,
        });
        backend.unwrap_or_default()
    }

    /// How many tokens a prediction may look at, if the grammar says.
    pub fn lookahead(&self) -> Option<u8> {
        self.declarations.iter().find_map(|declaration| match declaration {
            Declaration::Lookahead(tokens) => Some(*tokens),
            _ => None,
        })
    }

    #[doc(hidden)]
    pub fn declarations(&self) -> &Declarations {
        &self.declarations
    }
}

/// Grammars are equal if they have the same declarations and doc comments, in the same order.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.declarations == other.declarations
    }
}

impl Eq for Grammar {}

impl FromStr for Grammar {
    type Err = GrammarError;

    fn from_str(text: &str) -> Result<Self, GrammarError> {
        Self::parse(text)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Grammar").field(&self.name()).finish()
    }
}

/// All that a grammar says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarations {
    /// The doc comment of the `grammar` line.
    pub docs: Docs,
    /// The grammar's name.
    pub name: Text,
    /// The rest, in order.
    pub items: Vec<Item>,
}

impl Declarations {
    /// Each declaration, without its place and doc comment.
    pub fn iter(&self) -> impl Iterator<Item = &Declaration> {
        self.items.iter().map(|item| &item.declaration.value)
    }

    /// Each rule, with its doc comment.
    pub fn rules(&self) -> impl Iterator<Item = (&Rule, &Docs)> {
        self.items.iter().filter_map(|item| match &item.declaration.value {
            Declaration::Rule(rule) => Some((rule, &item.docs)),
            _ => None,
        })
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

/// A value with its place in the grammar's text. Comparison ignores the place.
#[derive(Clone, Debug)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Empty at 0 if the grammar has no text.
    pub span: TextRange,
}

impl<T> Spanned<T> {
    /// A value of a grammar that has no text.
    pub(crate) fn nowhere(value: impl Into<T>) -> Self {
        Self { value: value.into(), span: TextRange::default() }
    }
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Spanned<T> {}

impl<T: std::hash::Hash> std::hash::Hash for Spanned<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// A name, the value of a literal, or what stands between a pattern's slashes. The span of the last
/// two includes their delimiters.
pub type Text = Spanned<String>;

/// A parsing algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// [`Pratt`](Self::Pratt) if the grammar has no conflict, or else [`Peg`](Self::Peg).
    #[default]
    Auto,
    /// Strong LL(k) prediction, with one rule for each level of operators.
    Ll,
    /// The same prediction, with a binding-power loop for operators.
    Pratt,
    /// Ordered choice with backtracking.
    Peg,
}

impl Backend {
    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ll => "ll",
            Self::Pratt => "pratt",
            Self::Peg => "peg",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = UnknownBackend;

    fn from_str(name: &str) -> Result<Self, UnknownBackend> {
        let mut all = [Self::Auto, Self::Ll, Self::Pratt, Self::Peg].into_iter();
        all.find(|backend| backend.name() == name).ok_or_else(|| UnknownBackend(name.to_owned()))
    }
}

/// A name that is not that of a [`Backend`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownBackend(String);

impl fmt::Display for UnknownBackend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0.escape_debug();
        write!(f, "`{name}` is not a backend; there are `auto`, `ll`, `pratt` and `peg`")
    }
}

impl std::error::Error for UnknownBackend {}
