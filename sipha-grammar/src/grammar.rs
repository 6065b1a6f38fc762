//! The handle through which users hold a model.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::{fmt, io};

use sipha_core::TextRange;

use crate::bases::{self, Base, Loader, Texts};
use crate::diagnostic::refusal;
use crate::flatten::flatten;
use crate::model::Declarations;
use crate::{GrammarCode, GrammarDiagnostic, GrammarError, salvage};

/// The tokens and rules of a language, as their author wrote them. Cheap to clone.
///
/// One comes from [`parse`](Self::parse), from [`builder`](Self::builder) or from a macro, and
/// `Parser::new` compiles it. It displays as notation that reads back equal. If it extends another
/// grammar, that notation holds all that it inherits, and needs no base.
///
/// ```
/// # use sipha_grammar::Grammar;
/// let grammar = Grammar::parse("grammar bits; Bits = ('0'|'1')+;")?;
/// assert_eq!(grammar.name(), "bits");
/// assert_eq!(grammar.to_string(), "grammar bits;\n\nBits = ('0' | '1')+;\n");
/// # Ok::<(), sipha_grammar::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    declarations: Arc<Declarations>,
    texts: Arc<Texts>,
}

impl Grammar {
    /// Reads a grammar in the notation.
    ///
    /// This checks its syntax only. Names, patterns and conflicts are checked when it is compiled.
    ///
    /// # Errors
    ///
    /// Every syntax error, and with them the errors that are certain in the other declarations. A
    /// grammar with `extends` is refused too, since this opens no file.
    pub fn parse(source: &str) -> Result<Self, GrammarError> {
        let reason = "`Grammar::parse` has only this text; use `Grammar::from_file` or `Grammar::parse_with`";
        Self::parse_with(source, |_| Err(io::Error::other(reason)))
    }

    /// Reads a grammar in the notation, and asks `load` for the text of each base that it has.
    ///
    /// ```
    /// # use sipha_grammar::{Base, Grammar};
    /// let text = "grammar trits extends 'bits.sipha'; override digit = @base | '2';";
    /// let grammar = Grammar::parse_with(text, |base| match base {
    ///     Base::File(path) if path.ends_with("bits.sipha") => {
    ///         Ok("grammar bits; Number = digit+; digit = '0' | '1';".to_owned())
    ///     }
    ///     _ => Err(std::io::ErrorKind::NotFound.into()),
    /// })?;
    /// assert!(grammar.to_string().contains("digit = ('0' | '1') | '2';"));
    /// # Ok::<(), sipha_grammar::GrammarError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The syntax errors in any of the texts, a base that `load` does not give, and each `override`
    /// or `remove` that does not fit its base.
    pub fn parse_with(
        source: &str,
        mut load: impl FnMut(Base<'_>) -> io::Result<String>,
    ) -> Result<Self, GrammarError> {
        Self::read(Texts::written(source), &mut load)
    }

    /// Reads a grammar from a file in UTF-8, and its bases from theirs.
    ///
    /// # Errors
    ///
    /// Those of [`parse_with`](Self::parse_with), which is also what a bundled base needs, and a file
    /// that cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, GrammarError> {
        let path = path.as_ref();
        let source = bases::read_file(path).map_err(|error| {
            let message = format!("cannot read `{}`: {error}", bases::shown(path));
            let help = "name a grammar's file";
            refusal(vec![GrammarCode::Unreadable.at(TextRange::default(), message, help)], None)
        })?;
        Self::parse_with(&source, |base| match base {
            Base::File(base) => bases::read_file(&bases::beside(path, base)),
            Base::Bundled(_) => Err(io::Error::other(
                "`Grammar::from_file` reads only files; use `Grammar::parse_with`",
            )),
        })
    }

    pub(crate) fn read(mut texts: Texts, load: &mut Loader<'_>) -> Result<Self, GrammarError> {
        let mut faults = Vec::new();
        let layers = bases::read(&mut texts, load, &mut faults);
        if faults.is_empty() {
            return Self::of_layers(layers, texts);
        }
        // With a base, any name may be declared in a part that could not be read.
        if let [intact @ Declarations { base: None, .. }] = layers.as_slice() {
            faults.extend(salvage::faults(intact, texts.own()));
        }
        Err(texts.refusal(faults))
    }

    /// `layers` are a grammar and then its bases, as they are written in `texts`.
    pub(crate) fn of_layers(layers: Vec<Declarations>, texts: Texts) -> Result<Self, GrammarError> {
        match flatten(layers) {
            Ok(flat) => Ok(Self { declarations: Arc::new(flat), texts: Arc::new(texts) }),
            Err(faults) => Err(texts.refusal(faults)),
        }
    }

    /// The notation that the grammar was read from, without that of its base. One from the builder
    /// has none.
    pub fn source(&self) -> Option<&str> {
        self.texts.source()
    }

    /// The grammar's name.
    pub fn name(&self) -> &str {
        &self.declarations.name.value
    }
}

/// The `faults` of `grammar` as its author is to see them: in order, at places in its own text, and
/// without the warnings that it allows or that are its base's business.
pub fn placed(grammar: &Grammar, faults: Vec<GrammarDiagnostic>) -> Vec<GrammarDiagnostic> {
    grammar.texts.place(faults)
}

/// The texts that the ranges of `grammar` count through: its own and then those of its bases, each with
/// the base's name and the offset at which it starts. One from the builder has none.
pub fn sources(grammar: &Grammar) -> impl Iterator<Item = (Option<&str>, usize, &str)> {
    grammar.texts.sources()
}

/// The error for the `faults` of `grammar`, of which at least one is no warning.
pub fn refused(grammar: &Grammar, faults: Vec<GrammarDiagnostic>) -> GrammarError {
    grammar.texts.refusal(faults)
}

impl Declarations {
    /// The model of `grammar`. It is no method of [`Grammar`], since users are not to reach it.
    pub fn of(grammar: &Grammar) -> &Self {
        &grammar.declarations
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

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.declarations.fmt(f)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Grammar").field(&self.name()).finish()
    }
}
