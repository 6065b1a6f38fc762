//! The bundled grammars, each on every backend.

mod calc;
mod corpus;
mod cpython;
mod cypher;
mod javascript;
mod json;
mod languages;
mod lua;
mod luac;
mod npm;
mod python;
mod sentences;
mod tsc;
