//! `sipha generate`

use crate::sandbox::Sandbox;

#[test]
fn a_sentence_parses_at_its_entry() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("generate --language json --entry Member --size 40 --seed 3", 0).out;
    sandbox.pipe(&text, "parse --language json --entry Member -", 0);
    sandbox.pipe(&text, "parse --language json -", 1);
}

#[test]
fn each_of_several_sentences_has_its_own_seed() {
    let sandbox = Sandbox::new();
    let lines = sandbox.run("generate --language calc --seed 5 --count 3 --format json", 0).json();
    assert_eq!((lines.len(), &lines[2]["seed"]), (3, &7.into()));
    assert_eq!(lines[2]["text"], sandbox.run("generate --language calc --seed 7", 0).out);
    assert_ne!(lines[1]["text"], lines[2]["text"]);
}

#[test]
fn only_several_sentences_get_line_breaks() {
    let sandbox = Sandbox::new().file("g.sipha", "grammar g; A = 'a'*;");
    assert_eq!(sandbox.run("generate --grammar g.sipha --size 3", 0).out, "aaa");
    assert_eq!(sandbox.run("generate --grammar g.sipha --size 3 --count 2", 0).out, "aaa\naaa\n");
}

#[test]
fn what_gives_no_sentence_is_status_2() {
    let sandbox = Sandbox::new().file("none", "grammar g; A = !'a' 'a';").file("bytes", [0xff]);
    sandbox.run("generate --grammar none", 2).says("none: error: found no sentence of `A`");
    sandbox.run("generate --grammar bytes", 2);
    sandbox.run("generate", 2).says("--language");
    sandbox.run("generate --language json --entry value", 2).says("there are: Document");
    sandbox.run("generate --language json --size 1000001", 2).says("1000000");
}
