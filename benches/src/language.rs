//! The languages that are measured, and the one place where their grammars are loaded.

use anyhow::Result;
use sipha::backend::Backend;
use sipha::{Grammar, Parser};

/// The language of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// JSON.
    Json,
    /// Lua 5.4.
    Lua,
}

impl Language {
    /// Our parser for it on `backend`, or an error if that backend does not take its grammar.
    pub fn parser(self, backend: Backend) -> Result<Parser> {
        let notation = match self {
            Self::Json => include_str!("../../sipha-languages/grammars/json.sipha"),
            Self::Lua => include_str!("../../sipha-languages/grammars/lua.sipha"),
        };
        Ok(Parser::with_backend(&Grammar::parse(notation)?, backend)?)
    }

    /// The kind of token that stays valid when a letter is typed after its first byte.
    pub(crate) fn word_kind(self) -> &'static str {
        match self {
            Self::Json => "STRING",
            Self::Lua => "NAME",
        }
    }
}
