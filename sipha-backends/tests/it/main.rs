//! The backends, on small grammars.

mod expected_sets;
mod fast_paths;
mod greed;
mod inspect;
mod named_parsers;
mod random;
mod random_grammars;
mod reference;
