//! The LALR(1) example on random grammars, against the built-in backends with one token of lookahead.

use fastrand::Rng;
use sipha::backend::Backend;
use sipha::testing::Sentences;
use sipha::{Grammar, Parser};

use crate::lalr::Pair;
use crate::lalr::example::Lalr;
use crate::subjects::check_random_edits;

const RULES: [&str; 4] = ["S", "a", "B", "e"];

fn token(rng: &mut Rng) -> String {
    format!("'{}'", rng.char('1'..='9'))
}

fn expr(rng: &mut Rng, depth: u32) -> String {
    let form = rng.u32(..if depth == 0 { 4 } else { 14 });
    let mut part = || expr(rng, depth - 1);
    match form {
        0..3 => token(rng),
        3 => RULES[rng.usize(1..RULES.len())].to_owned(),
        4..7 => format!("({} {})", part(), part()),
        7 => format!("({} | {})", part(), part()),
        8 => format!("({})?", part()),
        9 => format!("({})*", part()),
        10 => format!("(({}) % {})", part(), token(rng)),
        11 => format!("({}:({}))", ["x", "y"][depth as usize % 2], part()),
        _ => format!("({} -> W{depth})", part()),
    }
}

fn grammar(rng: &mut Rng) -> String {
    let [s, a, b, atom] = [4, 2, 2, 1].map(|depth| expr(rng, depth));
    let level = |_| {
        let fixity = ["left", "right", "none", "prefix", "postfix"][rng.usize(..5)];
        format!("{fixity} Op = {};", token(rng))
    };
    let levels: String = (0..3).map(level).collect();
    format!(
        "grammar g; lookahead 1; skip SPACE = / /;
         S = {s}; a = {a}; B = {b}; e = operators({atom}) {{ {levels} }};"
    )
}

/// Set `SIPHA_SEEDS=FROM..TO` for a longer run.
fn seeds() -> std::ops::Range<u64> {
    let range = std::env::var("SIPHA_SEEDS").unwrap_or_else(|_| "0..700".to_owned());
    let (from, to) = range.split_once("..").expect("a range");
    from.parse().unwrap()..to.parse().unwrap()
}

#[test]
fn it_agrees_with_the_built_in_backends_on_random_grammars() {
    let (mut with_ll, mut with_peg, mut refused) = (0, 0, 0);
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let source = grammar(rng);
        let grammar = Grammar::parse(&source).unwrap();
        let is_ll = Parser::with_backend(&grammar, Backend::Ll).is_ok();
        let (Ok(lalr), Ok(sentences)) = (Lalr::new(&grammar), Sentences::new(&grammar)) else {
            refused += usize::from(is_ll);
            continue;
        };
        let pair = Pair::new(&source, if is_ll { Backend::Ll } else { Backend::Peg });
        let texts: Vec<_> = (0..6).flat_map(|n| sentences.generate(n, 6 * n as usize)).collect();
        if is_ll {
            with_ll += 1;
            texts.iter().for_each(|text| compare_with_variants(&pair, text, rng));
        } else if lalr.warnings().next().is_none() {
            // Ordered choice refuses some valid texts, and one token of lookahead can misjudge an
            // operator. But where both accept a text, the grammar gives it only one tree.
            with_peg += 1;
            let accepted = texts.iter().filter(|text| pair.lalr.parse(text).error_count() == 0);
            accepted.for_each(|text| assert!(pair.accepts(text)));
        }
        if let Some(text) = texts.last().filter(|_| seed % 4 == 0) {
            check_random_edits(&pair.lalr, text, seed);
        }
    }
    // An LL(1) grammar can fail to be LALR(1), but few do.
    let counts = format!("{with_ll} with ll, {with_peg} with peg, {refused} refused");
    assert!(with_ll > 100 && with_peg > 20 && refused * 50 < with_ll, "{counts}");
}

/// Compares the valid `text`, and the same with a token put in at random.
fn compare_with_variants(pair: &Pair, text: &str, rng: &mut Rng) {
    assert!(pair.accepts(text) && pair.accepts(&format!(" {text} ")), "{}: {text:?}", pair.lalr);
    for _ in 0..8 {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + rng.usize(..3));
        pair.accepts(&format!("{}{}{}", &text[..start], rng.char('1'..='9'), &text[end..]));
    }
}
