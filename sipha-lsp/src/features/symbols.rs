//! The outline of a document.

use lsp_types::{DocumentSymbol, SymbolKind};
use serde_json::{Value, json};
use sipha::editor::Symbol;

use super::{View, is_named};

/// The most levels in an outline; deeper symbols are listed at the last. Each takes two of JSON,
/// which is written and read by recursion, and by some clients only to a depth of 128.
const MAX_DEPTH: usize = 32;
/// The most characters of the text that go into a name.
const MAX_NAME: usize = 200;

const KINDS: [(&str, SymbolKind); 28] = [
    ("file", SymbolKind::FILE),
    ("module", SymbolKind::MODULE),
    ("namespace", SymbolKind::NAMESPACE),
    ("package", SymbolKind::PACKAGE),
    ("class", SymbolKind::CLASS),
    ("method", SymbolKind::METHOD),
    ("property", SymbolKind::PROPERTY),
    ("field", SymbolKind::FIELD),
    ("constructor", SymbolKind::CONSTRUCTOR),
    ("enum", SymbolKind::ENUM),
    ("interface", SymbolKind::INTERFACE),
    ("function", SymbolKind::FUNCTION),
    ("variable", SymbolKind::VARIABLE),
    ("constant", SymbolKind::CONSTANT),
    ("string", SymbolKind::STRING),
    ("number", SymbolKind::NUMBER),
    ("boolean", SymbolKind::BOOLEAN),
    ("array", SymbolKind::ARRAY),
    ("object", SymbolKind::OBJECT),
    ("key", SymbolKind::KEY),
    ("null", SymbolKind::NULL),
    ("enumMember", SymbolKind::ENUM_MEMBER),
    ("struct", SymbolKind::STRUCT),
    ("event", SymbolKind::EVENT),
    ("operator", SymbolKind::OPERATOR),
    ("typeParameter", SymbolKind::TYPE_PARAMETER),
    ("type", SymbolKind::CLASS),
    ("macro", SymbolKind::FUNCTION),
];

pub fn nested(view: View<'_>) -> Vec<DocumentSymbol> {
    let (mut outline, mut open) = (Vec::new(), Vec::<DocumentSymbol>::new());
    let mut close_to = |depth, open: &mut Vec<DocumentSymbol>| {
        while open.len() > depth
            && let Some(symbol) = open.pop()
        {
            match open.last_mut() {
                Some(parent) => parent.children.get_or_insert_default().push(symbol),
                None => outline.push(symbol),
            }
        }
    };
    for symbol in view.document.roles.symbols(view.document.tree()) {
        close_to(symbol.depth.min(MAX_DEPTH - 1), &mut open);
        #[expect(deprecated, reason = "the struct cannot be made without its field `deprecated`")]
        open.push(DocumentSymbol {
            name: name(view, &symbol),
            kind: kind(view, &symbol),
            range: view.coordinates.range(symbol.node.range()),
            selection_range: view.coordinates.range(symbol.name.range()),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        });
    }
    close_to(0, &mut open);
    outline
}

/// For a client that takes no outline: each symbol names the one around it.
pub fn flat(view: View<'_>) -> Vec<Value> {
    let mut containers: Vec<String> = Vec::new();
    let information = |symbol: Symbol<'_, '_>| {
        let (name, location) = (name(view, &symbol), view.location(symbol.node.range()));
        let mut json = json!({ "name": name, "kind": kind(view, &symbol), "location": location });
        containers.truncate(symbol.depth);
        if let Some(container) = containers.last() {
            json["containerName"] = container.as_str().into();
        }
        containers.push(name);
        json
    };
    view.document.roles.symbols(view.document.tree()).map(information).collect()
}

/// The name on one line. The protocol forbids a blank one, so the node's kind stands in for that.
fn name(view: View<'_>, symbol: &Symbol<'_, '_>) -> String {
    let chunks = view.document.tree().chunks(symbol.name.range());
    let text: String = chunks.flat_map(str::chars).take(MAX_NAME).collect();
    let words: Vec<_> = text.split_whitespace().collect();
    if words.is_empty() { symbol.node.kind_name().to_owned() } else { words.join(" ") }
}

fn kind(view: View<'_>, symbol: &Symbol<'_, '_>) -> SymbolKind {
    let known = KINDS.iter().find(|(name, _)| is_named(symbol.class, name));
    view.client.symbol_kind(known.map_or(SymbolKind::VARIABLE, |&(_, kind)| kind))
}
