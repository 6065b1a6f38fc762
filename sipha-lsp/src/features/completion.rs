//! The keywords that can stand at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind, Position, TextEdit};
use sipha::syntax::{Kind, Language, TextRange, TextSize};

use super::View;
use crate::languages::Syntax;

/// How many columns before the cursor a word can start. No keyword is longer.
const MAX_WORD: u32 = 128;

/// All that the grammar allows in place of the word before the cursor. The client filters them.
pub fn keywords(view: View<'_>, cursor: Position) -> Vec<CompletionItem> {
    let Syntax::Grammar(parser) = &view.document.syntax else { return Vec::new() };
    let word = word_before(view, view.coordinates.offset(cursor));
    let range = view.coordinates.range(word);
    let expected = parser.expected_at(view.document.tree(), word.start());
    let item = |keyword: &str| CompletionItem {
        label: keyword.to_owned(),
        kind: Some(CompletionItemKind::KEYWORD),
        text_edit: Some(TextEdit::new(range, keyword.to_owned()).into()),
        ..Default::default()
    };
    expected.filter_map(|kind| keyword(parser.language(), kind)).map(item).collect()
}

fn keyword(language: &Language, kind: Kind) -> Option<&str> {
    language.literal(kind).filter(|text| text.contains(char::is_alphabetic))
}

/// A word is made of what names are, and of what keywords such as `@media` are.
fn word_before(view: View<'_>, end: TextSize) -> TextRange {
    let tree = view.document.tree();
    let keywords: String =
        tree.language().kinds().filter_map(|kind| keyword(tree.language(), kind)).collect();
    let is_in_word = |it: char| {
        it.is_alphanumeric() || it == '_' || !it.is_whitespace() && keywords.contains(it)
    };

    let Position { line, character } = view.coordinates.position(end);
    let earliest = view.coordinates.offset(Position::new(line, character.saturating_sub(MAX_WORD)));
    let before = tree.slice(TextRange::new(earliest, end));
    TextRange::new(earliest + TextSize::of(before.trim_end_matches(is_in_word)), end)
}
