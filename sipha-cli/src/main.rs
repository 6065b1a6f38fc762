//! The `sipha` command. Each subcommand is a module of `commands`; the rest is what they share.

mod commands;
mod console;
mod decoding;
mod diagram;
mod edit_file;
mod failure;
mod files;
mod folders;
mod format;
mod highlight;
mod html;
mod in_order;
mod languages;
mod playground;
mod progress;
mod reproduction;
mod rewriting;
mod settings;
mod test_file;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::console::{Console, ConsoleArgs};

/// Parses any text into a lossless tree, with a bundled grammar or your own.
#[derive(Parser)]
#[command(name = "sipha", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    console: ConsoleArgs,
}

const EXIT_STATUS: &str = "Exit status: 0 clean; 1 the input has errors, or a check failed; \
                           2 wrong usage, an unusable grammar or edit, a limit, or I/O.";

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return console::usage(&error),
    };
    let mut console = Console::new(&cli.console);
    let outcome = cli.command.run(&mut console);
    console.finish(outcome)
}
