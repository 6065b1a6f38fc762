//! sipha's language server on a thread of its own, through the bytes of the protocol in two pipes.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use sipha::backend::Backend;
use sipha_lsp::Server;

use super::{Contestant, Editor};
use crate::Input;
use crate::script::{Edit, Point};

const URI: &str = "file:///edited";
const FRESH_URI: &str = "file:///fresh";
/// The lines of a screen.
const LINES: usize = 60;

/// What is timed at each edit, from writing the client's JSON to having read the server's.
#[derive(Clone, Copy)]
pub(crate) enum LanguageServer {
    /// The change, up to its published diagnostics.
    Diagnostics,
    /// After the change, the semantic tokens of a screen that shows it.
    Tokens,
}

impl Contestant for LanguageServer {
    fn name(&self) -> String {
        match self {
            Self::Diagnostics => "sipha-lsp's diagnostics".to_owned(),
            Self::Tokens => format!("sipha-lsp's tokens for {LINES} lines"),
        }
    }

    fn open(&self, input: &Input) -> Result<Box<dyn Editor>> {
        let parser = input.language.parser(Backend::Auto)?;
        let ((requests, to_server), (from_server, replies)) = (io::pipe()?, io::pipe()?);
        // It ends when the client is dropped, and a failure shows as a closed pipe.
        thread::spawn(move || Server::new(parser).serve(BufReader::new(requests), replies));
        let mut client =
            Client { timed: *self, to_server, from_server: BufReader::new(from_server) };
        let capabilities = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": { "publishDiagnostics": { "relatedInformation": true } },
        });
        client.request("initialize", json!({ "capabilities": capabilities }))?;
        client.open(URI, &input.text)?;
        Ok(Box::new(client))
    }
}

struct Client {
    timed: LanguageServer,
    to_server: PipeWriter,
    from_server: BufReader<PipeReader>,
}

impl Client {
    /// Sends `message`, and reads the body of the one that it leads to.
    fn exchange(&mut self, message: &Value) -> Result<Vec<u8>> {
        let body = message.to_string();
        self.to_server
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            ensure!(self.from_server.read_line(&mut header)? > 0, "the server has ended");
        }
        let length = header.strip_prefix("Content-Length:").context("the header has no length")?;
        let mut body = vec![0; length.trim().parse()?];
        self.from_server.read_exact(&mut body)?;
        Ok(body)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Vec<u8>> {
        self.exchange(&json!({ "jsonrpc": "2.0", "id": 0, "method": method, "params": params }))
    }

    /// Gives the number of diagnostics that are then published.
    fn notify(&mut self, method: &str, params: Value) -> Result<usize> {
        let body =
            self.exchange(&json!({ "jsonrpc": "2.0", "method": method, "params": params }))?;
        let message: Value = serde_json::from_slice(&body)?;
        let diagnostics = message["params"]["diagnostics"].as_array();
        Ok(diagnostics.with_context(|| format!("no diagnostics in {message}"))?.len())
    }

    fn open(&mut self, uri: &str, text: &str) -> Result<()> {
        let document = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
        let errors = self.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        ensure!(errors == 0, "the input is not accepted");
        Ok(())
    }

    fn change(&mut self, batch: &[Edit]) -> Result<()> {
        let change =
            |it: &Edit| json!({ "range": range(it.start, it.old_end()), "text": it.inserted });
        let changes: Value = batch.iter().rev().map(change).collect();
        let document = json!({ "uri": URI, "version": 0 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params).map(drop)
    }

    /// Asks for the tokens of a screen that shows `line`, and is full if the text has that many.
    fn highlight(&mut self, line: usize) -> Result<()> {
        let top = (line + 1).saturating_sub(LINES);
        let [start, end] = [top, top + LINES].map(|line| Point { line, column: 0 });
        let params = json!({ "textDocument": { "uri": URI }, "range": range(start, end) });
        let reply = self.request("textDocument/semanticTokens/range", params)?;
        let reply: Value = serde_json::from_slice(&reply)?;
        ensure!(reply["result"]["data"][0].is_number(), "no tokens in {reply}");
        Ok(())
    }
}

impl Editor for Client {
    fn apply(&mut self, batch: &[Edit]) -> Result<Duration> {
        let mut start = Instant::now();
        self.change(batch)?;
        if let LanguageServer::Tokens = self.timed {
            start = Instant::now();
            self.highlight(batch[0].start.line)?;
        }
        Ok(start.elapsed())
    }

    fn check(&mut self, text: &str) -> Result<()> {
        self.open(FRESH_URI, text)?;
        let [edited, fresh] = [URI, FRESH_URI].map(|uri| {
            self.request(
                "textDocument/semanticTokens/full",
                json!({ "textDocument": { "uri": uri } }),
            )
        });
        ensure!(edited? == fresh?, "the edited document's tokens are not those of a fresh one");
        Ok(())
    }
}

fn range(start: Point, end: Point) -> Value {
    let [start, end] = [start, end].map(|it| json!({ "line": it.line, "character": it.column }));
    json!({ "start": start, "end": end })
}
