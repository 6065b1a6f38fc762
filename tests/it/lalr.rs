//! The LALR(1) backend of the examples, against the built-in backends.

#[path = "../../examples/lalr/main.rs"]
pub mod example;

use sipha::backend::Backend;
use sipha::testing::Sentences;
use sipha::{Grammar, ParseError};

use self::example::Lalr;
use crate::subjects::{Subject, check_random_edits, on};

const JSON: &str = include_str!("../../sipha-languages/grammars/json.sipha");
const CALC: &str = include_str!("../../sipha-languages/grammars/calc.sipha");

/// One grammar on the example and on a built-in backend.
pub struct Pair {
    pub lalr: Subject,
    pub built_in: Subject,
    grammar: Grammar,
}

pub fn with_tokens(rules: &str) -> String {
    format!(r"grammar g; skip SPACE = /\s+/; token N = /[a-z]+/; {rules}")
}

impl Pair {
    pub fn new(source: &str, backend: Backend) -> Self {
        let grammar = Grammar::parse(source).unwrap();
        let lalr = Lalr::new(&grammar).unwrap_or_else(|refusal| panic!("{source}\n{refusal}"));
        let lalr = Subject::new(format!("{source} on lalr"), lalr.entry(), lalr);
        Self { lalr, built_in: on(backend, source), grammar }
    }

    /// The verdict that both share. A valid text has the same tree and labels on both.
    #[track_caller]
    pub fn accepts(&self, text: &str) -> bool {
        let (tree, expected) = (self.lalr.parse(text), self.built_in.parse(text));
        let is_valid = expected.error_count() == 0;
        assert_eq!(tree.error_count() == 0, is_valid, "{}: {text:?}", self.lalr);
        if is_valid {
            let [json, expected_json] = [&tree, &expected].map(|it| it.root().json().to_string());
            assert_eq!(json, expected_json, "{}: {text:?}", self.lalr);
            assert!(tree == expected, "{}: {text:?}", self.lalr);
        }
        is_valid
    }

    /// Compares generated sentences, whole and with a character missing, and edits some at random.
    #[track_caller]
    fn check_sentences(&self, count: u64) {
        let sentences = Sentences::new(&self.grammar).unwrap();
        for seed in 0..count {
            let text = sentences.generate(seed, seed as usize % 40).unwrap();
            assert!(self.accepts(&text), "{text:?}");
            for (at, cut) in text.char_indices().step_by(5) {
                self.accepts(&[&text[..at], &text[at + cut.len_utf8()..]].concat());
            }
            if seed % 10 == 9 {
                check_random_edits(&self.lalr, &text, seed);
            }
        }
    }
}

#[track_caller]
fn check(rules: &str, valid: &[&str], broken: &[&str]) {
    let pair = Pair::new(&with_tokens(rules), Backend::Peg);
    valid.iter().for_each(|text| assert!(pair.accepts(text), "{text:?}"));
    broken.iter().for_each(|text| assert!(!pair.accepts(text), "{text:?}"));
    pair.check_sentences(30);
}

#[test]
fn it_runs() {
    example::main().unwrap();
}

#[test]
fn json() {
    let json = Pair::new(JSON, Backend::Pratt);
    let text = r#" {"a": [1e5, -0, "/*", true, false, null, [], {}], "b" : {"c": [[2]]}}"#;
    assert!(json.accepts(text) && json.accepts("\u{feff}1"));
    assert!((0..text.len()).all(|end| !json.accepts(&text[..end])));
    for text in ["01", "1.", "[1,]", "[,1]", "{1: 2}", "1 2", "[1}", r#"{"\q": 1}"#, "[1] ?"] {
        assert!(!json.accepts(text), "{text}");
    }
    json.check_sentences(100);
    let long = format!("[{}]", [text; 12].join(",\n"));
    (0..4).for_each(|seed| check_random_edits(&json.lalr, &long, seed));
}

#[test]
fn calc() {
    let calc = Pair::new(CALC, Backend::Pratt);
    let text = "let a = -2 ^ -b ^ 3 * f(1, g())(2) - (4); # so far\nprint a / 2 / 3;\n";
    assert!(calc.accepts(text) && calc.accepts("") && calc.accepts(" # nothing"));
    for text in ["print;", "print 1", "let 1 = 2;", "print f(1,);", "print 1 2;", ";"] {
        assert!(!calc.accepts(text), "{text}");
    }
    calc.check_sentences(200);
    (0..4).for_each(|seed| check_random_edits(&calc.lalr, &text.repeat(12), seed));
}

