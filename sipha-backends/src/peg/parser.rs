//! The public face of `peg`.

use std::fmt;
use std::marker::PhantomData;

use sipha_core::driver::RawDriver;
use sipha_core::{
    IncrementalSession, Input, Kind, Language, Parse, ParseError, ParserBackend, SyntaxKind,
};
use sipha_grammar::{Grammar, GrammarError};

use super::Peg;
use crate::compile::Checker;
use crate::machine::{self, Compiled, Run};
use crate::program::{Program, Routine};

/// A parser that tries alternatives in order, and goes back when one fails.
/// [`Parser`](crate::Parser) picks a backend for you, and has more conveniences.
///
/// ```
/// # use sipha_core::{IncrementalSession, ParserBackend};
/// # use {sipha_backends::PegParser, sipha_grammar::Grammar};
/// let grammar = Grammar::parse(
///     "grammar g; File = 'x'* 'a' | 'x'* 'b';",
/// )?;
/// let mut parser = PegParser::new(&grammar)?;
/// let session = IncrementalSession::new(None, &[]);
/// let parse = parser.parse_with_session("xb".into(), parser.entry(), &session)?;
/// assert_eq!(parse.tree().sexp().to_string(), r#"(File "x" "b")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PegParser<K = Kind> {
    pub(crate) compiled: Compiled<Peg>,
    kinds: PhantomData<fn() -> K>,
}

impl PegParser {
    /// Compiles `grammar` for `peg`, whatever backend it names.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Checker::new(grammar)
            .finish(grammar)
            .map(|(language, program)| Self::of(Compiled::new(language, program)))
    }
}

impl<K: SyntaxKind> PegParser<K> {
    pub(crate) fn of(compiled: Compiled<Peg>) -> Self {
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
    pub fn cast<Other: SyntaxKind>(&self) -> PegParser<Other> {
        PegParser::of(self.compiled.clone())
    }
}

impl<K: SyntaxKind> ParserBackend for PegParser<K> {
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

impl<K> Clone for PegParser<K> {
    fn clone(&self) -> Self {
        Self { compiled: self.compiled.clone(), kinds: PhantomData }
    }
}

impl<K> fmt::Debug for PegParser<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.compiled.debug("PegParser", f)
    }
}

impl Run for Peg {
    fn run(program: &Program<Self>, driver: &mut RawDriver<'_>, entry: Routine) {
        machine::run(program, driver, entry);
    }
}
