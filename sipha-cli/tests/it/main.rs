//! The command, run as a user runs it.

mod check;
mod diagnostics;
mod encodings;
mod parse;
mod replay;
mod sandbox;
