//! The lexer's automaton, against the regex crate and on the cases that it adds.

use proptest::prelude::*;
use regex::Regex;
use regex_syntax::hir::{Hir, HirKind};
use sipha_core::language::LanguageTables;
use sipha_core::language::lexer_tables::{DEAD, StateId};

use crate::notation::seeded;
use crate::resolution::resolved;

fn language(tokens: &str) -> LanguageTables {
    resolved(&format!("grammar g; {tokens} A = ;")).language
}

/// The states that a scan of `text` passes through, from `start` on.
fn states<'a>(
    language: &'a LanguageTables,
    start: StateId,
    text: &'a str,
) -> impl Iterator<Item = StateId> {
    let after = text.bytes().scan(start, |state, byte| {
        *state = language.lexer.automaton.rows[usize::from(*state)][usize::from(byte)];
        Some(*state)
    });
    std::iter::once(start).chain(after).take_while(|&state| state != DEAD)
}

/// The name and length of the longest match.
fn scan<'a>(language: &'a LanguageTables, start: StateId, text: &str) -> Option<(&'a str, usize)> {
    let lexer = &language.lexer;
    let matches = states(language, start, text).enumerate().filter_map(|(length, state)| {
        let pattern = lexer.automaton.states[usize::from(state)].accepts?;
        Some((language.info(lexer.patterns[usize::from(pattern)].kind).name.as_str(), length))
    });
    matches.last()
}

#[track_caller]
fn check(tokens: &str, text: &str, expected: Option<(&str, usize)>) {
    let language = language(tokens);
    assert_eq!(scan(&language, language.lexer.modes[0].start, text), expected);
}

#[test]
fn which_token_wins() {
    check("token N = /[a-z]+/; token 'if';", "if ", Some(("if", 2)));
    check("token N = /[a-z]+/; token 'if';", "iffy", Some(("N", 4)));
    check("token N = /[a-z]+/; token 'if'; ignore case;", "iF", Some(("if", 2)));
    check("token 'é'; ignore case;", "É", None);
    check("token T = /sam|samwise/;", "samwise", Some(("T", 7)));
    check(r"token C = /\/\*.*?\*\//;", "/* a */ b */", Some(("C", 7)));
    check(r"token L = /--\[=*\[/ until ']'; token C = /--.*/;", "--[[ a", Some(("L", 4)));
    check(r"token L = /--\[=*\[/ until ']'; token C = /--.*/;", "--[=x", Some(("C", 5)));
}

#[test]
fn fragments() {
    check("fragment F = /a|b/; token T = /x{F}{2}/;", "xabb", Some(("T", 3)));
    check("fragment F = /a/; token T = /(?i){F}+/;", "aA", Some(("T", 2)));
    check("fragment F = /a b/; token T = /(?x) {F} # why\n c/;", "a bc", Some(("T", 4)));
    check(r"token T = /[]{F}]+\p{L}\x{A9}\{F}/;", "{F]é©{F}", Some(("T", 10)));
}

#[test]
fn a_token_at_the_start_joins_the_initial_mode() {
    let language = language("token '#'; start m; mode m { token 'a'; skip S = /#!.*/ at start; }");
    let (lexer, first) = (&language.lexer, language.lexer.text_start.unwrap());
    assert_eq!(scan(&language, first, "#!x"), Some(("S", 3)));
    assert_eq!(scan(&language, first, "a"), Some(("a", 1)));
    assert_eq!(scan(&language, first, "#"), None);
    assert_eq!(scan(&language, lexer.modes[lexer.initial_mode.index()].start, "#!x"), None);
}

#[test]
fn a_closer_finds_the_repeated_part() {
    let language = language(r"fragment F = /(r)/; token T = /{F}b?(#*)</ until '$$>$1!';");
    let closer = language.lexer.patterns[0].closer.as_ref().unwrap();
    let (before, group) = closer.repeated.unwrap();
    assert_eq!(closer.pieces, ["$>", "!"]);
    assert_eq!(scan(&language, before, "rb##<"), Some(("T", 2)));
    assert_eq!(scan(&language, group, "##<"), Some(("T", 2)));
    assert_eq!(scan(&language, group, "<"), Some(("T", 0)));
}

#[test]
fn a_state_knows_the_one_valid_token_that_it_can_become() {
    let becomes = |tokens, text| {
        let language = language(tokens);
        let state = states(&language, language.lexer.modes[0].start, text).last().unwrap();
        let kind = language.lexer.automaton.states[usize::from(state)].becomes;
        kind.map(|kind| language.info(kind).name.clone())
    };
    assert_eq!(becomes("token S = /<a*>/; error E = /<a*!/;", "<a").as_deref(), Some("S"));
    assert_eq!(becomes("token S = /<a*>/; token T = /<a*!/;", "<a"), None);
    assert_eq!(becomes("token S = /a*b/;", ""), None);
    assert_eq!(becomes("token S = /a*b/;", "a").as_deref(), Some("S"));
}

#[test]
fn a_scan_stops_where_no_match_is_left() {
    let language = language(r"token T = /a|abc[^\s\S]/;");
    assert_eq!(states(&language, language.lexer.modes[0].start, "abc").count(), 2);
}

#[test]
fn keywords_and_modes_share_the_states_of_unicode_classes() {
    let name = r"token N = /\p{XID_Start}\p{XID_Continue}*/;";
    let count = |tokens: &str| language(tokens).lexer.automaton.rows.len();
    let more = count(&format!("{name} token 'while'; token 'with'; mode m {{ {name} }}"));
    assert!(more <= count(name) + 16, "{more} against {}", count(name));
}

fn pattern() -> impl Strategy<Value = String> {
    let atoms = vec!["a", "b", "é", "ab", "[ab]", "[^a]", ".", "(?i:B)", "(?:)"];
    proptest::sample::select(atoms).prop_map(str::to_owned).prop_recursive(4, 12, 2, |inner| {
        let counts = proptest::sample::select(vec!["*", "+", "?", "{1,2}", "*?", "+?", "??"]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("(?:{a}|{b})")),
            (inner, counts).prop_map(|(a, count)| format!("(?:{a}){count}")),
        ]
    })
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn scans_agree_with_the_regex_crate(
        patterns in prop::collection::vec(("[ab.]", pattern()), 1..4),
        texts in prop::collection::vec("[abBé]{0,7}", 24),
    ) {
        let patterns: Vec<_> = patterns.iter().map(|(first, rest)| format!("{first}{rest}")).collect();
        let tokens: String = patterns.iter().enumerate().map(|(n, it)| format!("token T{n} = /{it}/;")).collect();
        let language = language(&tokens);
        let peers: Vec<_> = patterns.iter().map(|pattern| {
            let is_lazy = is_lazy(&regex_syntax::parse(pattern).unwrap());
            (is_lazy, Regex::new(&format!("^(?:{pattern}){}", if is_lazy { "" } else { "$" })).unwrap())
        }).collect();
        for text in &texts {
            let ends = peers.iter().enumerate().filter_map(|(n, (is_lazy, regex))| {
                let end = if *is_lazy {
                    regex.find(text)?.end()
                } else {
                    (0..=text.len()).rfind(|&end| text.get(..end).is_some_and(|it| regex.is_match(it)))?
                };
                Some((format!("T{n}"), end))
            });
            let expected = ends.rev().max_by_key(|&(_, end)| end);
            let found = scan(&language, language.lexer.modes[0].start, text);
            prop_assert_eq!(found.map(|(name, end)| (name.to_owned(), end)), expected, "{}", text);
        }
    }
}
