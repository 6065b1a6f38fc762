//! Generated sentences of each language, and the checks that they feed.

use std::collections::BTreeSet;

use sipha::Grammar;
use sipha::syntax::Kind;
use sipha::testing::{Sentences, fuzz};

fn each_language(check: impl Fn(&str, &Sentences)) {
    for language in sipha_languages::all() {
        check(
            language.name(),
            &Sentences::new(&Grammar::parse(language.source()).unwrap()).unwrap(),
        );
    }
}

#[test]
fn sentences_parse_and_hold_nearly_every_kind_of_node() {
    each_language(|name, sentences| {
        let parser = sipha_languages::by_name(name).unwrap().parser();
        let language = parser.language();
        let nodes = language.kinds().filter(|&kind| language.is_node(kind) && kind != Kind::ERROR);
        let mut missing: BTreeSet<_> = nodes.map(|kind| language.kind_name(kind)).collect();
        // TypeScript has JavaScript's rules for JSX, and only TSX calls them.
        missing.retain(|kind| name != "typescript" || !kind.starts_with("Jsx"));
        // Cypher has a hundred commands, which crowd out its clauses.
        let allowed = missing.len() / if name == "cypher" { 16 } else { 40 };
        for seed in 0..600 {
            if seed >= 30 && missing.len() <= allowed {
                break;
            }
            let text = sentences.generate(seed, 150).unwrap();
            let parse = parser.parse(text.as_str());
            assert!(!parse.has_errors(), "{name}, seed {seed}:\n{text}");
            assert!(!text.contains(|c: char| c.is_control() && c != '\t' && c != '\n'), "{text:?}");
            for node in parse.root().descendants().chain([parse.root()]) {
                missing.remove(node.kind_name());
            }
        }
        assert!(missing.len() <= allowed, "{name} never has {missing:?}");
    });
}

#[test]
fn sentences_are_near_the_size_asked_for() {
    each_language(|name, sentences| {
        for (size, seeds) in [(30, 0..10), (300, 0..4), (2000, 0..1)] {
            for seed in seeds {
                let text = sentences.generate(seed, size).unwrap();
                let parse = sentences.parser().parse(text.as_str());
                let tokens = parse.root().tokens().filter(|token| !token.is_trivia()).count();
                let near = size / 2..=size + size / 4;
                assert!(near.contains(&tokens), "{name}, seed {seed}: {tokens} for {size}");
            }
        }
    });
}

#[test]
fn a_sentence_can_start_at_an_inner_rule() {
    for (name, rule) in [("cypher", "Case"), ("lua", "Table"), ("python", "Try")] {
        let grammar = Grammar::parse(sipha_languages::by_name(name).unwrap().source()).unwrap();
        let sentences = Sentences::new(&grammar).unwrap();
        let entry = sentences.parser().language().kind(rule).unwrap();
        let sentences = sentences.with_entry(entry).unwrap();
        let parse = sentences.parser().parse(sentences.generate(1, 40).unwrap().as_str());
        assert_eq!((parse.root().kind_name(), parse.has_errors()), (rule, false));
    }
}

#[test]
fn fuzzing_finds_nothing() {
    each_language(|name, sentences| {
        let mut parsers = [sentences.parser().clone()];
        for seed in 0..10 {
            let text = sentences.generate(seed, 40).unwrap();
            let outcome = fuzz(&mut parsers, sentences.parser().entry(), &text, seed);
            assert_eq!(outcome, Ok(()), "{name}, seed {seed}");
        }
    });
}
