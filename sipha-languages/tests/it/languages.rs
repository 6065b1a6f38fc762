//! Each language as a list of parsers that must agree.

use std::sync::LazyLock;

use sipha::backend::Backend;
use sipha::syntax::{GreenNode, Kind};
use sipha::{Grammar, Parser};

const BACKENDS: [Backend; 3] = [Backend::Ll, Backend::Pratt, Backend::Peg];

pub static CALC: LazyLock<Language> =
    LazyLock::new(|| Language::new(include_str!("../../grammars/calc.sipha"), &BACKENDS));
pub static CYPHER: LazyLock<Language> =
    LazyLock::new(|| Language::new(include_str!("../../grammars/cypher.sipha"), &[Backend::Peg]));
pub static JSON: LazyLock<Language> =
    LazyLock::new(|| Language::new(include_str!("../../grammars/json.sipha"), &BACKENDS));
pub static LUA: LazyLock<Language> =
    LazyLock::new(|| Language::new(include_str!("../../grammars/lua.sipha"), &BACKENDS));
pub static PYTHON: LazyLock<Language> =
    LazyLock::new(|| Language::new(include_str!("../../grammars/python.sipha"), &[Backend::Peg]));

pub struct Language {
    grammar: Grammar,
    pub parsers: Vec<Parser>,
}

impl Language {
    pub fn new(grammar: &str, backends: &[Backend]) -> Self {
        let grammar = Grammar::parse(grammar).unwrap();
        let parsers = backends.iter().map(|&it| Parser::with_backend(&grammar, it).unwrap());
        Self { parsers: parsers.collect(), grammar }
    }

    /// The tree of `text` on each backend. All hold the text and give one verdict, and if that is to
    /// accept, they are identical.
    #[track_caller]
    pub fn trees(&self, text: &str) -> Vec<GreenNode<Kind>> {
        let trees: Vec<_> = self.parsers.iter().map(|it| it.parse(text).into_tree()).collect();
        for (parser, tree) in self.parsers.iter().zip(&trees) {
            assert!(tree.text() == text, "{parser:?} loses text of {text:?}");
            let agrees = match trees[0].error_count() {
                0 => *tree == trees[0],
                _ => tree.error_count() > 0,
            };
            assert!(agrees, "{parser:?} differs from {:?} on {text:?}", self.parsers[0]);
        }
        trees
    }

    #[track_caller]
    pub fn accepts(&self, text: &str) -> bool {
        self.trees(text)[0].error_count() == 0
    }

    #[track_caller]
    pub fn check(&self, accepted: &[&str], rejected: &[&str]) {
        let refused: Vec<_> = accepted.iter().filter(|text| !self.accepts(text)).collect();
        let taken: Vec<_> = rejected.iter().filter(|text| self.accepts(text)).collect();
        assert!(refused.is_empty() && taken.is_empty(), "rejects {refused:?}, accepts {taken:?}");
    }
}

#[test]
fn the_grammars_have_no_fault() {
    for Language { grammar, parsers } in [&*CALC, &*CYPHER, &*JSON, &*LUA, &*PYTHON] {
        for backend in parsers.iter().map(Parser::backend).chain([Backend::Auto]) {
            let report = sipha::grammar::check(grammar, backend);
            assert!(report.diagnostics().is_empty(), "{backend}: {:?}", report.diagnostics());
        }
    }
}