#[test]
fn a_grammar_that_no_fixed_lookahead_predicts() {
    let rules = "File = (Assign | Call)*; Assign = path '=' path ';'; Call = path '(' ')' ';';
                 path = N % '.';";
    let grammar = Grammar::parse(&with_tokens(&format!("lookahead 8; {rules}"))).unwrap();
    assert!(sipha::Parser::with_backend(&grammar, Backend::Ll).is_err());
    check(rules, &["a.b.c.d.e.f = g; a.b.c.d.e.f();"], &["a.b;", "a() = b;"]);
}

#[test]
fn lists_and_labels() {
    check("S = '[' (item:N %% ',')? ']';", &["[]", "[a]", "[a, b,]"], &["[,]", "[a,,]"]);
    check("S = all:(N inner:'+' pair)*; pair = '<' last:'>';", &["a + <> b + <>"], &["a +"]);
    check("S = x:N* '!' | y:N* '?';", &["a b !", "a b ?", "?"], &["a"]);
    check("S = (N* ';')+ Empty '!' Empty; Empty = '?'*;", &[" a ; ; ! ", ";??!"], &["!"]);
}

#[test]
fn many_options_in_a_row() {
    let options: String = (0..30).map(|n| format!("'{n}'? ")).collect();
    check(&format!("S = {options};"), &["", "0 7 8 29"], &["8 7"]);
}

#[test]
fn wraps() {
    check("S = (N -> Name) ('.' N -> Field | '(' ')' -> Call)*;", &["a.b().c"], &["a.("]);
    check(
        "S = '<' x:(N -> A | '+' | ('-' -> B) '!')* '>';",
        &["<+ a + + - ! + b>", "<+>"],
        &["<->"],
    );
    check("S = (-> A) x:(N ('!' -> B)?) y:(('+' -> C) '-')?;", &["a", "a!", "a!+-"], &["a+"]);
    check("S = ('(' (N -> A | '+')* ')')*;", &["(+)(+a+)()(b)"], &["(a"]);
}

#[test]
fn left_recursion() {
    check("S = left:S '+' right:N | N;", &["a + b + c"], &["a +"]);
    check("S = a; a = B | N; B = a '.' N | a '(' ')';", &["a.b().c"], &["a.()"]);
}

#[test]
fn operators() {
    let rules = "S = (E ';')*; E = operators(N -> Name | '(' E ')' -> Group) {
        right   If      = '?' then:E ':';
        prefix  Not     = '!';
        none    Compare = '<' | '=' '=';
        postfix Cast    = '@' N;
        left    Sum     = '+' | '-';
        prefix  Minus   = '-';
        right   Power   = '^';
        postfix Field   = '.' N;
        also    Call    = '(' (argument:E % ',')? ')';
    };";
    let valid =
        ["a + !b < c;", "a < !b < c;", "-a ^ -b ^ c + d;", "a ? b : c ? d : e;", "a@b@c<d;"];
    check(rules, &valid, &["a < b < c;", "!a < b == c;", "a @ b + c;", "-a @ b.c;"]);
    check("S = operators(N) { left Sum = '+'; left Apply = ; };", &["f a b + g c"], &["f +"]);
}

#[test]
fn greed() {
    let rules = "S = s*; s = If | N ';'; If = '?' N s (':' s)?;";
    check(rules, &["? a ? b c; : d;", "? a ? b c; : d; : e;"], &["? a b; : c; : d;"]);
    check("S = s*; s = '?' s (':' s)? end -> If | N; end = '!'?;", &["? ? a : b ! : c"], &[":"]);
    check("S = Words (N | '!')*; Words = N*;", &["a b ! c"], &["?"]);
}

#[test]
fn soft_keywords() {
    let rules = "soft N = 'show'; S = (Show | Set)*; Show = 'show' N ';'; Set = N '=' N ';';";
    check(rules, &["show show; show = show; a = b;"], &["show;", "a b;"]);
}

