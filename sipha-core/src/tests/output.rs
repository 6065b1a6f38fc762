//! The printed forms of a tree.

use super::plain::{Draft, Plain, Rng, node, token, tree};
use crate::{GreenNode, Label};

fn sample() -> GreenNode {
    let string = token("STRING", "\"\u{1b}\n\"").labelled(Label::from_index(0));
    node("A", vec![node("B", vec![]), token("SPACE", " "), string]).pack(1)
}

#[test]
fn sexp() {
    assert_eq!(sample().sexp().to_string(), r#"(A (B) "\"\u001b\n\"")"#);
}

#[test]
fn debug() {
    let expected = r#"A@0..5
  B@0..0
  SPACE@0..1 " "
  x: STRING@1..5 "\"\u{1b}\n\"""#;
    assert_eq!(format!("{:?}", sample()), expected);
    assert_eq!(format!("{:#?}", sample().root()), expected);
    assert_eq!(format!("{:?}", sample().root()), "A@0..5");
}

#[test]
fn json() {
    let expected = concat!(
        r#"{"kind":"A","range":[0,5],"children":[{"kind":"B","range":[0,0],"children":[]},"#,
        r#"{"kind":"SPACE","range":[0,1],"trivia":true,"text":" "},"#,
        r#"{"kind":"STRING","range":[1,5],"label":"x","text":"\"\u001b\n\""}]}"#,
    );
    assert_eq!(sample().json().to_string(), expected);
}

#[test]
fn json_reads_back_as_the_text() {
    fn text(element: &serde_json::Value) -> String {
        match element["children"].as_array() {
            Some(children) => children.iter().map(text).collect(),
            None => element["text"].as_str().unwrap().to_owned(),
        }
    }
    for seed in 0..100 {
        let mut plain = Plain::random(&mut Rng::with_seed(seed));
        plain.children.push(token("STRING", &String::from_iter('\0'..='\u{a0}')));
        let json = plain.pack(seed).json().to_string();
        assert!(!json.contains(char::is_control));
        assert_eq!(text(&serde_json::from_str(&json).unwrap()), plain.full_text());
    }
}

#[test]
fn a_shared_unit_is_counted_once() {
    let mut block = Draft::default();
    block.token(&token("STRING", &"a".repeat(10_000)));
    let block = block.finish();
    let mut root = Draft::default();
    root.node(node("A", vec![]).head, |root| {
        (0..3).for_each(|_| root.child(block.clone(), Label::NONE))
    });
    assert!((10_000..11_000).contains(&tree(root.finish()).heap_bytes()));
}

#[cfg(feature = "serde")]
#[test]
fn serde_events() {
    let expected = serde_json::json!([
        {"event": "enter", "kind": "A", "range": [0, 5]},
        {"event": "enter", "kind": "B", "range": [0, 0]},
        {"event": "leave"},
        {"event": "token", "kind": "SPACE", "range": [0, 1], "text": " ", "trivia": true},
        {"event": "token", "kind": "STRING", "range": [1, 5], "label": "x", "text": "\"\u{1b}\n\""},
        {"event": "leave"},
    ]);
    assert_eq!(serde_json::to_value(sample()).unwrap(), expected);
}
