//! A program together with its language: all that it takes to parse.

use std::fmt;
use std::sync::Arc;

use sipha_core::driver::{self, Guide, RawDriver, Request};
use sipha_core::language::LanguageTables;
use sipha_core::language::codec::Codec;
use sipha_core::review::{Prospect, Rerun, Target, review};
use sipha_core::{IncrementalSession, Input, Kind, Language, Parse, ParseError, TokenSet};

use crate::program::{Algorithm, Program, Routine};

/// A backend's own copy of the machine.
///
/// Parsers are generic over their kinds, so what they call is compiled in the user's crate, with the
/// user's settings. This method is not generic, which keeps the machine in this one.
pub(crate) trait Run: Algorithm {
    /// Calls [`run`](super::run).
    fn run(program: &Program<Self>, driver: &mut RawDriver<'_>, entry: Routine);

    /// Calls [`explore`](super::exploring::explore).
    fn explore(
        program: &Program<Self>,
        driver: &mut RawDriver<'_>,
        entry: Routine,
        from: u32,
        target: Target,
    ) -> Option<Prospect>;
}

/// A grammar, compiled for the backend `A`. It is cheap to clone.
pub(crate) struct Compiled<A: Algorithm>(Arc<Shared<A>>);

struct Shared<A: Algorithm> {
    language: Language,
    program: Program<A>,
    /// A copy of the program's, which a parse can hand to the cache.
    rule_names: Arc<[String]>,
    lookahead: usize,
}

impl<A: Run> Compiled<A> {
    pub fn new(language: LanguageTables, program: Program<A>) -> Self {
        let rule_names = program.rule_names.as_slice().into();
        Self(Arc::new(Shared {
            language: language.into_language(),
            lookahead: program.lookahead(),
            program,
            rule_names,
        }))
    }

    pub fn language(&self) -> &Language {
        &self.0.language
    }

    pub fn program(&self) -> &Program<A> {
        &self.0.program
    }

    /// The rules that make a node. The first is the default entry.
    pub fn entries(&self) -> &[Routine] {
        &self.0.program.entries
    }

    /// The rule that makes `entry`.
    pub fn routine(&self, entry: Kind) -> Result<Routine, ParseError> {
        let routine = self.entries().iter().find(|routine| routine.kind == entry).copied();
        routine.ok_or_else(|| ParseError::NotAnEntry(self.language().kind_name(entry).to_owned()))
    }

    pub fn parse<K>(
        &self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_, K>,
    ) -> Result<Parse<K>, ParseError> {
        let (request, entered) =
            (self.request(entry), Entered { shared: &self.0, entry: self.routine(entry)? });
        let first = driver::run(request, input, session, |driver| entered.parse(driver))?;
        review(first, request, &entered, session)
    }

    /// Parses the edited text of `session`, and gives what the errors at the token at `offset` expected.
    pub fn probe<K>(
        &self,
        entry: Kind,
        session: &IncrementalSession<'_, K>,
        offset: u32,
    ) -> Result<TokenSet, ParseError> {
        let (routine, mut expected) = (self.routine(entry)?, TokenSet::new());
        driver::run(self.request(entry), Input::edited(), session, |driver| {
            driver.report().start_probe(offset);
            A::run(&self.0.program, driver, routine);
            expected = driver.report().end_probe();
        })?;
        Ok(expected)
    }

    pub fn request(&self, entry: Kind) -> Request<'_> {
        let Shared { language, program, rule_names, .. } = &*self.0;
        let guide = Guide {
            // Each compiled parser has a language of its own, so one name does for all backends.
            backend: "sipha",
            sets: &program.sets,
            resumes: &program.resumes,
            rule_names: Some(rule_names),
        };
        Request { language, guide, entry }
    }

    /// Shows the parser that holds it, whose type has `name`.
    pub fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name).field("language", &self.language().name()).finish_non_exhaustive()
    }
}

/// A program with the rule to start at.
struct Entered<'p, A: Algorithm> {
    shared: &'p Shared<A>,
    entry: Routine,
}

impl<A: Run> Rerun for Entered<'_, A> {
    fn parse(&self, driver: &mut RawDriver<'_>) {
        A::run(&self.shared.program, driver, self.entry);
    }

    fn lookahead(&self) -> usize {
        self.shared.lookahead
    }

    fn explore(&self, driver: &mut RawDriver<'_>, from: u32, target: Target) -> Option<Prospect> {
        A::explore(&self.shared.program, driver, self.entry, from, target)
    }
}

impl<A: Algorithm> Clone for Compiled<A> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<A: Run> Codec for Compiled<A> {
    fn write(&self, out: &mut Vec<u8>) {
        LanguageTables::of(self.language()).write(out);
        self.0.program.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::new(LanguageTables::read(bytes)?, Program::read(bytes)?))
    }
}
