//! Highlights, as semantic tokens.

use std::collections::HashMap;

use lsp_types::{Position, Range, SemanticToken, SemanticTokens, SemanticTokensLegend};
use sipha::editor::Roles;
use sipha::syntax::{TextRange, TextSize};

use super::{View, is_named};
use crate::coordinates::Coordinates;

/// The token types of the protocol.
const TYPES: [&str; 23] = [
    "namespace",
    "type",
    "class",
    "enum",
    "interface",
    "struct",
    "typeParameter",
    "parameter",
    "variable",
    "property",
    "enumMember",
    "event",
    "function",
    "method",
    "macro",
    "keyword",
    "modifier",
    "comment",
    "string",
    "number",
    "regexp",
    "operator",
    "decorator",
];

/// Common classes that the protocol has under another name.
const SYNONYMS: [(&str, &str); 3] =
    [("constant", "enumMember"), ("field", "property"), ("module", "namespace")];

/// The default classes that are left to the editor, which has no colour for them.
const PLAIN: [&str; 2] = ["bracket", "punctuation"];

/// The token types that the client is told of. A token names one by its index.
pub struct Legend(Vec<String>);

impl Legend {
    /// The types of the protocol, and the other classes of `roles`.
    pub fn new(roles: Option<&Roles>) -> Self {
        let mut legend = Self(TYPES.map(String::from).to_vec());
        for class in roles.into_iter().flat_map(Roles::classes) {
            if legend.index(class).is_none() && !PLAIN.contains(&class) {
                legend.0.push(class.to_owned());
            }
        }
        legend
    }

    pub fn to_lsp(&self) -> SemanticTokensLegend {
        let token_types = self.0.iter().map(|name| name.clone().into()).collect();
        SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
    }

    fn index(&self, class: &str) -> Option<u32> {
        let class = SYNONYMS.iter().find(|(it, _)| *it == class).map_or(class, |(_, name)| name);
        self.0.iter().position(|name| name == class || is_named(class, name)).map(|it| it as u32)
    }
}

pub fn all(view: View<'_>) -> SemanticTokens {
    let whole = view.document.tree().root().range();
    encode(view, whole, whole)
}

/// The cost follows `range`, even if it lies in a huge comment or on a huge line.
pub fn within(view: View<'_>, range: Range) -> SemanticTokens {
    let range = view.coordinates.offsets(range);
    let Some(last) = range.end().checked_sub(1.into()).filter(|_| !range.is_empty()) else {
        return SemanticTokens::default();
    };
    // A token at either edge is sent whole, as far as it is on the line of that edge.
    let around = |offset: TextSize| {
        let line = view.coordinates.position(offset).line;
        let line = Range::new(Position::new(line, 0), Position::new(line, u32::MAX));
        let token = view.document.tree().root().token_at_offset(offset)?;
        token.range().intersect(view.coordinates.offsets(line))
    };
    let window = [range.start(), last].into_iter().filter_map(around).fold(range, TextRange::cover);
    encode(view, range, window)
}

/// The highlights in `range`, cut to `window`, which covers it.
fn encode(view: View<'_>, range: TextRange, window: TextRange) -> SemanticTokens {
    let (roles, tree) = (&view.document.roles, view.document.tree());
    let types: HashMap<&str, u32> =
        roles.classes().filter_map(|class| Some((class, view.legend.index(class)?))).collect();
    let mut reader = Reader {
        text: &tree.slice(window),
        coordinates: view.coordinates,
        offset: 0,
        position: view.coordinates.position(window.start()),
    };
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for highlight in roles.highlights(tree, range) {
        let Some(&token_type) = types.get(highlight.class) else { continue };
        let Some(token) = highlight.token.range().intersect(window) else { continue };
        let token = token - window.start();
        reader.advance(token.start().into(), |_, _| {});
        reader.advance(token.end().into(), |start, length| {
            let delta_line = start.line - previous.line;
            let origin = if delta_line == 0 { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line,
                delta_start: start.character - origin,
                length,
                token_type,
                token_modifiers_bitset: 0,
            });
            previous = start;
        });
    }
    SemanticTokens { result_id: None, data }
}

/// Follows the position through a text, which is quicker than to ask the tree for each token's.
struct Reader<'a> {
    text: &'a str,
    coordinates: Coordinates<'a>,
    offset: usize,
    position: Position,
}

impl Reader<'_> {
    /// Moves to `end`, and gives `visit` the start and the width of what it passes on each line.
    fn advance(&mut self, end: usize, mut visit: impl FnMut(Position, u32)) {
        while self.offset < end {
            let rest = &self.text[self.offset..];
            let is_in_line = |byte: &u8| !matches!(byte, b'\r' | b'\n');
            let len = rest.bytes().take(end - self.offset).take_while(is_in_line).count();
            if len == 0 {
                self.offset += if rest.starts_with("\r\n") { 2 } else { 1 };
                self.position = Position::new(self.position.line + 1, 0);
            } else {
                let width = self.coordinates.width(&rest[..len]);
                visit(self.position, width);
                self.offset += len;
                self.position.character += width;
            }
        }
    }
}
