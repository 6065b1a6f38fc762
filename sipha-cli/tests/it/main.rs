//! The command, run as a user runs it.

mod check;
mod diagnostics;
mod encodings;
mod folders;
mod parse;
mod replay;
mod sandbox;
