//! The command, run as a user runs it.

mod check;
mod diagnostics;
mod encodings;
mod folders;
mod fuzz;
mod generate;
mod lsp;
mod pages;
mod parse;
mod playground;
mod replay;
mod sandbox;
