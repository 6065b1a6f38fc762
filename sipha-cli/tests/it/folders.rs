//! Folders as arguments, and the limit on what is read.

use std::fs;
use std::process::Command;

/// The status, output and errors of `sipha parse`, in a folder of small files.
fn parse(args: &[&str]) -> (Option<i32>, String, String) {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("a")).unwrap();
    let files =
        [("c.json", "[3"), ("a/z.JSON", "1 "), ("b.lua", "f() "), (".d.json", "4"), ("e.txt", "5")];
    for (name, text) in files {
        fs::write(root.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_sipha"));
    command.current_dir(&root).args(["parse", "--format", "text"]).args(args);
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn a_folder_is_its_files_in_order() {
    let (status, output, errors) = parse(&["."]);
    assert_eq!((status, output.as_str()), (Some(1), "1 f() [3"));
    assert!(errors.ends_with("3 files: 2 clean, 1 with errors, 0 not parsed\n"), "{errors}");
}

#[test]
fn a_named_language_takes_only_its_own_files() {
    assert_eq!(parse(&["--language", "lua", "."]).1, "f() ");
    let (status, _, errors) = parse(&["--language", "lua", "a"]);
    assert_eq!(status, Some(2));
    assert!(errors.contains("no file that ends in .lua"), "{errors}");
}

#[test]
fn the_size_limit_can_be_set() {
    assert_eq!(parse(&["--max-size", "4", "b.lua"]).0, Some(0));
    let (status, _, errors) = parse(&["--max-size", "3", "b.lua"]);
    assert_eq!(status, Some(2));
    assert!(errors.contains("more than the limit of 3 bytes"), "{errors}");
}
