//! The grammar of a test file, and the parsers that each of its tests runs on.

use std::path::Path;

use sipha::backend::Backend;
use sipha::{Grammar, Parser};
use sipha_grammar::model::Declarations;

use crate::failure::Failure;
use crate::formats::test_file::{Test, TestFile};
use crate::input::files;
use crate::input::grammars::{self, GrammarArgs, Source};

/// The grammar for `file`, which is at `path`: that of the options, or else its own.
pub fn source(path: &Path, file: &TestFile<'_>, args: &GrammarArgs) -> Result<Source, Failure> {
    if let Some(source) = args.source() {
        return Ok(source);
    }
    if let Some(relative) = file.grammar {
        // With no folder before it, `-` would be standard input.
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        return Ok(Source::File(folder.unwrap_or(Path::new(".")).join(relative), args.encoding));
    }
    let beside = path.with_extension("sipha");
    if !beside.exists() {
        let message = "there is no grammar of the same name beside it; \
                       name one in a line `grammar: PATH`, or with `--grammar`";
        return Err(Failure::at(files::name(path), message));
    }
    Ok(Source::File(beside, args.encoding))
}

/// A grammar, on each backend that is to run.
pub struct Suite {
    pub source: Source,
    grammar: Grammar,
    parsers: Vec<Parser>,
    /// The one backend for a test that names none, unless it is to run on all.
    usual: Option<Backend>,
}

impl Suite {
    pub fn load(source: Source, only: Option<Backend>) -> Result<Self, Failure> {
        let grammar = source.grammar()?;
        let parsers = grammars::parsers(&grammar, only).map_err(|error| source.unusable(error))?;
        let is_for_peg = only.is_none() && Declarations::of(&grammar).relies_on_order();
        Ok(Self { source, grammar, parsers, usual: is_for_peg.then_some(Backend::Peg) })
    }

    pub fn parsers_for(&self, test: &Test<'_>) -> Result<Vec<Parser>, String> {
        let named = test.backends.iter().map(|&it| self.resolve(it));
        let named = named.collect::<Result<Vec<_>, _>>()?;
        let is_wanted = |parser: &&Parser| match named.is_empty() {
            true => self.usual.is_none_or(|it| it == parser.backend()),
            false => named.contains(&parser.backend()),
        };
        self.parsers.iter().filter(is_wanted).map(|it| grammars::enter(it, test.entry)).collect()
    }

    /// The backend that `backend` comes to.
    fn resolve(&self, backend: Backend) -> Result<Backend, String> {
        if self.parsers.iter().any(|parser| parser.backend() == backend) {
            return Ok(backend);
        }
        // It is `auto`, is left out of this run, or refuses the grammar.
        match Parser::with_backend(&self.grammar, backend) {
            Ok(parser) => Ok(parser.backend()),
            Err(_) => Err(format!("`{backend}` does not take the grammar; `sipha check` says why")),
        }
    }
}
