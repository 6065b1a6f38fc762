//! `sipha tokens`, `trace`, `profile` and `report`

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const PAGE: &str = include_str!("../../../docs/src/debugging.md");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split("```").filter_map(move |it| it.strip_prefix(language)?.strip_prefix('\n'))
}

/// The grammar and the files of the book's page.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new().file("arrows.sipha", blocks("sipha").next().unwrap());
    std::fs::create_dir(sandbox.path().join("samples")).unwrap();
    let rows = PAGE.lines().filter_map(|it| it.strip_prefix("| `samples/")?.strip_suffix("` |"));
    rows.map(|it| it.split_once("` | `").unwrap())
        .fold(sandbox, |sandbox, (name, text)| sandbox.file(&format!("samples/{name}"), text))
}

#[test]
fn the_book_shows_what_is_printed() {
    let (sandbox, mut count) = (sandbox(), 0);
    for block in blocks("console") {
        let (line, shown) = block.strip_prefix("$ sipha ").unwrap().split_once('\n').unwrap();
        let out = String::from_utf8(sandbox.command(line).output().unwrap().stdout).unwrap();
        // Times differ, and so does the order that they give.
        let timeless = |text: &str| {
            let is_time = |word: &&str| word.contains('.') && word.parse::<f64>().is_ok();
            let words = |line: &str| {
                Vec::from_iter(line.split_whitespace().filter(|it| !is_time(it))).join(" ")
            };
            let mut lines = Vec::from_iter(text.lines().map(words));
            lines.sort();
            lines
        };
        match line.starts_with("profile") {
            true => assert_eq!(timeless(&out), timeless(shown)),
            false => assert_eq!(out, shown),
        }
        count += 1;
    }
    assert_eq!(count, 4);
}

#[test]
fn tokens_have_modes_marks_and_those_of_no_width() {
    let grammar = "grammar g; skip S = / /; token '<' push tag; mode tag { token W = /[a-z]/; token '>' pop; } A = '<' W '>';";
    let sandbox = Sandbox::new().file("g.sipha", grammar).file("a.py", "if a:\n b $\x1b\n");
    let tokens = sandbox.pipe(" <a>", "tokens --grammar g.sipha --format json -", 0).json();
    let space = json!({
        "file": "-", "kind": "S", "range": [0, 1], "line": 1, "column": 1, "text": " ", "mode": "main", "trivia": true,
    });
    assert_eq!(tokens[0], space);
    assert_eq!(Vec::from_iter(tokens.iter().map(|it| &it["mode"])), ["main", "main", "tag", "tag"]);

    let tokens = sandbox.run("tokens --format json a.py", 1).says("a.py:2:4").json();
    let has = |member: &str, value: &str| tokens.iter().any(|it| it[member] == value);
    assert!(has("kind", "INDENT") && has("kind", "DEDENT") && has("error", "unexpected-character"));
}

#[test]
fn a_trace_as_json_has_each_failure_with_its_places() {
    let run = sandbox().run("trace --grammar arrows.sipha --format json samples/typo.arrows", 1);
    let [trace] = &run.json()[..] else { panic!("one line is expected: {}", run.out) };
    assert_eq!(trace["open"][0]["part"]["rule"], "File");
    let steps = trace["steps"].as_array().unwrap();
    let failed = steps.iter().find(|it| it["action"] == "failed").unwrap();
    let part =
        json!({"rule": "expr", "text": "Arrow", "grammar": "arrows.sipha", "line": 9, "column": 9});
    assert_eq!(failed["part"], part);
    assert_eq!(failed["failure"]["reason"], "wrong-token");
    let found = json!({"kind": "(", "offset": 4, "line": 1, "column": 5});
    assert_eq!(failed["failure"]["found"], found);
    let last = steps.last().unwrap();
    assert_eq!((&last["action"], &last["failure"]["expected"]), (&json!("error"), &json!(";")));
}

#[test]
fn at_takes_a_position_or_an_offset() {
    let sandbox =
        Sandbox::new().file("a.calc", "let é = 1;\r\nprint x + 2;").file("b.calc", "print 1;");
    let by_position = sandbox.run("trace --at 2:9 a.calc", 1).out;
    assert!(
        by_position.starts_with("a.calc:2:9\n") && by_position.contains("takes '+'"),
        "{by_position}"
    );
    // This is the blank before it.
    assert_eq!(sandbox.run("trace --at 20 a.calc", 1).out, by_position);
    sandbox.run("trace --at 3:1 a.calc", 2).says("there is no line 3");
    sandbox.run("trace --at 1:4294967295 a.calc", 2).says("there is no line 1 with a column");
    sandbox.run("trace --at 99 a.calc", 2).says("past the end");
    sandbox.run("trace --at 0:1 a.calc", 2).says("count from 1");
    assert_eq!(sandbox.run("trace b.calc", 0).says("it has no error").out, "");
    for offset in 0..=25 {
        sandbox.run(&format!("trace --at {offset} a.calc"), 1);
    }
}

