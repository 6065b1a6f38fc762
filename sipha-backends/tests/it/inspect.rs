//! A parse that is watched, against one that is not, and what the watching shows.

use sipha::backend::Backend;
use sipha::grammar::{literal, name};
use sipha::incremental::TextEdit;
use sipha::syntax::{DiagnosticCode, GreenNode};
use sipha::testing::{Sentences, random_edits};
use sipha::{Grammar, ParseOptions, Parser};
use sipha_backends::inspect::{Action, Cost, Coverage, Inspector, PartId, Profile, Verdict};

use sipha_core::without_review;

use crate::random::{Case, seeds};

const BACKENDS: [Backend; 3] = [Backend::Ll, Backend::Pratt, Backend::Peg];

fn pairs(grammar: &Grammar) -> impl Iterator<Item = (Parser, Inspector)> {
    BACKENDS.into_iter().filter_map(|backend| {
        let (parser, inspector) =
            (Parser::with_backend(grammar, backend), Inspector::new(grammar, backend));
        assert_eq!(parser.is_ok(), inspector.is_ok());
        parser.ok().zip(inspector.ok())
    })
}

/// Runs every tool on `text`, and says whether that is valid.
fn check(parser: &Parser, inspector: &Inspector, text: &str, context: &str) -> bool {
    let (options, context) = (ParseOptions::default(), format!("{parser:?}, {text:?}, {context}"));
    let expected = parser.parse_with(text, &without_review(options.clone())).unwrap().into_tree();
    let same = |tree: GreenNode| {
        assert_eq!(tree, expected, "{context}");
        assert!(tree.diagnostics().eq(expected.diagnostics()), "{context}");
    };

    let (tree, tokens) = inspector.tokens(text, &options).unwrap();
    same(tree);
    assert_eq!(String::from_iter(tokens.iter().map(|it| &text[it.range])), text, "{context}");
    // In another mode than the parse had, a token would mostly not scan.
    assert!(expected.has_errors() || tokens.iter().all(|it| it.error.is_none()), "{context}");

    let (tree, trace) = inspector.trace(text, None, &options).unwrap();
    same(tree);
    assert_eq!(trace.is_some(), expected.has_errors(), "{context}");
    if let Some(trace) = trace {
        assert!(
            matches!(trace.steps.last().unwrap().action, Action::Error(_)),
            "{trace:?}, {context}"
        );
        assert!(trace.steps.windows(2).all(|it| it[1].depth <= it[0].depth + 1), "{context}");
    }
    let trace = inspector.trace(text, Some(text.len() as u32 / 2), &options).unwrap().1.unwrap();
    assert!(
        expected.has_errors() || !trace.steps.is_empty() || trace.start as usize == text.len(),
        "{context}"
    );
    let is_error = |it: &&_| matches!(it, Action::Error(_));
    assert!(
        expected.has_errors() || trace.steps.iter().map(|it| &it.action).find(is_error).is_none(),
        "{context}"
    );

    let mut profile = Profile::default();
    same(inspector.profile(text, &options, &mut profile).unwrap());
    let (rules, decisions) =
        (profile.rules(inspector.outline()), profile.decisions(inspector.outline()));
    let reread = |costs: &[(PartId, Cost)]| costs.iter().map(|it| it.1.reread_bytes).sum::<u64>();
    assert_eq!(reread(&rules), reread(&decisions), "{context}");
    if parser.backend() != Backend::Peg {
        assert!(rules.iter().chain(&decisions).all(|it| it.1.backtracks == 0), "{context}");
    }
    !expected.has_errors()
}

/// Checks `text` and each text that `script` makes of it, and gives the number of valid ones.
fn check_edited(
    pair: &(Parser, Inspector),
    text: &str,
    script: &[Vec<TextEdit>],
    context: &str,
) -> usize {
    let mut current = text.to_owned();
    let batches = [&Vec::new()].into_iter().chain(script).cloned().collect::<Vec<_>>();
    let is_valid = |batch: &&Vec<TextEdit>| {
        current = TextEdit::apply(batch, &current).unwrap();
        check(&pair.0, &pair.1, &current, context)
    };
    batches.iter().filter(is_valid).count()
}

