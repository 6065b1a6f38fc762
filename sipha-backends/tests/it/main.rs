//! The backends, on small grammars.

mod greed;
mod random;
mod random_grammars;
mod reference;
