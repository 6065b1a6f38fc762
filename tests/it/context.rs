//! What a rule can know of its place: gaps, the next token, asked tokens and flags.

use sipha::backend::Backend;
use sipha::grammar::{GrammarCode, check};
use sipha::{Grammar, Parser};

use crate::subjects::*;

fn grammar(rules: &str) -> String {
    format!(
        "grammar g; skip SPACE = /\\s+/; skip C = '/*' until '*/'; token N \"a name\" = /[a-z]+/; {rules}"
    )
}

fn load(rules: &str) -> Grammar {
    Grammar::parse(&grammar(rules)).unwrap()
}

fn codes(rules: &str) -> Vec<GrammarCode> {
    check(&load(rules), Backend::Auto).diagnostics().iter().map(|it| it.code()).collect()
}

/// The messages for `text`, which are the same on every backend.
#[track_caller]
fn messages(rules: &str, text: &str) -> Vec<String> {
    let of = |subject: &Subject| {
        Vec::from_iter(subject.parse(text).diagnostics().map(|it| it.message()))
    };
    let all: Vec<_> = on_all(&grammar(rules)).iter().map(of).collect();
    assert!(all.iter().all(|it| *it == all[0]), "{all:?}");
    all[0].clone()
}

const STATEMENTS: &str = "File = statement*; statement = Block | Return | Use;
    Block = '{' statement* '}'; Return = 'return' (!@newline e)? stop; Use = e stop;
    e = operators(N) { postfix Call = '(' ')'; also Step = !@newline '++'; };
    stop = ';' | @newline | @end | &'}';";

#[test]
fn a_statement_ends_at_a_line_break_even_in_a_comment() {
    let subjects = on_all(&grammar(STATEMENTS));
    check_trees(
        &subjects,
        &[
            ("return a\nb", "(File (Return return a) (Use b))"),
            ("return/*\n*/a", "(File (Return return) (Use a))"),
            ("{ a } b\n;", "(File (Block { (Use a) }) (Use b ;))"),
            ("a\n()++", "(File (Use (Step (Call a ( )) ++)))"),
        ],
    );
    check_refused(&subjects, &["a b", "a /**/ b", "a\n++"]);
    assert_eq!(messages(STATEMENTS, "{ a b }").len(), 1);
}

#[test]
fn a_failed_test_names_the_gap() {
    for (rules, text, message) in [
        ("F = '>' @joined '>';", "> >", "nothing may stand before `>` here, not even a space"),
        ("F = '-' !@joined N;", "-a", "expected a space before `a`"),
        ("F = N @newline N;", "a b", "expected a line break before `b`"),
        ("F = N !@newline N;", "a\nb", "a line break may not come before `b` here"),
        ("F = N @newline N;", "a ?\nb", "unexpected character `?`"),
    ] {
        assert_eq!(messages(rules, text)[0], message);
    }
    let listed =
        messages("F = e; e = operators(N) { left S = '>' @joined '>'; left G = '>'; };", "a > > b");
    assert_eq!(listed, ["`>` is written twice"]);
}

#[test]
fn a_prediction_sees_a_test_at_a_later_token() {
    let subjects = on_all(&grammar("F = (Call | N | '(' ')')*; Call = N @joined '(' ')';"));
    check_trees(&subjects, &[("a() b ()", "(F (Call a ( )) b ( ))")]);
}

#[test]
fn any_takes_one_real_token() {
    let subjects = on_all(&grammar("F = Raw*; Raw = '{' (!'}' @any)* '}';"));
    check_trees(&subjects, &[("{ a { } {}", "(F (Raw { a { }) (Raw { }))")]);
    check_refused(&subjects, &["{ a", "{ ? }"]);
}

#[test]
fn a_token_is_asked_for_only_where_a_rule_can_take_it() {
    let subjects = on_all(&grammar(
        r"token R = /\/[a-z ]+\// asked; F = (e stop)*; stop = ';' | @newline | @end;
          e = operators(N | R | '(' e ')') { left D = '/'; };",
    ));
    check_trees(
        &subjects,
        &[
            ("a / b / c", "(F (D (D a / b) / c))"),
            ("(/b/) / /c/", "(F (D ( /b/ ) / /c/))"),
            ("a\n/b/ c", "(F (D (D a / b) / c))"),
            ("a;/b/", "(F a ; /b/)"),
        ],
    );
}

#[test]
fn a_prediction_asks_at_a_later_token_and_reads_on_from_it() {
    let subjects = on_all(&grammar(
        r"token R = /\/[^\/*]+\// asked; F = (A | B | D)*; A = N R '!'; B = N R '?'; D = N '/' N ';';",
    ));
    check_trees(
        &subjects,
        &[("a /* */ /(/ ? b /)/ ! c / d;", "(F (B a /(/ ?) (A b /)/ !) (D c / d ;))")],
    );
}

