//! `sipha test`

use std::fs;

use crate::sandbox::Sandbox;

const LISTS: &str = r"grammar g; skip SPACE = /\s+/; token WORD = /\w+/;
                      File = (WORD | List)*; List = '(' item:WORD* ')';";

fn sandbox(tests: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::new().file("g.sipha", LISTS).file("g.siphatest", tests)
}

fn contents(sandbox: &Sandbox) -> Vec<u8> {
    fs::read(sandbox.path().join("g.siphatest")).unwrap()
}

#[test]
fn the_bundled_grammars_and_the_example_pass_their_tests() {
    for folder in ["sipha-languages/grammars", "examples/toml"] {
        let folder = format!("{}/../{folder}", env!("CARGO_MANIFEST_DIR"));
        let output = Sandbox::new().command("test").arg(folder).output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        assert!(output.status.success() && out.ends_with(" passed, 0 failed\n"), "{out}{err}");
    }
}

#[test]
fn a_failure_shows_the_difference_and_a_filter_chooses() {
    let sandbox = sandbox(
        "test: good\nentry: List\n| (a)\ntree:\n\t(List \"(\"\n item:\"\\u0061\" \")\" )\n\n\
         test: bad\x1b\n| a )\ntree:\n  (File \"a\")\n",
    );
    let expected = r#"./g.siphatest:8: failed on ll, pratt, peg: bad\u{1b}
  tree:
-   (File "a")
+   (File "a" (Error ")"))
+ errors:
+   1:3-1:4 unexpected-token: "#;
    let out = sandbox.run("test", 1).out;
    assert!(out.starts_with(expected) && out.ends_with("\n\n1 passed, 1 failed\n"), "{out}");
    assert!(sandbox.run("test --backend peg", 1).out.contains("failed on peg: bad"));
    assert_eq!(sandbox.run("test --filter goo", 0).out, "1 passed, 0 failed, 1 skipped\n");
    sandbox.run("test --filter none", 2).says("no test to run");
}

#[test]
fn an_update_changes_only_expectations_that_are_wrong() {
    let old = "// é\ntest: new\n| a  \n// after\n\ntest: right\n| a\ntree: \n\t(File\n \"a\")\n\n\
               test: mended\n| b\nerrors:\n  1:1-1:2 x\n// between\ntree:\n  (File)\n\n\
               test: brief\n| )\nerrors:\n  9:9-9:9 x\n\ntest: last\n| c";
    let new = "// é\ntest: new\n| a  \ntree:\n  (File \"a\")\n// after\n\n\
               test: right\n| a\ntree: \n\t(File\n \"a\")\n\n\
               test: mended\n| b\n// between\ntree:\n  (File \"b\")\n\n\
               test: brief\n| )\nerrors:\n  1:1-1:2 unexpected-token\n\n\
               test: last\n| c\ntree:\n  (File \"c\")";
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(Save, &str); 6] = [
        (|it| it.into(), "test"),
        (|it| it.replace('\n', "\r").into(), "test"),
        (|it| format!("\u{feff}{}", it.replace('\n', "\r\n")).into(), "test"),
        (|it| format!("\u{feff}{it}").encode_utf16().flat_map(u16::to_le_bytes).collect(), "test"),
        (|it| it.encode_utf16().flat_map(u16::to_be_bytes).collect(), "test --encoding utf-16be"),
        (|it| it.chars().map(|c| c as u8).collect(), "test --encoding latin1"),
    ];
    for (save, command) in ways {
        let sandbox = sandbox(save(old));
        sandbox.run(command, 1);
        assert_eq!(contents(&sandbox), save(old));
        let out = sandbox.run(&format!("{command} --update"), 0).out;
        assert!(out.ends_with("updated: last\n1 passed, 0 failed, 4 updated\n"), "{out}");
        assert_eq!(contents(&sandbox), save(new));
        assert_eq!(sandbox.run(command, 0).out, "5 passed, 0 failed\n");
        assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 2);
    }
}

