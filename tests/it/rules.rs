//! Lists, parameters, what only `peg` runs, and the choice of a backend and an entry.

use sipha::backend::Backend;
use sipha::incremental::IncrementalSession;
use sipha::{Grammar, ParseError, Parser};

use crate::subjects::*;

fn grammar(rules: &str) -> String {
    format!(r"grammar g; skip SPACE = /\s+/; token NAME = /[a-z]+/; {rules}")
}

fn load(rules: &str, backend: Backend) -> Option<Parser> {
    Parser::with_backend(&Grammar::parse(&grammar(rules)).unwrap(), backend).ok()
}

/// `rules` on the one backend that takes them.
#[track_caller]
fn only_on_peg(rules: &str) -> [Subject; 1] {
    assert!(load(rules, Backend::Ll).is_none() && load(rules, Backend::Pratt).is_none());
    assert_eq!(load(rules, Backend::Auto).unwrap().backend(), Backend::Peg);
    [on(Backend::Peg, &grammar(rules))]
}

#[test]
fn separated_lists() {
    let subjects =
        on_all(&grammar("File = (A | B)*; A = '<' NAME % ',' '>'; B = '[' (NAME %% ',')? ']';"));
    let cases = [(
        "<a> <a, b> [] [a] [a, b,]",
        "(File (A < a >) (A < a , b >) (B [ ]) (B [ a ]) (B [ a , b , ]))",
    )];
    check_trees(&subjects, &cases);
    check_refused(&subjects, &["<>", "<a,>", "<a b>", "[,]", "[a,,]"]);
}

#[test]
fn parameters() {
    let subjects = on_all(&grammar(
        "File = value*; value = NAME | List<'[', value, ']'> | List<'<', pair<NAME | '?'>, '>'>;
         List<open, item, close> = open item % ',' close; pair<half> = half ':' half -> Pair;",
    ));
    check_trees(&subjects, &[("[a, <b:?>] c", "(File (List [ a , (List < (Pair b : ?) >) ]) c)")]);
    check_refused(&subjects, &["[a>", "<a>", "[a:b]"]);
}

#[test]
fn lookaheads() {
    let subject = only_on_peg(
        "File = (Key | Last | Word | ':' | '.')*;
         Key = NAME &':'; Last = NAME !(NAME+ '.'); Word = NAME;",
    );
    check_trees(
        &subject,
        &[("a: b c d. e", "(File (Key a) : (Word b) (Word c) (Last d) . (Last e))")],
    );
}

#[test]
fn direct_left_recursion() {
    let subject =
        only_on_peg("File = Sum % ';'; Sum = Sum '+' Term | Term; Term = Term '*' NAME | NAME;");
    let tree =
        "(File (Sum (Sum (Sum (Term a)) + (Term (Term b) * c)) + (Term d)) ; (Sum (Term e)))";
    check_trees(&subject, &[("a + b * c + d; e", tree)]);
    check_refused(&subject, &["a +", "+ a"]);
}

#[test]
fn mutual_left_recursion() {
    let subject = only_on_peg(
        "File = path % ';'; path = Field | Index | NAME; Field = path '.' NAME; Index = path '[' path ']';",
    );
    check_trees(
        &subject,
        &[("a.b[c.d].e; f", "(File (Field (Index (Field a . b) [ (Field c . d) ]) . e) ; f)")],
    );
}

#[test]
fn left_recursion_through_an_empty_rule() {
    let subject = only_on_peg("File = List; List = nothing List ',' NAME | NAME; nothing = ;");
    check_trees(&subject, &[("a, b, c", "(File (List (List (List a) , b) , c))")]);
    let subject = only_on_peg("File = List; List = sign List ',' NAME | NAME; sign = '-'?;");
    check_trees(&subject, &[("a, b", "(File (List (List a) , b))")]);
}

#[test]
fn a_shared_recursive_prefix_takes_linear_time() {
    let [subject] = only_on_peg(
        "File = e; e = Loud | Unsure | t; Loud = t '!'; Unsure = t '?'; t = '(' e ')' | NAME;",
    );
    for (middle, closer, is_valid) in
        [("a", ")", true), ("a", ")?", true), ("a", "", false), ("?", ")", false)]
    {
        let text = |depth| format!("{}{middle}{}", "(".repeat(depth), closer.repeat(depth));
        let [short, long] = [200, 2000].map(|depth| {
            let parse = subject.parse_in(&text(depth), &IncrementalSession::new(None, &[]));
            assert_eq!(parse.has_errors(), !is_valid);
            parse.stats().steps
        });
        assert!(short > 0 && long < 15 * short, "{}: {short}, then {long}", text(2));
        check_random_edits(&subject, &text(12), 2);
    }
}

#[test]
fn the_choice_of_a_backend() {
    let chosen = |rules, asked| load(rules, asked).map(|it| it.backend());
    assert_eq!(chosen("File = NAME;", Backend::Auto), Some(Backend::Pratt));
    assert_eq!(chosen("File = NAME+ '!' | NAME+ '?';", Backend::Auto), Some(Backend::Peg));
    assert_eq!(chosen("backend ll; File = NAME;", Backend::Auto), Some(Backend::Ll));
    assert_eq!(chosen("backend ll; File = NAME;", Backend::Peg), Some(Backend::Peg));
    assert_eq!(chosen("backend ll; File = NAME+ '!' | NAME+ '?';", Backend::Auto), None);
    assert_eq!(chosen("lookahead 1; File = NAME '!' | NAME '?';", Backend::Ll), None);
    assert_eq!(chosen("lookahead 2; File = NAME '!' | NAME '?';", Backend::Ll), Some(Backend::Ll));
}

#[test]
fn any_rule_that_makes_a_node_is_an_entry() {
    for backend in [Backend::Ll, Backend::Pratt, Backend::Peg] {
        let rules = "File = (List ';')*; List = '[' (List | NAME -> Word)* ']';";
        let parser = load(rules, backend).unwrap();
        let kind = |name| parser.language().kind(name).unwrap();
        let list = parser.with_entry(kind("List")).unwrap();
        assert_eq!(list.parse("[]").root().kind_name(), "List");
        let subject = [Subject::new(backend.to_string(), list.entry(), list)];
        check_trees(&subject, &[(" [[] []] ", "(List [ (List [ ]) (List [ ]) ])")]);
        check_refused(&subject, &["[];", "[] []", ""]);
        for name in ["Word", "NAME"] {
            assert_eq!(
                parser.with_entry(kind(name)).unwrap_err(),
                ParseError::NotAnEntry(name.into())
            );
        }
    }
}
