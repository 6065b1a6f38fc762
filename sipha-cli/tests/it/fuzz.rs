//! `sipha fuzz`

use crate::sandbox::Sandbox;

#[test]
fn a_clean_run_names_its_backends_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let run = |line| sandbox.pipe("grammar g; S = S '+' 'n' | 'n';", line, 0).out;
    assert_eq!(run("fuzz --grammar - --cases 5"), "-: no failure in 5 cases on peg\n");
    assert_eq!(run("fuzz --grammar - --seconds 0"), "-: no failure in 1 case on peg\n");

    let calc = sandbox.run("fuzz --language calc --cases 10 --seconds 600 --size 50", 0).out;
    assert_eq!(calc, "calc.sipha: no failure in 10 cases on ll, pratt, peg\n");
    assert_eq!(sandbox.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_parse_over_the_limit_is_status_1_with_a_command_that_repeats_it() {
    let sandbox = Sandbox::new();
    let line = "fuzz --grammar - --backend peg --size 50000 --max-millis 1";
    let run = sandbox.pipe("grammar g; backend peg; File = A*; A = 'a';", line, 1);
    run.says("fails on peg: a parse took over 1 ms");
    run.says("its text is in ./fuzz-g-");
    let command = run.out.trim_end().strip_prefix("sipha ").unwrap();
    assert!(command.starts_with("fuzz --grammar ./fuzz-g-"), "{command}");
    let small = command.replace("--size 50000 --max-millis 1", "--size 10");
    assert!(sandbox.run(&small, 0).out.ends_with("no failure in 1 case on peg\n"));
}

#[test]
fn wrong_usage_is_status_2() {
    let sandbox = Sandbox::new().file("g", "grammar g; S = S '+' 'n' | 'n';");
    sandbox.run("fuzz --grammar g --backend ll", 2).says("left-recursive");
    sandbox.run("fuzz --grammar g --seconds soon", 2).says("a number of seconds");
    sandbox.run("fuzz --grammar g --cases 0", 2);
    sandbox.run("fuzz --grammar g --language lua", 2);
}