#[test]
fn an_input_can_hold_anything() {
    for (input, token) in [
        ("| test: a\n| tree:\n| // b\n| | c ", r#""test: a\ntree:\n// b\n| c ""#),
        ("|\n|  a\n|", r#""\n a\n""#),
        (
            "\"a\\r\"\n\"\\u0000\\u001b\\u007f\\u202e\\r\\n\"",
            r#""a\r\u0000\u001b\u007f\u202e\r\n""#,
        ),
    ] {
        let old = format!("test: t\n{input}\n");
        let sandbox = sandbox(&old).file("g.sipha", "grammar g; token ALL = /(?s).+/; File = ALL;");
        sandbox.run("test --update", 0);
        assert_eq!(contents(&sandbox), format!("{old}tree:\n  (File {token})\n").as_bytes());
        sandbox.run("test", 0);
    }
}

#[test]
fn backends_that_differ_are_not_updated_until_one_is_named() {
    let grammar = "grammar g; File = ('a' | 'a' 'b') 'c';";
    let sandbox = sandbox("test: t\n| abc\n").file("g.sipha", grammar);
    assert!(sandbox.run("test --update", 1).out.contains("the backends differ"));
    assert_eq!(contents(&sandbox), b"test: t\n| abc\n");
    let sandbox = sandbox.file("g.siphatest", "test: t\nbackend: ll pratt\n| abc\nerrors:\n");
    sandbox.run("test", 0);
    sandbox.run("test --backend peg", 2).says("no test to run");
    let sandbox = sandbox.file("g.sipha", "grammar g; File = !('b' 'b') 'abc';");
    sandbox.run("test", 2).says("g.siphatest:1: error: `ll` does not take the grammar");
}

#[test]
fn a_grammar_with_a_lookahead_is_tested_on_peg_unless_another_is_named() {
    let grammar = "grammar g; File = &'a' 'a'+ '!' | 'a'+ '?';";
    let sandbox = sandbox("test: t\n| aaaa?\nerrors:\n").file("g.sipha", grammar);
    sandbox.run("test", 0);
    sandbox.run("test --backend ll", 1);
}

#[test]
fn a_malformed_file_is_refused_by_its_line_and_stops_no_other() {
    for (text, expected) in [
        ("// nothing", ": error: it has no test"),
        ("| a", ":1: error: a line `test: NAME` must come first"),
        ("test: a\ntest: b\n|", ":1: error: this test has no input"),
        ("test: a\n|\ntest: a", ":3: error: the test on line 1 has the same name"),
        ("test: a\n|b", ":2: error: a space must follow"),
        ("test: a\n| b\n\"c\"", ":3: error: an input is `|` lines or quoted lines"),
        ("test: a\n\"\\q\"", ":2: error: a quoted text must be a JSON string"),
        ("test: a\nskip: yes", ":2: error: a line must start with"),
        ("test: a\nentry: Nope\n|", ":1: error: `Nope` is not an entry rule"),
        ("test: a\n|\ntree:\n| b", ":4: error: the input must come before"),
        ("test: a\n|\ntree:\ntree:", ":4: error: `tree:` is given twice"),
        ("test: a\n|\ntree:\n  // c", ":4: error: a comment must start in the first column"),
        ("test: a\n|\ntree:\n\n  (File)", ":5: error: an indented line must follow"),
        ("test: a\n|\ntree:\n  File", ":4: error: a tree is made of"),
        ("test: a\n|\nerrors:\n  1:1 x", ":4: error: an error is written"),
    ] {
        let sandbox =
            sandbox(text).file("other.siphatest", "grammar: g.sipha\ntest: t\n|\nerrors:");
        let run = sandbox.run("test --update", 2);
        assert_eq!(
            run.says(&format!("g.siphatest{expected}")).out,
            "1 passed, 0 failed, 1 file unusable\n"
        );
        assert_eq!(contents(&sandbox), text.as_bytes());
    }
}

#[test]
fn the_grammar_and_the_tests_must_be_found() {
    Sandbox::new().run("test", 2).says("no file that ends in .siphatest");
    let sandbox = sandbox("").file("other.siphatest", "test: t\n| a\nerrors:\n");
    sandbox.run("test other.siphatest", 2).says("no grammar of the same name");
    sandbox.run("test other.siphatest --grammar g.sipha", 0);
    sandbox.pipe("test: t\n| )\nerrors:\n", "test - --grammar g.sipha", 1);
}

#[cfg(unix)]
#[test]
fn an_update_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = sandbox("grammar: g.sipha\ntest: t\n| a\n");
    let [file, link] = ["g.siphatest", "link"].map(|name| sandbox.path().join(name));
    symlink(&file, &link).unwrap();
    fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
    sandbox.run("test --update link", 2).says("it is read-only");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    sandbox.run("test --update link", 0);
    assert!(link.is_symlink() && contents(&sandbox).ends_with(b"(File \"a\")\n"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_deep_tree_is_written_and_read_in_linear_space() {
    let text = format!("test: t\n| {}{}\n", "(".repeat(20_000), ")".repeat(20_000));
    let sandbox = sandbox(&text).file("g.sipha", "grammar g; List = '(' List? ')';");
    sandbox.run("test --update --backend ll", 0);
    assert!(contents(&sandbox).len() < 150 * text.len());
    sandbox.run("test --backend ll", 0);
}
