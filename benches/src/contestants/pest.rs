//! pest, with a derived parser. It is timed up to its pairs, which are not turned into a tree.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use pest::Parser;

use super::{Contestant, FullParse};
use crate::{Input, Language};

#[derive(pest_derive::Parser)]
#[grammar = "contestants/json.pest"]
struct Json;

/// With the JSON grammar that pest's authors publish.
pub(crate) struct Pest;

impl Contestant for Pest {
    fn name(&self) -> String {
        "pest".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        use pest_grammars::json::{JsonParser, Rule};
        ensure!(input.language == Language::Json, "there is a pest grammar for JSON alone");
        JsonParser::parse(Rule::json, &input.text).context("the input is not accepted")?;
        Ok(Box::new(|text| drop(black_box(JsonParser::parse(Rule::json, text)))))
    }
}

/// With a grammar of ours that is written for speed, and lets control characters into strings.
pub(crate) struct TunedPest;

impl Contestant for TunedPest {
    fn name(&self) -> String {
        "tuned pest".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        ensure!(input.language == Language::Json, "there is a pest grammar for JSON alone");
        Json::parse(Rule::document, &input.text).context("the input is not accepted")?;
        Ok(Box::new(|text| drop(black_box(Json::parse(Rule::document, text)))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_is_json() {
        let accepts = |text| Json::parse(Rule::document, text).is_ok();
        for text in [" [ ] ", r#"{"a": [-0, 1.5E+3, true, null], "": "\"\u00e9 \\"}"#] {
            assert!(accepts(text), "{text}");
        }
        for text in ["", "[1,]", "[1 2]", "01", "1.", r#""\x""#, r#""a"#, "{1: 2}", "[] []"] {
            assert!(!accepts(text), "{text}");
        }
    }
}
