//! The public face of `peg`.

use sipha_core::driver::RawDriver;
use sipha_core::review::{Prospect, Target};
use sipha_core::{IncrementalSession, Input, Parse, ParseError, ParserBackend, SyntaxKind};

use super::Peg;
use crate::machine::{self, Run, parser_type};
use crate::program::{Program, Routine};

parser_type! {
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
    PegParser for Peg;

    /// Compiles `grammar` for `peg`, whatever backend it names.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar.
    new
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

impl Run for Peg {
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
