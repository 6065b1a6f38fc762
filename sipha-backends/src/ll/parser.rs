//! The public face of `ll`.

use sipha_core::driver::RawDriver;
use sipha_core::review::{Prospect, Target};
use sipha_core::{IncrementalSession, Input, Parse, ParseError, ParserBackend, SyntaxKind};

use super::Ll;
use crate::machine::{self, Run, parser_type};
use crate::program::{Program, Routine};

parser_type! {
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
    LlParser for Ll;

    /// Compiles `grammar` for `ll`, whatever backend it names.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar, or that keeps it from being LL(k).
    new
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

impl Run for Ll {
    fn run(program: &Program<Self>, driver: &mut RawDriver<'_>, entry: Routine) {
        machine::run(program, driver, entry);
    }

    fn explore(
        program: &Program<Self>,
        driver: &mut RawDriver<'_>,
        entry: Routine,
        from: u32,
        target: Target,
    ) -> Option<Prospect> {
        machine::exploring::explore(program, driver, entry, from, target)
    }
}
