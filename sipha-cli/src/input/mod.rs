//! From the arguments and the environment to texts, grammars and parsers.

pub mod bases;
pub mod declared_encodings;
pub mod decoding;
pub mod encodings;
pub mod files;
pub mod folders;
pub mod grammars;
pub mod in_order;
pub mod inspectors;
pub mod parsers;
pub mod sentences;
pub mod settings;
