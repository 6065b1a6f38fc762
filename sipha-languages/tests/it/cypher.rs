//! Which texts are openCypher, and how its expressions nest.

use sipha::syntax::WalkEvent;

use crate::languages::CYPHER;

#[track_caller]
fn check_expressions(accepted: &[&str], rejected: &[&str]) {
    check_after("RETURN", accepted, rejected);
}

#[track_caller]
fn check_after(keyword: &str, accepted: &[&str], rejected: &[&str]) {
    let [accepted, rejected] = [accepted, rejected]
        .map(|tails| tails.iter().map(|tail| format!("{keyword} {tail}")).collect::<Vec<_>>());
    let [accepted, rejected] =
        [&accepted, &rejected].map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
    CYPHER.check(&accepted, &rejected);
}

/// Compares the nodes of an expression, each as its kind or, if it has no node inside, its text.
#[track_caller]
fn check_shape(expression: &str, expected: &str) {
    let text = format!("RETURN {expression}");
    CYPHER.check(&[&text], &[]);
    let mut shape = String::new();
    for event in CYPHER.trees(&text)[0].root().walk() {
        match event {
            WalkEvent::Enter(node) if node.children().next().is_none() => {
                shape += &format!(" {}", &text[node.range()]);
            }
            WalkEvent::Enter(node) => shape += &format!(" ({}", node.kind_name()),
            WalkEvent::Leave(node) if node.children().next().is_some() => shape.push(')'),
            _ => {}
        }
    }
    assert_eq!(shape, format!(" (Script (Query (Return (Item {expected}))))"));
}

#[test]
fn numbers() {
    check_expressions(
        &["0", "10", "0x1fA", "0o17", "1.5", ".5", "1e9", "1.5E-3", ".5e+3", "00.1"],
        &["007", "0x", "0xg", "0o8", "1x", "1.", "1e", "1.5f", "1__0", "1.2.3"],
    );
}

