//! `sipha check`

use insta::assert_snapshot;

use crate::sandbox::{Run, Sandbox};

#[track_caller]
fn run(options: &str, declarations: &str, status: i32) -> Run {
    let sandbox = Sandbox::new().file("g.sipha", format!("grammar g;\n{declarations}\n"));
    sandbox.run(&format!("check {options}g.sipha"), status)
}

/// All that a user sees. Every fault must come with a fix.
#[track_caller]
fn check(options: &str, declarations: &str, status: i32) -> String {
    let Run { out, err } = run(options, declarations, status);
    for fault in err.split_terminator("\n\n").filter(|it| !it.contains(": note: ")) {
        assert!(fault.contains("= help: "), "no fix in:\n{fault}");
    }
    err + &out
}

/// The first line of each fault, and the verdicts: for grammars too large to show.
#[track_caller]
fn headlines(options: &str, declarations: &str, status: i32) -> String {
    let shown = check(options, declarations, status);
    assert!(shown.len() < 20_000, "{} bytes of output", shown.len());
    let is_headline = |line: &&str| {
        ["g.sipha", "  ll ", "  pratt ", "  peg "].iter().any(|start| line.starts_with(start))
    };
    shown.lines().filter(is_headline).collect::<Vec<_>>().join("\n")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn bundled_grammars_have_no_warning() {
    for language in sipha_languages::all() {
        let run = Sandbox::new().pipe(language.source(), "check -", 0);
        assert_eq!(run.err, "", "{}", language.name());
        assert!(run.out.starts_with("-: no errors, no warnings\n") && run.out.contains("(chosen)"));
    }
}

#[test]
fn a_file_that_cannot_be_read_or_decoded() {
    let sandbox = Sandbox::new().file("latin.sipha", b"grammar g; A = '\xe9';");
    sandbox.run("check latin.sipha", 1).says("latin.sipha:1:17");
    sandbox.run("check absent.sipha", 2).says("cannot read it");
    sandbox.run("check --backend lr latin.sipha", 2).says("lr");
}

#[test]
fn matches_nothing() {
    assert_snapshot!(check("", "token A = /a*/;\nFile = A ('b'?)* ('c'*)+;", 1));
}

#[test]
fn left_recursion() {
    let rules = "File = Direct Mutual Hidden;\n\
                 Direct = Direct '+' 'n' | 'n';\n\
                 Mutual = Other '!' | 'm';\nOther = Mutual '?';\n\
                 Hidden = nothing Hidden '.' | 'h';\nnothing = ;";
    assert_snapshot!(check("", rules, 0) + &check("--backend pratt ", rules, 1));
}

#[test]
fn a_pinned_backend_must_take_the_grammar() {
    let rules = "backend ll;\nFile = (!('b' 'b') 'a')+;";
    assert_snapshot!(check("", rules, 1) + &check("--backend peg ", rules, 0));
}

#[test]
fn conflicts() {
    let rules = "token N = /[a-z]+/;\nFile = (Call | Assign) ';' (N '.')* N '.' N '!';\n\
                 Call = N % '.' '(' ')';\nAssign = N % '.' '=' N;";
    assert_snapshot!(check("--backend ll ", rules, 1));
}

#[test]
fn a_conflict_shows_a_shortest_input() {
    let rules = "File = ('a' 'a' 'a' 'x' | same) | ('a' 'a' 'a' 'y' | same);\nsame = 'z';";
    run("--backend ll ", rules, 1).says("`z` fits two alternatives");
}

#[test]
fn copies_of_a_part_give_one_diagnostic() {
    let rules = "File = ('a' | 'a' 'b')+ ';' ('c' 'd' | 'c' 'd') % ',' ';' two<'x'> two<'y'>;\n\
                 two<t> = t t t 'p' | t t t 'q';";
    assert_snapshot!(headlines("--backend ll ", rules, 1));
}

#[test]
fn dead_parts() {
    let rules = "token NAME = /[a-z]+/;\ntoken IF = /if/;\ntoken SPARE = /[0-9]/;\n\
                 File = IF (NAME | NAME '.' NAME) ';';\nUnused = NAME;";
    assert_snapshot!(check("", rules, 0) + &check("", "File = Nest;\nNest = '(' Nest ')';", 1));
}

#[test]
fn undefined_names_have_no_echo() {
    let rules = "token NUMBER = /[0-9]+/;\nFile = (statment | Other | NUMBR)*;\nstatement = 'x';";
    assert_snapshot!(check("--backend ll ", rules, 1));
}

#[test]
fn duplicates() {
    let rules = "token A = /a/;\ntoken A = /a/;\nFile = A item;\nitem = 'x';\nitem = 'y';";
    assert_snapshot!(check("", rules, 1));
}

#[test]
fn a_syntax_error_does_not_hide_other_faults() {
    let rules = "token E = /e?/;\nFile = broken missing E;\nbroken = ('a' | 'b';\nloop = ('c'?)*;";
    assert_snapshot!(check("", rules, 1));
}

#[test]
fn a_lexer_that_blows_up() {
    assert_snapshot!(check("", "token T = /(a|b)*a(a|b){30}/;\nFile = T;", 1));
}

#[test]
fn deep_parentheses() {
    let rule = format!("File = {}'a'{};", "(".repeat(100_000), ")".repeat(100_000));
    assert_snapshot!(headlines("", &rule, 1));
}

#[test]
fn lookahead_sets_that_explode() {
    // Each token opens a rule of its own, so no two inputs lead to the same place.
    let level = |n: usize| {
        let calls = (0..40).map(|t| format!("'t{t}' r{} 'c{t}'", n + 1));
        format!("r{n} = {};", calls.collect::<Vec<_>>().join(" | "))
    };
    let rules = lines(7, level);
    let rules = format!(
        "lookahead 8;\nFile = r0 | s0;\n{rules}r7 = 'x';\n{}s7 = 'y';",
        rules.replace('r', "s")
    );
    assert_snapshot!(headlines("--backend ll ", &rules, 1));
}

#[test]
fn a_long_chain_of_rules() {
    let chain = lines(20_000, |n| format!("r{n} = r{} 'a';", n + 1));
    assert_snapshot!(headlines("", &format!("File = r0;\n{chain}r20000 = 'b';"), 0));
}

#[test]
fn many_operator_levels() {
    let grammar = |count| {
        let levels = lines(count, |n| format!("left Binary = 'o{n}';"));
        format!("File = e;\ne = operators('a') {{\n{levels}}};")
    };
    assert_snapshot!(headlines("", &grammar(256), 0) + "\n" + &headlines("", &grammar(3000), 1));
}

#[test]
fn a_long_cycle_of_left_recursion() {
    let cycle = lines(5000, |n| format!("r{n} = r{} 'a' | 'b';", (n + 1) % 5000));
    assert_snapshot!(headlines("--backend ll ", &format!("File = r0;\n{cycle}"), 1));
}
