//! The open documents: the notifications that change them, and the requests that read them.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;

use lsp_server::ErrorCode;
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, LogMessage, Notification,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, FoldingRangeRequest, Request,
    SelectionRangeRequest, SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{InitializeResult, LogMessageParams, MessageType, ShowMessageParams};
use serde_json::{Value, json};
use sipha::ParseError;

use crate::bases::Bases;
use crate::client::Client;
use crate::diagnostic;
use crate::features::tokens::Legend;
use crate::features::{View, completion, diagnostics, ranges, symbols, tokens};
use crate::languages::Syntax;
use crate::open_document::OpenDocument;
use crate::protocol::message::{Answer, Outbox, answer, error};
use crate::protocol::params::{self, At, AtEach, Change, Changed, Open, Opened, Within, read};
use crate::settings::Settings;

pub struct Workspace {
    client: Client,
    legend: Legend,
    /// By URI. A document is `None` if it is in no known language, or could not be parsed.
    documents: HashMap<String, Option<OpenDocument>>,
}

impl Workspace {
    pub fn new(client: Client, settings: &Settings<'_>) -> Self {
        let legend = Legend::new(settings.languages.sole_roles().as_ref());
        Self { client, legend, documents: HashMap::new() }
    }

    pub fn offer(&self) -> InitializeResult {
        self.client.offer(self.legend.to_lsp())
    }

    pub fn answer(&self, method: &str, params: Value) -> Answer {
        let handler: fn(View<'_>, Value) -> Answer = match method {
            SemanticTokensFullRequest::METHOD => |view, _| answer(tokens::all(view)),
            SemanticTokensRangeRequest::METHOD => {
                |view, params| answer(tokens::within(view, read::<Within>(params)?.range))
            }
            DocumentSymbolRequest::METHOD if self.client.has_nested_symbols => {
                |view, _| answer(symbols::nested(view))
            }
            DocumentSymbolRequest::METHOD => |view, _| answer(symbols::flat(view)),
            FoldingRangeRequest::METHOD => |view, _| answer(ranges::folds(view)),
            SelectionRangeRequest::METHOD => {
                |view, params| answer(ranges::selections(view, &read::<AtEach>(params)?.positions))
            }
            Completion::METHOD => {
                |view, params| answer(completion::keywords(view, read::<At>(params)?.position))
            }
            CodeActionRequest::METHOD => {
                |view, params| answer(diagnostics::fixes(view, &read(params)?))
            }
            _ => return Err(error(ErrorCode::MethodNotFound, format!("no method `{method}`"))),
        };
        let uri = params::uri(&params)?;
        match self.documents.get(&uri) {
            Some(Some(document)) => handler(self.view(&uri, document), params),
            Some(None) => answer(()),
            None => Err(error(ErrorCode::InvalidParams, format!("{uri} is not open"))),
        }
    }

    /// Acts on a notification. It can have no reply, so what is wrong with it goes to the log.
    pub fn follow(
        &mut self,
        method: &str,
        params: Value,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let outcome = match method {
            DidOpenTextDocument::METHOD => read(params).map(|it| self.open(it, settings, outbox)),
            DidChangeTextDocument::METHOD => {
                read(params).map(|it| self.change(it, settings, outbox))
            }
            DidCloseTextDocument::METHOD => params::uri(&params).map(|uri| {
                let file = self.file_of(&uri);
                self.close(&uri, outbox)?;
                self.check_heirs(file, &uri, settings, outbox)
            }),
            _ => return Ok(()),
        };
        outcome.unwrap_or_else(|error| {
            log(outbox, MessageType::ERROR, format!("{method}: {}", error.message))
        })
    }

    fn open(
        &mut self,
        params: Open,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let Opened { uri, language_id, version, text } = params.text_document;
        let Some(syntax) = settings.syntax(&language_id, &uri) else {
            self.set_aside(&uri, outbox)?;
            return log(outbox, MessageType::INFO, format!("{uri} is in no known language"));
        };
        match OpenDocument::new(syntax, &uri, &text, self.client.columns, settings.options.clone())
        {
            Ok(document) => {
                self.documents.insert(uri.clone(), Some(document));
                self.changed(&uri, version, settings, outbox)
            }
            Err(error) => self.give_up(&uri, &error, outbox),
        }
    }