#[test]
fn a_stray_token_that_is_contested_ends_no_list() {
    let rules = r"token TAIL = /\}[a-z]*`/ asked; F = item*; item = N | '{' item* '}' -> B | '`' item* TAIL -> T;";
    for subject in on_all(&grammar(rules)) {
        let tree = subject.parse("a } {b} `c}d`");
        assert_eq!(
            tree.sexp().to_string().replace('"', ""),
            "(F a (Error }) (B { b }) (T ` c }d`))"
        );
    }
}

#[test]
fn a_commit_ends_the_speculation() {
    let steps = |commit: &str| {
        let rules =
            format!("F = e; e = '(' N* ')' '=' {commit} N* ';' -> A | '(' N* ')' '=' N* '!';");
        let text = format!("(a b) = {} ?", "a ".repeat(1000));
        Parser::new(&load(&rules)).unwrap().parse(text.as_str()).stats().steps
    };
    assert!(steps("@commit") < 1500 && steps("") > 2000);
    assert_eq!(codes("F = N @commit N;"), [GrammarCode::Misplaced]);
}

#[test]
fn auto_keeps_peg_for_a_lookahead_and_not_for_a_gap() {
    let backend = |rules| Parser::new(&load(rules)).unwrap().backend();
    let overlapping = "F = &N N+ '!' | N+ '?';";
    assert_eq!(backend(overlapping), Backend::Peg);
    assert!(check(&load(overlapping), Backend::Ll).is_taken_by(Backend::Ll));
    assert_eq!(backend("F = (!@newline N | @newline '!')*;"), Backend::Pratt);
}

#[test]
fn a_large_lookahead_does_not_hide_the_conflicts() {
    let report =
        check(&load("F = !(N N) N+ '.' | A | B; A = '('+ '!'; B = '('+ '?';"), Backend::Auto);
    let codes: Vec<_> = report.objections(Backend::Ll).iter().map(|it| it.code()).collect();
    assert_eq!(codes, [GrammarCode::NeedsBacktracking, GrammarCode::Conflict]);
}

#[test]
fn an_operand_inside_an_operator_can_be_given_a_level() {
    let rules = |inner| {
        format!(
            "F = e; e = operators(N) {{ left And = 'and'; left B = 'between' {inner} 'and'; }};"
        )
    };
    assert_eq!(codes(&rules("e")), [GrammarCode::HiddenAlternative]);
    assert_eq!(codes(&rules("@tighter")), []);
    let cases = [("v between a and b and c", "(F (And (B v between a and b) and c))")];
    check_trees(&on_all(&grammar(&rules("@tighter"))), &cases);
}

#[test]
fn recursion_at_both_ends_has_a_warning_and_an_exclusion_has_none() {
    let both = "F = e; e = e '*' e -> Mul | e '+' e -> Add | N;";
    assert_eq!(codes(both), [GrammarCode::BothEnds]);
    assert_eq!(codes("F = e; e = Add | N; Add = e '+' e;"), [GrammarCode::BothEnds]);
    check_trees(&[on(Backend::Peg, &grammar(both))], &[("p * q + r", "(F (Mul p * (Add q + r)))")]);
    assert_eq!(codes("F = (D | S)*; D = 'fn' N; S = !'fn' e ';'; e = N | 'fn' N;"), []);
}

#[test]
fn a_dozen_modes_can_have_unicode_names() {
    let mode = |n| {
        format!(
            r"mode m{n} {{ token ID = /\p{{ID_Start}}\p{{ID_Continue}}*/; token 'k{n}' push m{}; }}",
            (n + 1) % 12
        )
    };
    let modes: String = (0..12).map(mode).collect();
    let parser =
        Parser::new(&Grammar::parse(&format!("grammar g; start m0; {modes} F = @any*;")).unwrap());
    assert!(!parser.unwrap().parse("été").has_errors());
}

#[test]
fn a_comment_in_a_pattern_names_no_fragment() {
    let subjects = on_all(&grammar("token D = /(?x) [0-9] # not {NAME}\n [0-9] /; F = D N?;"));
    check_trees(&subjects, &[("12", "(F 12)")]);
}

#[test]
fn a_part_outside_a_token_starts_the_next_one() {
    let rules =
        "more '\"' push text; mode text { more /[^\"\\n]/; token S = '\"' pop; } F = (N | S)*;";
    let subjects = on_all(&grammar(rules));
    check_trees(&subjects, &[("a \"b c\" d", r"(F a \b c\ d)")]);
    for subject in &subjects {
        assert_eq!(subject.parse("a \"b\nc d").error_count(), 1, "{subject}");
    }
}
