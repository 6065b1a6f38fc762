//! The public face of `pratt`.

use std::fmt;
use std::marker::PhantomData;

use sipha_core::driver::RawDriver;
use sipha_core::{
    IncrementalSession, Input, Kind, Language, Parse, ParseError, ParserBackend, SyntaxKind,
};
use sipha_grammar::{Grammar, GrammarError};

use super::Pratt;
use crate::compile::Checker;
use crate::machine::{self, Compiled, Run};
use crate::program::{Program, Routine};

/// A predictive parser that takes operators by their binding power, in one loop for all levels.
/// [`Parser`](crate::Parser) picks a backend for you, and has more conveniences.
///
/// ```
/// # use sipha_core::{IncrementalSession, ParserBackend};
/// # use {sipha_backends::PrattParser, sipha_grammar::Grammar};
/// let grammar = Grammar::parse(
///     "grammar g; File = e; e = operators('1') { left Sum = '+'; };",
/// )?;
/// let mut parser = PrattParser::new(&grammar)?;
/// let session = IncrementalSession::new(None, &[]);
/// let parse = parser.parse_with_session("1+1".into(), parser.entry(), &session)?;
/// assert_eq!(parse.tree().sexp().to_string(), r#"(File (Sum "1" "+" "1"))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PrattParser<K = Kind> {
    pub(crate) compiled: Compiled<Pratt>,
    kinds: PhantomData<fn() -> K>,
}

impl PrattParser {
    /// Compiles `grammar` for `pratt`, whatever backend it names.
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

impl<K: SyntaxKind> PrattParser<K> {
    pub(crate) fn of(compiled: Compiled<Pratt>) -> Self {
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
    pub fn cast<Other: SyntaxKind>(&self) -> PrattParser<Other> {
        PrattParser::of(self.compiled.clone())
    }
}

impl<K: SyntaxKind> ParserBackend for PrattParser<K> {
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

impl<K> Clone for PrattParser<K> {
    fn clone(&self) -> Self {
        Self { compiled: self.compiled.clone(), kinds: PhantomData }
    }
}

impl<K> fmt::Debug for PrattParser<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.compiled.debug("PrattParser", f)
    }
}

impl Run for Pratt {
    fn run(program: &Program<Self>, driver: &mut RawDriver<'_>, entry: Routine) {
        machine::run(program, driver, entry);
    }
}