#[test]
fn watching_changes_nothing_on_random_grammars() {
    let mut valid = [0; 3];
    for case in seeds().step_by(3).map(Case::new) {
        for pair in pairs(&case.grammar()) {
            let index = BACKENDS.iter().position(|&it| it == pair.0.backend()).unwrap();
            let context = case.to_string();
            valid[index] += check_edited(&pair, &case.edited, &case.script, &context);
            valid[index] +=
                case.texts.iter().filter(|it| check(&pair.0, &pair.1, it, &context)).count();
        }
    }
    assert!(valid.iter().all(|&it| it > 30), "only {valid:?} texts were valid");
}

#[test]
fn watching_changes_nothing_on_the_bundled_languages() {
    for source in [
        include_str!("../../../sipha-languages/grammars/calc.sipha"),
        include_str!("../../../sipha-languages/grammars/javascript.sipha"),
        include_str!("../../../sipha-languages/grammars/lua.sipha"),
        include_str!("../../../sipha-languages/grammars/python.sipha"),
    ] {
        let grammar = Grammar::parse(source).unwrap();
        let sentences = Sentences::new(&grammar).unwrap();
        let texts = Vec::from_iter(
            (0..8).filter_map(|seed| Some((seed, sentences.generate(seed, 80).ok()?))),
        );
        for pair in pairs(&grammar) {
            let valid = texts
                .iter()
                .map(|(seed, text)| check_edited(&pair, text, &random_edits(text, *seed, 5), ""));
            assert!(valid.sum::<usize>() >= 4, "{:?}", pair.0);
        }
    }
}

fn inspector(rules: &str) -> Inspector {
    let grammar = Grammar::parse(&format!("grammar g; skip S = / /; {rules}")).unwrap();
    Inspector::new(&grammar, Backend::Auto).unwrap()
}

fn text_of(inspector: &Inspector, part: PartId) -> &str {
    let outline = inspector.outline();
    outline.location(part).map_or(outline.rule_name(part), |it| it.text)
}

fn never_taken<'i>(inspector: &'i Inspector, text: &str) -> Vec<&'i str> {
    let (tree, survey) = inspector.survey(text, &ParseOptions::default()).unwrap();
    assert!(!tree.has_errors(), "{tree:?}");
    let mut coverage = Coverage::default();
    coverage.add(&survey.coverage);
    inspector.never_taken(&coverage).into_iter().map(|it| text_of(inspector, it)).collect()
}

#[test]
fn the_copies_of_an_alternative_are_one() {
    for (rules, text, expected) in [
        ("A = r r; r = 'a' | 'b' | 'c';", "a b", &["'c'"][..]),
        ("A = r r; r = 'a' 'x' -> X | 'b' -> Y | 'c' 'x' -> Z;", "a x b", &["'c' 'x' -> Z"]),
        ("A = r<'a'> r<'b'>; r<x> = x | 'c' | 'd';", "a c", &["'d'"]),
        ("A = r<'a'> r<'b'>; r<x> = 'c' | x;", "c c", &["x"]),
        ("flag f; A = r[+f] r r; r = 'a' | @if(f) 'b' | 'c' | 'd';", "b c a", &["'d'"]),
        // With the flag off, no choice is left.
        ("flag f; A = r[+f] r; r = 'a' | @if(f) 'b' | @if(f) 'c';", "b a", &["@if(f) 'c'"]),
        ("E = E '+' 'n' | E '-' 'n' | 'n';", "n + n", &["E '-' 'n'"]),
        ("A = ('a' % ',') ('b' | 'c')? 'd'*;", "a d", &["','", "'b' | 'c'"]),
        (
            "A = e; e = operators('n') { left L = '+'; left L = '*'; prefix P = '-'; };",
            "n * n",
            &["L = '+'", "P = '-'"],
        ),
        ("A = 'a'* 'b' | 'a'* 'c';", "a a a a c", &["'a'* 'b'"]),
    ] {
        assert_eq!(never_taken(&inspector(rules), text), expected, "{rules}");
    }
}

