//! `sipha lsp`, on its standard streams and under a real editor.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn framed(messages: &[Value]) -> String {
    let bodies = messages.iter().map(Value::to_string);
    bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect()
}

/// Opens `text` as `uri`, types a space before it, and leaves in good order.
fn visit(uri: &str, text: &str) -> String {
    let start = json!({ "line": 0, "character": 0 });
    let change = json!({ "range": { "start": start, "end": start }, "text": " " });
    framed(&[
        json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "method": "textDocument/didOpen", "params": {
            "textDocument": { "uri": uri, "languageId": "", "version": 1, "text": text },
        } }),
        json!({ "method": "textDocument/didChange", "params": {
            "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [change],
        } }),
        json!({ "id": 2, "method": "shutdown" }),
        json!({ "method": "exit" }),
    ])
}

#[test]
fn it_serves_the_bundled_languages_or_one_grammar() {
    let sandbox = Sandbox::new().file("g.sipha", "grammar mine; A = 'a';");
    for (line, source) in [("lsp --stdio", "json"), ("lsp --grammar g.sipha", "mine")] {
        let run = sandbox.pipe(&visit("file:///a.json", "[1"), line, 0);
        assert!(run.out.contains(&format!(r#""source":"{source}""#)), "{}", run.out);
        assert_eq!(run.err, "");
    }
}

#[test]
fn the_status_says_how_it_ended() {
    let sandbox = Sandbox::new().file("bad.sipha", "grammar g; A = b;");
    sandbox.pipe(&framed(&[json!({ "method": "exit" })]), "lsp", 1).says("without `shutdown`");
    sandbox.run("lsp --grammar bad.sipha", 2).says("undefined-name");
    sandbox.run("lsp --grammar -", 2).says("must be a file");
    sandbox.run("SIPHA_MAX_EDIT_SIZE=many lsp", 2).says("SIPHA_MAX_EDIT_SIZE");
}

#[test]
fn it_reads_the_settings() {
    let line = "SIPHA_DISABLE_INCREMENTAL=1 SIPHA_DEBUG_INCREMENTAL=1 SIPHA_PARSE_STATS=1 lsp";
    let run = Sandbox::new().pipe(&visit("file:///a.json", "[1]"), line, 0);
    run.says("a.json: strategy: full: reuse is off").says("a.json: stats: total_bytes=4");
}

#[test]
#[ignore = "needs Neovim, named by SIPHA_NVIM"]
fn neovim_shows_an_error_after_an_emoji_until_it_is_mended() {
    let neovim = std::env::var_os("SIPHA_NVIM").expect("SIPHA_NVIM must name Neovim");
    let line = "local face = '😀😀' .. ) .. '!'";
    let sandbox = Sandbox::new()
        .file("face.lua", format!("-- 😀\n{line}\n"))
        .file("client.lua", include_str!("neovim.lua"));
    let homes = ["CACHE", "CONFIG", "DATA", "STATE"].map(|it| format!("XDG_{it}_HOME"));
    let output = Command::new(neovim)
        .args(["--headless", "--clean", "-n", "face.lua", "-c", "luafile client.lua", "-c", "cq"])
        .env("SIPHA", env!("CARGO_BIN_EXE_sipha"))
        .envs(homes.map(|name| (name, sandbox.path())))
        .current_dir(sandbox.path())
        .stdin(Stdio::null())
        .output()
        .expect("SIPHA_NVIM must name Neovim");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    // Neovim counts lines from 0, and columns in bytes.
    let column = line.find(')').unwrap();
    let seen = json!({
        "errors": [[1, column, column + 1, "expected an expression, found `)`"]],
        "mended": line.replace(')', "name"),
        "status": 0,
    });
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), seen);
}