#[test]
fn a_long_trace_is_cut_unless_all_is_asked_for() {
    let sandbox = sandbox().file("deep.arrows", format!("{}a b", "(a, ".repeat(40)));
    let lines =
        |flag| sandbox.run(&format!("trace --grammar arrows.sipha{flag} deep.arrows"), 1).out;
    let (short, whole) = (lines(""), lines(" --all"));
    assert!(short.lines().count() < 90 && whole.lines().count() > 200, "{short}");
    assert!(short.contains("further out; `--all`") && short.contains("earlier lines; `--all`"));
    assert!(short.lines().all(|it| it.chars().count() < 140), "{short}");
}

#[test]
fn a_profile_as_json_puts_the_worst_decision_first() {
    let run = sandbox().run("profile --grammar arrows.sipha --format json samples", 1);
    let [profile] = &run.json()[..] else { panic!("one line is expected: {}", run.out) };
    assert_eq!(
        (&profile["backend"], &profile["files"], &profile["failed"]),
        (&json!("peg"), &json!(4), &json!(3))
    );
    let worst = &profile["decisions"][0];
    assert_eq!(worst["part"]["text"], "Arrow | List | NAME | PATTERN | NUMBER");
    assert!(worst["backtracks"].as_u64() > Some(0) && worst["reread_bytes"].as_u64() > Some(0));
}

#[test]
fn a_report_as_json_has_every_file_of_a_cause() {
    let run = sandbox().run("report --grammar arrows.sipha --format json -j 2 samples", 1);
    let [report] = &run.json()[..] else { panic!("one line is expected: {}", run.out) };
    let cause = &report["causes"][0];
    assert_eq!(cause["files"], json!(["samples/long.arrows", "samples/short.arrows"]));
    assert_eq!(cause["example"]["file"], "samples/short.arrows");
    assert_eq!((&cause["found"], &cause["expected"]), (&Value::Null, &json!([";"])));
    assert_eq!(report["never_taken"][0]["part"]["text"], "NUMBER");
}

#[test]
fn a_folder_of_several_languages_has_a_result_for_each() {
    let sandbox =
        Sandbox::new().file("a.json", "[1]").file("b.calc", "print 1;").file("c.json", b"\xff");
    for name in ["profile", "report"] {
        let results = sandbox.run(&format!("{name} --format json ."), 1).says("c.json:1:1").json();
        assert_eq!(
            Vec::from_iter(results.iter().map(|it| &it["grammar"])),
            ["json.sipha", "calc.sipha"]
        );
    }
}

#[test]
fn the_backend_and_the_entry_are_those_of_parse() {
    let sandbox = sandbox();
    sandbox.run("report --grammar arrows.sipha --backend ll samples", 2).says("conflict");
    let run = sandbox.pipe("(a)", "profile --grammar arrows.sipha --entry List -", 0);
    assert!(run.out.contains("List") && !run.out.contains("File"), "{}", run.out);
    let run = sandbox.pipe("(a) b", "trace --grammar arrows.sipha --entry List -", 1);
    assert!(run.out.contains("error: "), "{}", run.out);
}

#[test]
fn a_part_of_a_base_is_placed_in_its_own_file() {
    let sandbox = Sandbox::new()
        .file("base.sipha", "\u{feff}grammar base;\r\nA = r*;\r\nr = 'a' | 'b' | 'c';")
        .file("own.sipha", "grammar own extends 'base.sipha';\noverride r = 'x' | 'y' | @base;")
        .file("more.sipha", "grammar more extends calc;");
    let run = sandbox.pipe("xab", "report --grammar own.sipha -", 0);
    let listed: Vec<_> = run.out.lines().skip(3).map(str::trim).collect();
    assert_eq!(listed, ["own.sipha:2:20   r  'y'", "base.sipha:3:17  r  'c'"]);
    let run = sandbox.pipe("print;", "trace --grammar more.sipha -", 1);
    assert!(run.out.contains("  calc.sipha:"), "{}", run.out);
}

#[test]
fn controls_in_texts_and_grammars_stay_text() {
    let grammar = "grammar g; A = ('\x1b' | '\u{202e}' | 'a')* '\\u{9b}';";
    let sandbox = Sandbox::new().file("g.sipha", grammar);
    for name in ["tokens", "trace", "profile", "report"] {
        for format in ["text", "json"] {
            let run = sandbox.pipe(
                "\x1ba\x07",
                &format!("{name} --grammar g.sipha --format {format} -"),
                1,
            );
            assert!(
                !run.out.is_empty() && !run.out.contains(['\x1b', '\x07', '\u{202e}', '\u{9b}']),
                "{}",
                run.out
            );
        }
    }
}
