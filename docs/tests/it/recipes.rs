//! Each recipe gives the trees and errors that it shows, on every backend and after edits.

use sipha::backend::Backend;
use sipha::testing::{Sentences, check_edits, fuzz, random_edits};
use sipha::{Grammar, Parser};

use crate::page;

struct Recipe {
    grammar: Grammar,
    /// One on each backend that takes the grammar.
    parsers: Vec<Parser>,
    /// Texts, each with its tree or its first error.
    examples: Vec<(String, String)>,
}

fn recipes() -> Vec<Recipe> {
    let page = page::chapter("recipes.md");
    let recipes = page.blocks.chunks(2).map(|blocks| {
        let [code, examples] = blocks else { panic!("the last grammar has no examples") };
        assert_eq!([&code.info, &examples.info], ["sipha", "text"], "{}", code.code);
        let grammar = Grammar::parse(&code.code).unwrap();
        let backends = [Backend::Ll, Backend::Pratt, Backend::Peg].into_iter();
        let parsers: Vec<_> =
            backends.filter_map(|it| Parser::with_backend(&grammar, it).ok()).collect();
        let promised = if code.code.contains("backend peg;") { 1 } else { 3 };
        assert_eq!(parsers.len(), promised, "the backends that take {}", grammar.name());
        Recipe { grammar, parsers, examples: examples.code.split("\n\n").map(example).collect() }
    });
    let recipes: Vec<_> = recipes.collect();
    assert!(recipes.len() > 15, "only {} recipes were found", recipes.len());
    recipes
}

fn example(lines: &str) -> (String, String) {
    let text = lines.lines().filter_map(|line| line.strip_prefix("| "));
    let shown = lines.lines().filter(|line| !line.starts_with("| ")).map(str::trim);
    (Vec::from_iter(text).join("\n"), Vec::from_iter(shown).join(" "))
}

#[test]
fn each_text_has_the_tree_or_the_error_under_it() {
    let mut wrong = Vec::new();
    for Recipe { grammar, parsers, examples } in recipes() {
        for (parser, (text, shown)) in
            parsers.iter().flat_map(|a| examples.iter().map(move |b| (a, b)))
        {
            let parse = parser.parse(text.as_str());
            let error = parse.diagnostics().next().map(|it| format!("error: {it}"));
            let found = error.unwrap_or_else(|| parse.tree().sexp().to_string());
            if found != *shown {
                wrong.push(format!(
                    "{} on {}: {text:?} gives {found}",
                    grammar.name(),
                    parser.backend()
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn edits_of_each_text_give_what_a_fresh_parse_gives() {
    for Recipe { grammar, mut parsers, examples } in recipes() {
        for (seed, (text, _)) in (0..).zip(&examples) {
            let batches = random_edits(text, seed, 15);
            for parser in &mut parsers {
                let (name, backend, entry) = (grammar.name(), parser.backend(), parser.entry());
                let outcome = check_edits(parser, entry, text, &batches);
                assert_eq!(outcome, Ok(()), "{name} on {backend}: {text:?} with {batches:?}");
            }
        }
    }
}

#[test]
fn fuzzing_finds_nothing() {
    for Recipe { grammar, mut parsers, .. } in recipes() {
        let sentences = Sentences::new(&grammar).unwrap();
        for seed in 0..8 {
            let text = sentences.generate(seed, 20).unwrap();
            let outcome = fuzz(&mut parsers, sentences.parser().entry(), &text, seed);
            assert_eq!(outcome, Ok(()), "{}, seed {seed}", grammar.name());
        }
    }
}
