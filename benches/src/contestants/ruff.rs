//! ruff_python_parser, a hand-written parser of Python that gives an abstract tree and the tokens.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use ruff_python_parser::parse_module;

use super::{Contestant, FullParse};
use crate::{Input, Language};

pub(crate) struct Ruff;

impl Contestant for Ruff {
    fn name(&self) -> String {
        "ruff_python_parser".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        ensure!(input.language == Language::Python, "ruff_python_parser parses Python alone");
        parse_module(&input.text).context("the input is not accepted")?;
        Ok(Box::new(|text| drop(black_box(parse_module(text)))))
    }
}
