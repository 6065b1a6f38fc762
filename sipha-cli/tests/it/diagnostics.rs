//! What a person sees on standard error.

use serde_json::json;

use crate::sandbox::Sandbox;

fn shown(name: &str, text: &str) -> String {
    Sandbox::new().file(name, text).run(&format!("parse --format none {name}"), 1).err
}

#[test]
fn places_labels_and_fixes() {
    let cases = [
        shown("empty.json", ""),
        shown("mark.json", "\u{feff}[\"😀\" 1]"),
        shown("cr.calc", "let a = 1;\rlet b = 2\r\n\tprint b;"),
        shown("gap.json", "[\n1,\n2"),
        shown("folded.json", "[\n1,\n2,\n3\n"),
        shown("far.json", &format!("[1{}", "\n".repeat(5000))),
        shown("long.json", &format!("[{}1", "\"é\",".repeat(100_000))),
        shown("token.json", &format!("\"{}", "é".repeat(100_000))),
        shown("comment.lua", "x = 1 --[[ open\nstill open"),
    ];
    insta::assert_snapshot!(cases.concat());
}

#[test]
fn a_grammars_errors() {
    let grammar = "\u{feff}grammar g;\rA = Bee;\r\nBe = 'é'; Be = 'b';";
    let run = Sandbox::new().file("g.sipha", grammar).run("parse --grammar g.sipha -", 2);
    insta::assert_snapshot!(run.err);
}

#[test]
fn json_lists_all_and_the_terminal_gets_the_first() {
    let sandbox = Sandbox::new().file("a.calc", "print 1 +;\r".repeat(25));
    for (option, count) in [("", 20), (" --max-errors 3", 3), (" --max-errors 0", 25)] {
        let run = sandbox.run(&format!("parse --format json a.calc{option}"), 1);
        assert_eq!(run.err.matches("error[").count(), count);
        assert_eq!(run.err.contains("of 25 errors"), count < 25);
        let last = &run.json()[0]["diagnostics"][24];
        assert_eq!(
            json!([last["range"], last["line"], last["column"]]),
            json!([[273, 274], 25, 10])
        );
    }
}

#[test]
#[cfg(unix)]
fn control_characters_never_reach_the_terminal() {
    let nasty = "\x1b[2J\x07\u{9b}\x7f";
    let name = format!("{nasty}.json");
    let sandbox = Sandbox::new().file(&name, format!("[\"{nasty}\", {nasty}\0]"));
    for (line, status) in [
        (format!("parse --stats {name} {name}"), 1),
        (format!("SIPHA_PARSE_STATS=1 parse --format json {name}"), 1),
        (format!("parse --format sexp {name} no{name} a.{nasty}"), 2),
        (format!("parse --grammar {name} -"), 2),
        (format!("parse --{name}"), 2),
        (format!("replay {name} {name}"), 2),
    ] {
        let run = sandbox.run(&line, status);
        let all = run.out + &run.err;
        assert!(!all.contains(|c: char| c.is_control() && c != '\n'), "{all:?}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let sandbox = Sandbox::new().file("a.json", "[");
    assert!(!sandbox.run("parse a.json", 1).err.contains('\x1b'));
    sandbox.run("parse --color always a.json", 1).says("\x1b[");
}
