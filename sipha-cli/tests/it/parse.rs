//! `sipha parse`: formats, options, order and status.

use std::io::Read;

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn formats() {
    let sandbox = Sandbox::new().file("a.JSON", "[1] ");
    let out = |options| sandbox.run(&format!("parse a.JSON{options}"), 0).out;
    insta::assert_snapshot!([out(""), out(" --format sexp"), out(" --format json")].concat());
    assert_eq!(out(" --format text"), "[1] ");
    assert_eq!(out(" --format none"), "");
}

#[test]
fn stats_are_a_line_of_their_own() {
    let run = Sandbox::new().file("a.json", "[1").run("parse --format text --stats a.json", 1);
    let (text, stats) = run.out.split_once('\n').unwrap();
    let stats: serde_json::Value = serde_json::from_str(stats).unwrap();
    assert_eq!(text, "[1");
    assert_eq!(json!([stats["file"], stats["bytes"], stats["errors"]]), json!(["a.json", 2, 1]));
    assert!(stats["nanos"].is_u64() && stats["tree_bytes"].as_u64().unwrap() > 2);
}

#[test]
fn every_backend_reads_standard_input() {
    for backend in ["auto", "ll", "pratt", "peg"] {
        let line = format!("parse --language calc --backend {backend} --format sexp -");
        assert_eq!(
            Sandbox::new().pipe("print 1 + x;", &line, 0).out.trim_end(),
            r#"(Program (Print "print" (Binary (Number "1") "+" (Variable "x")) ";"))"#
        );
    }
}

#[test]
fn a_grammar_of_ones_own_with_a_backend_and_an_entry() {
    let sandbox = Sandbox::new().file("g.sipha", "grammar g; A = B*; B = !('c' 'c') 'b' 'c'?;");
    let run = sandbox.pipe("b", "parse --grammar g.sipha --entry B --format sexp -", 0);
    assert_eq!(run.out, "(B \"b\")\n");
    sandbox.run("parse --grammar g.sipha --backend ll -", 2).says("g.sipha:1:");
}

#[test]
fn results_keep_their_order_and_the_highest_status_wins() {
    let mut sandbox = Sandbox::new().file("0.json", format!("[{}", "1,".repeat(50_000)));
    let mut names = vec!["0.json".to_owned()];
    for index in 1..40 {
        names.push(format!("{index}.json"));
        sandbox = sandbox.file(&names[index], "1");
    }
    for (jobs, missing, status) in [(1, "", 1), (1, "no.json ", 2), (3, "", 1), (3, "no.json ", 2)]
    {
        let line =
            format!("parse --format none --stats --jobs {jobs} {missing}{}", names.join(" "));
        let results = sandbox.run(&line, status).json();
        assert_eq!(
            results.iter().map(|it| it["file"].as_str().unwrap()).collect::<Vec<_>>(),
            names
        );
    }
}

#[test]
fn wrong_usage_says_what_there_is() {
    let sandbox = Sandbox::new().file("a.json", "1");
    for (line, part) in [
        ("parse a.txt", ".jsx, .lua"),
        ("parse -", "--language"),
        ("parse --language cobol a.json", "jsonl, lua"),
        ("parse --entry value a.json", "Document, Object"),
        ("parse --backend lr a.json", "ll, pratt, peg"),
        ("parse --encoding klingon a.json", "latin1"),
        ("parse --language json --grammar g a.json", "cannot be used with"),
        ("parse --language json - -", "only once"),
        ("SIPHA_MAX_EDIT_SIZE=big parse a.json", "SIPHA_MAX_EDIT_SIZE must be"),
    ] {
        assert_eq!(sandbox.run(line, 2).says(part).out, "");
    }
}

#[test]
fn a_file_over_the_limit_is_refused_by_its_size() {
    let sandbox = Sandbox::new();
    let sparse = std::fs::File::create(sandbox.path().join("a.json")).unwrap();
    sparse.set_len((1 << 30) + 1).unwrap();
    sandbox.run("parse a.json", 2).says("it has 1073741825 bytes");
}

#[test]
fn a_million_nested_nodes_on_worker_threads() {
    let open = "[".repeat(1_000_000);
    let sandbox = Sandbox::new().file("a.json", open.clone() + &"]".repeat(1_000_000));
    let run = sandbox.file("b.json", open).run("parse --jobs 2 --format sexp a.json b.json", 1);
    assert_eq!(run.says("b.json:1:1000001").out.matches("(Array").count(), 2_000_000);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let sandbox = Sandbox::new().file("a.json", format!("[{}1]", "1,".repeat(20_000)));
    let mut child = sandbox.command("parse --jobs 2 a.json a.json a.json").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
