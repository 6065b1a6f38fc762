//! What each attribute declares.

use sipha::Grammar;
use sipha::backend::{Backend, Driver};
use sipha::incremental::IncrementalSession;
use sipha::syntax::{Kind, SyntaxKind};

#[test]
fn nodes_and_tokens_have_the_kinds_of_the_enum() {
    #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[rustfmt::skip]
    enum Sum {
        #[rule("Number (Plus Number)*")] Total,
        #[regex("[0-9]+")] Number,
        #[token("+")] Plus,
        #[trivia(r"\s+")] Space,
        #[error] Error,
    }
    let parse = Sum::parser().parse("1 + 2");
    assert_eq!(parse.root().kind(), Sum::Total);
    let kinds: Vec<_> = parse.root().tokens().map(|token| token.kind()).collect();
    assert_eq!(kinds, [Sum::Number, Sum::Space, Sum::Plus, Sum::Space, Sum::Number]);
    assert_eq!(Sum::parser().parse("1?").root().last_token().unwrap().kind(), Sum::Error);
    assert_eq!(Sum::Error.to_kind(), Kind::ERROR);
}

#[test]
fn every_option_is_its_form_in_the_notation() {
    /// A template.
    #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[grammar("backend peg; // no line break", name = "all")]
    #[grammar("token Dot = '.';")]
    #[rustfmt::skip]
    enum Template {
        /// The root.
        #[rule("List<Word, Dot> (Quote Text? Quote | Here)? // a comment", volatile)] File,
        #[rule("item % separator", parameters(item, separator), description = "a = b")] List,
        #[regex("[a-z]+")] Word,
        #[error("[0-9]+", description = "a digit", stands_for = "Word")] Bad,
        #[token("\"", push = "string")] #[token("\"", mode = "string", pop)] Quote,
        #[regex("[^\"]+", mode = "string")] Text,
        #[regex("<<([A-Z])", until_line = "$1")] Here,
        #[trivia(r"/\*", until = "*/")] Comment,
        #[trivia("#!", at_start,)] Shebang,
        Dot,
        #[error] Unknown,
    }
    let expected = r#"
        /// A template.
        grammar all;
        /// The root.
        volatile File = List<Word, Dot> (Quote Text? Quote | Here)?;
        List<item, separator> "a = b" = item % separator;
        token Word = /[a-z]+/;
        error Bad "a digit" = /[0-9]+/ as Word;
        token Quote = '"' push string;
        token Here = /<<([A-Z])/ until line '$1';
        skip Comment = /\/\*/ until '*/';
        skip Shebang = /#!/ at start;
        backend peg;
        token Dot = '.';
        mode string { token Quote = '"' pop; token Text = /[^"]+/; }
    "#;
    assert_eq!(Template::grammar().to_string(), Grammar::parse(expected).unwrap().to_string());
    assert_eq!(Template::parser().backend(), Backend::Peg);
    assert!(!Template::parser().parse("#!a./* */b\"c d\"").has_errors());
}

#[test]
fn literals_patterns_and_comments_stay_text() {
    #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[rustfmt::skip]
    enum Odd {
        #[doc = "a\rtoken C = 'c';\ntoken D = 'd';"]
        #[rule("A B")] File,
        #[token("'; token X = '\\\n", description = "\" = 'y'; //")] A,
        #[regex("/; token Y = /\n")] B,
        #[error] Error,
    }
    let parser = Odd::parser();
    assert_eq!(parser.language().kinds().count(), 4);
    assert!(!parser.parse("'; token X = '\\\n/; token Y = /\n").has_errors());
}

#[test]
fn tokens_with_no_pattern_come_from_the_user() {
    #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[rustfmt::skip]
    enum Own {
        #[rule("Word+")] Words,
        #[token(description = "a word")] Word,
        #[trivia] Gap,
        #[error] Error,
    }
    let parse = Own::parser().parse(&vec![(Own::Word, "1"), (Own::Gap, "x"), (Own::Word, " ")]);
    assert_eq!(parse.tree().sexp().to_string(), r#"(Words "1" " ")"#);
    let parse = Own::parser().parse(&vec![(Own::Gap, "x")]);
    assert!(parse.diagnostics().next().unwrap().message().contains("a word"));
}

#[test]
fn an_enum_of_kinds_serves_a_parser_written_by_hand() {
    #[derive(sipha::SyntaxKind, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[labels(key)]
    #[rustfmt::skip]
    enum Own {
        #[node] Pair,
        #[error] Unknown,
        #[kind(description = "a word")] Word,
        #[kind(literal = ":")] Colon,
        #[trivia] Gap,
    }
    let parse = |tokens: &[(Own, &str)]| {
        let session = IncrementalSession::new(None, &[]);
        let mut driver =
            Driver::new(Own::language(), "pair", tokens.into(), Own::Pair, &session).unwrap();
        driver.node(Own::Pair, |driver| {
            driver.labelled("key", |driver| driver.expect(Own::Word));
            driver.expect(Own::Colon);
        });
        driver.finish().unwrap()
    };
    let whole = parse(&[(Own::Word, "a"), (Own::Gap, " "), (Own::Colon, ":")]);
    assert_eq!(whole.tree().sexp().to_string(), r#"(Pair "a" ":")"#);
    assert_eq!(whole.root().field("key").unwrap().kind(), Own::Word);
    assert!(!whole.has_errors());

    let message = |tokens| parse(tokens).diagnostics().next().unwrap().message().to_owned();
    assert!(message(&[]).starts_with("expected a word"), "{}", message(&[]));
    assert!(message(&[(Own::Word, "a")]).starts_with("expected `:`"));
    assert_eq!(Own::Unknown.to_kind(), Kind::ERROR);
}

#[test]
#[deny(deprecated)]
fn tokens_can_be_asked_for_nested_or_made_of_parts() {
    #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[grammar("flag loud; entry File; files 'a.*'; encoding /#(.+)/;")]
    #[grammar("mode text { more /[a-z]+/; more '>' pop; }")]
    #[rustfmt::skip]
    enum Modern {
        #[rule("Word", allow(unused_rule))] Spare,
        #[rule("Title? Shout[+loud] Number Word Text")] File,
        #[rule("@if(loud) Loud")] Shout,
        #[regex("=[a-z]+", at_line_start)] Title,
        #[regex("[a-z]+!", asked)] Loud,
        #[regex("[0-9]+", not_before = "[a-z]")] Number,
        #[regex("[a-z]+")] Word,
        #[token("<", push = "text", until_pop)] Text,
        #[token("?", allow(unused_token))] Reserved,
        #[trivia(r"\(", until = ")", nested)] Comment,
        #[trivia(" ")] Space,
        #[error] Error,
    }
    let parser = Modern::parser();
    let tree = parser.parse("=a hey! 1 (b(c)) d <e>").tree().sexp().to_string();
    assert_eq!(tree, r#"(File "=a" (Shout "hey!") "1" "d" "<e>")"#);
    assert!(
        parser.parse(" =a hey! 1 d <e>").has_errors() && parser.parse("hey! 1d <e>").has_errors()
    );
    assert!(parser.language().claims("b/a.txt") && !parser.language().claims("b.txt"));
    assert_eq!(parser.language().encoding_pattern(), Some("#(.+)"));
}
