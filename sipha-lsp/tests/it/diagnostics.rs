//! Published diagnostics, and their quick fixes.

use serde_json::{Value, json};

use crate::script::{Script, URI, list, range, replace};

const UNCLOSED: &str = "let a = 1;\r\nprint (a + 2;";

fn capable() -> Value {
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({ "textDocument": {
        "publishDiagnostics": { "relatedInformation": true },
        "codeAction": { "codeActionLiteralSupport": literals },
    } })
}

#[test]
fn they_follow_changes_and_go_with_the_document() {
    let script = Script::open(capable(), "calc", UNCLOSED).change([replace([1, 12, 1, 12], ")")]);
    let close = json!({ "textDocument": { "uri": URI } });
    let script = script.change([replace([0; 4], ")")]).notify("textDocument/didClose", close);
    let transcript = script.run();
    let [opened, mended, broken, closed] = transcript.published()[..] else { panic!() };
    let opener = json!({ "uri": URI, "range": range([1, 6, 1, 7]) });
    let diagnostic = json!({
        "range": range([1, 12, 1, 13]),
        "severity": 1,
        "code": "unexpected-token",
        "source": "calc",
        "message": "expected `)`, found `;`",
        "relatedInformation": [{ "location": opener, "message": "unclosed `(`" }],
    });
    assert_eq!(*opened, json!({ "uri": URI, "version": 1, "diagnostics": [diagnostic] }));
    assert_eq!(*mended, json!({ "uri": URI, "version": 2, "diagnostics": [] }));
    assert_eq!(list(&broken["diagnostics"]).len(), 1);
    assert_eq!(*closed, json!({ "uri": URI, "diagnostics": [] }));
}

#[test]
fn a_plain_client_gets_no_labels_and_is_offered_no_fixes() {
    let transcript = Script::open(json!({}), "calc", UNCLOSED).run();
    assert_eq!(transcript.diagnostics()[0].get("relatedInformation"), None);
    assert_eq!(transcript.capabilities().get("codeActionProvider"), None);
}

#[test]
fn a_fix_is_offered_at_its_place() {
    let actions = |place, context| {
        let params = json!({ "range": range(place), "context": context });
        let transcript = Script::open(capable(), "calc", UNCLOSED).ask("codeAction", params).run();
        assert!(transcript.capabilities()["codeActionProvider"].is_object());
        list(transcript.result()).to_vec()
    };
    let here = actions([1, 12, 1, 12], json!({ "diagnostics": [] }));
    let edit = json!({ "range": range([1, 12, 1, 12]), "newText": ")" });
    assert_eq!(here[0]["title"], "Insert `)`");
    assert_eq!(here[0]["edit"], json!({ "changes": { URI: [edit] } }));
    assert_eq!(actions([1, 0, 1, 0], json!({ "diagnostics": here[0]["diagnostics"] })), here);
    assert!(actions([0, 0, 0, 5], json!({ "diagnostics": [] })).is_empty());
    assert!(actions([0, 0, 9, 0], json!({ "only": ["refactor"] })).is_empty());
}

#[test]
fn there_is_a_bound() {
    let transcript = Script::open(json!({}), "calc", &"print 1 + ;\n".repeat(500)).run();
    let (last, shown) = transcript.diagnostics().split_last().unwrap();
    assert_eq!(shown.len(), 100);
    assert_eq!(last["message"], "only 100 of 500 diagnostics are shown");
}

#[test]
fn a_grammar_gets_those_of_check() {
    let open = |text| Script::open(capable(), "sipha", text);
    let codes = |script: Script| -> Value {
        script.run().diagnostics().iter().map(|it| json!([it["code"], it["severity"]])).collect()
    };
    let unused = || open("grammar g; A = 'a'; B = 'b';");
    assert_eq!(codes(unused()), json!([["unused-rule", 2]]));
    assert_eq!(codes(unused().change([replace([0, 15, 0, 18], "B")])), json!([]));
    assert_eq!(codes(open("grammar g; A = b;")), json!([["undefined-name", 1]]));

    let params = json!({ "range": range([0, 0, 1, 0]) });
    let transcript = open("grammar g; A = ('a';").ask("codeAction", params).run();
    assert_eq!(transcript.result()[0]["title"], "Insert `)`");
}
