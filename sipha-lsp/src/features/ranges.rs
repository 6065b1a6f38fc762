//! Ranges to fold, and ranges to select.

use lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};
use sipha::editor::Fold;
use sipha::syntax::{GreenNode, SyntaxToken, TextRange, TextSize};

use super::View;

/// The most ranges around one position. Each nests in the JSON of the one before, which is written
/// and read by recursion, and by some clients only to a depth of 128.
const MAX_SELECTIONS: usize = 64;

pub fn folds(view: View<'_>) -> Vec<FoldingRange> {
    let folds = view.document.roles.folds(view.document.tree());
    let range = |fold: &Fold| FoldingRange {
        start_line: fold.lines.start,
        end_line: fold.lines.end - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    folds.iter().take(view.client.max_folds).map(range).collect()
}

pub fn selections(view: View<'_>, positions: &[Position]) -> Vec<SelectionRange> {
    positions.iter().map(|&at| selection(view, view.coordinates.offset(at))).collect()
}

/// The token at `offset`, the nodes nearest around it, and the whole text.
fn selection(view: View<'_>, offset: TextSize) -> SelectionRange {
    let tree = view.document.tree();
    let whole = tree.root().range();
    let mut ranges = Vec::new();
    if let Some(token) = token_at(tree, offset) {
        ranges.push(if is_blank(token) { TextRange::empty(offset) } else { token.range() });
        ranges.extend(token.ancestors().map(|node| node.range()));
    }
    ranges.dedup();
    ranges.retain(|&range| range != whole);
    ranges.truncate(MAX_SELECTIONS - 1);

    let outermost = SelectionRange { range: view.coordinates.range(whole), parent: None };
    ranges.into_iter().rfold(outermost, |parent, range| SelectionRange {
        range: view.coordinates.range(range),
        parent: Some(Box::new(parent)),
    })
}

/// Between a token and blanks, a cursor is at the token.
fn token_at(tree: &GreenNode, offset: TextSize) -> Option<SyntaxToken<'_>> {
    let token = tree.root().token_at_offset(offset)?;
    let is_before_blanks = token.range().start() == offset && is_blank(token);
    Some(if is_before_blanks { token.prev_token().unwrap_or(token) } else { token })
}

fn is_blank(token: SyntaxToken<'_>) -> bool {
    token.text().trim_start().is_empty()
}
