//! Grammars that have a base.

use crate::sandbox::Sandbox;

const OWN: &str = "grammar own extends '../base.sipha';\nentry Pair; Pair = item item; override item = @base | 'b';";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path().join("sub")).unwrap();
    sandbox
        .file("base.sipha", "grammar base;\nFile = item*;\nitem = 'a';")
        .file("sub/own.sipha", OWN)
}

#[test]
fn every_subcommand_finds_the_base_beside_the_grammar() {
    let sandbox = sandbox();
    for backend in ["ll", "pratt", "peg"] {
        let line = format!("parse --grammar sub/own.sipha --backend {backend} --format sexp -");
        assert_eq!(sandbox.pipe("ba", &line, 0).out, "(Pair \"b\" \"a\")\n");
    }
    assert!(sandbox.run("check sub/own.sipha", 0).out.contains("no errors, no warnings"));
    assert!(sandbox.run("diagram sub/own.sipha", 0).out.contains("File"));
    sandbox.run("fuzz --grammar sub/own.sipha --cases 5", 0);
}

#[test]
fn a_base_can_be_bundled() {
    let lua51 = "grammar lua51 extends lua; remove 'goto';";
    let sandbox = Sandbox::new().file("g", lua51).file("h", "grammar h extends lau;");
    assert!(sandbox.run("check g", 0).out.contains("no errors, no warnings"));
    sandbox.pipe("goto = 1", "parse --grammar g -", 0);
    sandbox.pipe("goto done", "parse --grammar g -", 1);
    sandbox.run("check h", 1).says("no bundled grammar has that name (there are: calc, ");
}

#[test]
fn a_fault_in_a_base_is_shown_at_the_clause() {
    let sandbox =
        sandbox().file("base.sipha", "grammar base;\nFile = itme*;\nitem = 'a';\nFile = 'b';");
    insta::assert_snapshot!(sandbox.run("check sub/own.sipha", 1).err);
    sandbox.pipe("grammar g extends 'sub';", "check -", 1).says("it is not a file");
    sandbox.pipe("grammar g extends '-';", "parse --grammar - base.sipha", 2).says("no such file");
}
