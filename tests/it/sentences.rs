//! The generator of sentences, on each feature of the notation.

use std::collections::HashSet;

use sipha::Grammar;
use sipha::testing::Sentences;

fn generator(declarations: &str) -> Sentences {
    Sentences::new(&Grammar::parse(&format!("grammar g; {declarations}")).unwrap()).unwrap()
}

/// The sentences parse, and each of `parts` is in one of them.
#[track_caller]
fn check(declarations: &str, parts: &[&str]) {
    let sentences = generator(declarations);
    let texts: Vec<_> = (0..40).map(|seed| sentences.generate(seed, 30).unwrap()).collect();
    assert!(texts.iter().all(|text| !sentences.parser().parse(text.as_str()).has_errors()));
    for part in parts {
        assert!(texts.iter().any(|text| text.contains(part)), "no {part:?} in {texts:#?}");
    }
}

#[test]
fn tokens_of_every_sort_are_spelled() {
    check(r#"token S = /"[^"]*"/; F = S*;"#, &["é", "😀", "\"\""]);
    check(r"token W = /[а-я]{3}/; F = W % ',';", &["я"]);
    check(r"token L = /\[(=*)\[/ until ']$1]'; F = L*;", &["]]", "]==]"]);
    check(r"skip S = /\s+/; token H = /<<([AB]+)/ until line '$1'; F = H*;", &["\nAB\n"]);
    check(r"ignore case; skip S = ' '; F = ('if' | 'do')*;", &["if", "IF"]);
    check(r"skip S = ' '; token N = /[0-9]/; soft N = 'show'; F = ('=' N)*;", &["show"]);
    check(r"skip S = /\s+/; skip C = /#[^\n]*/; token N = /[a-z]+/; F = N*;", &["#", "\n"]);
    check(r"skip S = ';'; token N = /[a-z]+/; F = N N N;", &[";"]);
    check(r"token B = '!' at start; F = B 'a'*;", &["!a"]);
}

#[test]
fn modes_and_indentation_are_followed() {
    check(
        r#"skip S = ' '; token Q = '"' push text; token '}' pop;
           mode text { token T = /[a-z]+/; token '{' push main; token Q = '"' pop; }
           F = value*; value = '1' | Q (T | '{' value '}')* Q;"#,
        &["{\"", "1}"],
    );
    check(
        r"skip S = / +/; token NL = /\n/; layout NL IN OUT { '(' ')' };
          F = E*; E = 'a' ('(' ')')? NL (IN E+ OUT)?;",
        &["\n        a"],
    );
}

#[test]
fn what_the_parser_refuses_is_derived_again() {
    check("F = (!('a' 'a') ('a' | 'b'))*;", &["ab", "bb"]);
    check("F = (p @is(C) ';')*; p = ('a' -> N) ('.' -> D | '!' -> C)*;", &[".!;"]);
    check("F = e; e = operators('1') { none L = '<'; postfix P = '!'; right R = '^'; };", &["<"]);
    check("S = S '+' 'n' | 'n';", &["n+n+n"]);
    // The shortest derivation is refused.
    let text = generator("F = &('a' 'a' 'a') 'a'*;").generate(0, 0).unwrap();
    assert!(text.starts_with("aaa"));
}

#[test]
fn a_list_grows_beside_what_nests() {
    check("F = s*; s = '{' s* '}' | 'i' 'a'* ';';", &["{{", "iaaaaaaaa"]);
}

#[test]
fn a_seed_decides_the_text() {
    let texts = || {
        let sentences = generator("token N = /[0-9]/; L = '[' (N | L)* ']';");
        (0..20).map(|seed| sentences.generate(seed, 30).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(texts(), texts());
    assert_eq!(texts().iter().collect::<HashSet<_>>().len(), 20);
}

#[test]
fn a_deep_sentence_needs_no_stack() {
    let sentences = generator("P = '(' P ')' | 'x';");
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let text = thread.spawn(move || sentences.generate(0, 100_001)).unwrap().join().unwrap();
    let text = text.unwrap();
    // The last few tokens may go unused.
    let depth = text.len() / 2;
    assert!((49_997..=50_000).contains(&depth), "{depth}");
    assert_eq!(text, format!("{}x{}", "(".repeat(depth), ")".repeat(depth)));
}

#[test]
fn a_finite_grammar_gives_what_it_has() {
    assert_eq!(generator("F = 'a' 'b';").generate(0, usize::MAX).unwrap(), "ab");
    assert_eq!(generator("token T; F = 'a' (T | 'b') T*;").generate(0, 50).unwrap(), "ab");
}

#[test]
fn a_grammar_with_no_sentence_is_an_error() {
    let message = |rules| generator(rules).generate(0, 100).unwrap_err().to_string();
    assert!(message("token T; F = T;").contains("`F`: each needs a token that has no pattern"));
    assert!(message("F = !'a' 'a'+;").contains("`F`: the parser refused every text"));
    assert!(message("token N = /[a-z]+/; F = N N;").contains("it last said: expected"));

    let doubling: String = (0..40).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
    assert!(message(&format!("F = r0; {doubling} r40 = 'a';")).contains("too long"));
}
