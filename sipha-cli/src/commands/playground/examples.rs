//! The grammars that the page offers, each with a text to start from.

use serde::Serialize;
use sipha::testing::Sentences;

use super::bases::Bases;

const SAMPLES: [(&str, &str); 14] = [
    ("calc", include_str!("samples/loan.calc")),
    ("cypher", include_str!("samples/trains.cypher")),
    ("go", include_str!("samples/stack.go")),
    ("javascript", include_str!("samples/basket.js")),
    ("json", include_str!("samples/walk.json")),
    ("jsonc", include_str!("samples/settings.jsonc")),
    ("jsonl", include_str!("samples/events.jsonl")),
    ("lua", include_str!("samples/queue.lua")),
    ("luajit", include_str!("samples/hash.lua")),
    ("python", include_str!("samples/primes.py")),
    ("rust", include_str!("samples/tally.rs")),
    ("toml", include_str!("samples/garden.toml")),
    ("tsx", include_str!("samples/counter.tsx")),
    ("typescript", include_str!("samples/shapes.ts")),
];

/// About how many tokens a generated input has.
const SENTENCE_SIZE: usize = 30;

#[derive(Serialize)]
pub struct Example {
    name: String,
    grammar: String,
    input: String,
}

impl Example {
    /// The user's grammar, which may have errors. With no `input`, it gets a sentence of its own.
    pub fn own(name: String, grammar: String, input: Option<String>, bases: &Bases) -> Self {
        let input = input.or_else(|| sentence(&grammar, bases)).unwrap_or_default();
        Self { name, grammar, input }
    }

    pub fn bundled() -> impl Iterator<Item = Self> {
        SAMPLES.into_iter().filter_map(|(name, input)| {
            let grammar = sipha_languages::by_name(name)?.source().to_owned();
            Some(Self { name: name.to_owned(), grammar, input: input.to_owned() })
        })
    }
}

fn sentence(grammar: &str, bases: &Bases) -> Option<String> {
    Sentences::new(&bases.read(grammar).ok()?).ok()?.generate(0, SENTENCE_SIZE).ok()
}
