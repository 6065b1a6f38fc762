//! The life of a connection, and messages that are wrong.

use std::process::ExitCode;

use serde_json::{Value, json};

use crate::script::{Script, URI, encoding, range, replace};

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const NO_METHOD: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;

#[test]
fn work_lies_between_initialize_and_shutdown() {
    let initialize = |it: Script| it.request("initialize", json!({ "capabilities": {} }));
    let early = Script::default().request("shutdown", Value::Null).open_at(URI, "lua", "(");
    let working = initialize(initialize(early.request("initialize", json!(1))));
    let late = working.request("shutdown", Value::Null).open_at(URI, "lua", "(");
    let ended = late.ask("foldingRange", json!({})).notify("exit", Value::Null);
    let transcript = initialize(ended).run();
    let codes = [NOT_INITIALIZED, INVALID_PARAMS, 0, INVALID_REQUEST, 0, INVALID_REQUEST];
    assert_eq!(transcript.codes(), json!((0..).zip(codes).collect::<Vec<_>>()));
    assert_eq!(transcript.messages.len(), codes.len());
    assert_eq!(transcript.messages[4], json!({ "jsonrpc": "2.0", "id": 4, "result": null }));
    assert_eq!(transcript.status, ExitCode::SUCCESS);
}

#[test]
fn to_leave_without_shutdown_is_a_failure() {
    let started = || Script::start(json!({}));
    for script in [
        Script::default().notify("exit", Value::Null),
        started().notify("exit", Value::Null),
        started(),
        started().raw("Content-Length: 1000000000\r\n\r\n{"),
    ] {
        assert_eq!(script.run().status, ExitCode::FAILURE);
    }
}

/// What `send` adds gets `replies`, and the request after it is answered.
#[track_caller]
fn check(send: impl Fn(Script) -> Script, replies: &[(Value, i32)]) {
    let script = send(Script::open(json!({}), "lua", "x = 1"));
    let codes = script.body(r#"{"id":"last","method":"shutdown"}"#).run().codes();
    assert_eq!(codes, json!([&[(json!(0), 0)], replies, &[(json!("last"), 0)]].concat()));
}

#[test]
fn a_bad_body_gets_an_error() {
    for body in [&b"{"[..], b"", b"\xff\xfe", br#""\u12"#, &[b'['; 100_000]] {
        check(|it| it.body(body), &[(Value::Null, PARSE_ERROR)]);
    }
    for body in ["[]", "1", "{}", r#"{"id":1.5,"method":"a"}"#, r#"{"id":null,"method":"a"}"#] {
        check(|it| it.body(body), &[(Value::Null, INVALID_REQUEST)]);
    }
    check(|it| it.body(r#"{"id":7,"method":1}"#), &[(json!(7), INVALID_REQUEST)]);
    check(|it| it.body(r#"{"id":7,"result":null}"#), &[]);
}

#[test]
fn the_next_header_is_found_after_a_bad_one() {
    let long = format!("Content-Length: -1\r\n\r\n{}", "x".repeat(10_000));
    for bytes in [
        "Content-Length: ten\r\n\r\n{\n\n\"id\":1}",
        "Content-Type: text/plain\r\n\r\n{}",
        "Content-Length: 99999999999999\r\n\r\n{}",
        "Content-Length: 3\r\n\r\n{\"id\":1}",
        "nonsense\r\n\r\n",
        &long,
    ] {
        check(|it| it.raw(bytes), &[(Value::Null, PARSE_ERROR)]);
    }
    let lax =
        "\r\ncontent-length:21\nContent-Type: a; charset=utf-8\n\n{\"id\":7,\"method\":\"a\"}";
    check(|it| it.raw(lax), &[(json!(7), NO_METHOD)]);
}

#[test]
fn unknown_methods_and_wrong_params() {
    check(|it| it.ask("hover", json!({})), &[(json!(1), NO_METHOD)]);
    check(|it| it.request("$/mystery", Value::Null), &[(json!(1), NO_METHOD)]);
    check(|it| it.notify("$/cancelRequest", json!({ "id": 0 })).notify("a", json!([])), &[]);
    for method in ["completion", "codeAction", "selectionRange", "semanticTokens/range"] {
        check(|it| it.ask(method, json!({ "position": 1 })), &[(json!(1), INVALID_PARAMS)]);
    }
    check(|it| it.request("textDocument/foldingRange", json!([])), &[(json!(1), INVALID_PARAMS)]);

    let transcript = Script::open(json!({}), "lua", "").change(7).run();
    assert_eq!(transcript.notifications("window/logMessage").len(), 1);
}

#[test]
fn a_document_must_be_open_and_in_a_known_language() {
    let edit = |it: Script| it.change([replace([0; 4], "(")]).ask("foldingRange", json!({}));
    let unopened = edit(Script::start(json!({}))).run();
    assert_eq!(unopened.codes(), json!([[0, 0], [1, INVALID_PARAMS]]));
    let unknown = edit(Script::open(json!({}), "cobol", "(")).run();
    assert!(unknown.result().is_null());
    assert!(unopened.published().is_empty() && unknown.published().is_empty());
}

#[test]
fn the_language_id_comes_before_the_extension() {
    for (id, uri, source) in [
        ("json", "file:///a.lua", "json"),
        ("", "file:///a.b/c.LUA", "lua"),
        ("plaintext", "git:/a.py?b.lua#c.json", "python"),
        ("", "file:///a.sipha", "sipha"),
    ] {
        let transcript = Script::start(json!({})).open_at(uri, id, ")").run();
        assert_eq!(transcript.diagnostics()[0]["source"], source);
    }
}

#[test]
fn columns_are_negotiated() {
    for (offered, chosen, column) in [("utf-8", "utf-8", 11), ("utf-32", "utf-16", 9)] {
        let transcript = Script::open(encoding(offered), "lua", "x = '😀' )").run();
        assert_eq!(transcript.capabilities()["positionEncoding"], chosen);
        assert_eq!(transcript.diagnostics()[0]["range"], range([0, column, 0, column + 1]));
    }
}

#[test]
fn text_that_is_not_unicode_keeps_its_columns() {
    for (columns, text, width) in
        [("utf-8", &b"\xe9\xff"[..], 2), ("utf-16", br"\ud83d\ud83d\ude00\\ud83d\ude00", 10)]
    {
        let start = br#"{"method":"textDocument/didOpen","params":{"textDocument":
            {"uri":"a.lua","text":"x = [["#;
        let script = Script::start(encoding(columns)).body([start, text, br#"]] )"}}}"#].concat());
        assert_eq!(script.run().diagnostics()[0]["range"], range([0, 9 + width, 0, 10 + width]));
    }
}
