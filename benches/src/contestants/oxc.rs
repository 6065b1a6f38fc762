//! oxc_parser, a hand-written parser of JavaScript and TypeScript that gives an abstract tree in an arena.

use std::hint::black_box;

use anyhow::{Result, bail, ensure};
use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::{Contestant, FullParse};
use crate::{Input, Language};

pub(crate) struct Oxc;

impl Contestant for Oxc {
    fn name(&self) -> String {
        "oxc_parser".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        let source_type = match input.language {
            Language::JavaScript => SourceType::unambiguous(),
            Language::TypeScript => SourceType::ts(),
            Language::Json | Language::Lua | Language::Python => {
                bail!("oxc_parser parses JavaScript and TypeScript alone")
            }
        };
        let mut arena = Allocator::default();
        let is_accepted =
            Parser::new(&arena, &input.text, source_type).parse().diagnostics.is_empty();
        ensure!(is_accepted, "the input is not accepted");
        Ok(Box::new(move |text| {
            arena.reset();
            drop(black_box(Parser::new(&arena, text, source_type).parse()));
        }))
    }
}
