//! The languages that are measured, and the one place where their grammars are loaded.

use std::str::FromStr;

use anyhow::{Context, Error, Result};
use sipha::backend::Backend;
use sipha::{Grammar, Parser};

/// The language of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// JSON.
    Json,
    /// Lua 5.4.
    Lua,
    /// Python.
    Python,
    /// JavaScript.
    JavaScript,
    /// TypeScript.
    TypeScript,
}

impl Language {
    const ALL: [Self; 5] =
        [Self::Json, Self::Lua, Self::Python, Self::JavaScript, Self::TypeScript];

    /// The name of its bundled grammar.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Lua => "lua",
            Self::Python => "python",
            Self::JavaScript => "javascript",
            Self::TypeScript => "typescript",
        }
    }

    /// The extension by which the command knows its files.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Json | Self::Lua => self.name(),
            Self::Python => "py",
            Self::JavaScript => "js",
            Self::TypeScript => "ts",
        }
    }

    /// Our parser for it on `backend`, or an error if that backend does not take its grammar.
    pub fn parser(self, backend: Backend) -> Result<Parser> {
        let bundled = sipha_languages::by_name(self.name()).context("no such grammar")?;
        Ok(match backend {
            Backend::Auto => bundled.parser(),
            _ => Parser::with_backend(&Grammar::parse(bundled.source())?, backend)?,
        })
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name));
        found.with_context(|| format!("{name:?} is not one of {:?}", Self::ALL.map(Self::name)))
    }
}
