//! One grammar as a file, a value and an enum.

use sipha::backend::Backend;
use sipha::grammar::{Fixity, RuleDef, TokenDef, literal, name, sequence};
use sipha::{Grammar, Parser};

sipha::include_grammar!(pub mod calc = "tests/grammars/calc.sipha");

#[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[grammar(
    r#"expr "an expression" = operators(atom) {
        left    Binary = '-';
        left    Binary = '*';
        prefix  Unary  = '-';
        postfix Call   = '(' (argument:expr % ',')? ')';
    };"#
)]
#[grammar("atom = Digits -> Number | Name -> Variable;")]
#[rustfmt::skip]
enum Calc {
    #[trivia(r"\s+")] Space,
    #[regex("[0-9]+", description = "a number")] Digits,
    #[regex("[a-z]+")] Name,
    #[token("let")] LetKw,
    #[token("=")] Equals,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    #[rule("statement:Let*")] Program,
    #[rule("'let' name:Name '=' value:expr")] Let,
    #[node] Binary,
    #[node] Unary,
    #[node] Call,
    #[node] Number,
    #[node] Variable,
    #[error] Error,
}

fn built() -> Grammar {
    let arguments = name("expr").label("argument").separated_by(literal(",")).optional();
    let expr = RuleDef::new(name("atom"))
        .description("an expression")
        .operator(Fixity::Left, "Binary", literal("-"))
        .operator(Fixity::Left, "Binary", literal("*"))
        .operator(Fixity::Prefix, "Unary", literal("-"))
        .operator(Fixity::Postfix, "Call", sequence([literal("("), arguments, literal(")")]));
    let (variable, value) = (name("Name").label("name"), name("expr").label("value"));
    Grammar::builder("calc")
        .skip("Space", TokenDef::pattern(r"\s+"))
        .token("Digits", TokenDef::pattern("[0-9]+").description("a number"))
        .token("Name", TokenDef::pattern("[a-z]+"))
        .token("LetKw", TokenDef::literal("let"))
        .token("Equals", TokenDef::literal("="))
        .token("Minus", TokenDef::literal("-"))
        .token("Star", TokenDef::literal("*"))
        .token("Comma", TokenDef::literal(","))
        .token("Open", TokenDef::literal("("))
        .token("Close", TokenDef::literal(")"))
        .rule("Program", name("Let").zero_or_more().label("statement"))
        .rule("Let", sequence([literal("let"), variable, literal("="), value]))
        .rule("expr", expr)
        .rule("atom", name("Digits").wrap("Number").or(name("Name").wrap("Variable")))
        .build()
        .unwrap()
}

const VALID: &str = "let a = 1 - -2 * f(b, 3)() let c = a";

#[test]
fn the_grammars_are_equal() {
    assert_eq!(calc::grammar(), built());
    assert_eq!(Calc::grammar(), built());
    assert_eq!(calc::SOURCE, include_str!("../grammars/calc.sipha"));
}

#[test]
fn the_trees_are_equal_on_every_backend() {
    let expected = calc::parser().cast().parse(VALID);
    assert!(!expected.has_errors());
    for backend in [Backend::Ll, Backend::Pratt, Backend::Peg] {
        let [file, builder, derive] = [calc::grammar(), built(), Calc::grammar()]
            .map(|grammar| Parser::with_backend(&grammar, backend).unwrap());
        assert_eq!(file.parse(VALID).tree(), expected.tree(), "{backend}");
        for text in (0..=VALID.len()).map(|end| &VALID[..end]) {
            assert_eq!(builder.parse(text).tree(), file.parse(text).tree(), "{backend}: {text}");
            assert_eq!(derive.parse(text).tree(), file.parse(text).tree(), "{backend}: {text}");
        }
    }
}

#[test]
fn embedded_tables_parse_as_fresh_ones_do() {
    let fresh = Parser::new(&built()).unwrap();
    for text in (0..VALID.len()).map(|at| format!("{}?{}", &VALID[..at], &VALID[at + 1..])) {
        let expected = fresh.parse(&text);
        for embedded in [calc::parser().cast(), Calc::parser().cast()] {
            let parse = embedded.parse(&text);
            assert_eq!(parse.tree(), expected.tree(), "{text}");
            let messages =
                |it: &sipha::Parse| Vec::from_iter(it.diagnostics().map(|it| it.to_string()));
            assert_eq!(messages(&parse), messages(&expected), "{text}");
        }
    }
}

#[test]
fn each_variant_is_the_kind_of_its_name() {
    use sipha::syntax::SyntaxKind;

    let parser = Calc::parser();
    for kind in parser.language().kinds() {
        let (derived, included) = (Calc::from_kind(kind), calc::Kind::from_kind(kind));
        assert_eq!((derived.to_kind(), included.to_kind()), (kind, kind));
        assert_eq!(format!("{derived:?}"), parser.language().kind_name(kind));
        assert_eq!(format!("{included:?}"), parser.language().kind_name(kind));
    }
    assert_eq!(Calc::from_kind(sipha::syntax::Kind::new(999)), Calc::Error);
}
