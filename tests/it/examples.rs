//! Runs the examples, which check their own results, and tries them on harder input.

#[path = "../../examples/calculator.rs"]
mod calculator;
#[path = "../../examples/editing_session.rs"]
mod editing_session;
#[path = "../../examples/json_values.rs"]
mod json_values;
#[path = "../../examples/lua_lint.rs"]
mod lua_lint;
#[path = "../../examples/own_tokens.rs"]
mod own_tokens;
#[path = "../../examples/runtime_grammar.rs"]
mod runtime_grammar;

use self::json_values::Value;

#[test]
fn calculator() {
    calculator::main().unwrap();
    assert_eq!(calculator::evaluate("2 ^ 3 ^ 2 - 2 ^ -1").unwrap(), 511.5);
    let deep = "-(".repeat(50_001) + "3" + &")".repeat(50_001);
    assert_eq!(calculator::evaluate(&deep).unwrap(), -3.0);
    for broken in ["", "(1", "1 2", "x"] {
        assert!(calculator::evaluate(broken).is_err(), "{broken}");
    }
}

#[test]
fn editing_session() {
    editing_session::main().unwrap();
}

#[test]
fn json_values() {
    json_values::main().unwrap();
    let escapes = json_values::read(r#""é\ud83d\ude00\\n\"\/\b\f\n\r\t\ud800.""#).unwrap();
    assert_eq!(escapes, Value::String("é😀\\n\"/\u{8}\u{c}\n\r\t\u{fffd}.".to_owned()));
    let flags = json_values::read("[true, false]").unwrap();
    assert_eq!(flags, Value::Array(vec![Value::Bool(true), Value::Bool(false)]));
    let deep = json_values::read(&("[".repeat(50_000) + &"]".repeat(50_000)));
    assert_eq!(deep.unwrap_err().to_string(), "the value is nested too deeply");
    assert!(json_values::read(r#""\u12""#).is_err());
}

#[test]
fn lua_lint() {
    lua_lint::main().unwrap();
    for (before, after) in [
        ("if not(a==b)then end", "if (a~=b)then end"),
        ("x = not (not (a == b) == c) == d", "x = ((a ~= b) ~= c) == d"),
        ("x = not a == b, not (a == b).c", "x = not a == b, not (a == b).c"),
        ("x = -not --[[c]] (a == b)", "x = -not --[[c]] (a == b)"),
    ] {
        assert_eq!(lua_lint::fix(before).unwrap(), after);
    }
}

#[test]
fn own_tokens() {
    own_tokens::main().unwrap();
}

#[test]
fn runtime_grammar() {
    runtime_grammar::main().unwrap();
}
