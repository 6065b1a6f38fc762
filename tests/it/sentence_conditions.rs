//! Sentences of grammars with tests, checks, flags and the options of tokens. The generator heeds those
//! by itself, so the parser refuses little or nothing of what it tries.

use sipha::__private::generate_judged;
use sipha::Grammar;
use sipha::testing::Sentences;

const SEEDS: u64 = 40;
const SIZE: usize = 30;

/// The parser refuses at most `refusals` texts in all, and each of `parts` is in a sentence or in its
/// tree. Gives the sentences.
#[track_caller]
fn check_within(refusals: u64, declarations: &str, parts: &[&str]) -> Vec<String> {
    let grammar = Grammar::parse(&format!("grammar g; {declarations}")).unwrap();
    let sentences = Sentences::new(&grammar).unwrap();
    let (mut refused, mut trees) = (Vec::new(), Vec::new());
    let mut judge = |text: &str| {
        let parse = sentences.parser().parse(text);
        match parse.diagnostics().next() {
            Some(error) => refused.push(format!("{text:?}: {error}")),
            None => trees.push(parse.tree().sexp().to_string()),
        }
        Some(parse)
    };
    let generate = |seed| generate_judged(&sentences, seed, SIZE, &mut judge).unwrap();
    let texts: Vec<_> = (0..SEEDS).map(generate).collect();
    assert!(refused.len() as u64 <= refusals, "{} refused: {:#?}", refused.len(), &refused[..1]);
    for part in parts {
        assert!(
            texts.iter().chain(&trees).any(|it| it.contains(part)),
            "no {part:?} in {texts:#?}"
        );
    }
    texts
}

#[track_caller]
fn check(declarations: &str, parts: &[&str]) -> Vec<String> {
    check_within(0, declarations, parts)
}

#[test]
fn gaps_are_as_the_tests_say() {
    let blanks = r"skip S = /\s+/;";
    check(&format!("{blanks} F = ('>' @joined '>' | '<' !@joined '<')*;"), &[">>", "< <", "<\n<"]);
    check(&format!("{blanks} F = ('a' @newline 'b' !@newline 'c')*;"), &["a\nb", "bc", "b c"]);
    check(&format!("{blanks} F = @newline 'a'+ !@joined;"), &["\na"]);
    check(&format!("{blanks} F = ('a' !(@joined 'b') ('b' | 'c'))*;"), &["a b", "ac"]);
    check(
        r"skip S = ' '; token NL = '\n'; layout NL IN OUT { '(' ')' }; F = ('(' @newline ')' NL)*;",
        &["(\n)"],
    );
}

#[test]
fn a_line_break_in_a_comment_counts() {
    let comment = "skip C = '/*' until '*/';";
    let texts = check_within(5, &format!("{comment} F = 'a' @newline 'b';"), &["a/*"]);
    assert!(texts.iter().all(|it| it.contains('\n')));
    let texts = check(&format!(r"{comment} skip S = /\s+/; F = ('a' !@newline)*;"), &["*/"]);
    assert!(texts.iter().all(|it| !it.trim_start_matches(|c| c != 'a').contains('\n')));
    check(r"skip C = /#[^\n]*/; skip B = '\n'; F = ('a' @newline)*;", &["a#", "a\na"]);
}

#[test]
fn a_stop_that_may_be_left_out_does_not_cut_the_sentence_short() {
    let rules = r"skip S = /\s+/; F = s*; s = '{' s* '}' | 'a' (';' | @newline | &'}' | @end);";
    let texts = check(rules, &["a;", "a\na", "a}"]);
    let ended = check("F = ('a' (';' | @end))*;", &["a;a"]);
    assert!(ended.iter().any(|it| it.ends_with('a')));
    for text in texts.iter().chain(&ended) {
        assert!(text.replace(char::is_whitespace, "").len() >= SIZE / 2, "{text:?}");
    }
}

#[test]
fn what_a_lookahead_excludes_is_not_derived() {
    check("F = ('{' (!'}' @any)* '}' 'x')*;", &["{{", "{x"]);
    check("F = (!mark w)*; mark = 'a' | 'b'; w = 'a' | 'b' 'c' | 'c' | 'd' w;", &["da", "dbc"]);
    check("F = ('[' ('a' (',' | &']'))* 'z'? ']')*;", &["a]", "a,z]"]);
    check("F = (('s' &'.' | 'n') ('.' | '!'))*;", &["s.", "n!"]);
    check("F = (&'b' ('a' | 'b' 'c')* ';')*;", &["bca"]);
    check("F = (&('b' 'c') w)*; w = 'a' | 'b' 'c';", &["bcbc"]);
}

