//! Each language as a list of parsers that must agree.

use std::fmt::Write;
use std::sync::LazyLock;

use sipha::backend::Backend;
use sipha::syntax::{GreenNode, Kind, WalkEvent};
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

    /// The nodes of a valid text with their labels, and each token that is not trivia.
    #[track_caller]
    pub fn outline(&self, text: &str) -> String {
        assert!(self.accepts(text), "{}", self.messages(&[text]));
        let label = |label: Option<&str>| label.map(|it| format!("{it}:")).unwrap_or_default();
        let (mut outline, mut depth) = (String::new(), 0);
        for event in self.trees(text)[0].root().walk() {
            match event {
                WalkEvent::Enter(node) => {
                    let is_leaf = node.children().next().is_none();
                    let space =
                        if is_leaf { " ".into() } else { format!("\n{}", "  ".repeat(depth)) };
                    write!(outline, "{space}{}({}", label(node.label()), node.kind_name()).unwrap();
                    depth += 1;
                }
                WalkEvent::Token(token) if token.is_trivia() => {}
                WalkEvent::Token(token) => {
                    write!(outline, " {}`{}`", label(token.label()), token.text()).unwrap();
                }
                WalkEvent::Leave(_) => {
                    outline.push(')');
                    depth -= 1;
                }
            }
        }
        outline.trim_start().to_owned()
    }

    /// The diagnostics of each text. Those of a later backend are shown only where they differ.
    #[track_caller]
    pub fn messages(&self, texts: &[&str]) -> String {
        let mut report = String::new();
        for text in texts {
            let all: Vec<String> = self.trees(text).iter().map(diagnostics).collect();
            write!(report, "{text:?}\n{}", all[0]).unwrap();
            for (parser, own) in self.parsers.iter().zip(&all).filter(|(_, own)| **own != all[0]) {
                write!(report, " on {}:\n{own}", parser.backend()).unwrap();
            }
        }
        report
    }
}

fn diagnostics(tree: &GreenNode<Kind>) -> String {
    let mut lines = String::new();
    for diagnostic in tree.diagnostics() {
        writeln!(lines, "  {:?} {}", diagnostic.range(), diagnostic.message()).unwrap();
        for label in diagnostic.labels() {
            writeln!(lines, "    {:?} {}", label.range(), label.message()).unwrap();
        }
    }
    lines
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
