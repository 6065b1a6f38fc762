//! `sipha lsp`

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use sipha::Parser;
use sipha::backend::Backend;
use sipha_languages::{Bundled, by_extension, by_name};
use sipha_lsp::Server;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::files::{self, Reader};
use crate::languages;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// Read every document with the grammar in this file [default: a bundled language, or sipha's
    /// notation, by each document's language id or extension]
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,
    /// Changes nothing; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let settings = Settings::from_env()?;
    let server = match &args.grammar {
        Some(path) => Server::new(load(path)?),
        None => Server::with_languages(|it| by_name(it).or(by_extension(it)).map(Bundled::parser)),
    };
    let server = server.options(settings.options.clone());
    match server.on_edit(|uri, stats| settings.explain(uri, stats, console)).run() {
        Ok(ExitCode::SUCCESS) => Ok(()),
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::general(format_args!("cannot talk to the client: {error}")))
        }
        _ => Err(Failure::new(Status::BadInput, "sipha", "the client left without `shutdown`")),
    }
}

fn load(path: &Path) -> Result<Parser, Failure> {
    if files::is_stdin(path) {
        return Err(Failure::general(
            "standard input is the client's, so the grammar must be a file",
        ));
    }
    languages::compile(&files::name(path), &Reader::default().instructions(path)?, Backend::Auto)
}
