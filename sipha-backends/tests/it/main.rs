//! The backends, on small grammars.

mod random_grammars;
mod reference;
