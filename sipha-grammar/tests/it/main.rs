//! The integration tests of this crate, as one binary.

mod bases;
mod extending;
mod faults;
mod lexer_tables;
mod notation;
mod resolution;
mod view;
