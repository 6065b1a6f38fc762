//! The types that `include_grammar!` writes. Each annotation here is an assertion.

use sipha::syntax::{SyntaxElement, SyntaxNode, SyntaxToken, TypedNode};

use crate::three_ways::calc::{self, Expr, Let, Program};

sipha::include_grammar!(mod tags = "tests/grammars/tags.sipha");
sipha::include_grammar!(mod words = "tests/grammars/words.sipha");

#[test]
fn accessors_have_the_narrowest_type() {
    let parse = calc::parser().parse("let a = -1 * f(b, 2) let c = 3");
    let statements: Vec<Let> = Program::cast(parse.root()).unwrap().statement().collect();
    let names: Vec<SyntaxToken<_>> = statements.iter().filter_map(|it| it.name()).collect();
    assert_eq!(names.iter().map(|name| name.text()).collect::<Vec<_>>(), ["a", "c"]);

    let Some(Expr::Binary(product)) = statements[0].value() else { panic!("{parse:#?}") };
    assert_eq!(product.operator().unwrap().kind(), calc::Kind::Star);
    assert!(matches!(product.left(), Some(Expr::Unary(_))));
    let Some(Expr::Call(call)) = product.right() else { panic!("{parse:#?}") };
    let arguments: Vec<Expr> = call.argument().collect();
    assert!(matches!(arguments[..], [Expr::Variable(_), Expr::Number(_)]));
    assert_eq!(call.operand().unwrap().syntax().text(), "f");

    assert_eq!(Let::cast(parse.root()), None);
    assert_eq!(calc::Atom::cast(call.syntax()), None);
    assert_eq!(Expr::cast(call.syntax()), product.right());
    assert_ne!(product.left(), product.right());
    assert_eq!(format!("{call:#?}"), format!("{:#?}", call.syntax()));
}

#[test]
fn what_broken_text_lacks_is_none() {
    let parse = calc::parser().parse("let a = 1 *");
    let statement = Program::cast(parse.root()).unwrap().statement().next().unwrap();
    let Some(Expr::Binary(product)) = statement.value() else { panic!("{parse:#?}") };
    assert!(product.left().is_some() && product.right().is_none());
}

#[test]
fn rusts_words_are_usable_as_names() {
    use words::{AnyKind, AnyOption, Kind, Kind_, Self_, Type};

    let parse = words::parser().parse("option result iterator 7 kind F + <= m box 1st →");
    assert!(!parse.has_errors(), "{parse:#?}");
    let root = Self_::cast(parse.root()).unwrap();
    let Some(Type::Option(option)) = root.r#type() else { panic!("{parse:#?}") };
    assert!(AnyOption::cast(option.syntax()).is_some());
    let kinds: Vec<_> = option.next().collect();
    assert!(matches!(kinds[..], [AnyKind::Result(_), AnyKind::Iterator(_)]));

    let (node, element): (Option<Kind_>, Option<SyntaxElement<_>>) = (root.syntax_(), root.r#gen());
    let untyped: Option<SyntaxNode<_>> = root.mixed();
    assert_eq!(node.unwrap().syntax().kind(), Kind::Kind);
    assert_eq!(element.unwrap().kind(), Kind::LT_EQ);
    assert_eq!(untyped.unwrap().kind(), Kind::Box);
    let tokens = [root.self_(), root.cast_(), root.__(), root.aB(), root.a_b()];
    let expected = [Kind::self_, Kind::r#fn, Kind::PLUS, Kind::_1ST, Kind::U2192];
    assert_eq!(tokens.map(|token| token.unwrap().kind()), expected);
}

#[test]
fn a_literal_and_an_asked_token_of_the_same_text_are_two_kinds() {
    let parse = tags::parser().parse("<a<");
    let kinds: Vec<_> = parse.root().tokens().map(|token| token.kind()).collect();
    assert_eq!(kinds, [tags::Kind::TAG, tags::Kind::A_KW, tags::Kind::LT]);
}
