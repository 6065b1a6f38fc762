//! From the options and a file's name to a parser, or to a generator of sentences.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use sipha::backend::Backend;
use sipha::syntax::Kind;
use sipha::testing::Sentences;
use sipha::{Grammar, Parser};
use sipha_languages::Bundled;

use crate::failure::Failure;
use crate::files::{self, Reader};

pub const BACKENDS: [Backend; 3] = [Backend::Ll, Backend::Pratt, Backend::Peg];

#[derive(clap::Args)]
pub struct LanguageArgs {
    /// Use the grammar in this file
    #[arg(long, value_name = "FILE", conflicts_with = "language")]
    pub grammar: Option<PathBuf>,
    /// Use this bundled language [default: by each file's extension]
    #[arg(long, value_name = "NAME", value_parser = bundled)]
    language: Option<&'static Bundled>,
    /// The parsing algorithm: auto, ll, pratt or peg
    #[arg(long, value_name = "NAME", default_value_t = Backend::Auto)]
    backend: Backend,
    /// Start at this rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
}

impl LanguageArgs {
    fn load_bundled(&self, language: &Bundled) -> Result<Parser, Failure> {
        self.enter(match self.backend {
            Backend::Auto => language.parser(),
            _ => compile(&format!("{}.sipha", language.name), language.source, self.backend)?,
        })
    }

    fn enter(&self, parser: Parser) -> Result<Parser, Failure> {
        let Some(rule) = &self.entry else { return Ok(parser) };
        parser.with_entry(entry(&parser, rule)?).map_err(Failure::general)
    }
}

/// The parser of the grammar in `text`, which is that of `file`.
pub fn compile(file: &str, text: &str, backend: Backend) -> Result<Parser, Failure> {
    Grammar::parse(text)
        .and_then(|grammar| Parser::with_backend(&grammar, backend))
        .map_err(|error| Failure::Grammar { file: file.to_owned(), error })
}

/// The grammar of a command that has no file to tell it by.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub struct GrammarArgs {
    /// Use the grammar in this file
    #[arg(long, value_name = "FILE", group = "source")]
    pub grammar: Option<PathBuf>,
    /// Use this bundled language
    #[arg(long, value_name = "NAME", group = "source", value_parser = bundled)]
    pub language: Option<&'static Bundled>,
    /// Start at this rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    pub entry: Option<String>,
}

/// A grammar that can be used, with a generator for its entry.
pub struct Loaded {
    pub file: String,
    pub text: String,
    pub grammar: Grammar,
    pub sentences: Sentences,
}

impl GrammarArgs {
    pub fn load(&self) -> Result<Loaded, Failure> {
        let (file, text) = match (&self.grammar, self.language) {
            (Some(path), _) => (files::name(path).into(), Reader::default().instructions(path)?),
            (None, Some(it)) => (format!("{}.sipha", it.name), it.source.to_owned()),
            (None, None) => return Err(Failure::general("give `--grammar` or `--language`")),
        };
        let unusable = |error| Failure::Grammar { file: file.clone(), error };
        let grammar = Grammar::parse(&text).map_err(unusable)?;
        let mut sentences = Sentences::new(&grammar).map_err(unusable)?;
        if let Some(rule) = &self.entry {
            let entry = entry(sentences.parser(), rule)?;
            sentences = sentences.with_entry(entry).map_err(Failure::general)?;
        }
        Ok(Loaded { file, text, grammar, sentences })
    }
}

impl Loaded {
    pub fn sentence(&self, seed: u64, size: usize) -> Result<String, Failure> {
        self.sentences.generate(seed, size).map_err(|error| Failure::at(&self.file, error))
    }
}

/// Reads the size of a sentence.
pub fn sentence_size() -> RangedU64ValueParser<usize> {
    (0..=Sentences::MAX_SIZE as u64).into()
}

fn entry(parser: &Parser, rule: &str) -> Result<Kind, Failure> {
    entry_kind(parser, rule).map_err(Failure::general)
}

/// The kind of the entry rule called `rule`, or why there is none.
pub fn entry_kind(parser: &Parser, rule: &str) -> Result<Kind, String> {
    let language = parser.language();
    parser.entries().find(|&kind| language.kind_name(kind) == rule).ok_or_else(|| {
        format!(
            "`{rule}` is not an entry rule of {}; there are: {}",
            language.name(),
            list(parser.entries().map(|kind| language.kind_name(kind))),
        )
    })
}

/// The parsers of one run. Each is loaded once, and only if it is needed.
pub struct Parsers<'a> {
    args: &'a LanguageArgs,
    /// The one for every file, if the options name it.
    chosen: Option<Parser>,
    bundled: HashMap<&'static str, Result<Parser, Failure>>,
}

impl<'a> Parsers<'a> {
    pub fn new(args: &'a LanguageArgs, reader: &Reader) -> Result<Self, Failure> {
        let chosen = match (&args.grammar, args.language) {
            (Some(path), _) => Some(args.enter(compile(
                &files::name(path),
                &reader.instructions(path)?,
                args.backend,
            )?)?),
            (None, Some(language)) => Some(args.load_bundled(language)?),
            (None, None) => None,
        };
        Ok(Self { args, chosen, bundled: HashMap::new() })
    }

    /// The extensions of the files that a folder stands for, in lower case.
    pub fn extensions(&self) -> Vec<String> {
        match &self.chosen {
            Some(parser) => parser.language().extensions().map(str::to_lowercase).collect(),
            None => {
                let all = sipha_languages::all().iter().flat_map(|language| language.extensions);
                all.map(|extension| extension.to_lowercase()).collect()
            }
        }
    }

    pub fn for_file(&mut self, path: &Path) -> Result<Parser, Failure> {
        if let Some(parser) = &self.chosen {
            return Ok(parser.clone());
        }
        let language = by_extension(path)?;
        let entry = self.bundled.entry(language.name);
        entry.or_insert_with(|| self.args.load_bundled(language)).clone()
    }
}

pub fn bundled(name: &str) -> Result<&'static Bundled, String> {
    sipha_languages::by_name(name).ok_or_else(|| {
        let names = list(sipha_languages::all().iter().map(|language| language.name));
        format!("no such bundled language; there are: {names}")
    })
}

fn by_extension(path: &Path) -> Result<&'static Bundled, Failure> {
    let extension = path.extension().map(|extension| extension.to_string_lossy());
    extension.as_deref().and_then(sipha_languages::by_extension).ok_or_else(|| {
        let cause = match extension {
            Some(extension) => format!("no bundled language has the extension `.{extension}`"),
            None if files::is_stdin(path) => "standard input has no extension".to_owned(),
            None => "it has no extension".to_owned(),
        };
        let known = sipha_languages::all().iter().flat_map(|language| language.extensions);
        let known = list(known.map(|extension| format!(".{extension}")));
        let advice = "name its language with `--language` or `--grammar`";
        Failure::at(files::name(path), format_args!("{cause} (there are: {known}); {advice}"))
    })
}

fn list(names: impl Iterator<Item = impl Into<String>>) -> String {
    names.map(Into::into).collect::<Vec<_>>().join(", ")
}
