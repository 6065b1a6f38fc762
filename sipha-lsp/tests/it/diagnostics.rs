//! Published diagnostics, and their quick fixes.

use std::path::Path;

use serde_json::{Value, json};
use sipha_languages::by_name;

use crate::script::{Script, URI, bundled, list, range, replace};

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

#[test]
fn a_grammar_follows_its_base_as_that_is_opened_and_closed() {
    let folder = format!("file://{}/../sipha-languages/grammars", env!("CARGO_MANIFEST_DIR"));
    let [own, base] = ["own", "%63alc"].map(|name| format!("{folder}/{name}.sipha"));
    let transcript = Script::start(capable())
        .open_at(&own, "sipha", "grammar own extends 'calc.sipha'; override Let = @base '!';")
        .open_at(&base, "sipha", "grammar calc; A = 'a';")
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": base } }))
        .run();
    let of_own = transcript.published().into_iter().filter(|it| it["uri"] == own);
    assert_eq!(of_own.map(|it| list(&it["diagnostics"]).len()).collect::<Vec<_>>(), [0, 1, 0]);
}

#[test]
fn a_bundled_base_comes_from_the_program() {
    let script = || Script::open(capable(), "sipha", "grammar own extends json;");
    assert_eq!(script().run().diagnostics()[0]["code"], "unreadable");
    let server = bundled().with_bases(|name| Some(by_name(name)?.source().to_owned()));
    assert!(script().run_on(server).diagnostics().is_empty());
}

#[test]
fn a_path_outranks_the_language_id() {
    let count = |uri| {
        let find =
            |path: &Path| Some(by_name("lua")?.parser()).filter(|_| path.ends_with("a b/c.json"));
        let script = Script::start(capable()).open_at(uri, "json", "f()");
        script.run_on(bundled().with_paths(find)).diagnostics().len()
    };
    assert_eq!(count("file:///a%20b/c.json"), 0);
    assert_ne!(count("file:///a%20b/d.json"), 0);
}
