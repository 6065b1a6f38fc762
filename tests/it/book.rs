//! The reference of the notation shows grammars that load, and the trees that they give.

use sipha::backend::Backend;
use sipha::grammar::check;
use sipha::{Grammar, Parser};

const PAGE: &str = include_str!("../../docs/src/notation.md");

fn grammars() -> impl Iterator<Item = Grammar> {
    let blocks = PAGE.split("```sipha").skip(1).map(|rest| rest.split("```").next().unwrap());
    blocks.map(|block| Grammar::parse(block).unwrap())
}

#[test]
fn every_grammar_loads_with_no_warning() {
    assert!(grammars().count() > 10);
    for grammar in grammars() {
        Parser::new(&grammar).unwrap();
        assert_eq!(check(&grammar, Backend::Auto).diagnostics(), [], "{grammar:?}");
    }
}

#[test]
fn the_trees_are_as_shown() {
    for (name, text) in [("calc", "print 1 + x;"), ("paths", "a.b()")] {
        let parser = Parser::new(&grammars().find(|it| it.name() == name).unwrap()).unwrap();
        let tree = parser.parse(text).tree().sexp().to_string();
        let (_, after) = PAGE.split_once(&format!("`{text}`")).unwrap();
        assert!(after[after.find('(').unwrap()..].starts_with(&tree), "{tree}");
    }
}
