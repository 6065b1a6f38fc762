//! emmylua_parser, a hand-written parser of Lua that builds a rowan tree.

use std::collections::HashMap;
use std::hint::black_box;

use anyhow::{Result, ensure};
use emmylua_parser::{LuaLanguageLevel, LuaParser, LuaSyntaxTree, ParserConfig};

use super::{Contestant, FullParse};
use crate::{Input, Language};

/// Our grammar does not look inside comments, so the peer is spared that too.
const PARSE_DOC_COMMENTS: bool = false;

pub(crate) struct EmmyLua;

impl Contestant for EmmyLua {
    fn name(&self) -> String {
        "emmylua_parser".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        ensure!(input.language == Language::Lua, "emmylua_parser parses Lua alone");
        let tree = parse(&input.text);
        let errors = tree.get_errors();
        ensure!(errors.is_empty(), "the input is not accepted: {:?}", errors[0]);
        Ok(Box::new(|text| drop(black_box(parse(text)))))
    }
}

fn parse(text: &str) -> LuaSyntaxTree {
    let (level, extensions) = (LuaLanguageLevel::Lua54, Default::default());
    let config = ParserConfig::new(level, None, HashMap::new(), extensions, PARSE_DOC_COMMENTS);
    LuaParser::parse(text, config)
}
