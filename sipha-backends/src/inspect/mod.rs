//! Watching a parse, for the tools that help a grammar's author. `sipha` exports none of this.
//!
//! An [`Inspector`] runs the very program that a [`Parser`] does, so trees and diagnostics are the same.
//!
//! - `outline` lists the parts of a grammar as they are written, `location` finds their text, and
//!   `scopes` says which of them each instruction lies in;
//! - `observer` runs the machine, and `course` turns its steps into the `event`s of those parts;
//! - `tokens`, `trace`, `profile` and `survey` each listen to the events.

mod course;
mod event;
mod location;
mod observer;
mod outline;
mod profile;
mod scopes;
mod survey;
mod tokens;
mod trace;

use sipha_core::{
    GreenNode, IncrementalSession, Kind, ParseError, ParseOptions, driver, without_fast_paths,
};
use sipha_grammar::{Backend, Grammar, GrammarError};

use self::event::Listener;
pub use self::event::{Failure, Reason, Seen};
pub use self::location::Location;
pub use self::outline::{Outline, PartId, Sort};
pub use self::profile::{Cost, Profile};
use self::scopes::Scopes;
pub use self::survey::{Coverage, FirstError, Survey};
pub use self::tokens::Token;
pub use self::trace::{Action, OpenRule, Step, Trace, Verdict};
use crate::compile::{Checker, SourceMap};
use crate::parser::Parser;
use crate::parser::choice::{AnyParser, choose, compile_with, delegate};

/// A parser that knows where in its grammar it stands.
pub struct Inspector {
    parser: Parser,
    outline: Outline,
    scopes: Scopes,
}

impl Inspector {
    /// Compiles `grammar` as [`Parser::with_backend`] does.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the grammar, or that keeps that backend from taking it.
    pub fn new(grammar: &Grammar, backend: Backend) -> Result<Self, GrammarError> {
        let checker = Checker::new(grammar);
        let made = choose(backend, &checker, |backend| {
            let mut map = SourceMap::default();
            compile_with(&checker, backend, Some(&mut map)).map(|program| (program, map))
        });
        let rules = checker.analysis.iter().flat_map(|it| &it.rules);
        let names: Vec<String> = rules.map(|it| it.name.clone()).collect();
        let (language, (program, map)) = checker.finish_with(made, grammar)?;
        let parser = Parser::of(AnyParser::new(language, program));
        let mut outline = Outline::new(grammar);
        let scopes = delegate!(&parser.chosen, it => {
            Scopes::new(map, it.compiled.program(), &names, &mut outline)
        });
        Ok(Self { parser, outline, scopes })
    }

    /// This inspector, starting at the rule that makes `entry`.
    ///
    /// # Errors
    ///
    /// If that is not one of the parser's entries.
    pub fn with_entry(self, entry: Kind) -> Result<Self, ParseError> {
        Ok(Self { parser: self.parser.with_entry(entry)?, ..self })
    }

    /// The parser that it watches.
    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    /// The parts of its grammar.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// The tree of `text` and its tokens, with trivia and those of no width.
    ///
    /// # Errors
    ///
    /// Here and below, as [`Parser::parse_with`].
    pub fn tokens(
        &self,
        text: &str,
        options: &ParseOptions,
    ) -> Result<(GreenNode, Vec<Token>), ParseError> {
        let tree = self.parser.parse_with(text, options)?.into_tree();
        let mut listener = tokens::Lister::new(&tree);
        let observed = self.observe(text, options, &mut listener)?;
        Ok((observed, listener.into_tokens()))
    }

    /// The tree of `text`, and what the parse did at the token at `offset`, or else at the first error.
    /// There is no trace if there is neither.
    pub fn trace(
        &self,
        text: &str,
        offset: Option<u32>,
        options: &ParseOptions,
    ) -> Result<(GreenNode, Option<Trace>), ParseError> {
        let (tree, survey) = self.survey(text, options)?;
        let (target, error) = match (offset, survey.first_error) {
            (Some(offset), _) => (trace::token_at(&tree, offset), None),
            (None, Some(error)) => (error.start, Some(error.diagnostic)),
            (None, None) => return Ok((tree, None)),
        };
        let mut listener = trace::Tracer::new(&self.outline, target);
        let tree = self.observe(text, options, &mut listener)?;
        Ok((tree, Some(listener.into_trace(error))))
    }

    /// Parses `text`, and adds what that costs to `profile`.
    pub fn profile(
        &self,
        text: &str,
        options: &ParseOptions,
        profile: &mut Profile,
    ) -> Result<GreenNode, ParseError> {
        self.observe(text, options, &mut profile::Profiler::new(&self.outline, profile))
    }

    /// The tree of `text`, with where its first error arises and which alternatives match before that.
    pub fn survey(
        &self,
        text: &str,
        options: &ParseOptions,
    ) -> Result<(GreenNode, Survey), ParseError> {
        let mut listener = survey::Surveyor::new(&self.outline);
        let tree = self.observe(text, options, &mut listener)?;
        let survey = listener.into_survey(&tree);
        Ok((tree, survey))
    }

    /// The alternatives that have not matched in any of the texts of `coverage`, in the order of the
    /// grammar. Those inside one that is listed are left out.
    pub fn never_taken(&self, coverage: &Coverage) -> Vec<PartId> {
        coverage.never_taken(&self.scopes, &self.outline)
    }

    /// With no fast paths, the machine takes no lone token and no instruction out of turn.
    fn observe(
        &self,
        text: &str,
        options: &ParseOptions,
        listener: &mut dyn Listener,
    ) -> Result<GreenNode, ParseError> {
        let (entry, options) = (self.parser.entry(), without_fast_paths(options.clone()));
        let session = IncrementalSession::<Kind>::with_options(None, &[], None, &options);
        let parse = delegate!(&self.parser.chosen, it => {
            let (program, routine) = (it.compiled.program(), it.compiled.routine(entry)?);
            driver::run(it.compiled.request(entry), text.into(), &session, |driver| {
                observer::run(program, &self.scopes, driver, routine, listener);
            })
        });
        Ok(parse?.into_tree())
    }
}
