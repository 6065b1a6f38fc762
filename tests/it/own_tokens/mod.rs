//! Parsing tokens that come from the user's own lexer.

#[cfg(feature = "incremental")]
mod edits;
mod outline;

use sipha::backend::Backend;
use sipha::syntax::Kind;
use sipha::{Grammar, Parser};

use self::outline::{Word, lex, parsers};
use crate::subjects::{LUA_GRAMMAR, lua_functions, range};

/// Checks the tree and the messages of `text`, once `change` has had its way with the tokens.
#[track_caller]
fn check(text: &str, change: impl Fn(&Parser, &mut Vec<Word<'_>>), tree: &str, messages: &[&str]) {
    for (_, parser) in parsers() {
        let mut words = lex(parser.language(), text);
        change(&parser, &mut words);
        let parse = parser.parse(&words);
        let found: Vec<_> =
            parse.diagnostics().map(|it| format!("{:?} {it}", it.range())).collect();
        assert_eq!(parse.tree().text(), text, "{parser:?}");
        assert_eq!(parse.tree().sexp().to_string(), tree, "{parser:?}");
        assert_eq!(found, messages, "{parser:?}");
    }
}

#[test]
fn the_lexer_decides_what_a_word_is() {
    check("t * x\n", |_, _| {}, r#"(File (Line (Product (Name "t") "*" (Name "x")) "\n"))"#, &[]);
    let tree = r#"(File (Declaration "t" "*" "x" "\n") (Alias "type" "t" "\n"))"#;
    check("t * x\ntype t\n", |_, _| {}, tree, &[]);
}

#[test]
fn no_tokens_are_an_empty_text() {
    check("", |_, _| {}, "(File)", &[]);
}

#[test]
fn rules_match_tokens_of_no_width_and_the_tree_leaves_them_out() {
    let tree = concat!(
        r#"(File (Section "in" (Name "a") "\n" (Section "in" (Name "b") "\n" "#,
        r#"(Line (Name "c") "\n"))) (Line (Name "d") "\n"))"#,
    );
    check("in a\n in b\n  c\nd\n", |_, _| {}, tree, &[]);
}

#[test]
fn trivia_of_no_width_is_ignored() {
    let pad = |parser: &Parser, words: &mut Vec<Word<'_>>| {
        let space = Word { kind: parser.language().kind("SPACE").unwrap(), text: "" };
        *words = words.iter().flat_map(|&word| [space, word, space]).collect();
    };
    check("a\n", pad, r#"(File (Line (Name "a") "\n"))"#, &[]);
}

#[test]
fn an_error_token_is_reported_and_stands_for_another() {
    let tree = r#"(File (Line (Number "1x") "\n"))"#;
    check("1x\n", |_, _| {}, tree, &["0..2 malformed number"]);
}

#[test]
fn an_error_token_of_no_width_is_reported_too() {
    let add = |parser: &Parser, words: &mut Vec<Word<'_>>| {
        words.insert(2, Word { kind: parser.language().kind("BAD_NUMBER").unwrap(), text: "" });
    };
    let tree = r#"(File (Line (Sum (Name "a") "+" (Number)) "\n"))"#;
    check("a+\n", add, tree, &["2..2 malformed number"]);
}

#[test]
fn a_kind_that_no_token_can_have_is_the_error_kind() {
    for (_, parser) in parsers() {
        let language = parser.language();
        let with = |kind, text| {
            let mut words = lex(language, "a + b\nc\n");
            words.insert(2, Word { kind, text });
            parser.parse(&words)
        };
        let past_the_last = Kind::new(language.kinds().last().unwrap().index() as u16 + 1);
        for text in ["?", ""] {
            let error = with(Kind::ERROR, text);
            assert_eq!(error.diagnostics().len(), 1, "{parser:?}: {error:?}");
            assert_eq!(error.root().children().last().unwrap().text(), "c\n");
            for kind in [Kind::END, parser.entry(), past_the_last, Kind::new(u16::MAX)] {
                assert_eq!(with(kind, text).tree(), error.tree(), "{parser:?}: {kind:?}");
            }
        }
        assert_eq!(with(Kind::ERROR, "?").diagnostics().next().unwrap().range(), range(2..3));
    }
}

#[test]
fn the_grammars_own_tokens_give_the_tree_of_their_text() {
    let grammar = Grammar::parse(LUA_GRAMMAR).unwrap();
    let text = lua_functions(5000);
    for backend in [Backend::Ll, Backend::Pratt, Backend::Peg] {
        let parser = Parser::with_backend(&grammar, backend).unwrap();
        let both = |text: &str| {
            let scanned = parser.parse(text);
            let tokens: Vec<_> = scanned.root().tokens().map(|it| (it.kind(), it.text())).collect();
            (parser.parse(&tokens).into_tree(), scanned.into_tree())
        };
        let (supplied, scanned) = both(&text);
        assert_eq!(supplied, scanned, "{backend}");
        // Fixes are tried only on text, so the trees of a mistake may differ.
        let (supplied, scanned) = both(&(text.clone() + "x = (1x + \nlocal y = 2"));
        let first = |tree: &sipha::syntax::GreenNode| tree.diagnostics().next().unwrap().range();
        assert_eq!((supplied.text(), first(&supplied)), (scanned.text(), first(&scanned)));
    }
}

#[test]
fn a_long_run_of_tokens_of_no_width_takes_steps_in_proportion() {
    const RUN: usize = 2000;
    for (_, parser) in parsers() {
        for name in ["DEDENT", "INDENT", "NAME", "NEWLINE", "(", ")", "in"] {
            let mut words = lex(parser.language(), "a\nb\n");
            let word = Word { kind: parser.language().kind(name).unwrap(), text: "" };
            words.splice(2..2, std::iter::repeat_n(word, RUN));
            let parse = parser.parse(&words);
            assert_eq!(parse.tree().text(), "a\nb\n");
            assert!(parse.has_errors(), "{parser:?}: {name}");
            assert!(parse.stats().steps < 200 * RUN, "{parser:?}: {name}: {:?}", parse.stats());
        }
    }
}
