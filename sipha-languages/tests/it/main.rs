//! The bundled grammars, each on every backend.

mod calc;
mod corpus;
mod cpython;
mod cypher;
mod json;
mod languages;
mod lua;
mod luac;
mod python;
mod sentences;
