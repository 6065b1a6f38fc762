//! `sipha playground`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::console::Console;
use crate::failure::Failure;
use crate::files::{self, Reader};
use crate::playground::{Api, Example, Server, limits};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar to start with. The page edits a copy, never the file
    #[arg(value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// The text to start with [default: a random sentence of GRAMMAR]
    #[arg(long, value_name = "FILE", requires = "grammar")]
    input: Option<PathBuf>,
    /// The port on 127.0.0.1, or 0 for any that is free
    #[arg(long, value_name = "N", default_value_t = 7654)]
    port: u16,
    /// Give up a parse after this many milliseconds
    #[arg(long, value_name = "N", default_value_t = 2000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_millis: u32,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    files::check_stdin(args.grammar.iter().chain(&args.input).map(PathBuf::as_path))?;
    let mut examples = Vec::new();
    if let Some(path) = &args.grammar {
        let (grammar, input) = (read(path)?, args.input.as_deref().map(read).transpose()?);
        examples.push(Example::own(files::name(path).into(), grammar, input));
    }
    examples.extend(Example::bundled());

    let server = Server::bind(args.port).map_err(|error| {
        let advice = "`--port 0` takes any that is free";
        Failure::general(format_args!("cannot listen on port {}: {error}; {advice}", args.port))
    })?;
    console.print(|out| writeln!(out, "{}", server.url()).and_then(|()| out.flush()))?;
    console.note("Open that address in a browser. Ctrl-C stops the playground.");
    server.serve(&Api::new(examples, Duration::from_millis(args.max_millis.into())))
}

fn read(path: &Path) -> Result<String, Failure> {
    let text = Reader::default().instructions(path)?;
    limits::check_text(&text).map_err(|reason| Failure::at(files::name(path), reason))?;
    Ok(text)
}
