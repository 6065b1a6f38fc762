//! The trees and messages that pages show are those that their grammars give.

use sipha::render::Renderer;
use sipha::{Grammar, Parser};

use crate::page::{self, Page};

/// The parser of the grammar that has this name on `page`.
fn parser(page: &Page, name: &str) -> Parser {
    let code = page.code_in("sipha").find(|it| it.contains(&format!("grammar {name};")));
    Parser::new(&Grammar::parse(code.unwrap()).unwrap()).unwrap()
}

#[test]
fn the_notation_shows_its_trees() {
    let page = page::chapter("notation.md");
    for (name, text) in [("calc", "print 1 + x;"), ("paths", "a.b()")] {
        let tree = parser(&page, name).parse(text).tree().sexp().to_string();
        let (_, after) = page.text.split_once(&format!("`{text}`")).unwrap();
        assert!(after[after.find('(').unwrap()..].starts_with(&tree), "{tree}");
    }
}

#[test]
fn the_tutorial_shows_what_it_prints() {
    let page = page::chapter("tutorial.md");
    let [text, tree, messages] = page.code_in("text").collect::<Vec<_>>()[..] else {
        panic!("the tutorial shows a text, its tree and some messages");
    };
    let parser = parser(&page, "settings");
    assert!(format!("{:#?}", parser.parse(text)).starts_with(tree));

    let broken = parser.parse("width = ;\ntabs = [4, 8;\nheight = 24;\n");
    let render = |it| Renderer::new("my.settings").diagnostic(broken.tree(), &it) + "\n";
    assert_eq!(broken.diagnostics().map(render).collect::<Vec<_>>().join("\n"), messages);
}
