//! What the server says of a document. Each feature is a function of a [`View`].

pub mod completion;
pub mod diagnostics;
pub mod ranges;
pub mod symbols;
pub mod tokens;

use serde_json::{Value, json};
use sipha::syntax::TextRange;

use self::tokens::Legend;
use crate::client::Client;
use crate::coordinates::Coordinates;
use crate::open_document::OpenDocument;

/// A document, as one client sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub uri: &'a str,
    pub document: &'a OpenDocument,
    pub coordinates: Coordinates<'a>,
    pub client: &'a Client,
    pub legend: &'a Legend,
}

impl View<'_> {
    fn location(self, range: TextRange) -> Value {
        json!({ "uri": self.uri, "range": self.coordinates.range(range) })
    }
}

/// Whether a grammar's `class` is the protocol's `name`, as `enum_member` is `enumMember`.
fn is_named(class: &str, name: &str) -> bool {
    let letters = class.bytes().filter(|&byte| byte != b'_').map(|it| it.to_ascii_lowercase());
    letters.eq(name.bytes().map(|it| it.to_ascii_lowercase()))
}
