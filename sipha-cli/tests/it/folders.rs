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

#[test]
fn paths_can_be_left_out() {
    let sandbox = sandbox()
        .file(".gitignore", "*.lua\n")
        .file("a/.gitignore", "z.*\n!y.lua")
        .file("a/y.lua", "g() ");
    for (options, status, text) in [
        (".", 1, "g() 1 f() [3"),
        (". --exclude c.json --exclude a/", 0, "f() "),
        (". --exclude *.lua", 1, "1 [3"),
        (". --exclude /y.lua", 1, "g() 1 f() [3"),
        (". --gitignore", 1, "g() [3"),
        ("b.lua --gitignore --exclude b.lua", 0, "f() "),
    ] {
        assert_eq!(
            sandbox.run(&format!("parse --format text {options}"), status).out,
            text,
            "{options}"
        );
    }
    sandbox.run("parse a --exclude *", 2).says("but for those left out");
    sandbox.run("parse a --exclude {", 2).says("--exclude");
}

#[cfg(unix)]
#[test]
fn a_broken_link_is_reported() {
    let sandbox = sandbox();
    std::os::unix::fs::symlink("gone", sandbox.path().join("a/x.json")).unwrap();
    let run = sandbox.run("parse --format text a", 2);
    assert_eq!(run.out, "1 ");
    run.says("x.json: error: it is a broken link");
}

#[test]
fn a_name_outranks_an_extension() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path().join(".vscode")).unwrap();
    for (name, status) in [
        ("tsconfig.base.json", 0),
        ("JSConfig.json", 0),
        (".vscode/launch.json", 0),
        ("a.jsonc", 0),
        ("a.json", 1),
    ] {
        std::fs::write(sandbox.path().join(name), "[1, /* 2 */]").unwrap();
        sandbox.run(&format!("parse {name}"), status);
    }
}
