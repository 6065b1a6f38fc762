//! Folders as arguments, and the limit on what is read.

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path().join("a")).unwrap();
    let files =
        [("c.json", "[3"), ("a/z.JSON", "1 "), ("b.lua", "f() "), (".d.json", "4"), ("e.txt", "5")];
    files.into_iter().fold(sandbox, |sandbox, (name, text)| sandbox.file(name, text))
}

#[test]
fn a_folder_is_its_files_in_order() {
    let run = sandbox().run("parse --format text .", 1);
    assert_eq!(run.out, "1 f() [3");
    assert!(run.err.ends_with("3 files: 2 clean, 1 with errors, 0 not parsed\n"), "{}", run.err);
}

#[test]
fn a_named_language_takes_only_its_own_files() {
    assert_eq!(sandbox().run("parse --format text --language lua .", 0).out, "f() ");
    sandbox().run("parse --language lua a", 2).says("no file that ends in .lua");
}

#[test]
fn the_size_limit_can_be_set() {
    sandbox().run("parse --max-size 4 b.lua", 0);
    sandbox().run("parse --max-size 3 b.lua", 2).says("more than the limit of 3 bytes");
}

#[test]
fn a_grammar_claims_files_by_name() {
    let grammar = "grammar g; files 'E.*', 'a/*.json'; token N = /[0-9] ?/; A = N;";
    assert_eq!(sandbox().file("g", grammar).run("parse --format text --grammar g .", 0).out, "1 5");
}
