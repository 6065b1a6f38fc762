//! The bundled grammars, each on every backend.

mod calc;
mod corpus;
mod cypher;
mod javascript;
mod json;
mod judges;
mod languages;
mod lua;
mod luac;
mod mistakes;
mod npm;
mod python;
mod registry;
mod sentences;
mod verdicts;
