//! Every backend against the reference interpreter, and against its own fresh parse after edits.

use std::collections::BTreeMap;

use sipha::__private::check_edits_unreviewed;
use sipha::backend::Backend;
use sipha::grammar::{GrammarCode, check};
use sipha::syntax::{GreenNode, WalkEvent};
use sipha::testing::check_edits;
use sipha::{Grammar, Parser};

use crate::random::{Case, Family, seeds};
use crate::reference::interpret::Interpreter;
use crate::reference::lexer::{Event, Lexed};

fn print(tree: &GreenNode) -> String {
    let label = |label: Option<&str>| label.map_or(String::new(), |it| format!("{it}:"));
    let events = tree.root().walk().map(|event| match event {
        WalkEvent::Enter(node) => format!(" {}({}", label(node.label()), node.kind_name()),
        WalkEvent::Leave(_) => ")".to_owned(),
        WalkEvent::Token(token) if token.is_trivia() => String::new(),
        WalkEvent::Token(token) => format!(" {}{:?}", label(token.label()), token.text()),
    });
    events.collect()
}

/// Checks the kind and text of every token, trivia included.
fn assert_same_tokens(tree: &GreenNode, lexed: &Lexed, context: &str) {
    let actual = tree.root().tokens().map(|it| (it.kind_name().to_owned(), it.text()));
    let wide = lexed.lexemes.iter().filter(|it| !it.text.is_empty());
    let expected = wide.map(|it| (it.role.kind_name(), it.text.as_str()));
    assert_eq!(Vec::from_iter(actual), Vec::from_iter(expected), "{context}");
}

/// What was compared with the reference.
#[derive(Debug, Default)]
struct Counts {
    verdicts: BTreeMap<(Family, Decides, Verdict), usize>,
    /// How many of the accepted texts had each event.
    events: BTreeMap<Event, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Decides {
    ByLookahead,
    InOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Accepted,
    Refused,
}

#[test]
fn backends_agree_with_the_reference_and_with_a_fresh_parse() {
    // The reference interpreter recurses.
    let counts = std::thread::Builder::new().stack_size(256 << 20).spawn(|| {
        let mut counts = Counts::default();
        seeds().for_each(|seed| try_case(&Case::new(seed), &mut counts));
        counts
    });
    let counts = counts.unwrap().join().unwrap();
    println!("{counts:?}");
    for family in (0..16).map(Family::of) {
        for decides in [Decides::ByLookahead, Decides::InOrder] {
            for key in [Verdict::Accepted, Verdict::Refused].map(|it| (family, decides, it)) {
                assert!(counts.verdicts.get(&key) > Some(&20), "too few texts were {key:?}");
            }
        }
    }
    for event in Event::ALL {
        assert!(counts.events.get(&event) > Some(&3), "too few accepted texts had {event:?}");
    }
}

fn try_case(case: &Case, counts: &mut Counts) {
    let (model, grammar) = (&case.model, case.grammar());
    let report = check(&grammar, Backend::Pratt);
    let is_left_recursive =
        report.diagnostics().iter().any(|it| it.code() == GrammarCode::LeftRecursion);
    let is_comparable = !is_left_recursive || is_simple(model);
    assert_eq!(report.is_taken_by(Backend::Ll), report.is_taken_by(Backend::Pratt), "{case}");

    let mut accepted: Vec<Option<GreenNode>> = vec![None; case.texts.len()];
    for backend in [Backend::Ll, Backend::Pratt, Backend::Peg] {
        let Ok(mut parser) = Parser::with_backend(&grammar, backend) else { continue };
        let (decides, mut reference) = match backend {
            Backend::Peg => (Decides::InOrder, Interpreter::ordered(model)),
            _ => (Decides::ByLookahead, Interpreter::predictive(model)),
        };
        for (text, accepted) in case.texts.iter().zip(&mut accepted) {
            let context = format!("{backend}, {text:?}, {case}");
            let parse = parser.parse(text);
            let tree = (!parse.has_errors()).then(|| parse.into_tree());
            let is_comparable =
                is_comparable && (decides == Decides::InOrder || !model.has_copies_of_rules());
            if let Some(expected) = is_comparable.then(|| reference.parse(text)).flatten() {
                assert_eq!(
                    tree.as_ref().map(print).as_ref(),
                    expected.as_ref().map(|it| &it.0),
                    "{context}"
                );
                let verdict = if tree.is_some() { Verdict::Accepted } else { Verdict::Refused };
                *counts.verdicts.entry((case.family, decides, verdict)).or_default() += 1;
                if let Some((tree, (_, lexed))) = tree.as_ref().zip(expected) {
                    assert_same_tokens(tree, &lexed, &context);
                    lexed
                        .events
                        .into_iter()
                        .for_each(|it| *counts.events.entry(it).or_default() += 1);
                }
            }
            match (backend, &*accepted, &tree) {
                (Backend::Pratt, ..) | (Backend::Peg, Some(_), Some(_)) => {
                    assert_eq!(&tree, accepted, "{context}")
                }
                _ => *accepted = tree,
            }
        }
        let (entry, Case { edited, script, .. }) = (parser.entry(), case);
        // A review of these texts, which are mostly mistakes, costs many times their parse.
        let checked = if case.seed % 7 == 2 {
            check_edits(&mut parser, entry, edited, script)
        } else {
            check_edits_unreviewed(&mut parser, entry, edited, script)
        };
        if let Err(mismatch) = checked {
            panic!("{backend}, {edited:?}, {script:?}: {mismatch}, {case}");
        }
    }
}

#[test]
fn trivia_that_trades_the_outermost_mode_may_end_the_text() {
    let grammar = Grammar::parse("grammar g; skip T = '~' pop push main; File = 'a'*;").unwrap();
    assert!(!Parser::new(&grammar).unwrap().parse("a~").has_errors());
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
