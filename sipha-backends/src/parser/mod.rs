//! `Parser`, which picks a backend for a grammar and delegates to it.

pub(crate) mod check;
pub(crate) mod choice;
mod completion;
pub mod embedding;

use std::fmt;

use sipha_core::driver::too_large;
use sipha_core::{
    IncrementalSession, Input, Kind, Language, Parse, ParseError, ParseOptions, ParserBackend,
    SyntaxKind,
};
use sipha_grammar::model::Declarations;
use sipha_grammar::{Backend, Grammar, GrammarDiagnostic, GrammarError, ir, resolve};

use self::choice::{AnyParser, choose, delegate};
use crate::compile::Checker;

/// A grammar, compiled for one of the built-in backends.
///
/// It is cheap to clone, and any number of threads can parse with it at once.
///
/// ```
/// # use {sipha_backends::Parser, sipha_grammar::Grammar};
/// let grammar = Grammar::parse("grammar sum; token N = /[0-9]+/; Sum = N % '+';")?;
/// let parser = Parser::new(&grammar)?;
/// assert_eq!(parser.parse("1+2").tree().sexp().to_string(), r#"(Sum "1" "+" "2")"#);
///
/// let broken = parser.parse("1+");
/// assert!(broken.has_errors());
/// assert_eq!(broken.tree().text(), "1+");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Parser<K = Kind> {
    pub(crate) chosen: AnyParser<K>,
    entry: Kind,
}

impl Parser {
    /// Compiles `grammar` for the backend that it names, or else for the one that fits.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Self::with_backend(grammar, Backend::Auto)
    }

    /// Compiles `grammar` for `backend`. With [`Backend::Auto`], it is the same as [`Parser::new`].
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar, or that keeps that backend from taking it.
    pub fn with_backend(grammar: &Grammar, backend: Backend) -> Result<Self, GrammarError> {
        Self::compile(Checker::new(grammar), grammar, backend)
    }

    fn compile(
        checker: Checker,
        grammar: &Grammar,
        backend: Backend,
    ) -> Result<Self, GrammarError> {
        let program = choose(backend, &checker, |backend| choice::compile(&checker, backend));
        let (language, program) = checker.finish_with(program, grammar)?;
        Ok(Self::of(AnyParser::new(language, program)))
    }

    pub(crate) fn of(chosen: AnyParser<Kind>) -> Self {
        Self { entry: delegate!(&chosen, parser => parser.entry()), chosen }
    }
}

/// A parser, with what the macros and the testing tools need to know of its grammar.
#[derive(Debug)]
pub struct Compilation {
    /// What [`Parser::new`] gives.
    pub parser: Parser,
    /// The rules as they were before analysis rewrote any.
    pub rules: Vec<ir::Rule>,
    /// Those that [`check`](crate::check()) finds, before they are [`placed`](sipha_grammar::placed).
    pub warnings: Vec<GrammarDiagnostic>,
}

/// Which warnings a [`compilation`] has.
#[derive(Clone, Copy, Debug)]
pub enum Warnings {
    /// Every one. For a large grammar, the search for hidden alternatives takes most of the time.
    All,
    /// Only those that making a parser finds anyway.
    Quick,
}

/// Compiles `grammar` as [`Parser::new`] does.
///
/// # Errors
///
/// Everything that is wrong with the grammar.
pub fn compilation(grammar: &Grammar, warnings: Warnings) -> Result<Compilation, GrammarError> {
    let mut diagnostics = Vec::new();
    let resolved = resolve(Declarations::of(grammar), &mut diagnostics);
    let rules = resolved.as_ref().map(|it| it.rules.clone()).unwrap_or_default();
    let checker = Checker::of_resolved(grammar, resolved, diagnostics);
    let warnings = match warnings {
        Warnings::All => [checker.diagnostics.clone(), checker.hidden_alternatives()].concat(),
        Warnings::Quick => checker.diagnostics.clone(),
    };
    let parser = Parser::compile(checker, grammar, Backend::Auto)?;
    Ok(Compilation { parser, rules, warnings })
}

impl<K: SyntaxKind> Parser<K> {
    /// Parses a text, or a slice of your own tokens. Whatever it says, the result is a tree of all
    /// of it.
    ///
    /// A text over 1 GiB gives an empty tree with one diagnostic. [`Parser::parse_with`] has a limit
    /// that you choose, and refuses with an error.
    pub fn parse<'i>(&self, input: impl Into<Input<'i>>) -> Parse<K> {
        let parse = self.parse_with(input, &ParseOptions::default());
        parse.unwrap_or_else(|_| too_large(self.language(), self.entry))
    }

    /// Parses with `options`.
    ///
    /// # Errors
    ///
    /// If the text is too large, or the parse is cancelled.
    pub fn parse_with<'i>(
        &self,
        input: impl Into<Input<'i>>,
        options: &ParseOptions,
    ) -> Result<Parse<K>, ParseError> {
        let session = IncrementalSession::with_options(None, &[], None, options);
        self.clone().parse_with_session(input.into(), self.entry(), &session)
    }

    /// This parser, starting at the rule that makes `entry`.
    ///
    /// # Errors
    ///
    /// If that is not one of [`Parser::entries`].
    pub fn with_entry(&self, entry: K) -> Result<Self, ParseError> {
        let routine = delegate!(&self.chosen, parser => parser.compiled.routine(entry.to_kind()))?;
        Ok(Self { entry: routine.kind, ..self.clone() })
    }

    /// The kind of the root of its trees.
    pub fn entry(&self) -> K {
        K::from_kind(self.entry)
    }

    /// The kinds that can be the entry: those of the rules that make a node.
    pub fn entries(&self) -> impl Iterator<Item = K> {
        let entries = delegate!(&self.chosen, parser => parser.compiled.entries());
        let mut kinds: Vec<Kind> = entries.iter().map(|it| it.kind).collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds.into_iter().map(K::from_kind)
    }

    /// The kinds, labels and lexer of its grammar.
    pub fn language(&self) -> &Language {
        delegate!(&self.chosen, parser => parser.language())
    }

    /// The backend that it runs on. It is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.chosen.backend()
    }

    /// The same parser, with another type for the same kinds.
    pub fn cast<Other: SyntaxKind>(&self) -> Parser<Other> {
        Parser { chosen: self.chosen.cast(), entry: self.entry }
    }
}

impl<K: SyntaxKind> ParserBackend for Parser<K> {
    type Kind = K;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: K,
        session: &IncrementalSession<'_, K>,
    ) -> Result<Parse<K>, ParseError> {
        delegate!(&mut self.chosen, parser => parser.parse_with_session(input, entry, session))
    }
}

impl<K> Clone for Parser<K> {
    fn clone(&self) -> Self {
        Self { chosen: self.chosen.clone(), entry: self.entry }
    }
}

impl<K> fmt::Debug for Parser<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let language = delegate!(&self.chosen, parser => parser.compiled.language());
        f.debug_struct("Parser")
            .field("language", &language.name())
            .field("backend", &self.chosen.backend())
            .field("entry", &language.kind_name(self.entry))
            .finish()
    }
}
