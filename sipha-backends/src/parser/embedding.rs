//! A parser as bytes, which a macro puts in a program. Only the same build can read them.

use sipha_core::language::codec::Codec;

use super::Parser;
use super::choice::{AnyParser, delegate};

/// The finished tables of `parser`.
pub fn to_bytes(parser: &Parser) -> Vec<u8> {
    let mut bytes = Vec::new();
    parser.backend().to_string().write(&mut bytes);
    delegate!(&parser.chosen, parser => parser.compiled.write(&mut bytes));
    bytes
}

/// The parser that [`to_bytes`] wrote.
pub fn from_bytes(mut bytes: &[u8]) -> Option<Parser> {
    let backend = String::read(&mut bytes)?.parse().ok()?;
    AnyParser::read(backend, &mut bytes).map(Parser::of)
}