#[test]
fn strings() {
    check_expressions(
        &["''", r#""it's""#, r#"'\\\'\"\b\f\n\r\T'"#, r"'\u00e9\U0001F600'", "'a\nb'", "'/*'"],
        &["'a", r"'a\'", r"'\q'", r"'\u12'", "'a' 'b'", "'a\""],
    );
}

#[test]
fn names_and_parameters() {
    check_expressions(
        &["größe", "_a1", "a$", "`a b`", "`a``b`", "``", "`return`", "$a", "$0", "$`a b`", "$set"],
        &["`a", "`a` `b`", "$", "$ a", "$01", "{a}", "a#", "😀"],
    );
}

#[test]
fn trivia() {
    CYPHER.check(
        &["RETURN/**/1//", "// a\rRETURN 1", "RETURN\u{a0}1\u{3000}\x1c", "RETURN 1 /* /* */"],
        &["RETURN 1 /*", "RETURN 1 /* /* */ */", "RETURN1", "RETURN\u{85}1", "# a\nRETURN 1"],
    );
}

#[test]
fn keywords_are_in_any_case_and_most_are_names_too() {
    CYPHER.check(
        &[
            "mAtCh (n) wHeRe n.a iS nOt NuLl ReTuRn TRUE",
            "MATCH (:Match:null)-[:IN|WITH]->({where: 1}) RETURN n.return, {as: 1, call: 2}",
            "MATCH (start)-->(end), (order) RETURN end ORDER BY order DESC SKIP skip LIMIT limit",
            "WITH 1 AS count, 2 AS all RETURN count(count), all, any(all), exists(n.a)",
            "WITH starts WITH contains CONTAINS ends AS call RETURN CASE WHEN on THEN end END",
        ],
        &["MATCH (match) RETURN 1", "RETURN 1 AS null", "RETURN where", "RETURN return"],
    );
}

#[test]
fn statements() {
    CYPHER.check(
        &["RETURN 1;", "CREATE (); RETURN 1", "RETURN 1 UNION RETURN 2 UNION ALL RETURN 3"],
        &[";", "RETURN 1;;", "RETURN 1 UNION", "UNION RETURN 1", "RETURN 1 RETURN 2"],
    );
}

#[test]
fn clauses_come_in_order() {
    CYPHER.check(
        &[
            "OPTIONAL MATCH (a) WHERE a.b UNWIND a.c AS d RETURN d",
            "MATCH (a) SET a.b = 1 DELETE a",
            "CREATE (a) WITH a WHERE a.b MATCH (c) WITH * CREATE (d) RETURN d",
        ],
        &[
            "MATCH (a)",
            "WITH 1 AS a",
            "CREATE (a) WITH a",
            "RETURN 1 CREATE ()",
            "OPTIONAL CREATE ()",
            "UNWIND a RETURN a",
            "UNWIND a AS b WHERE b RETURN b",
        ],
    );
}

#[test]
fn projections() {
    check_expressions(
        &["*", "DISTINCT *, a AS b", "a ORDER BY a ASC, b DESCENDING SKIP 1 LIMIT $n + 1"],
        &["", "a,", "a, *", "* AS a", "a b", "a ORDER a", "a LIMIT 1 SKIP 1", "a WHERE a"],
    );
}

#[test]
fn procedures() {
    check_after(
        "CALL",
        &[
            "a.b",
            "a() CALL b()",
            "a() YIELD *",
            "a YIELD b AS c, d WHERE c",
            "a(1, 2) CALL b() YIELD c RETURN c",
        ],
        &["a RETURN 1", "a() YIELD * RETURN b", "a() YIELD"],
    );
}

#[test]
fn updates() {
    check_after(
        "SET",
        &["a = {}", "a += $b", "a.b.c = 1, a:B:C", "(a).b = 1", "f(a).b = a = b"],
        &["a", "a.b += 1", "a.b:C", "1 = 2", "f(a) = 1", "(a) = 1"],
    );
    check_after("REMOVE", &["a.b, a:B:C", "(a).b"], &["a", "a.b:C", "a.b = 1"]);
    check_after(
        "MERGE",
        &["p = (a)-[:B]->(c)", "(a) ON CREATE SET a.b = 1, a:C ON MATCH SET a = {} SET a:D"],
        &["(a), (b)", "(a) ON SET a.b = 1", "(a) ON MATCH DELETE a"],
    );
    CYPHER.check(&["DETACH DELETE a, b[0]"], &["DELETE", "DETACH a"]);
}

#[test]
fn patterns() {
    check_after(
        "CREATE",
        &["()", "(a:B:C {d: 1})", "($a), p = (((b)--(c)))", "()<-->()< - - ()", "()⟨—[]–＞()"],
        &["a", "(a b)", "(:A|)", "({} :A)", "()-()", "()->()", "()--", "()>--()", "((a))--(b)"],
    );
    check_after(
        "CREATE ()-",
        &["[*]-()", "[*2]-()", "[*1..3]-()", "[*..3]-()", "[*1..]-()", "[r:A|B|:C*.. $p]->()"],
        &["[1..3]-()", "[*-1]-()", "[*1.5]-()", "[*n]-()", "[:A:B]-()", "[:A|]-()", "[]()"],
    );
}

#[test]
fn operators() {
    check_expressions(
        &["NOT NOT a", "a <> b", "a ^ -b", "a IN b IS NULL", "a ENDS WITH b + c", "a.b[0].c:D:E"],
        &["a = NOT b", "a IS NULL + 1", "a == b", "a NOT IN b", "a:B.c", "a — b", "a IS"],
    );
    check_shape("a OR b XOR c AND NOT d", "(Binary a (Binary b (Binary c (Unary d))))");
    check_shape("NOT a < b <= c IN d", "(Unary (Comparison a b (In c d)))");
    check_shape("a + b IS NULL = c", "(Comparison (NullTest (Binary a b)) c)");
    check_shape("a - b * -c ^ d ^ e", "(Binary a (Binary b (Binary (Binary (Unary c) d) e)))");
    check_shape("-a.b[1..][0]", "(Unary (Index (Slice (Property a) 1) 0))");
}

#[test]
fn compound_expressions() {
    check_expressions(
        &["list[1..]", "a[..]", "a[1..2]", "a.b.f(DISTINCT c, d)", "COUNT ( * )", "[[], {}]"],
        &["a[]", "a[1..2..3]", "f(*)", "f(a,)", "f()()", "[1,]", "{a: 1,}", "{'a': 1}", "(a, b)"],
    );
    check_expressions(
        &["CASE a WHEN 1 THEN 2 WHEN 3 THEN 4 END", "CASE WHEN a THEN b ELSE c END.d"],
        &["CASE a END", "CASE a ELSE b END", "CASE WHEN a THEN b"],
    );
    check_expressions(
        &["[a IN b WHERE a:C | a]", "single(a IN b WHERE a)", "[p = (a)-->() WHERE a.b | p]"],
        &["[a | b]", "[a.b IN c | a]", "f(a IN b WHERE a)", "[(a) | a]", "[(a)-->() WHERE a.b]"],
    );
    check_expressions(
        &["EXISTS { (a)-->(b), (c) WHERE b.d }", "exists { MATCH (a) RETURN a UNION RETURN 1 }"],
        &["EXISTS {}", "EXISTS { a }", "EXISTS { RETURN 1; }"],
    );
}

#[test]
fn what_starts_alike_is_told_apart() {
    check_shape("a<-1", "(Comparison a (Unary 1))");
    check_shape("(a)<-1", "(Comparison (Group a) (Unary 1))");
    check_shape("(a)<--(b)", "(PatternPredicate (Node a) <-- (Node b))");
    check_shape("(a)--(1)", "(Binary (Group a) (Unary (Group 1)))");
    check_shape("(a)-[b]", "(Binary (Group a) (List b))");
    check_shape("(a:B)", "(Group (LabelTest a :B))");
    check_shape("[a IN b]", "(ListComprehension a b)");
    check_shape("[a IN b, c]", "(List (In a b) c)");
    check_shape("[()--()]", "(List (PatternPredicate () -- ()))");
    check_shape("[()--() | 1]", "(PatternComprehension () -- () 1)");
    check_shape("a.b(c).d", "(Property (FunctionCall a.b c))");
}

/// Each opener starts several alternatives, of which every one reads all that is inside.
#[test]
fn nested_choices_take_linear_work() {
    let parser = &CYPHER.parsers[0];
    let nests = [
        ("(v {p: ", "})--()", true),
        ("(v {p: ", "})", true),
        ("(v {p: ", "", false),
        ("({p: ", "})", true),
        ("({p: ", "", false),
        ("[({p: ", "})--()]", true),
        ("[a IN ", ", 1]", true),
        ("[a IN ", "", false),
        ("all(a IN ", ", 1)", true),
        ("a[", "..]", true),
    ];
    for (opener, closer, is_valid) in nests {
        let [shallow, deep] = [40, 400].map(|depth| {
            let core = if closer.is_empty() { "" } else { "1" };
            let text = format!("RETURN {}{core}{}", opener.repeat(depth), closer.repeat(depth));
            let parse = parser.parse(&text);
            assert!(parse.tree().text() == text.as_str(), "{opener}{closer} loses text");
            assert_eq!(parse.tree().error_count() == 0, is_valid, "{opener}{closer}");
            parse.stats().steps
        });
        assert!(shallow < deep && deep <= 12 * shallow, "{opener}{closer}: {shallow}, then {deep}");
    }
}
