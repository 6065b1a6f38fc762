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
fn wrong_usage_is_status_2() {
    let sandbox = Sandbox::new().file("g", "grammar g; S = S '+' 'n' | 'n';");
    sandbox.run("fuzz --grammar g --backend ll", 2).says("left-recursive");
    sandbox.run("fuzz --grammar g --seconds soon", 2).says("a number of seconds");
    sandbox.run("fuzz --grammar g --cases 0", 2);
    sandbox.run("fuzz --grammar g --language lua", 2);
}
