//! Text to tokens, on demand.

pub mod tables;
