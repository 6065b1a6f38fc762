//! The subcommands.

mod check;
mod diagram;
mod fuzz;
mod generate;
mod highlight;
mod lsp;
mod new;
mod parse;
mod playground;
mod profile;
mod query;
mod replay;
mod report;
mod test;
mod tokens;
mod trace;

use crate::failure::Failure;
use crate::output::console::Console;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Parse files, and print their trees and diagnostics
    Parse(parse::Args),
    /// Parse a file, apply batches of edits to it, and print what each one cost
    Replay(replay::Args),
    /// Report all faults of a grammar, and say which backends take it
    Check(check::Args),
    /// Be a language server, on standard input and output
    Lsp(lsp::Args),
    /// Run files of inputs with their expected trees and errors
    Test(test::Args),
    /// Make a folder with a small grammar, a sample and tests
    New(new::Args),
    /// Find the nodes and tokens that match a pattern
    Query(query::Args),
    /// Show files in colour, on a terminal or as HTML
    Highlight(highlight::Args),
    /// Print a grammar as a page of railroad diagrams
    Diagram(diagram::Args),
    /// Print random sentences of a grammar
    Generate(generate::Args),
    /// Check a grammar's parsers on random texts and edits, and shrink a failure
    Fuzz(fuzz::Args),
    /// Serve a page on which to try a grammar, on this machine only
    Playground(playground::Args),
    /// Print the tokens of files, with the mode of each
    Tokens(tokens::Args),
    /// Show what the parser tried at an error or another place, and why it failed
    Trace(trace::Args),
    /// Show which rules and decisions take the time, and which backtrack
    Profile(profile::Args),
    /// Group the failures of many files by cause, and list the alternatives never taken
    Report(report::Args),
}

impl Command {
    /// An error ends the command. What it can go on from, it reports to `console`.
    pub fn run(&self, console: &mut Console) -> Result<(), Failure> {
        match self {
            Self::Parse(args) => parse::run(args, console),
            Self::Replay(args) => replay::run(args, console),
            Self::Check(args) => check::run(args, console),
            Self::Lsp(args) => lsp::run(args, console),
            Self::Test(args) => test::run(args, console),
            Self::New(args) => new::run(args, console),
            Self::Query(args) => query::run(args, console),
            Self::Highlight(args) => highlight::run(args, console),
            Self::Diagram(args) => diagram::run(args, console),
            Self::Generate(args) => generate::run(args, console),
            Self::Fuzz(args) => fuzz::run(args, console),
            Self::Playground(args) => playground::run(args, console),
            Self::Tokens(args) => tokens::run(args, console),
            Self::Trace(args) => trace::run(args, console),
            Self::Profile(args) => profile::run(args, console),
            Self::Report(args) => report::run(args, console),
        }
    }
}
