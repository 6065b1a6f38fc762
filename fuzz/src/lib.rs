//! What the fuzz targets share: the bundled languages, on every backend that takes them.

use std::sync::LazyLock;

use sipha::backend::Backend;
use sipha::{Grammar, Parser};

macro_rules! grammars {
    ($($name:literal),*) => {
        [$(include_str!(concat!("../../sipha-languages/grammars/", $name, ".sipha"))),*]
    };
}

// Loaded from their text, since a backend other than the default needs the grammar.
static LANGUAGES: LazyLock<[Vec<Parser>; 5]> =
    LazyLock::new(|| grammars!("calc", "cypher", "json", "lua", "python").map(load));

fn load(source: &str) -> Vec<Parser> {
    let grammar = Grammar::parse(source).expect("a bundled grammar is valid");
    [Backend::Ll, Backend::Pratt, Backend::Peg]
        .into_iter()
        .filter_map(|backend| Parser::with_backend(&grammar, backend).ok())
        .collect()
}

/// The parsers of the language that `choice` picks: 0 is calc, then Cypher, JSON, Lua and Python.
pub fn parsers(choice: u8) -> &'static [Parser] {
    &LANGUAGES[usize::from(choice) % LANGUAGES.len()]
}
