//! The public face of `ll`.

use std::fmt;
use std::marker::PhantomData;

use sipha_core::driver::RawDriver;
use sipha_core::{
    IncrementalSession, Input, Kind, Language, Parse, ParseError, ParserBackend, SyntaxKind,
};
use sipha_grammar::{Grammar, GrammarError};

use super::Ll;
use crate::compile::Checker;
use crate::machine::{self, Compiled, Run};
use crate::program::{Program, Routine};

/// A predictive parser, which settles every decision by the next few tokens and never goes back.
/// [`Parser`](crate::Parser) picks a backend for you, and has more conveniences.
///
/// ```
/// # use sipha_core::{IncrementalSession, ParserBackend};
/// # use {sipha_backends::LlParser, sipha_grammar::Grammar};
/// let grammar = Grammar::parse(
///     "grammar g; List = '(' 'x'* ')';",
/// )?;
/// let mut parser = LlParser::new(&grammar)?;
/// let session = IncrementalSession::new(None, &[]);
/// let parse = parser.parse_with_session("(x)".into(), parser.entry(), &session)?;
/// assert_eq!(parse.tree().sexp().to_string(), r#"(List "(" "x" ")")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LlParser<K = Kind> {
    pub(crate) compiled: Compiled<Ll>,
    kinds: PhantomData<fn() -> K>,
}

impl LlParser {
    /// Compiles `grammar` for `ll`, whatever backend it names.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar, or that keeps it from being LL(k).
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Checker::new(grammar)
            .finish(grammar)
            .map(|(language, program)| Self::of(Compiled::new(language, program)))
    }
}

impl<K: SyntaxKind> LlParser<K> {
    pub(crate) fn of(compiled: Compiled<Ll>) -> Self {
        Self { compiled, kinds: PhantomData }
    }

    /// The kind of the root that the grammar's first rule makes.
    pub fn entry(&self) -> K {
        K::from_kind(self.compiled.entries()[0].kind)
    }

    /// The kinds, labels and lexer of its grammar.
    pub fn language(&self) -> &Language {
        self.compiled.language()
    }

    /// The same parser, with another type for the same kinds.
    pub fn cast<Other: SyntaxKind>(&self) -> LlParser<Other> {
        LlParser::of(self.compiled.clone())
    }
}

impl<K: SyntaxKind> ParserBackend for LlParser<K> {
    type Kind = K;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: K,
        session: &IncrementalSession<'_, K>,
    ) -> Result<Parse<K>, ParseError> {
        self.compiled.parse(input, entry.to_kind(), session)
    }
}

impl<K> Clone for LlParser<K> {
    fn clone(&self) -> Self {
        Self { compiled: self.compiled.clone(), kinds: PhantomData }
    }
}

impl<K> fmt::Debug for LlParser<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.compiled.debug("LlParser", f)
    }
}

impl Run for Ll {
    fn run(program: &Program<Self>, driver: &mut RawDriver<'_>, entry: Routine) {
        machine::run(program, driver, entry);
    }
}
