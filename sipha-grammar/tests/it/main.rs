//! The integration tests of this crate, as one binary.

mod faults;
mod lexer_tables;
mod notation;
mod resolution;
mod view;
