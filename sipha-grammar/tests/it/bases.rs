//! How a grammar's bases are found, and what is said if they cannot be.

use std::io;
use std::path::Path;

use sipha_grammar::{Base, Grammar, GrammarCode, GrammarError, refused};

use crate::extending::faults;

/// The first of `files`, with the others as the files beside it.
fn load(files: &[(&str, &str)]) -> Result<Grammar, GrammarError> {
    Grammar::parse_with(files[0].1, |base| {
        let found = files.iter().find(|(name, _)| base == Base::File(Path::new(name)));
        found.map(|(_, text)| (*text).to_owned()).ok_or_else(|| io::Error::other("no such file"))
    })
}

#[track_caller]
fn check(files: &[(&str, &str)], expected: &str) {
    let error = load(files).map_or_else(|error| error, |it| refused(&it, faults(&it)));
    assert_eq!(error.to_string(), expected);
}

#[test]
fn each_path_starts_at_the_file_that_has_it() {
    let grammar = load(&[
        ("a", "grammar a extends 'sub/b'; override x = @base 'a';"),
        ("sub/b", "grammar b extends 'c'; override x = @base 'b'; entry Y;"),
        ("sub/c", "grammar c; X = x; Y = x; x = 'c';"),
    ]);
    assert_eq!(
        grammar.unwrap(),
        "grammar a; X = x; Y = x; x = ('c' 'b') 'a'; entry Y;".parse().unwrap()
    );
}

#[test]
fn a_fault_in_a_base_names_its_file_and_line() {
    let (a, b) = (("a", "\n grammar a extends 'b';"), ("b", "grammar b extends 'c';"));
    check(
        &[a, b, ("c", "\u{feff}grammar c;\r\n\r\n A = 'é' x;")],
        "2:20: in c:3:10: there is no rule or token named `x`",
    );
    check(&[a, ("b", "\u{feff}grammar b; A = (;")], "2:20: in b:1:17: expected `)`, found `;`");
    check(
        &[a, ("b", "grammar b; override A = 'a';")],
        "2:20: in b:1:12: `override` needs a base, and this grammar has none",
    );
    check(&[a, ("b", "")], "2:20: in b:1:1: a grammar starts with its name, as in `grammar calc;`");
    check(&[a, b], "2:20: in b:1:19: cannot read the base `c`: no such file");
    check(&[a], "2:20: cannot read the base `b`: no such file");
}

#[test]
fn a_chain_that_does_not_end_is_refused() {
    let (a, b) = (("a", "grammar a extends 'b';"), ("b", "grammar b extends 'a';"));
    check(&[a, b], "1:19: the bases form a cycle: `a` extends `b` extends `a`");
    check(
        &[a, ("b", "grammar b extends 'b';")],
        "1:19: the bases form a cycle: `a` extends `b` extends `b`",
    );
    let large = format!("grammar b;{}", " ".repeat((1 << 20) - 20));
    check(&[a, ("b", &large)], "1:19: with its bases, the grammar is longer than 1048576 bytes");

    let mut numbers = 0..;
    let endless = Grammar::parse_with(a.1, |_| {
        Ok(format!("grammar g{} extends g;", numbers.next().unwrap()))
    });
    assert_eq!(endless.unwrap_err().to_string(), "1:19: the grammar has more than 16 bases");
}

#[test]
fn a_string_alone_opens_no_file() {
    let error = Grammar::parse("grammar a extends 'tests/it/extending/base.sipha';").unwrap_err();
    assert_eq!(error.diagnostics()[0].code(), GrammarCode::Unreadable);
    assert!(error.to_string().contains("use `Grammar::from_file` or `Grammar::parse_with`"));
}

#[test]
fn a_path_is_read_with_the_files_beside_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/extending");
    let grammar = Grammar::from_file(folder.join("heir.sipha")).unwrap();
    assert_eq!((grammar.name(), faults(&grammar)), ("heir", Vec::new()));
    assert!(grammar.to_string().contains("Print = 'print'"));
    for (path, reason) in
        [(folder.join("none"), "there is no such file"), (folder, "it is not a file")]
    {
        assert!(Grammar::from_file(path).unwrap_err().to_string().ends_with(reason));
    }
}
