//! Mistakes that show late, or that lead the parser into the wrong alternative.

use sipha::incremental::TextEdit;
use sipha::testing::{check_edits, random_edits};
use sipha::{Grammar, Parse, Parser};

fn parser(rules: &str) -> Parser {
    let source = format!(
        r"grammar g; skip SPACE = /\s+/; token NAME = /[a-z]+/; token NUMBER = /[0-9]+/; {rules}"
    );
    Parser::new(&Grammar::parse(&source).unwrap()).unwrap()
}

fn bundled(name: &str) -> Parser {
    let path = format!("{}/sipha-languages/grammars/{name}.sipha", env!("CARGO_MANIFEST_DIR"));
    Parser::new(&Grammar::from_file(path).unwrap()).unwrap()
}

fn messages(parse: &Parse) -> Vec<String> {
    parse.diagnostics().map(|it| it.message()).collect()
}

/// What each fix of the one diagnostic makes of `text`.
#[track_caller]
fn mended(parser: &Parser, text: &str) -> Vec<String> {
    let parse = parser.parse(text);
    assert_eq!(parse.tree().error_count(), 1, "{:?}", messages(&parse));
    let error = parse.diagnostics().next().unwrap();
    error.fixes().iter().map(|it| TextEdit::apply(it.edits(), text).unwrap()).collect()
}

fn kinds_under(parse: &Parse, depth: usize) -> Vec<&str> {
    let list = (0..depth).fold(parse.root(), |node, _| node.children().next().unwrap());
    list.children().map(|it| it.kind_name()).collect()
}

const LOST_END: &str = "function f()\n  if a then\n    b() -- c\n  d()\nend\n\nfunction g()\nend\n";

#[test]
fn indentation_shows_where_a_closer_was_lost() {
    let lua = bundled("lua");
    let parse = lua.parse(LOST_END);
    assert_eq!(kinds_under(&parse, 1), ["FunctionDeclaration"; 2]);
    let error = parse.diagnostics().next().unwrap();
    assert_eq!((&LOST_END[error.range()], &LOST_END[error.labels()[0].range()]), ("d", "if"));
    for line_break in ["\n", "\r\n", "\r"] {
        let whole = LOST_END.replace("  d", "  end\n  d");
        assert_eq!(
            mended(&lua, &LOST_END.replace('\n', line_break)),
            [whole.replace('\n', line_break)]
        );
    }
    assert_eq!(
        mended(&lua, &LOST_END.replace("  ", "\t")),
        [LOST_END.replace("  d", "  end\n  d").replace("  ", "\t")]
    );
}

#[test]
fn indentation_changes_no_valid_tree_and_may_be_absent() {
    let lua = bundled("lua");
    let valid = format!("{LOST_END}end");
    let flat = |text: &str| text.replace("  ", "");
    assert_eq!(
        lua.parse(valid.as_str()).tree().sexp().to_string(),
        lua.parse(flat(&valid).as_str()).tree().sexp().to_string()
    );
    assert!(!lua.parse(mended(&lua, &flat(LOST_END))[0].as_str()).has_errors());
}

#[test]
fn a_reviewed_tree_reparses_as_a_fresh_parse_would() {
    let mut lua = bundled("lua");
    let text = [
        LOST_END,
        "retrun 1 + “a”\n",
        "<<<<<<< a\nb()\n=======\nc()\n>>>>>>> d\n",
        "t = {1 2,, 3)\n",
    ]
    .concat()
    .repeat(2);
    for seed in 0..4 {
        let entry = lua.entry();
        assert_eq!(
            check_edits(&mut lua, entry, &text, &random_edits(&text, seed, 10)),
            Ok(()),
            "seed {seed}"
        );
    }
}

