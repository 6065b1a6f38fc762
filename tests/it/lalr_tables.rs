//! Which grammars the LALR(1) example takes, and what it says of the others.

use sipha::Grammar;

use crate::lalr::example::Lalr;
use crate::lalr::with_tokens;

/// The refusal of `rules`, or else their warnings.
fn verdict(rules: &str) -> String {
    match Lalr::new(&Grammar::parse(&with_tokens(rules)).unwrap()) {
        Ok(lalr) => Vec::from_iter(["taken"].into_iter().chain(lalr.warnings())).join(": "),
        Err(refusal) => refusal.to_string(),
    }
}

#[test]
fn verdicts() {
    let grammars = [
        // Ambiguous.
        "Sum = Sum '+' Sum | N;",
        "S = '(' (A | B) ')'; A = N; B = N;",
        "S = a; a = a | N;",
        "S = (N N?)*;",
        // In need of a second token.
        "S = A N '!' | B N '?'; A = ; B = ;",
        "S = operators(N) { left Less = '<'; left Shift = '<' '<'; };",
        "soft N = 'if'; S = 'if' N '!' | N N '?';",
        // LR(1), until the two states after `x` are merged.
        "S = '<' A '!' | '<' B '?' | '>' A '?' | '>' B '!'; A = N; B = N;",
        // Left-recursive behind an empty rule, which greed must not settle.
        "A = (Empty A N)?; Empty = ;",
        // LALR(1), though follow sets alone would not settle it.
        "S = L '=' R | R; L = '*' R | N; R = L;",
        "S = '?' S (':' S)? | N;",
        "S = !'x' N;",
        "S = N last; last = &'x';",
        "S = N @is(N);",
        "S = missing;",
    ];
    let verdicts = grammars.map(|rules| format!("{rules}\n{}\n", verdict(rules)));
    insta::assert_snapshot!(verdicts.join("\n"));
}

#[test]
fn a_grammar_over_the_budget_is_refused() {
    let rules = format!("S = {};", "N ".repeat(20_000));
    assert_eq!(verdict(&rules), "the grammar is too large for LALR(1) tables");
}
