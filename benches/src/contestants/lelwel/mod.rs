//! lelwel, with a logos lexer. Its tree is one array that borrows the text.
//!
//! lelwel writes a `lexer.rs` and a `parser.rs` beside its grammar unless it finds them there.

pub(super) mod lexer;
mod parser;

use std::hint::black_box;

use anyhow::{Result, ensure};

use self::parser::{Cst, Parser, Span};
use super::{Contestant, FullParse};
use crate::{Input, Language};

pub(crate) struct Lelwel;

impl Contestant for Lelwel {
    fn name(&self) -> String {
        "lelwel".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        ensure!(input.language == Language::Json, "there is a lelwel grammar for JSON alone");
        let (_, errors) = parse(&input.text);
        ensure!(errors.is_empty(), "the input is not accepted: {:?}", errors[0]);
        Ok(Box::new(|text| drop(black_box(parse(text)))))
    }
}

fn parse(text: &str) -> (Cst<'_>, Vec<(Span, String)>) {
    let mut errors = Vec::new();
    (Parser::new(text, &mut errors).parse(&mut errors), errors)
}