#[test]
fn mistakes_with_a_name() {
    let (lua, python, json) = (bundled("lua"), bundled("python"), bundled("json"));
    for (parser, text, said, whole) in [
        (&json, "[1,2,]", "expected a value", "[1,2]"),
        (&json, "[1, 2}", "wrong closer", "[1, 2]"),
        (&json, "[1, // a\n 2]", "no comments", "[1,\n 2]"),
        (&json, "[1,, 2]", "written twice", "[1, 2]"),
        (&json, "[‘a’]", "typographic quote", "[\"a\"]"),
        (&python, "retrun 1", "did you mean `return`", "return 1"),
        (&python, "a && b", "use `and`", "a and b"),
        (&python, "a = fo\u{200b}o", "zero-width space", "a = foo"),
        (&lua, "a =\u{a0}\u{a0}1", "no-break space", "a =  1"),
        (&lua, "a = \"b”", "typographic quote", "a = \"b\""),
        (&lua, "if a = b then end", "use `==`", "if a == b then end"),
        (&lua, "f()\n// a b\ng()", "use `--`", "f()\n-- a b\ng()"),
        (
            &lua,
            "if a then b() else if c then d() end",
            "did you mean `elseif`",
            "if a then b() elseif c then d() end",
        ),
        (
            &lua,
            "f = fucntion(a)\n  b(1, 2, 3)\nend",
            "did you mean `function`",
            "f = function(a)\n  b(1, 2, 3)\nend",
        ),
    ] {
        assert_eq!(mended(parser, text)[0], whole);
        assert!(
            messages(&parser.parse(text))[0].contains(said),
            "{:?}",
            messages(&parser.parse(text))
        );
    }
}

#[test]
fn a_conflict_is_one_diagnostic_with_a_fix_for_each_side() {
    let text =
        "if a:\n<<<<<<< HEAD\n  b()\n||||||| base\n  c()\n=======\n  d()\n>>>>>>> other\ne()\n";
    let python = bundled("python");
    assert_eq!(mended(&python, text), ["if a:\n  b()\ne()\n", "if a:\n  d()\ne()\n"]);
    assert!(messages(&python.parse(text))[0].contains("conflict"));
}

