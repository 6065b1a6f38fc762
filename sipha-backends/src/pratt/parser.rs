//! The public face of `pratt`.

use sipha_core::driver::RawDriver;
use sipha_core::review::{Prospect, Target};
use sipha_core::{IncrementalSession, Input, Parse, ParseError, ParserBackend, SyntaxKind};

use super::Pratt;
use crate::machine::{self, Run, parser_type};
use crate::program::{Program, Routine};

parser_type! {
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
    PrattParser for Pratt;

    /// Compiles `grammar` for `pratt`, whatever backend it names.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar, or that keeps it from being LL(k).
    new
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

impl Run for Pratt {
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
