//! `sipha lsp`

use std::io;
use std::path::Path;
use std::process::ExitCode;

use sipha::backend::Backend;
use sipha_languages::{Bundled, by_extension, by_name, by_path};
use sipha_lsp::Server;

use crate::failure::{Failure, Status};
use crate::input::grammars::{GrammarArgs, Source};
use crate::input::settings::Settings;
use crate::input::{bases, files};
use crate::output::console::Console;

#[derive(clap::Args)]
#[command(after_help = "With neither --grammar nor --language, each document's language id or \
                        extension chooses a bundled language, or sipha's notation.")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Changes nothing; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let settings = Settings::from_env()?;
    let server = match args.grammar.source() {
        Some(Source::File(path, _)) if files::is_stdin(&path) => {
            let reason = "standard input is the client's, so the grammar must be a file";
            return Err(Failure::general(reason));
        }
        Some(source) => Server::new(source.parser(Backend::Auto)?),
        None => Server::with_languages(|it| by_name(it).or(by_extension(it)).map(Bundled::parser))
            .with_paths(|path| by_file_name(path).map(Bundled::parser))
            .with_bases(|name| bases::bundled(name).ok()),
    };
    let server = server.with_options(settings.options.clone());
    match server.on_edit(|uri, stats| settings.explain(uri, stats, console)).run() {
        Ok(ExitCode::SUCCESS) => Ok(()),
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::general(format_args!("cannot talk to the client: {error}")))
        }
        _ => Err(Failure::new(Status::BadInput, "sipha", "the client left without `shutdown`")),
    }
}

/// The language that claims `path` by its name. An extension counts for less than a language id.
fn by_file_name(path: &Path) -> Option<&'static Bundled> {
    let usual = path.extension().and_then(|extension| by_extension(extension.to_str()?));
    by_path(path).filter(|&language| Some(language) != usual)
}
