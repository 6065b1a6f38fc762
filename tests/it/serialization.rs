//! What the `serde` feature writes.

use serde_json::{json, to_value};

use crate::subjects::JSON;

#[test]
fn a_tree_is_the_events_of_a_walk() {
    let events = json!([
        {"event": "enter", "kind": "Document", "range": [0, 2]},
        {"event": "token", "kind": "SPACE", "range": [0, 1], "text": " ", "trivia": true},
        {"event": "enter", "kind": "Number", "range": [1, 2], "label": "value"},
        {"event": "token", "kind": "NUMBER", "range": [1, 2], "text": "7"},
        {"event": "leave"},
        {"event": "leave"},
    ]);
    for subject in JSON.iter() {
        let tree = subject.parse(" 7");
        assert_eq!(to_value(&tree).unwrap(), events, "{subject}");
        assert_eq!(to_value(tree.root()).unwrap(), events, "{subject}");
    }
}

#[test]
fn a_diagnostic_has_its_labels_and_its_fix() {
    let expected = json!({
        "code": "unexpected-token",
        "range": [2, 2],
        "message": "expected `,` or `]`, found the end of the text",
        "expected": [",", "]"],
        "found": null,
        "labels": [{"range": [0, 1], "message": "unclosed `[`"}],
        "fix": {"start": 2, "end": 2, "text": "]"},
        "fixes": [{"message": "insert `]`", "edits": [{"start": 2, "end": 2, "text": "]"}]}],
    });
    let diagnostics: Vec<_> = JSON[0].parse("[1").diagnostics().collect();
    assert_eq!(to_value(diagnostics).unwrap(), json!([expected]));
}

#[test]
fn a_deep_tree_is_written_and_read_with_no_recursion() {
    let text = "[".repeat(20_000) + &"]".repeat(20_000);
    let written = serde_json::to_string(&JSON[0].parse(&text)).unwrap();
    let events: Vec<serde_json::Value> = serde_json::from_str(&written).unwrap();
    assert_eq!(events.iter().filter_map(|event| event["text"].as_str()).collect::<String>(), text);
}
