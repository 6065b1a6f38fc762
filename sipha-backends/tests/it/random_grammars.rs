//! Every backend against the reference interpreter, and against its own fresh parse after edits.

use fastrand::Rng;
use sipha::backend::Backend;
use sipha::grammar::{GrammarCode, check};
use sipha::syntax::{GreenNode, WalkEvent};
use sipha::testing::{check_edits, random_edits};
use sipha::{Grammar, Parser};

use crate::reference::generate;
use crate::reference::interpret::Interpreter;

/// Set `SIPHA_SEEDS=FROM..TO` for a longer run.
fn seeds() -> std::ops::Range<u64> {
    let range = std::env::var("SIPHA_SEEDS").unwrap_or_else(|_| "0..700".to_owned());
    let (from, to) = range.split_once("..").expect("a range");
    from.parse().unwrap()..to.parse().unwrap()
}

fn print(tree: &GreenNode) -> String {
    let label = |label: Option<&str>| label.map_or(String::new(), |it| format!("{it}:"));
    let events = tree.root().walk().map(|event| match event {
        WalkEvent::Enter(node) => format!(" {}({}", label(node.label()), node.kind_name()),
        WalkEvent::Leave(_) => ")".to_owned(),
        WalkEvent::Token(token) if token.is_trivia() => String::new(),
        WalkEvent::Token(token) => format!(" {}{}", label(token.label()), token.text()),
    });
    events.collect()
}

#[test]
fn backends_agree_with_the_reference_and_with_a_fresh_parse() {
    // The reference interpreter recurses.
    let counts = std::thread::Builder::new().stack_size(256 << 20).spawn(|| {
        let mut counts = [[0; 2]; 2];
        seeds().for_each(|seed| try_grammar(seed, &mut counts));
        counts
    });
    let counts = counts.unwrap().join().unwrap();
    assert!(
        counts.as_flattened().iter().all(|&count| count > 100),
        "too few were compared: {counts:?}"
    );
}

/// `counts` are of the verdicts compared: by whether the backend was `peg`, and whether it accepted.
fn try_grammar(seed: u64, counts: &mut [[usize; 2]; 2]) {
    let mut rng = Rng::with_seed(seed);
    let model = generate::grammar(&mut rng);
    let grammar = Grammar::parse(&model.to_string()).unwrap();
    let texts: Vec<String> = (0..8).map(|_| generate::text(&model, &mut rng)).collect();
    let report = check(&grammar, Backend::Pratt);
    let is_left_recursive =
        report.diagnostics().iter().any(|it| it.code() == GrammarCode::LeftRecursion);
    assert_eq!(
        report.is_taken_by(Backend::Ll),
        report.is_taken_by(Backend::Pratt),
        "seed {seed}\n{model}"
    );

    let mut accepted: Vec<Option<GreenNode>> = vec![None; texts.len()];
    for backend in [Backend::Ll, Backend::Pratt, Backend::Peg] {
        let Ok(mut parser) = Parser::with_backend(&grammar, backend) else { continue };
        let is_peg = backend == Backend::Peg;
        let mut reference =
            if is_peg { Interpreter::ordered(&model) } else { Interpreter::predictive(&model) };
        for (text, accepted) in texts.iter().zip(&mut accepted) {
            let case = format!("seed {seed}, {backend}, {text:?}\n{model}");
            let parse = parser.parse(text);
            let tree = (!parse.has_errors()).then(|| parse.into_tree());
            if let Some(expected) =
                reference.parse(text).filter(|_| !is_left_recursive || is_simple(&model))
            {
                assert_eq!(tree.as_ref().map(print), expected, "{case}");
                counts[usize::from(is_peg)][usize::from(tree.is_some())] += 1;
            }
            if let Some(tree) = tree {
                assert_eq!(&tree, accepted.get_or_insert_with(|| tree.clone()), "{case}");
            }
        }
        let (entry, text) = (parser.entry(), texts.iter().max_by_key(|it| it.len()).unwrap());
        if let Err(mismatch) = check_edits(&mut parser, entry, text, &random_edits(text, seed, 12))
        {
            panic!("seed {seed}, {backend}, {text:?}: {mismatch}\n{model}");
        }
    }
}

/// Whether the grammar's only left recursion is in the first alternatives that the generator makes
/// for the purpose. On other shapes, growing a seed gives up sooner than `peg` does.
fn is_simple(model: &crate::reference::Grammar) -> bool {
    let mut without = model.clone();
    for (id, rule) in without.rules.iter_mut().enumerate() {
        if let (true, crate::reference::Expr::Choice(parts)) =
            (crate::reference::interpret::starts_with_call(&rule.body, id), &mut rule.body)
        {
            parts.remove(0);
        }
    }
    let report = check(&Grammar::parse(&without.to_string()).unwrap(), Backend::Pratt);
    report.diagnostics().iter().all(|it| it.code() != GrammarCode::LeftRecursion)
}
