//! The command, run as a user runs it.

mod check;
mod debugging;
mod diagnostics;
mod encodings;
mod extending;
mod folders;
mod fuzz;
mod generate;
mod grammars;
mod help;
mod lsp;
mod new;
mod pages;
mod parse;
mod playground;
mod query;
mod released;
mod replay;
mod sandbox;
mod test;
