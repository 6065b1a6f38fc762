//! The choice of a backend. This is the one file that lists them.

use sipha_core::SyntaxKind;
use sipha_core::language::LanguageTables;
use sipha_core::language::codec::Codec;
use sipha_grammar::{Backend, GrammarDiagnostic};

use crate::compile::{Checker, SourceMap};
use crate::ll::{Ll, LlParser};
use crate::machine::Compiled;
use crate::peg::{Peg, PegParser};
use crate::pratt::{Pratt, PrattParser};
use crate::program::Program;

pub(super) const BACKENDS: [Backend; 3] = [Backend::Ll, Backend::Pratt, Backend::Peg];

/// What `attempt` makes of the backend that `asked` comes to, for the grammar of `checker`.
pub(crate) fn choose<T, E>(
    asked: Backend,
    checker: &Checker,
    attempt: impl Fn(Backend) -> Result<T, E>,
) -> Result<T, E> {
    match checker.backend(asked) {
        Backend::Auto => attempt(Backend::Pratt).or_else(|_| attempt(Backend::Peg)),
        backend => attempt(backend),
    }
}

/// A program for any of the backends.
pub(crate) enum AnyProgram {
    Ll(Program<Ll>),
    Pratt(Program<Pratt>),
    Peg(Program<Peg>),
}

/// The program for `backend`, which [`choose`] gave, or what that has against the grammar.
pub(super) fn compile(
    checker: &Checker,
    backend: Backend,
) -> Result<AnyProgram, Vec<GrammarDiagnostic>> {
    compile_with(checker, backend, None)
}

/// The same, and fills `map` if there is one.
pub(crate) fn compile_with(
    checker: &Checker,
    backend: Backend,
    map: Option<&mut SourceMap>,
) -> Result<AnyProgram, Vec<GrammarDiagnostic>> {
    match backend {
        Backend::Ll => checker.compile_with(map).map(AnyProgram::Ll),
        Backend::Pratt => checker.compile_with(map).map(AnyProgram::Pratt),
        Backend::Peg => checker.compile_with(map).map(AnyProgram::Peg),
        _ => unreachable!("`choose` gives one of `BACKENDS`"),
    }
}

/// The parser of any of the backends.
pub(crate) enum AnyParser<K> {
    Ll(LlParser<K>),
    Pratt(PrattParser<K>),
    Peg(PegParser<K>),
}

/// Evaluates `$body` with `$parser` as the parser inside an [`AnyParser`].
macro_rules! delegate {
    ($any:expr, $parser:ident => $body:expr) => {
        match $any {
            $crate::parser::choice::AnyParser::Ll($parser) => $body,
            $crate::parser::choice::AnyParser::Pratt($parser) => $body,
            $crate::parser::choice::AnyParser::Peg($parser) => $body,
        }
    };
}
pub(crate) use delegate;

impl<K: SyntaxKind> AnyParser<K> {
    pub fn new(language: LanguageTables, program: AnyProgram) -> Self {
        match program {
            AnyProgram::Ll(it) => Self::Ll(LlParser::of(Compiled::new(language, it))),
            AnyProgram::Pratt(it) => Self::Pratt(PrattParser::of(Compiled::new(language, it))),
            AnyProgram::Peg(it) => Self::Peg(PegParser::of(Compiled::new(language, it))),
        }
    }

    /// The parser for `backend` whose tables are at the front of `bytes`.
    pub fn read(backend: Backend, bytes: &mut &[u8]) -> Option<Self> {
        match backend {
            Backend::Ll => Compiled::read(bytes).map(LlParser::of).map(Self::Ll),
            Backend::Pratt => Compiled::read(bytes).map(PrattParser::of).map(Self::Pratt),
            Backend::Peg => Compiled::read(bytes).map(PegParser::of).map(Self::Peg),
            _ => None,
        }
    }

    pub fn cast<Other: SyntaxKind>(&self) -> AnyParser<Other> {
        match self {
            Self::Ll(parser) => AnyParser::Ll(parser.cast()),
            Self::Pratt(parser) => AnyParser::Pratt(parser.cast()),
            Self::Peg(parser) => AnyParser::Peg(parser.cast()),
        }
    }
}

impl<K> AnyParser<K> {
    pub fn backend(&self) -> Backend {
        match self {
            Self::Ll(_) => Backend::Ll,
            Self::Pratt(_) => Backend::Pratt,
            Self::Peg(_) => Backend::Peg,
        }
    }
}

impl<K> Clone for AnyParser<K> {
    fn clone(&self) -> Self {
        match self {
            Self::Ll(parser) => Self::Ll(parser.clone()),
            Self::Pratt(parser) => Self::Pratt(parser.clone()),
            Self::Peg(parser) => Self::Peg(parser.clone()),
        }
    }
}
