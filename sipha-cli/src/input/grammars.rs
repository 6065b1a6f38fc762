//! How every subcommand is told its grammar: a file, or a bundled language.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgGroup};
use sipha::backend::Backend;
use sipha::grammar::GrammarError;
use sipha::{Grammar, Parser};
use sipha_languages::Bundled;

use super::encodings::Encoding;
use super::{bases, files};
use crate::failure::{Failure, Status};
use crate::output::wording;

pub const BACKENDS: [Backend; 3] = [Backend::Ll, Backend::Pratt, Backend::Peg];

#[derive(clap::Args)]
#[command(group = ArgGroup::new("source"))]
pub struct GrammarArgs {
    /// Use the grammar in this file
    #[arg(long, value_name = "FILE", group = "source")]
    pub grammar: Option<PathBuf>,
    /// Use this bundled language
    #[arg(long, value_name = "NAME", group = "source", value_parser = bundled(), ignore_case = true)]
    pub language: Option<&'static Bundled>,
    /// The encoding of files that have no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = Encoding::named)]
    pub encoding: Option<Encoding>,
}

/// Makes `--grammar FILE` the argument `GRAMMAR`, for a subcommand that shows the grammar itself.
pub fn positional(grammar: Arg) -> Arg {
    grammar.long(None).value_name("GRAMMAR").help("The file of the grammar; `-` is standard input")
}

/// Makes a subcommand need a grammar. It can then call [`GrammarArgs::required`].
pub fn required(source: ArgGroup) -> ArgGroup {
    source.required(true)
}

fn bundled() -> impl TypedValueParser<Value = &'static Bundled> {
    let names = PossibleValuesParser::new(sipha_languages::all().iter().map(Bundled::name));
    names.try_map(|name| sipha_languages::by_name(&name).ok_or("no such bundled language"))
}

/// Reads the value of `--backend`.
pub fn backend() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(["auto", "ll", "pratt", "peg"]).try_map(|name| name.parse())
}

impl GrammarArgs {
    pub fn source(&self) -> Option<Source> {
        let file = self.grammar.clone().map(|path| Source::File(path, self.encoding));
        file.or(self.language.map(Source::Bundled))
    }

    pub fn required(&self) -> Result<Source, Failure> {
        self.source().ok_or_else(|| Failure::general("name a grammar or a `--language`"))
    }
}

/// Where a grammar is. Each method reads it again, and standard input can be read only once.
#[derive(PartialEq, Eq)]
pub enum Source {
    File(PathBuf, Option<Encoding>),
    Bundled(&'static Bundled),
}

impl Source {
    /// The name of its file, for messages.
    pub fn name(&self) -> String {
        match self {
            Self::File(path, _) => files::name(path).into_owned(),
            Self::Bundled(language) => format!("{}.sipha", language.name()),
        }
    }

    /// Bytes that do not decode earn `status`.
    pub fn text(&self, status: Status) -> Result<String, Failure> {
        match self {
            Self::File(path, encoding) => files::instructions(path, *encoding, status),
            Self::Bundled(language) => Ok(language.source().to_owned()),
        }
    }

    /// The path beside which its base is. For standard input, that is in the current folder.
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path, _) => path,
            Self::Bundled(_) => Path::new(""),
        }
    }

    /// The grammar in `text`, which is its own, with its bases.
    pub fn read(&self, text: &str) -> Result<Grammar, GrammarError> {
        Grammar::parse_with(text, |base| bases::load(self.path(), base))
    }

    pub fn grammar(&self) -> Result<Grammar, Failure> {
        self.read(&self.text(Status::Unusable)?).map_err(|error| self.unusable(error))
    }

    pub fn parser(&self, backend: Backend) -> Result<Parser, Failure> {
        if let (Self::Bundled(language), Backend::Auto) = (self, backend) {
            return Ok(language.parser());
        }
        Parser::with_backend(&self.grammar()?, backend).map_err(|error| self.unusable(error))
    }

    pub fn unusable(&self, error: GrammarError) -> Failure {
        Failure::Grammar { file: self.name(), error }
    }
}

/// The parser of `grammar` on `only`, or else one on each backend that takes it.
pub fn parsers(grammar: &Grammar, only: Option<Backend>) -> Result<Vec<Parser>, GrammarError> {
    let chosen = Parser::with_backend(grammar, only.unwrap_or(Backend::Auto))?;
    Ok(if only.is_some() { vec![chosen] } else { with_others(grammar, &chosen) })
}

/// `chosen`, which is a parser of `grammar`, and one on each other backend that takes it.
pub fn with_others(grammar: &Grammar, chosen: &Parser) -> Vec<Parser> {
    let compile = |backend| match backend == chosen.backend() {
        true => Some(chosen.clone()),
        false => Parser::with_backend(grammar, backend).ok(),
    };
    let ll = compile(Backend::Ll);
    // A large grammar is slow to compile, and `pratt` takes no grammar that `ll` refuses.
    let is_worth_trying =
        |&it: &Backend| it != Backend::Pratt || ll.is_some() || chosen.backend() == it;
    let others = BACKENDS.into_iter().filter(|&it| it != Backend::Ll).filter(is_worth_trying);
    ll.clone().into_iter().chain(others.filter_map(compile)).collect()
}

/// `parser`, starting at `rule` if one is given, or why it cannot.
pub fn enter(parser: &Parser, rule: Option<&str>) -> Result<Parser, String> {
    let Some(rule) = rule else { return Ok(parser.clone()) };
    let language = parser.language();
    let Some(entry) = parser.entries().find(|&kind| language.kind_name(kind) == rule) else {
        let entries = wording::list(parser.entries().map(|kind| language.kind_name(kind)));
        let name = language.name();
        return Err(format!("`{rule}` is not an entry rule of {name}; there are: {entries}"));
    };
    parser.with_entry(entry).map_err(|error| error.to_string())
}