#[test]
fn a_bad_escape_is_marked_and_not_its_string() {
    let strict = parser(r#"token TEXT = /"([^"\\]|\\n)*"/; File = TEXT*;"#);
    let (lua, python) = (bundled("lua"), bundled("python"));
    for (parser, text, escape) in [
        (&lua, r#"a = "a \\ long \q string""#, r"\q"),
        (&lua, r#"a = "\x4""#, r"\x4"),
        (&python, r"f'{a} \xz {b}'", r"\x"),
        (&strict, r#""a\qb c""#, r"\q"),
    ] {
        assert_eq!(
            Vec::from_iter(parser.parse(text).diagnostics().map(|it| &text[it.range()])),
            [escape]
        );
    }
}

#[test]
fn each_mistake_is_reported_once() {
    let (lua, python) = (bundled("lua"), bundled("python"));
    let methods = "    def m(self):\n        pass\n".repeat(100);
    for (parser, text, counts) in [
        (&lua, "a += 1\n".repeat(4), 4..=4),
        (&lua, "a += 1\n".repeat(100), 100..=100),
        (&lua, "f(1 2 3)".to_owned(), 2..=2),
        (&python, "a()\nelse:\n    b()\n    c()\nd()\n".to_owned(), 1..=1),
        (&python, format!("class A:\n{methods}x = foo(a\n{methods}"), 1..=2),
        (&python, format!("class A:\n{methods}x = foo(a\n        b()\n{methods}"), 1..=2),
        (
            &bundled("rust"),
            format!("fn f() {{ {}{} }}", "g(|| { h(1 2); ".repeat(5), "});".repeat(5)),
            5..=5,
        ),
    ] {
        let parse = parser.parse(text.as_str());
        assert!(
            counts.contains(&parse.tree().error_count()),
            "{text:.80}: {:.5?}",
            messages(&parse)
        );
    }
}

#[test]
fn the_alternative_that_is_cheapest_to_repair_wins() {
    let calls = parser(
        "backend peg; File = (expr ';'?)*; expr = Arrow | (NAME -> Name) (Args -> Call)*;
         Arrow = '(' (NAME (',' | &')'))* ')' '=>' expr; Args = '(' (expr %% ',')? ')';",
    );
    assert_eq!(kinds_under(&calls.parse("f(a b);"), 0), ["Call"]);
    assert_eq!(mended(&calls, "f(a b);"), ["f(a, b);"]);

    let patterns = parser(
        "backend peg; File = (Pattern '=' expr | expr) ';'; Pattern = '[' (expr @is(Name)) % ',' ']';
         expr = NAME -> Name | NUMBER -> Number | '[' expr % ',' ']' -> Array;",
    );
    assert_eq!(messages(&patterns.parse("[1 2];")), ["expected `,` or `]`, found `2`"]);
}

#[test]
fn no_opener_is_made_up() {
    let trees = parser(
        "File = Fn*; Fn = 'fn' NAME '{' Let* '}'; Let = 'let' NAME '=' NAME ('!' Tree)? ';';
         Tree = '{' (Tree | NAME | 'let' | 'fn' | '=' | ';' | '!')* '}';",
    );
    let parse = trees.parse("fn f { let x = ; let y = ; } fn g { }");
    assert_eq!((parse.tree().error_count(), kinds_under(&parse, 1)), (2, vec!["Let"; 2]));

    let blocks = parser(
        "File = 'p' (';' Var)* ';'?; Var = 'v' ('f' Block)?; Block = '{' (Var | Block)? % ';' '}';",
    );
    assert_eq!(kinds_under(&blocks.parse("p ; { v } ; v ; v"), 0), ["Var"; 3]);
}

#[test]
fn only_what_can_stand_there_is_expected() {
    for (rules, text, expected) in [
        (
            "backend peg; File = (e ';' | '{' ('f' e | '*' 'key')* '}')*; e = NUMBER ('*' NUMBER)*;",
            "1 * ;",
            "NUMBER",
        ),
        ("backend peg; File = S*; S = NAME (';' | &'}') | '{' S* '}';", "a b;", ";"),
        ("File = ('@'* 'struct' | '@'* 'enum')*;", "@ @ ", "@ struct enum"),
    ] {
        let parser = parser(rules);
        let error = parser.parse(text).diagnostics().next().unwrap();
        assert_eq!(
            Vec::from_iter(error.expected().map(|it| parser.language().kind_name(it))).join(" "),
            expected
        );
    }
}

#[test]
fn there_is_no_fix_where_a_name_is_as_likely() {
    let dots = parser(
        "File = (e ';')*; e = operators(NAME) { postfix Await = '.' 'await'; also Field = '.' NAME; };",
    );
    assert_eq!(mended(&dots, "x. ;"), [""; 0]);
    // That holds beyond the errors that are reviewed, too.
    assert!(
        dots.parse("x. ; y; z; ".repeat(50).as_str()).diagnostics().all(|it| it.fixes().is_empty())
    );
}

#[test]
fn a_grammar_declares_mistakes() {
    let rules = "mistake '!=', '<>' for '~='; mistake '++' \"count by hand\"; File = (NAME ('~=' | '+') NAME ';')*;";
    assert_eq!(mended(&parser(rules), "a <> b;"), ["a ~= b;"]);
    assert_eq!(messages(&parser(rules).parse("a ++ b;")), ["count by hand"]);
    let printed =
        Grammar::parse(&format!("grammar g; token NAME = /a/; {rules}")).unwrap().to_string();
    assert!(
        printed.contains("mistake '!=', '<>' for '~=';\nmistake '++' \"count by hand\";"),
        "{printed}"
    );
}

#[test]
fn a_text_that_is_all_mistakes_takes_work_in_proportion() {
    for (name, line) in [
        ("lua", "if a = b then retrun 1\n"),
        ("python", "def f(a b:\n    retrun [1,\n"),
        ("javascript", "f(a b, { c: => 1;\n"),
        ("json", "[1 2,} "),
    ] {
        let parser = bundled(name);
        let work = |lines| {
            let parse = parser.parse(line.repeat(lines).as_str());
            parse.stats().steps + parse.stats().review_steps
        };
        let (few, many) = (work(100), work(400));
        assert!(many < 5 * few, "{name}: {few}, then {many}");
    }
}
