//! The command, run as a user runs it.

mod diagnostics;
mod encodings;
mod parse;
mod replay;
mod sandbox;