#[test]
fn a_grammar_with_no_text_names_its_rules() {
    let grammar = Grammar::builder("g")
        .rule("A", name("r").then(name("r")))
        .rule("r", literal("a").or(literal("b")).or(literal("c")));
    let inspector = Inspector::new(&grammar.build().unwrap(), Backend::Auto).unwrap();
    assert_eq!(never_taken(&inspector, "ab"), ["r"]);
}

#[test]
fn a_profile_counts_calls_and_what_is_read_again() {
    let inspector = inspector("A = B 'x' | B 'y'; B = item*; item = 'a' | 'b';");
    let mut profile = Profile::default();
    inspector.profile("a b a y", &ParseOptions::default(), &mut profile).unwrap();
    let counts = |costs: Vec<(PartId, Cost)>| {
        let costs = costs.into_iter();
        Vec::from_iter(costs.map(|(part, it)| {
            (text_of(&inspector, part), it.calls, it.backtracks, it.reread_bytes)
        }))
    };
    let mut rules = counts(profile.rules(inspector.outline()));
    rules.sort_unstable();
    assert_eq!(rules, [("A", 1, 0, 0), ("B", 2, 0, 0), ("item", 6, 0, 5)]);
    assert_eq!(counts(profile.decisions(inspector.outline()))[0], ("B 'x' | B 'y'", 1, 1, 5));
}

#[test]
fn a_trace_has_lookaheads_and_the_memo() {
    let actions = |rules, text: &str, offset| {
        let inspector = inspector(rules);
        let trace = inspector.trace(text, offset, &ParseOptions::default()).unwrap().1.unwrap();
        let steps = trace.steps.into_iter();
        Vec::from_iter(
            steps.map(|it| (text_of(&inspector, it.part.unwrap()).to_owned(), it.action)),
        )
    };
    let steps = actions("A = !('a' 'b') 'a' ('b' | 'c');", "a c", Some(2));
    assert_eq!(steps[0], ("!('a' 'b')".to_owned(), Action::Try(Verdict::Matched)));

    let nest = format!("{}n{} y", "(".repeat(9), ")".repeat(9));
    let steps = actions("A = e 'x' | e 'y' | e 'z'; e = '(' e ')' | 'n';", &nest, Some(9));
    let count = |wanted: fn(&Action) -> bool| steps.iter().filter(|it| wanted(&it.1)).count();
    assert_eq!(
        (count(|it| matches!(it, Action::Take(_))), count(|it| *it == Action::Recall)),
        (1, 1)
    );
}

#[test]
fn tokens_have_their_modes_after_backtracking_and_recovery() {
    let inspector = inspector(
        r#"token N = /[a-z]/; token '"' push text; token R = /<[^>]*>/ asked;
        mode text { token T = /[a-z]+/; skip GAP = / /; token '"' pop; }
        A = v* '<' '<' | v* '.'; v = N | R | '"' T* '"';"#,
    );
    let listed = |text: &str| {
        let tokens = inspector.tokens(text, &ParseOptions::default()).unwrap().1.into_iter();
        let marks = tokens.map(|it| match inspector.outline().mode_name(it.mode) {
            _ if it.is_asked => '?',
            _ if it.error == Some(DiagnosticCode::UnexpectedCharacter) => '!',
            mode => mode.chars().next().unwrap(),
        });
        String::from_iter(marks)
    };
    assert_eq!(listed(r#"a"b c" <d>."#), "mmttttm?m");
    assert_eq!(listed(r#"a"b$c" d."#), "mmt!ttmmm");
}

#[test]
fn a_deep_nest_overflows_nothing() {
    let inspector = inspector("A = e; e = '(' e ')' | 'n';");
    assert!(!check(inspector.parser(), &inspector, &"(".repeat(50_000), ""));
}
