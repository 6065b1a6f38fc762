//! What `override`, `remove` and the rest make of a base, and what is reported of them.

use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use sipha_grammar::analysis::Analysis;
use sipha_grammar::builder::{Expr, Fixity, RuleDef, TokenDef, literal, name};
use sipha_grammar::model::Declarations;
use sipha_grammar::{
    Backend, Grammar, GrammarCode, GrammarDiagnostic, GrammarError, notation, placed, resolve,
    standalone,
};

use crate::notation::seeded;

const BASE: &str = include_str!("extending/base.sipha");
const HEADER: &str = "grammar own extends 'base.sipha';\n";

fn extended(declarations: &str) -> Result<Grammar, GrammarError> {
    Grammar::parse_with(&format!("{HEADER}{declarations}"), |_| Ok(BASE.to_owned()))
}

fn unplaced_faults(grammar: &Grammar) -> Vec<GrammarDiagnostic> {
    let mut faults = Vec::new();
    let resolved = resolve(Declarations::of(grammar), &mut faults);
    let analysis = resolved.and_then(|it| Analysis::new(it, &mut faults));
    faults.extend(analysis.iter().flat_map(|it| it.hidden_alternatives(Backend::Peg)));
    faults
}

pub fn faults(grammar: &Grammar) -> Vec<GrammarDiagnostic> {
    placed(grammar, unplaced_faults(grammar))
}

fn lines(grammar: &Grammar) -> Vec<String> {
    grammar.to_string().lines().filter(|it| !it.is_empty()).map(str::to_owned).collect()
}