    fn change(
        &mut self,
        params: Change,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let Changed { uri, version } = params.text_document;
        let document = match self.documents.get_mut(&uri) {
            Some(Some(document)) => document,
            Some(None) => return Ok(()),
            None => return log(outbox, MessageType::ERROR, format!("{uri} is not open")),
        };
        match document.change(params.content_changes, &mut |it| (settings.observer)(&uri, it)) {
            Ok(()) => self.changed(&uri, version, settings, outbox),
            Err(error) => self.give_up(&uri, &error, outbox),
        }
    }

    fn changed(
        &mut self,
        uri: &str,
        version: Option<i32>,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        self.check(uri, version, settings, outbox)?;
        self.check_heirs(self.file_of(uri), uri, settings, outbox)
    }

    /// Finds and sends the diagnostics of `uri`.
    fn check(
        &mut self,
        uri: &str,
        version: Option<i32>,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let Some(Some(document)) = self.documents.get(uri) else { return Ok(()) };
        let (documents, bundled) = (&self.documents, &mut settings.bundled);
        let mut bases = Bases { uri, documents, bundled, files: Vec::new() };
        let found = match document.syntax {
            Syntax::Grammar(_) => diagnostic::of_text(document.tree()),
            Syntax::Notation => diagnostic::of_grammar(document.tree(), |base| bases.load(base)),
        };
        let files = bases.files;
        if let Some(Some(document)) = self.documents.get_mut(uri) {
            (document.version, document.diagnostics, document.bases) = (version, found, files);
        }
        self.publish(uri, version, outbox)
    }

    /// Checks the other open grammars that have `file`, which is that of `uri`, among their bases.
    fn check_heirs(
        &mut self,
        file: Option<PathBuf>,
        uri: &str,
        settings: &mut Settings<'_>,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let Some(file) = file else { return Ok(()) };
        let open = self.documents.iter().filter_map(|(uri, it)| Some((uri, it.as_ref()?)));
        let heirs = open.filter(|(other, it)| *other != uri && it.bases.contains(&file));
        let mut heirs: Vec<_> = heirs.map(|(uri, it)| (uri.clone(), it.version)).collect();
        heirs.sort();
        heirs.into_iter().try_for_each(|(uri, version)| self.check(&uri, version, settings, outbox))
    }

    fn file_of(&self, uri: &str) -> Option<PathBuf> {
        self.documents.get(uri)?.as_ref()?.file.clone()
    }

    fn close(&mut self, uri: &str, outbox: &mut Outbox<'_>) -> io::Result<()> {
        match self.documents.remove(uri) {
            Some(Some(_)) => self.publish(uri, None, outbox),
            _ => Ok(()),
        }
    }

    /// Leaves a document open, with no tree and no diagnostics.
    fn set_aside(&mut self, uri: &str, outbox: &mut Outbox<'_>) -> io::Result<()> {
        self.close(uri, outbox)?;
        self.documents.insert(uri.to_owned(), None);
        Ok(())
    }

    /// Stops serving a document whose text the server no longer has, and tells the user.
    fn give_up(&mut self, uri: &str, why: &ParseError, outbox: &mut Outbox<'_>) -> io::Result<()> {
        self.set_aside(uri, outbox)?;
        let message = format!("{uri} is not parsed until it is opened again: {why}");
        outbox.notify(ShowMessage::METHOD, ShowMessageParams { typ: MessageType::ERROR, message })
    }

    /// Sends the diagnostics of `uri`. One that is not served has none.
    fn publish(&self, uri: &str, version: Option<i32>, outbox: &mut Outbox<'_>) -> io::Result<()> {
        let document = self.documents.get(uri).and_then(Option::as_ref);
        let list = document.map(|it| diagnostics::all(self.view(uri, it))).unwrap_or_default();
        let mut params = json!({ "uri": uri, "diagnostics": list });
        if let Some(version) = version {
            params["version"] = version.into();
        }
        outbox.notify(PublishDiagnostics::METHOD, params)
    }

    fn view<'a>(&'a self, uri: &'a str, document: &'a OpenDocument) -> View<'a> {
        let Self { client, legend, .. } = self;
        View { uri, document, coordinates: document.coordinates(), client, legend }
    }
}

fn log(outbox: &mut Outbox<'_>, typ: MessageType, message: String) -> io::Result<()> {
    outbox.notify(LogMessage::METHOD, LogMessageParams { typ, message })
}
