//! What the client can do, and what the server offers it.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf,
    PositionEncodingKind, SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, SymbolKind, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde::Deserialize;
use serde_json::Value;
use sipha::syntax::Columns;

pub struct Client {
    pub columns: Columns,
    pub has_related_information: bool,
    pub has_nested_symbols: bool,
    /// Whether it lists its kinds of symbol. If so, it has a fallback for any other.
    has_any_symbol_kind: bool,
    has_action_literals: bool,
    pub max_folds: usize,
}

impl Client {
    /// Each capability is read alone, so that one that is malformed is only absent.
    pub fn new(capabilities: &Value) -> Self {
        let encodings = capabilities["general"]["positionEncodings"].as_array();
        let has_utf8 = encodings.is_some_and(|all| all.iter().any(|it| it == "utf-8"));
        let text = &capabilities["textDocument"];
        let symbols = &text["documentSymbol"];
        Self {
            columns: if has_utf8 { Columns::Utf8 } else { Columns::Utf16 },
            has_related_information: text["publishDiagnostics"]["relatedInformation"] == true,
            has_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            has_any_symbol_kind: symbols["symbolKind"]["valueSet"].is_array(),
            has_action_literals: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            max_folds: usize::deserialize(&text["foldingRange"]["rangeLimit"])
                .unwrap_or(usize::MAX),
        }
    }

    /// `kind`, or the nearest that the client is sure to know.
    pub fn symbol_kind(&self, kind: SymbolKind) -> SymbolKind {
        match kind {
            _ if self.has_any_symbol_kind => kind,
            SymbolKind::OBJECT | SymbolKind::STRUCT | SymbolKind::TYPE_PARAMETER => {
                SymbolKind::CLASS
            }
            SymbolKind::KEY | SymbolKind::EVENT => SymbolKind::PROPERTY,
            SymbolKind::NULL | SymbolKind::ENUM_MEMBER => SymbolKind::CONSTANT,
            SymbolKind::OPERATOR => SymbolKind::FUNCTION,
            _ => kind,
        }
    }

    /// The reply to `initialize`.
    pub fn offer(&self, legend: SemanticTokensLegend) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend,
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(match self.columns {
                Columns::Utf8 => PositionEncodingKind::UTF8,
                _ => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            semantic_tokens_provider: Some(tokens.into()),
            // A fix is an edit, which only a literal can carry.
            code_action_provider: self.has_action_literals.then(|| actions.into()),
            completion_provider: Some(CompletionOptions::default()),
            document_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "sipha".to_owned(), version });
        InitializeResult { capabilities, server_info }
    }
}