#[test]
fn layout() {
    let source = r"grammar outline; skip SPACE = /[ \t]+/; token NEWLINE = /\n/; token N = /[a-z]+/;
        layout NEWLINE INDENT DEDENT { '(' ')' };
        File = Entry*; Entry = N ('(' N* ')')? NEWLINE (INDENT Entry+ DEDENT)?;";
    let outline = Pair::new(source, Backend::Pratt);
    assert!(outline.accepts("a\n  b (c\nd)\n    e\n\nf\n") && !outline.accepts("a\n    b\n  c\n"));
    outline.check_sentences(40);
}

#[test]
fn it_reports_an_error_and_goes_on() {
    let json = Pair::new(JSON, Backend::Pratt).lalr;
    for (text, message) in [
        ("[1 2, 7]", "expected `,` or `]`, found `2`"),
        ("[:, 7]", "expected a value or `]`, found `:`"),
        ("[01, 7]", "malformed number"),
    ] {
        let tree = json.parse(text);
        assert!(tree.sexp().to_string().ends_with(r#"(Number "7") "]"))"#), "{}", tree.sexp());
        assert_eq!(Vec::from_iter(tree.diagnostics().map(|it| it.to_string())), [message]);
    }
}

#[test]
fn it_refuses_another_entry() {
    let Pair { lalr, .. } = Pair::new(JSON, Backend::Pratt);
    let array = lalr.parse("1").language().kind("Array").unwrap();
    let document = sipha::Document::with_backend(lalr.backend(), array, "[]", Default::default());
    assert!(matches!(document, Err(ParseError::NotAnEntry(_))));
}

#[test]
fn deep_nesting_needs_no_call_stack() {
    let (json, calc) = (Pair::new(JSON, Backend::Pratt), Pair::new(CALC, Backend::Pratt));
    let arrays = "[".repeat(100_000) + &"]".repeat(100_000);
    let powers = format!("print {}1;", "-2 ^ ".repeat(50_000));
    for (pair, text) in [(json, arrays), (calc, powers)] {
        assert!(pair.lalr.parse(&text) == pair.built_in.parse(&text));
        assert_eq!(pair.lalr.parse(&text[..text.len() / 2]).error_count(), 1);
    }
}

#[test]
#[cfg(feature = "incremental")]
fn a_keystroke_reuses_nearly_all_of_a_megabyte() {
    use crate::subjects::{insert, numbered};

    let members = numbered(1 << 20, |n| format!("{{\"id\": 1{n}, \"tags\": [true, null]}},\n"));
    let statements = numbered(1 << 20, |n| format!("let x{n} = 1{n} * (f(y) - 2);\n"));
    for (grammar, text) in [(JSON, format!("[{members} 0]")), (CALC, statements)] {
        let pair = Pair::new(grammar, Backend::Pratt);
        let mut document = pair.lalr.open(&text);
        for at in [text.rfind(" 1"), text[..text.len() / 2].rfind(" 1"), text.find(" 1")] {
            let outcome = document.edit(&[insert(at.unwrap() + 2, "7")]).unwrap();
            let stats = outcome.stats();
            assert!(stats.reused_bytes * 100 > stats.total_bytes * 99, "{stats:?}");
            // To take each item on its own would reuse as much, in time that follows the text.
            assert!(stats.reused_count < 500, "{stats:?}");
        }
        assert!(*document.tree() == pair.built_in.parse(&document.text()));
    }
}

mod example_backend {
    use std::path::PathBuf;
    use std::{env, fs};

    use super::{Backend, JSON, Pair};

    #[test]
    #[ignore = "needs SIPHA_CORPUS"]
    fn it_gives_the_trees_and_verdicts_of_the_corpus() {
        let corpus = PathBuf::from(env::var_os("SIPHA_CORPUS").expect("SIPHA_CORPUS is not set"));
        let json = Pair::new(JSON, Backend::Pratt);
        for (folder, verdict) in [("accept", Some(true)), ("reject", Some(false)), ("either", None)]
        {
            let files = fs::read_dir(corpus.join("json").join(folder)).unwrap();
            let paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
            assert!(!paths.is_empty());
            for path in paths {
                let text = String::from_utf8(fs::read(&path).unwrap());
                let is_accepted = text.is_ok_and(|text| json.accepts(&text));
                assert!(verdict.is_none_or(|it| it == is_accepted), "{}", path.display());
            }
        }
    }
}
