//! The mistakes that people make most, and what every backend says of them.

use std::fmt::Write;

use sipha::incremental::TextEdit;

use crate::subjects::*;

/// Each diagnostic of `text`, with its label and the text that its fix gives.
fn said(subject: &Subject, text: &str) -> String {
    let mut lines = String::new();
    for diagnostic in subject.parse(text).diagnostics() {
        writeln!(lines, "  {:?} {diagnostic}", diagnostic.range()).unwrap();
        for label in diagnostic.labels() {
            writeln!(lines, "    {:?} {}", label.range(), label.message()).unwrap();
        }
        for fix in diagnostic.fixes() {
            writeln!(lines, "    fix: {:?}", TextEdit::apply(fix.edits(), text).unwrap()).unwrap();
        }
    }
    lines
}

/// What `subjects` say of each line of `mistakes`, on which all agree. `⏎` is a line break.
#[track_caller]
pub fn report(subjects: &[Subject], mistakes: &str) -> String {
    let mut report = String::new();
    for text in mistakes.trim().lines().map(|line| line.trim().replace('⏎', "\n")) {
        let first = said(&subjects[0], &text);
        assert!(!first.is_empty(), "{} accepts {text:?}", subjects[0]);
        for subject in &subjects[1..] {
            assert_eq!(said(subject, &text), first, "{subject}: {text:?}");
        }
        write!(report, "{text:?}\n{first}").unwrap();
    }
    report
}

#[test]
fn a_mistake_is_worded_alike_on_every_backend() {
    let reports = [
        report(&CALC, CALC_MISTAKES),
        report(built_in_json(), JSON_MISTAKES),
        report(&LUA, LUA_MISTAKES),
        report(&PYTHON, PYTHON_MISTAKES),
        report(&CYPHER, CYPHER_MISTAKES),
    ];
    insta::assert_snapshot!(reports.join("\n"));
}

#[test]
fn a_backend_written_by_hand_gets_the_same_label_and_fix() {
    let said = report(&JSON, "[1\n{\"a\": [1, 2}\n{\"a\": 1\n{\"a\" 1}");
    assert_eq!((said.matches("unclosed").count(), said.matches("fix").count()), (3, 4), "{said}");
}

const CALC_MISTAKES: &str = "
    let x = 1
    let x = 1⏎print x;
    let = 1;
    print (1 + 2;
    print 1 +;
    print 1 2;
    x = 1;
    print f(1 2);
    print 1);
    print 1 $ 2;
";

const JSON_MISTAKES: &str = r#"
    [1
    [1 2]
    [1,]
    {"a" 1}
    {"a":1,}
    {"a":1 "b":2}
    {a:1}
    {'a':1}
    [1}
    {"a":[1,2}
    [True]
    [01]
    ["a]
    ["\q"]
    {} {}
    {
"#;

const LUA_MISTAKES: &str = r#"
    if x then
    if x print(1) end
    if x = 1 then end
    for i = 1 do end
    for k, v pairs(t) do end
    local 1 = 2
    function f(a b) end
    f(1, 2
    f(1 2)
    x = {a = 1⏎ b = 2}
    x = (1 + 2
    x =
    a.b
    f() = 1
    x = "abc
    --[[ c
    end
    return 1 x = 2
    repeat x = 1
    function f()⏎  if x then⏎    y()⏎end
    x = 1)
    x = {a b}
"#;

const PYTHON_MISTAKES: &str = r#"
    if x⏎    y⏎
    if x = 1:⏎    y⏎
    if x:⏎y⏎
    x⏎  y⏎
    if x:⏎    y⏎  z⏎
    def f(a b): pass⏎
    def f()⏎    pass⏎
    f(1, 2⏎x = 3⏎
    f(1 2)⏎
    x = {1: 2, 3}⏎
    print "a"⏎
    f() = 1⏎
    a and b = 1⏎
    *a += 1⏎
    True = 1⏎
    for x y: pass⏎
    for 1 in y: pass⏎
    x = "abc⏎
    x = 1 if y⏎
    if a:⏎    b⏎else if c:⏎    d⏎
    x = 1)⏎
    match x:⏎    case 1 2: pass⏎
    print(x⏎
    if x:⏎    f(a,⏎      g(b)⏎y = 1⏎
"#;

const CYPHER_MISTAKES: &str = "
    MATCH (n RETURN n
    MATCH (n)
    MATCH (n) RETRUN n
    MTCH (n) RETURN n
    MATCH (a)-[r->(b) RETURN a
    MATCH (a)->(b) RETURN a
    MATCH (n {a: 1) RETURN n
    MATCH (n) WHERE RETURN n
    RETURN a b
    RETURN count(a
    RETURN CASE WHEN a b END
    MATCH (n) SET f(n) = 1
    RETURN a IS 1
    RETURN f([1, {a: (2 + 3}])
";

#[test]
fn a_malformed_token_points_at_where_it_goes_wrong() {
    let grammar = r"grammar g; skip SPACE = / /; token PATH = /<([a-z]|\\n)*>/; File = PATH*;";
    let said = report(&on_all(grammar), r"<ab\u> <c>");
    assert!(said.contains("0..4 malformed path\n    4..5 it goes wrong here"), "{said}");
}

#[test]
fn the_start_of_a_literal_is_taken_for_it_only_where_that_would_do() {
    let grammar = "grammar g; token N = /[0-9]/; File = N '->' N;";
    let said = report(&on_all(grammar), "1-2\n-1->2");
    assert!(said.contains("1..2 expected `->`, found `-`"), "{said}");
    assert!(said.contains("0..1 unexpected character `-`; expected"), "{said}");
}
