//! `include_grammar!` of a grammar that has a base.

// The base of `loose` has a warning, which is not this grammar's business.
#![deny(deprecated)]

use sipha::Grammar;
use sipha::backend::Backend;
use sipha::grammar::check;
use sipha::syntax::TypedNode;

sipha::include_grammar!(mod loose = "tests/grammars/dialects/loose.sipha");
sipha::include_grammar!(mod lines = "tests/grammars/dialects/lines.sipha");

#[test]
fn the_source_needs_no_base_and_has_no_warning() {
    let parse = loose::parser().parse("ww");
    assert_eq!(loose::Pair::cast(parse.root()).unwrap().second().unwrap().text(), "w");
    assert_eq!(Grammar::parse(loose::SOURCE).unwrap(), loose::grammar());
    assert_eq!(check(&loose::grammar(), Backend::Auto).diagnostics(), []);
}

#[test]
fn the_typed_tree_covers_a_bundled_base() {
    let parse = lines::parser().parse("1\n[2, 3]");
    let last = lines::Lines::cast(parse.root()).unwrap().value().last();
    let Some(lines::Value::Array(array)) = last else { panic!("not an array") };
    assert_eq!(array.element().count(), 2);
}
