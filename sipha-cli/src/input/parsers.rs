//! The options of the subcommands that parse files, and from those and a file's name to a parser.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use sipha::Parser;
use sipha::backend::Backend;
use sipha_languages::Bundled;

use super::files::{self, Reader};
use super::folders::{FolderArgs, Wanted, bundled_extensions};
use super::grammars::{self, GrammarArgs, Source};
use super::settings::Settings;
use crate::failure::Failure;
use crate::output::wording;

#[derive(clap::Args)]
#[command(after_help = "With neither --grammar nor --language, each file's name chooses a \
                        bundled language.")]
pub struct ParseArgs {
    #[command(flatten)]
    pub(super) grammar: GrammarArgs,
    /// The parsing algorithm
    #[arg(long, value_name = "NAME", value_parser = grammars::backend(), default_value = "auto")]
    pub(super) backend: Backend,
    /// Start at this rule [default: the grammar's entry]
    #[arg(long, value_name = "RULE")]
    pub(super) entry: Option<String>,
    /// Refuse a text of more bytes than this
    #[arg(long, value_name = "BYTES", default_value_t = files::default_limit())]
    max_size: usize,
    #[command(flatten)]
    pub folders: FolderArgs,
}

impl ParseArgs {
    /// What a run needs. `paths` are all that it will read, apart from the grammar.
    pub fn prepare<'a>(
        &'a self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(Reader, Parsers<'a>), Failure> {
        let reader = self.reader(paths)?;
        let chosen = self.grammar.source().map(|source| self.load(&source)).transpose()?;
        Ok((reader, Parsers { args: self, chosen, bundled: HashMap::new() }))
    }

    pub(super) fn reader<'a>(
        &'a self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Reader, Failure> {
        files::check_stdin(paths.into_iter().chain(&self.grammar.grammar))?;
        let mut settings = Settings::from_env()?;
        settings.options.max_text_size = self.max_size;
        Ok(Reader { encoding: self.grammar.encoding, settings, declared: Default::default() })
    }

    fn load(&self, source: &Source) -> Result<Parser, Failure> {
        let parser = source.parser(self.backend)?;
        grammars::enter(&parser, self.entry.as_deref()).map_err(Failure::general)
    }
}

/// The parsers of one run. Each is loaded once, and only if it is needed.
pub struct Parsers<'a> {
    args: &'a ParseArgs,
    /// The one for every file, if the options name it.
    chosen: Option<Parser>,
    bundled: HashMap<&'static Bundled, Result<Parser, Failure>>,
}

impl Parsers<'_> {
    /// The files that a folder stands for.
    pub fn wanted(&self) -> Wanted {
        match &self.chosen {
            Some(parser) => Wanted::Of(parser.language().clone()),
            None => Wanted::Bundled,
        }
    }

    pub fn for_file(&mut self, path: &Path) -> Result<Parser, Failure> {
        if let Some(parser) = &self.chosen {
            return Ok(parser.clone());
        }
        let language = by_path(path)?;
        let load = || self.args.load(&Source::Bundled(language));
        self.bundled.entry(language).or_insert_with(load).clone()
    }
}

pub(super) fn by_path(path: &Path) -> Result<&'static Bundled, Failure> {
    let extension = path.extension().map(|extension| extension.to_string_lossy());
    sipha_languages::by_path(files::in_full(path)).ok_or_else(|| {
        let cause = match extension {
            Some(extension) => format!("no bundled language has the extension `.{extension}`"),
            None if files::is_stdin(path) => "standard input has no extension".to_owned(),
            None => "it has no extension".to_owned(),
        };
        let known = wording::list(
            bundled_extensions().into_iter().map(|extension| format!(".{extension}")),
        );
        let advice = "name its language with `--language` or `--grammar`";
        Failure::at(files::name(path), format_args!("{cause} (there are: {known}); {advice}"))
    })
}