/// Each case, with the lines that it takes from the base and those that it adds.
#[test]
fn merges() {
    let unchanged = lines(&extended("").unwrap());
    let mut report = unchanged.join("\n") + "\n";
    for case in include_str!("extending/merges.txt").lines() {
        let grammar = extended(case).unwrap_or_else(|error| panic!("{case}: {error}"));
        assert!(!faults(&grammar).iter().any(GrammarDiagnostic::is_error), "{case}");
        assert_eq!(Grammar::parse(&grammar.to_string()).unwrap(), grammar, "{case}");
        let merged = lines(&grammar);
        writeln!(report, "\n{case}").unwrap();
        for (sign, from, to) in [('-', &unchanged, &merged), ('+', &merged, &unchanged)] {
            for (index, line) in from.iter().enumerate().filter(|it| !to.contains(it.1)) {
                writeln!(report, "  {sign}{index:<2} {line}").unwrap();
            }
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn faults_are_at_places_in_the_grammars_own_text() {
    let mut report = String::new();
    for case in include_str!("extending/faults.txt").lines() {
        let text = format!("{HEADER}{case}");
        writeln!(report, "{case}").unwrap();
        for fault in extended(case).map_or_else(|it| it.diagnostics().to_vec(), |it| faults(&it)) {
            writeln!(report, "  {} at «{}»: {fault}", fault.code(), &text[fault.range()]).unwrap();
            for label in fault.labels() {
                writeln!(report, "    «{}»: {}", &text[label.range()], label.message()).unwrap();
            }
            fault.help().into_iter().for_each(|help| writeln!(report, "    help: {help}").unwrap());
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn what_is_written_prints_as_it_reads() {
    let read = |text: &str| {
        let mut faults = Vec::new();
        notation::read(text, &mut faults).filter(|_| faults.is_empty())
    };
    let cases = [include_str!("extending/merges.txt"), include_str!("extending/faults.txt")];
    let written: Vec<_> = cases
        .iter()
        .flat_map(|it| it.lines())
        .filter_map(|it| read(&format!("{HEADER}{it}")))
        .collect();
    assert!(written.len() > 50);
    for declarations in written {
        assert_eq!(read(&declarations.to_string()), Some(declarations));
    }
}

#[test]
fn the_builder_and_the_notation_agree() {
    let written = extended(
        "files 'own.*'; encoding /;([a-z]+)/; entry Let; remove Goto, '-';
         override token NAME = /[a-z_]+/;
         mode string { override token TEXT = /[a-z]+/; }
         override statement = @base | ';';
         override expr = operators(@base) { @base through '+'; left Range = '..'; @base; };
         @allow(unused-rule) Spare = '?';
         Other = '!';",
    );
    let expr = RuleDef::new(Expr::base())
        .base_through(literal("+"))
        .operator(Fixity::Left, "Range", literal(".."))
        .base_rest();
    let built = Grammar::builder("own")
        .extends(&Grammar::parse(BASE).unwrap())
        .files(["own.*"])
        .encoding(";([a-z]+)")
        .entry("Let")
        .remove([name("Goto"), literal("-")])
        .token("NAME", TokenDef::pattern("[a-z_]+"))
        .overriding()
        .mode("string", |mode| mode.token("TEXT", TokenDef::pattern("[a-z]+")).overriding())
        .rule("statement", Expr::base().or(literal(";")))
        .overriding()
        .rule("expr", expr)
        .overriding()
        .rule("Spare", literal("?"))
        .allow(GrammarCode::UnusedRule)
        .rule("Other", literal("!"))
        .build()
        .unwrap();
    assert_eq!(built, written.unwrap());
    assert_eq!(built.source(), None);
    let unused = faults(&built).into_iter().filter(|it| it.code() == GrammarCode::UnusedRule);
    let unused: Vec<_> = unused.map(|it| (it.to_string(), it.range())).collect();
    assert!(unused.contains(&("the rule `Other` is never used".to_owned(), Default::default())));
    assert!(!unused.iter().any(|it| it.0.contains("Spare") || it.0.contains("File")), "{unused:?}");
}

#[test]
fn the_builder_refuses_what_has_no_meaning() {
    let start = || Grammar::builder("g");
    for builder in [
        start().overriding(),
        start().mode("m", |mode| mode.allow(GrammarCode::UnusedMode)),
        start().rule("A", literal("a")).allow(GrammarCode::Conflict),
        start().rule("A", literal("a")).overriding(),
        start().rule("A", Expr::base()),
        start().remove([name("A")]),
    ] {
        assert_eq!(builder.build().unwrap_err().diagnostics()[0].code(), GrammarCode::Misplaced);
    }
}

#[test]
fn no_new_word_is_reserved() {
    for word in ["extends", "override", "remove", "through", "entry", "files", "encoding"] {
        let text = format!(
            "grammar {word}; A = {word}:{word} B; {word} = 'a'; fragment {word} = /b/;
             token B = /{{{word}}}/ push {word}; mode {word} {{ token B = 'b' pop; }}"
        );
        assert_eq!(faults(&Grammar::parse(&text).unwrap()), [], "{word}");
        for rule in [format!("{word}<x> = x;"), format!("{word} \"a word\" = 'a';")] {
            let base = format!("grammar g; {rule}");
            let own = format!("grammar g extends {word}; override {rule}");
            assert_eq!(Grammar::parse_with(&own, |_| Ok(base.clone())), Ok(base.parse().unwrap()));
        }
    }
}

#[test]
fn a_parameter_hides_no_rule_that_the_base_uses() {
    let own = "grammar own extends g; override f<b> = b @base;";
    let grammar = Grammar::parse_with(own, |_| Ok("grammar g; f<a> = a b; b = 'b';".to_owned()));
    assert_eq!(lines(&grammar.unwrap())[1], "f<b_1> = b_1 (b_1 b);");
}

#[test]
fn layout_keeps_the_brackets_of_the_base() {
    let own = "grammar own extends g; layout N I D { '[' ']', '(' ')' };";
    let grammar =
        Grammar::parse_with(own, |_| Ok("grammar g; layout N I D { '(' ')' };".to_owned()));
    assert_eq!(lines(&grammar.unwrap())[1..], ["layout N I D { '(' ')', '[' ']' };"]);
}

#[test]
fn a_standalone_text_has_only_the_warnings_of_the_grammar() {
    let grammar = extended("override statement = Goto; Mine = 'x';").unwrap();
    let alone = Grammar::parse(&standalone(&grammar, &unplaced_faults(&grammar))).unwrap();
    let messages: Vec<_> = faults(&alone).iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["the rule `Mine` is never used"]);
}

#[test]
fn what_grows_without_bound_is_refused() {
    let code = |own: &str, base: &str| {
        let own = format!("grammar own extends g; {own}");
        let error = Grammar::parse_with(&own, |_| Ok(format!("grammar g; {base}"))).unwrap_err();
        error.diagnostics()[0].code()
    };
    let (copies, long) = ("@base ".repeat(1000), "a ".repeat(1000));
    assert_eq!(
        code(&format!("override A = {copies};"), &format!("A = {long};")),
        GrammarCode::Limit
    );
    let deep = "?".repeat(40);
    assert_eq!(
        code(&format!("override A = @base{deep};"), &format!("A = a{deep};")),
        GrammarCode::Limit
    );
    let chain: String = (0..100).map(|it| format!("r{it} = r{};", it + 1)).collect();
    assert_eq!(code("remove r100;", &format!("A = r0?; {chain} r100 = 'a';")), GrammarCode::Limit);
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Cases are joined, and some of their words dropped or repeated. One is the base of the other.
    #[test]
    fn any_text_gives_a_grammar_or_faults_with_places(
        picks in vec(any::<Index>(), 3),
        slips in vec((any::<Index>(), 0..3usize), 0..4),
    ) {
        let cases = [include_str!("extending/merges.txt"), include_str!("extending/faults.txt")];
        let cases: Vec<_> = cases.iter().flat_map(|it| it.lines()).filter(|it| !it.contains("1000")).collect();
        let joined = format!("{} {}", picks[0].get(&cases), picks[1].get(&cases));
        let mut words: Vec<String> = joined.split_inclusive([' ', '(', ')', ';']).map(str::to_owned).collect();
        for (place, copies) in slips {
            let word = place.get_mut(&mut words);
            *word = word.repeat(copies);
        }
        let [slipped, whole] = [&words.concat(), *picks[2].get(&cases)].map(|it| format!("{HEADER}{it}"));
        for (text, middle) in [(&slipped, &whole), (&whole, &slipped)] {
            let mut bases = [middle, BASE].into_iter();
            let found = match Grammar::parse_with(text, |_| Ok(bases.next().unwrap().to_owned())) {
                Ok(grammar) => {
                    prop_assert_eq!(&Grammar::parse(&grammar.to_string()).unwrap(), &grammar);
                    faults(&grammar)
                }
                Err(error) => error.diagnostics().to_vec(),
            };
            for fault in found {
                let places = fault.labels().iter().map(|it| it.range()).chain([fault.range()]);
                prop_assert!(places.into_iter().all(|it| usize::from(it.end()) <= text.len()));
            }
        }
    }
}