#[test]
fn a_soft_keyword_stands_for_a_name_only_where_the_lookahead_lets_it() {
    let names = "skip S = ' '; token N = /[0-9]/; soft N = 'let';";
    check(&format!("{names} F = ('<' !'let' N | '>' &'let' N | '=' N)*;"), &["> let", "= let"]);
}

#[test]
fn checks_are_heeded() {
    let operators = "right Set = @is(N | Field) '='; postfix Field = '.'; also Call = '!';";
    let rules = format!("F = (e ';')*; e = operators('n' -> N | '1' -> One) {{ {operators} }};");
    check(&rules, &["n=", ".=", "!;", "1;"]);
    check("F = (('a' -> A | 'b' -> B) !@is(A) '+' | 'c')*;", &["b+"]);
    check("F = (('a' -> A | 'b' -> B) (@is(A) '+' | @is(B) '-'))*;", &["a+", "b-"]);
}

#[test]
fn flags_are_followed() {
    let rules = "flag f; F = s*; s = '(' s[+f]* ')' | @if(f) 'y' | !@if(f) 'n';";
    check(rules, &["(y", ")n"]);
}

#[test]
fn every_sort_of_operator_and_commit_is_derived() {
    let rules = "F = e; e = operators('1') { left And = '&'; left Between = '<' @tighter '&';
                 trailing As = ':' 't'; left Sum = '+'; };";
    check(rules, &["(Between", "(And", "(Sum (As"]);
    let rules = "F = e*; e = '(' 'n'* ')' '>' @commit e -> Arrow | '(' e* ')' -> List | 'n';";
    check(rules, &["(Arrow", "(List"]);
}

#[test]
fn asked_tokens_are_spelled() {
    let rules = r"skip S = ' '; skip C = '/*' until '*/'; token R = /\/[a*]+\// asked;
                  F = e; e = operators('n' | R) { left D = '/'; };";
    check(rules, &["/a", "(D"]);
    let rules = r"token OPEN = '<' asked push tag; token '<';
                  mode tag { token T = /[a-z]/; token '>' pop; }
                  F = e; e = operators('1' | OPEN T* '>' -> Tag) { left Less = '<'; };";
    check(rules, &["(Tag", "(Less"]);
    let rules = r"skip S = /\s+/; token REST = /[^\s][^\n]*/ asked; F = ('#' !@newline REST)*;";
    check_within(10, rules, &["\n#"]);
}

#[test]
fn not_before_is_respected() {
    let numbers = r"skip S = ' '; token F = /[0-9]\./ not before /[.a]/; token I = /[0-9]/;";
    check(&format!("{numbers} L = ((F | I) ('..' | 'a' | ';'))*;"), &["..", ". ..", ". a", ".;"]);
    let texts = check(&format!("{numbers} L = (I @joined '..' ';')*;"), &[]);
    assert!(texts.iter().all(|it| it.contains("..") && !it.contains(" ..")));
    // The second is made only where the first is ruled out.
    check(
        r"skip S = ' '; token A = /x/ not before /y/; token B = /x/; L = ((A | B) 'y')*;",
        &["xy", "x y"],
    );
}

#[test]
fn a_line_start_is_written_where_a_token_needs_one_and_nowhere_that_it_would_harm() {
    let rules = r"skip S = /\s+/; token D = /#d?/ at line start; F = (D -> Line | 'a' '#' 'b')*;";
    check(rules, &["\n#d", "a #"]);
    check(r"skip S = /\s+/; skip D = /#[^\n]*/ at line start; F = 'a'*;", &["\n#"]);
    check(r"skip S = /\s+/; token D = '-' asked at line start; F = ('a' D)*;", &["a\n-"]);
}

#[test]
fn nested_tokens_nest() {
    let texts = check("token C = '(' until ')' nested; F = C*;", &["(("]);
    assert!(texts.iter().all(|it| it.matches('(').count() == it.matches(')').count()));
}

#[test]
fn tokens_of_several_parts_are_spelled() {
    let modes = r#"mode text { more /[a-z]+|\{\{/; more '{' push field; more '"' pop; }
                   mode field { token N = /[0-9]/; more 'f"' push text; more '}' pop; }"#;
    check(&format!(r#"token T = 'f"' push text until pop; {modes} F = T*;"#), &["{f\"", "}\""]);
    check(
        &format!(r#"skip T = 'f"' push text until pop; {modes} F = ('1' !@joined)*;"#),
        &["1f\""],
    );
    let rules = "more '<' push inside; mode inside { more 'a'; token T = '>' pop; } F = (T ';')*;";
    check(rules, &["<>;", "<aa"]);
}
