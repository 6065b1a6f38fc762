//! The view of a grammar, against rules and sets that were worked out on paper.

use sipha_core::{Kind, Language};
use sipha_grammar::view::{ExprView, Form, GrammarView};
use sipha_grammar::{Grammar, GrammarCode, GrammarError};

fn view(rules: &str) -> Result<GrammarView, GrammarError> {
    GrammarView::new(&Grammar::parse(&format!("grammar g; {rules}"))?)
}

fn names(kinds: impl IntoIterator<Item = Kind>, language: &Language) -> String {
    let mut names: Vec<&str> = kinds.into_iter().map(|kind| language.kind_name(kind)).collect();
    names.sort_unstable();
    names.join(" ")
}

fn show(expr: ExprView<'_>, language: &Language) -> String {
    let one = |part| show(part, language);
    let all = |parts: Vec<_>, between| Vec::from_iter(parts.into_iter().map(one)).join(between);
    match expr.form() {
        Form::Token(kind) => format!("'{}'", language.kind_name(kind)),
        Form::Call(rule) => format!("{}#{}", rule.name(), rule.index()),
        Form::Sequence(parts) => format!("({})", all(parts, " ")),
        Form::Choice(parts) => format!("({})", all(parts, " | ")),
        Form::Optional(part) => format!("{}?", one(part)),
        Form::Repeat(part) => format!("{}*", one(part)),
        Form::Labelled(label, part) => format!("{label}:{}", one(part)),
        Form::Wrap(kind) => format!("-> {}", language.kind_name(kind)),
        Form::Ahead(part) => format!("&{}", one(part)),
        Form::NotAhead(part) => format!("!{}", one(part)),
        Form::Check(kinds) => format!("@is({})", names(kinds, language)),
        form => panic!("{form:?}"),
    }
}

/// Each line is a rule's name, with `?` if it is nullable, its first set and its follow set.
#[track_caller]
fn check_sets(rules: &str, expected: &[&str]) {
    let view = view(rules).unwrap();
    let lines = view.rules().map(|rule| {
        let first = names(rule.first(), view.language());
        let follow = names(rule.follow(), view.language());
        let mark = if rule.is_nullable() { "?" } else { "" };
        format!("{}{mark}: {first} / {follow}", rule.name())
    });
    assert_eq!(Vec::from_iter(lines), expected);
}

#[test]
fn rules_are_as_written() {
    let view = view(
        "File = (Sum | list<'x'>)+ ('a' | );
         volatile Sum = left:Sum '+' '1' | '1';
         list<item> = &'x' !'y' item %% ',' @is('x' | Sum) -> List;",
    )
    .unwrap();
    let rules = view.rules().map(|rule| {
        let node = names(rule.node(), view.language());
        format!("{node}, {}, {}", rule.is_volatile(), show(rule.body(), view.language()))
    });
    let expected = [
        "File, false, ((Sum#1 | list<'x'>#2) (Sum#1 | list<'x'>#2)* ('a' | ()))",
        "Sum, true, ((left:Sum#1 '+' '1') | '1')",
        ", false, (&'x' !'y' 'x' (',' 'x')* ','? @is(Sum x) -> List)",
    ];
    assert_eq!(Vec::from_iter(rules), expected);
    assert_eq!(view.entry().name(), "File");
}

#[test]
fn operators_have_their_levels_and_labels() {
    let view = view(
        "E = operators('1') { none A = '<'; prefix B = '-'; postfix C = '!'; also D = '[' E ']'; };",
    );
    let view = view.unwrap();
    let operators = view.entry().operators().map(|it| {
        let (node, body) = (view.language().kind_name(it.node()), show(it.body(), view.language()));
        let (before, after) = (it.label_before().unwrap_or("_"), it.label_after().unwrap_or("_"));
        format!("{} {:?} {node} = {before} {body} {after}", it.level(), it.fixity())
    });
    let expected = [
        "0 None A = left operator:'<' right",
        "1 Prefix B = _ operator:'-' operand",
        "2 Postfix C = operand operator:'!' _",
        "2 Postfix D = operand ('[' E#0 ']') _",
    ];
    assert_eq!(Vec::from_iter(operators), expected);
    assert_eq!(show(view.entry().body(), view.language()), "'1'");
}

#[test]
fn sets_see_through_nullable_rules() {
    check_sets(
        "S = a b 'z' c; a = 'a'?; b = item*; item = 'b' a; c = a;",
        &["S: a b z / End", "a?: a / End b z", "b?: b / z", "item: b / b z", "c?: a / End"],
    );
}

/// Rewriting puts `t` in where `e` calls it first, and so would lose most of what follows `t`.
#[test]
fn sets_are_those_of_left_recursion_as_written() {
    check_sets(
        "S = e ';'; e = e '+' t | t; t = t '*' f | f; f = '(' e ')' | 'n';",
        &["S: ( n / End", "e: ( n / ) + ;", "t: ( n / ) * + ;", "f: ( n / ) * + ;"],
    );
    check_sets(
        "S = a ';'; a = gap b 'x' | 'y'; b = a 'z'; gap = '_'?;",
        &["S: _ y / End", "a: _ y / ; z", "b: _ y / x", "gap?: _ / _ y"],
    );
}

#[test]
fn sets_take_in_operators() {
    check_sets(
        "S = e ';'; e = operators(atom) { left A = plus; prefix B = '-'; postfix C = bang; };
         atom = 'n'; plus = '+'; bang = '!';",
        &["S: - n / End", "e: - n / ;", "atom: n / ! + ;", "plus: + / - n", "bang: ! / ! + ;"],
    );
}

#[test]
fn sets_hold_soft_keywords_and_the_end_after_any_entry() {
    check_sets(
        "token N = /[a-z]+/; soft N = 'if'; S = Pair N; Pair = 'if' last; last = N;",
        &["S: if / End", "Pair: if / End N if", "last: N if / End N if"],
    );
}

#[test]
fn expressions_have_sets() {
    let view = view("S = 'a'? 'b'* | 'c' 'd';").unwrap();
    let Form::Choice(parts) = view.entry().body().form() else { panic!("not a choice") };
    let sets = parts.iter().map(|it| (it.is_nullable(), names(it.first(), view.language())));
    assert_eq!(Vec::from_iter(sets), [(true, "a b".to_owned()), (false, "c".to_owned())]);
}

#[test]
fn only_errors_that_hold_for_any_backend_refuse_a_grammar() {
    for (rules, code) in [
        ("S = missing; unused = 'x';", GrammarCode::UndefinedName),
        ("S = ('a'?)*;", GrammarCode::EmptyLoop),
        ("S = 'a' S;", GrammarCode::EndlessRule),
        ("", GrammarCode::InvalidEntry),
    ] {
        let error = view(rules).unwrap_err();
        assert_eq!(Vec::from_iter(error.diagnostics().iter().map(|it| it.code())), [code]);
    }
    // No built-in backend takes this cycle.
    view("S = (S S 'x')?; unused = 'y';").unwrap();
}
