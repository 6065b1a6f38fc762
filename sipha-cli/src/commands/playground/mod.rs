//! `sipha playground`: a page on which to try a grammar, and the server behind it.
//!
//! The page owns all that a user typed, and sends whole texts. What the server keeps between
//! requests is only a cache, so a lost request, a forgotten tab or a restart cannot put the two
//! out of step. Every offset that passes between them counts UTF-16 code units, as the page does.
//!
//! A request goes through `server`, `connection`, `guards` and then `assets` or `api`.

mod api;
mod assets;
mod bases;
mod connection;
mod edits;
mod examples;
mod grammar;
mod guards;
mod http;
mod input;
mod limits;
mod marks;
mod offsets;
mod rows;
mod server;
mod tabs;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use self::api::Api;
use self::bases::Bases;
use self::examples::Example;
use self::server::Server;
use crate::failure::{Failure, Status};
use crate::input::files;
use crate::input::grammars::{self, GrammarArgs};
use crate::output::console::Console;

#[derive(clap::Args)]
#[command(mut_arg("grammar", grammars::positional))]
#[command(after_help = "The page offers the bundled languages too. It edits copies, never a file.")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The text to start with [default: a random sentence]
    #[arg(long, value_name = "FILE", requires = "source")]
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
    files::check_stdin(args.grammar.grammar.iter().chain(&args.input))?;
    let (mut examples, mut bases) = (Vec::new(), Bases::default());
    if let Some(source) = args.grammar.source() {
        let grammar = within_limit(source.text(Status::Unusable)?, &source.name())?;
        let input = args.input.as_ref().map(|path| {
            let text = files::instructions(path, args.grammar.encoding, Status::Unusable)?;
            within_limit(text, &files::name(path))
        });
        bases = Bases::of(&grammar, source.path());
        examples.push(Example::own(source.name(), grammar, input.transpose()?, &bases));
    }
    examples.extend(Example::bundled());

    let server = Server::bind(args.port).map_err(|error| {
        let advice = "`--port 0` takes any that is free";
        Failure::general(format_args!("cannot listen on port {}: {error}; {advice}", args.port))
    })?;
    console.print(|out| writeln!(out, "{}", server.url()).and_then(|()| out.flush()))?;
    console.note("Open that address in a browser. Ctrl-C stops the playground.");
    server.serve(&Api::new(examples, bases, Duration::from_millis(args.max_millis.into())))
}

fn within_limit(text: String, file: &str) -> Result<String, Failure> {
    limits::check_text(&text).map_err(|reason| Failure::at(file, reason))?;
    Ok(text)
}
