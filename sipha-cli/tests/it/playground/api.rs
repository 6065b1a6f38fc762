//! What the server tells the page.

use serde_json::{Value, json};

use super::served::Served;
use crate::sandbox::Sandbox;

const JSON: &str = sipha_languages::json::SOURCE;

fn parse(served: &Served, tab: u32, grammar: &str, text: &str) -> Value {
    let grammar = json!({"text": grammar, "backend": "auto"});
    served.call("input", &json!({"tab": tab, "grammar": grammar, "text": text}))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The part of `text` that the page would take `span` for.
fn slice(text: &str, span: &Value) -> String {
    let [start, end] = ["start", "end"].map(|it| span[it].as_u64().unwrap() as usize);
    String::from_utf16(&Vec::from_iter(text.encode_utf16())[start..end]).unwrap()
}

#[test]
fn every_bundled_language_has_a_clean_sample() {
    let served = Served::new();
    let examples = served.call("examples", &json!({}));
    assert_eq!(items(&examples).len(), sipha_languages::all().len());
    for example in items(&examples) {
        let [grammar, input] = ["grammar", "input"].map(|it| example[it].as_str().unwrap());
        let reply = parse(&served, 1, grammar, input);
        assert_eq!(reply["diagnostics"]["errors"], 0, "{input}");
        let rows = items(&reply["tree"]["rows"]).iter().filter(|row| row["shape"] != "node");
        assert_eq!(rows.map(|row| slice(input, row)).collect::<String>(), input);
    }
}

#[test]
fn a_bundled_language_can_come_first_with_a_text() {
    let sandbox = Sandbox::new().file("in", b"\"\xe9\"");
    let served = Served::start(&sandbox, "--language json --encoding latin1 --input in");
    let own = json!({"name": "json.sipha", "grammar": JSON, "input": "\"é\""});
    assert_eq!(served.call("examples", &json!({}))[0], own);
}

#[test]
fn offsets_count_utf16() {
    let served = Served::new();
    let text = "[\"😀é\", 12 true]";
    let reply = parse(&served, 1, JSON, text);
    assert_eq!(slice(text, &reply["diagnostics"]["shown"][0]), "true");
    assert_eq!(slice(text, &reply["highlights"]["tokens"][3]), "12");

    let text = "// 😀\ngrammar g; A = missing;";
    let reply = served.call("grammar", &json!({"text": text, "backend": "auto"}));
    assert_eq!(slice(text, &reply["diagnostics"]["shown"][0]), "missing");
    assert_eq!(slice(text, &reply["highlights"]["tokens"][1]), "grammar");
    assert_eq!(reply["backend"], Value::Null);
}

#[test]
fn a_backend_says_why_it_refuses() {
    let served = Served::new();
    let text = "grammar sum; Sum = Sum '+' 'n' | 'n';";
    let check = |backend| served.call("grammar", &json!({"text": text, "backend": backend}));
    assert_eq!(check("auto")["backend"], "peg");
    let reply = check("ll");
    assert_eq!(reply["backend"], Value::Null);
    assert_eq!(reply["refusals"][0]["backend"], "ll");
    assert!(reply["refusals"][0]["reason"].as_str().unwrap().contains("left-recursive"));
}

#[test]
#[cfg(feature = "incremental")]
fn the_shading_is_all_that_was_not_reused() {
    let served = Served::new();
    for example in items(&served.call("examples", &json!({}))) {
        let [grammar, input] = ["grammar", "input"].map(|it| example[it].as_str().unwrap());
        parse(&served, 1, grammar, input);
        let mut reused = 0;
        let places =
            input.char_indices().step_by(17).zip(["(", "x", " ", "😀", "]"].iter().cycle());
        for ((at, _), typed) in places {
            for text in [&format!("{}{typed}{}", &input[..at], &input[at..]), input] {
                let edit = &parse(&served, 1, grammar, text)["edit"];
                let shaded: String =
                    items(&edit["reparsed"]).iter().map(|it| slice(text, it)).collect();
                assert_eq!(edit["reusedBytes"], text.len() - shaded.len(), "{text}\n{edit}");
                reused += text.len() - shaded.len();
            }
        }
        assert!(reused > input.len(), "{input}");
    }
}

#[test]
fn tabs_are_apart_and_the_oldest_is_dropped() {
    let served = Served::new();
    let is_kept = |tab: u32| {
        let edit = &parse(&served, tab, JSON, &format!("[{tab}]"))["edit"];
        assert!(edit.is_null() || edit["reparsed"] == json!([]), "{edit}");
        !edit.is_null()
    };
    assert!(!(0..16).any(is_kept));
    assert_eq!([0, 16, 0, 2, 1].map(is_kept), [true, false, true, true, false]);
}

#[test]
fn a_large_or_deep_tree_is_cut() {
    let served = Served::start(&Sandbox::new(), "--max-millis 60000");
    let deep = &parse(&served, 1, JSON, &("[".repeat(50_000) + &"]".repeat(50_000)))["tree"];
    assert_eq!([&deep["tooDeep"], &deep["tooLarge"]], [true, false]);
    assert_eq!(items(&deep["rows"]).iter().filter_map(|it| it["depth"].as_u64()).max(), Some(99));
    assert_eq!(items(&deep["rows"]).last().unwrap()["depth"], 2);

    let large = parse(&served, 2, JSON, &format!("[{}1]", "1, 2, 3, 4 ".repeat(2000)));
    assert_eq!([&large["tree"]["tooDeep"], &large["tree"]["tooLarge"]], [false, true]);
    assert_eq!(items(&large["tree"]["rows"]).len(), 20_000);
    assert_eq!(items(&large["diagnostics"]["shown"]).len(), 100);
    assert_eq!(large["diagnostics"]["errors"], 2000);
}

#[test]
#[cfg(unix)]
fn a_users_text_travels_only_as_json() {
    use super::{HOSTILE_NAME, SCRIPT, hostile_grammar};

    let sandbox = Sandbox::new().file(HOSTILE_NAME, hostile_grammar()).file("in", SCRIPT);
    let served = Served::start(&sandbox, &format!("{HOSTILE_NAME} --input in"));
    let own = json!({"name": HOSTILE_NAME, "grammar": hostile_grammar(), "input": SCRIPT});
    assert_eq!(served.call("examples", &json!({}))[0], own);
    assert_eq!(parse(&served, 1, &hostile_grammar(), SCRIPT)["tree"]["rows"][1]["kind"], SCRIPT);
    assert_eq!(served.get("/").body, Served::new().get("/").body);

    let refusal = served.post("grammar", &json!({"text": "", "backend": SCRIPT}));
    assert!(refusal.head.contains("text/plain") && refusal.head.contains("nosniff"));
}

#[test]
fn a_base_is_bundled_or_was_read_at_the_start() {
    let sandbox = Sandbox::new()
        .file("own", "grammar own extends 'base';")
        .file("base", "grammar base; A = 'a';")
        .file("other", "grammar other; A = 'a';");
    let served = Served::start(&sandbox, "own");
    let errors = |base: &str| {
        let grammar = json!({"text": format!("grammar own extends {base};"), "backend": "auto"});
        served.call("grammar", &grammar)["diagnostics"]["errors"].clone()
    };
    assert_eq!(["'base'", "json", "'other'"].map(errors), [0, 0, 1]);
    assert_eq!(parse(&served, 1, "grammar own extends 'base';", "a")["diagnostics"]["errors"], 0);
}
