//! Every parse with the fast paths on, against the same parse with them off.

use sipha::backend::{Backend, ParserBackend};
use sipha::incremental::{IncrementalSession, ParseCache, TextEdit};
use sipha::testing::{Sentences, check_edits_with, random_edits};
use sipha::{Grammar, ParseOptions, Parser};
use sipha_core::without_fast_paths;

use crate::random::{Case, seeds};

const BUNDLED: [&str; 5] = [
    include_str!("../../../sipha-languages/grammars/calc.sipha"),
    include_str!("../../../sipha-languages/grammars/cypher.sipha"),
    include_str!("../../../sipha-languages/grammars/json.sipha"),
    include_str!("../../../sipha-languages/grammars/lua.sipha"),
    include_str!("../../../sipha-languages/grammars/python.sipha"),
];

fn parsers(grammar: &Grammar) -> impl Iterator<Item = Parser> {
    let backends = [Backend::Ll, Backend::Pratt, Backend::Peg].into_iter();
    backends.filter_map(|backend| Parser::with_backend(grammar, backend).ok())
}

/// Compares the two ways on `text` and on each text that `script` makes of it, and gives the number
/// of those that were valid.
fn check(parser: &mut Parser, text: &str, script: &[Vec<TextEdit>], context: &str) -> usize {
    let (mut current, mut valid) = (text.to_owned(), 0);
    let slow = without_fast_paths(ParseOptions::default());
    for batch in [&Vec::new()].into_iter().chain(script) {
        current = TextEdit::apply(batch, &current).unwrap();
        let (with, without) = (parser.parse(&current), parser.parse_with(&current, &slow).unwrap());
        assert_eq!(with.tree(), without.tree(), "{parser:?}, {current:?}, {context}");
        valid += usize::from(!with.has_errors());
    }
    let (entry, options) = (parser.entry(), slow.strict(16));
    if let Err(mismatch) =
        check_edits_with(parser, entry, text, script, &options, ParseCache::new())
    {
        panic!("{parser:?}, {text:?}, {script:?}: {mismatch}, {context}");
    }
    valid
}

#[test]
fn both_ways_agree_on_random_grammars() {
    let mut valid = 0;
    for case in seeds().map(Case::new) {
        for mut parser in parsers(&case.grammar()) {
            valid += check(&mut parser, &case.edited, &case.script, &case.to_string());
        }
    }
    assert!(valid > 300, "only {valid} texts were valid");
}

#[test]
fn both_ways_agree_on_the_bundled_languages() {
    for source in BUNDLED {
        let grammar = Grammar::parse(source).unwrap();
        let sentences = Sentences::new(&grammar).unwrap();
        for mut parser in parsers(&grammar) {
            let mut valid = 0;
            for seed in 0..12 {
                let text = sentences.generate(seed, 120).unwrap();
                valid += check(&mut parser, &text, &random_edits(&text, seed, 6), "");
            }
            assert!(valid >= 12, "{parser:?}");
        }
    }
}

/// Without this, the tests above could be comparing a parse with itself. One fast path takes the
/// token after a reused unit from its record, where the general way lexes it.
#[test]
fn the_switch_has_an_effect() {
    let mut parser = Parser::new(&Grammar::parse(BUNDLED[2]).unwrap()).unwrap();
    let text = format!("[{}0]", "[1, 2, 3], ".repeat(5000));
    let edits = [TextEdit::insert(1.into(), "0, ".into())];
    let mut lexed = |options: ParseOptions| {
        let old = parser.parse_with(&text, &options).unwrap();
        let session = IncrementalSession::with_options(Some(old.tree()), &edits, None, &options);
        let input = sipha::backend::Input::edited();
        parser.parse_with_session(input, parser.entry(), &session).unwrap().stats().lexed_bytes
    };
    assert!(lexed(ParseOptions::default()) < lexed(without_fast_paths(ParseOptions::default())));
}
