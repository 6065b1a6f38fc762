//! What a client sends, written beforehand, and what the server sent back.

use std::process::ExitCode;

use serde_json::{Value, json};
use sipha::{Grammar, Parser};
use sipha_languages::{Bundled, by_extension, by_name};
use sipha_lsp::Server;

/// It is not strictly escaped, and must come back as it is.
pub const URI: &str = "file:///a folder/[é]";

#[derive(Default)]
pub struct Script {
    bytes: Vec<u8>,
    requests: u32,
}

impl Script {
    /// A client with `capabilities` that has opened `text`.
    pub fn open(capabilities: Value, language: &str, text: &str) -> Self {
        Self::start(capabilities).open_at(URI, language, text)
    }

    pub fn start(capabilities: Value) -> Self {
        let script = Self::default().request("initialize", json!({ "capabilities": capabilities }));
        script.notify("initialized", json!({}))
    }

    pub fn raw(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.bytes.extend(bytes.as_ref());
        self
    }

    pub fn body(self, body: impl AsRef<[u8]>) -> Self {
        self.raw(format!("Content-Length: {}\r\n\r\n", body.as_ref().len())).raw(body)
    }

    /// Ids count from 0.
    pub fn request(mut self, method: &str, params: Value) -> Self {
        let id = self.requests;
        self.requests += 1;
        self.body(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        )
    }

    pub fn notify(self, method: &str, params: Value) -> Self {
        self.body(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string())
    }

    pub fn open_at(self, uri: &str, language: &str, text: &str) -> Self {
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }))
    }

    pub fn change(self, changes: impl Into<Value>) -> Self {
        let document = json!({ "uri": URI, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": changes.into() });
        self.notify("textDocument/didChange", params)
    }

    /// A request about the document at [`URI`].
    pub fn ask(self, method: &str, mut params: Value) -> Self {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn run(self) -> Transcript {
        self.run_on(bundled())
    }

    pub fn run_on(self, server: Server<'_>) -> Transcript {
        let mut output = Vec::new();
        let status = server.serve(self.bytes.as_slice(), &mut output).unwrap();
        let (mut rest, mut messages) = (str::from_utf8(&output).unwrap(), Vec::new());
        while !rest.is_empty() {
            let (header, after) = rest.split_once("\r\n\r\n").unwrap();
            let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
            let message: Value = serde_json::from_str(&after[..length]).unwrap();
            assert_eq!(message["jsonrpc"], "2.0");
            messages.push(message);
            rest = &after[length..];
        }
        Transcript { messages, status }
    }
}

pub fn bundled() -> Server<'static> {
    Server::with_languages(|it| by_name(it).or(by_extension(it)).map(Bundled::parser))
}

pub fn serving(grammar: &str) -> Server<'static> {
    Server::new(Parser::new(&Grammar::parse(grammar).unwrap()).unwrap())
}

pub struct Transcript {
    pub messages: Vec<Value>,
    pub status: ExitCode,
}

impl Transcript {
    pub fn capabilities(&self) -> &Value {
        &self.messages[0]["result"]["capabilities"]
    }

    /// The result of the last request.
    #[track_caller]
    pub fn result(&self) -> &Value {
        let reply = self.messages.iter().rfind(|it| it.get("id").is_some()).unwrap();
        reply.get("result").unwrap_or_else(|| panic!("{reply}"))
    }

    /// The id of each reply, and the code of its error or 0.
    pub fn codes(&self) -> Value {
        let code = |reply: &Value| reply["error"]["code"].as_i64().unwrap_or(0);
        self.messages.iter().filter_map(|it| Some(json!([it.get("id")?, code(it)]))).collect()
    }

    pub fn notifications(&self, method: &str) -> Vec<&Value> {
        self.messages.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    pub fn published(&self) -> Vec<&Value> {
        self.notifications("textDocument/publishDiagnostics")
    }

    /// The diagnostics that were published last.
    pub fn diagnostics(&self) -> &[Value] {
        list(&self.published().pop().unwrap()["diagnostics"])
    }

    /// The last result, as `line:column+length type` for each semantic token.
    pub fn tokens(&self) -> Vec<String> {
        let types = &self.capabilities()["semanticTokensProvider"]["legend"]["tokenTypes"];
        let data: Vec<usize> = serde_json::from_value(self.result()["data"].clone()).unwrap();
        let (mut line, mut column) = (0, 0);
        let token = |it: &[usize]| {
            (line, column) = (line + it[0], it[1] + if it[0] == 0 { column } else { 0 });
            format!("{line}:{column}+{} {}", it[2], types[it[3]].as_str().unwrap())
        };
        data.chunks(5).map(token).collect()
    }
}

pub fn list(json: &Value) -> &[Value] {
    json.as_array().unwrap()
}

pub fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({ "start": position(line, character), "end": position(end_line, end_character) })
}

pub fn replace(place: [u32; 4], text: &str) -> Value {
    json!({ "range": range(place), "text": text })
}

pub fn encoding(name: &str) -> Value {
    json!({ "general": { "positionEncodings": [name] } })
}
