//! The `sipha` command.
//!
//! Each subcommand is a module of `commands`, with all that is its alone. They share `input`,
//! `output`, and the `formats` of the files that users keep.

mod commands;
mod failure;
mod formats;
mod input;
mod output;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::output::console::{self, Console, ConsoleArgs};

/// Parses any text into a lossless tree, with a bundled grammar or your own.
#[derive(Parser)]
#[command(name = "sipha", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    console: ConsoleArgs,
}

const AFTER_HELP: &str = "\
Settings, from the environment:
  SIPHA_MAX_EDIT_SIZE        Parse in full after a batch of more bytes than this
  SIPHA_MAX_DIRTY_REGIONS    Parse in full after a batch with more regions than this
  SIPHA_MAX_AFFECTED_RATIO   Parse in full after a batch that affects more of the text than this
  SIPHA_DISABLE_INCREMENTAL  If 1, always parse in full
  SIPHA_DEBUG_INCREMENTAL    If 1, print each decision about reuse
  SIPHA_PARSE_STATS          If 1, print the counts of each parse

Exit status:
  0  Clean
  1  The input has errors, or a check failed
  2  Wrong usage, an unusable grammar, edit, query or test file, a limit, or I/O";

fn main() -> ExitCode {
    // On Windows, it is the program that expands `*.json`, and not the shell.
    let cli = match Cli::try_parse_from(wild::args_os()) {
        Ok(cli) => cli,
        Err(error) => return console::usage(&error),
    };
    let mut console = Console::new(&cli.console);
    let outcome = cli.command.run(&mut console);
    console.finish(outcome)
}
