//! The hand-written JSON parser of the examples, against the built-in backends.

use std::path::PathBuf;
use std::{env, fs};

use sipha::syntax::{GreenNode, Kind};

use crate::custom_backend;
use crate::subjects::{JSON, Subject, check_random_edits};

fn by_hand() -> &'static Subject {
    JSON.last().unwrap()
}

fn is_too_deep(tree: &GreenNode<Kind>) -> bool {
    tree.diagnostics().any(|it| it.message().contains("nested too deeply"))
}

/// The verdict that all share. Only nesting beyond the driver's limit may set the example apart.
#[track_caller]
fn accepts(text: &str) -> bool {
    let (expected, tree) = (JSON[0].parse(text), by_hand().parse(text));
    let is_valid = expected.error_count() == 0;
    if is_too_deep(&tree) {
        assert!(text.matches(['[', '{']).count() > 100);
    } else if is_valid {
        assert!(tree == expected, "{text:?}");
        assert_eq!(tree.root().json().to_string(), expected.root().json().to_string());
    } else {
        assert!(tree.error_count() > 0, "{text:?}");
    }
    is_valid
}

#[test]
fn it_runs() {
    custom_backend::main().unwrap();
}

#[test]
fn it_gives_the_same_trees_labels_and_verdicts() {
    let text = r#" {"a": [1e5, -0, "/*", true, false, null, [], {}], "b" : {"c": [[2]]}}"#;
    assert!(accepts(text) && accepts("\u{feff}1"));
    assert!((0..text.len()).all(|end| !accepts(&text[..end])));
    for text in ["01", "1.", "[1,]", "[,1]", "{1: 2}", "1 2", "[1}", r#"{"\q": 1}"#, "[1] ?"] {
        assert!(!accepts(text), "{text}");
    }
}

#[test]
fn it_recovers() {
    for text in [r#"[{"a" 1}, 7]"#, r#"[{"a": }, 7]"#, "[{a: 1}, 7]", "[1 2, 7]", "[:, 7]"] {
        let tree = by_hand().parse(text);
        assert!(tree.sexp().to_string().ends_with(r#""," (Number "7") "]"))"#), "{}", tree.sexp());
        assert_eq!(tree.error_count(), 1, "{text}");
    }
}

#[test]
fn it_refuses_deep_nesting_with_a_diagnostic() {
    let nested = |depth| format!("{}1{}", r#"{"a":"#.repeat(depth), "}".repeat(depth));
    assert_eq!(by_hand().parse(&nested(100)).error_count(), 0);
    assert!(is_too_deep(&by_hand().parse(&nested(10_000))));
    check_random_edits(by_hand(), &nested(119), 1);
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn it_gives_the_verdicts_of_the_corpus() {
    let corpus = PathBuf::from(env::var_os("SIPHA_CORPUS").expect("SIPHA_CORPUS is not set"));
    for (folder, verdict) in [("accept", Some(true)), ("reject", Some(false)), ("either", None)] {
        let files = fs::read_dir(corpus.join("json").join(folder)).unwrap();
        let paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        assert!(!paths.is_empty());
        for path in paths {
            let text = String::from_utf8(fs::read(&path).unwrap());
            let is_accepted = text.is_ok_and(|text| accepts(&text));
            assert!(verdict.is_none_or(|it| it == is_accepted), "{}", path.display());
        }
    }
}
