//! The top-level items that a mistake should leave alone: all but the damaged one and its two neighbours.

use std::ops::Range;

use sipha::incremental::TextEdit;
use sipha::syntax::{GreenNode, Kind, SyntaxNode};

/// An item at the top level.
#[derive(PartialEq, Eq)]
pub struct Item {
    pub kind: usize,
    pub range: Range<usize>,
}

/// The node whose children are the top-level items: the root, or the one block or container in it.
pub fn top_level(tree: &GreenNode) -> SyntaxNode<'_, Kind> {
    let mut children = tree.root().children().filter(|it| it.kind_name() != "Error");
    match (children.next(), children.next()) {
        (Some(only), None) if ["Block", "Object", "Array"].contains(&only.kind_name()) => only,
        _ => tree.root(),
    }
}

/// Whether each bystander of `edits` among the items `before` them is among those `after`, with its kind and range.
pub fn are_kept(before: &[Item], edits: &[TextEdit], after: &[Item]) -> bool {
    let near = |edit: &TextEdit| {
        let Range::<usize> { start, end } = edit.range.into();
        before.partition_point(|it| it.range.end <= start).saturating_sub(1)
            ..before.partition_point(|it| it.range.start < end) + 1
    };
    let damaged: Vec<_> = edits.iter().map(near).collect();
    let moved = |offset: usize| {
        let passed = edits.iter().filter(|it| usize::from(it.range.end()) <= offset);
        passed.fold(offset, |offset, it| offset + it.text.len() - usize::from(it.range.len()))
    };
    let mut bystanders =
        before.iter().enumerate().filter(|(index, _)| !damaged.iter().any(|it| it.contains(index)));
    bystanders.all(|(_, Item { kind, range })| {
        after.contains(&Item { kind: *kind, range: moved(range.start)..moved(range.end) })
    })
}

#[cfg(test)]
mod tests {
    use sipha::syntax::TextRange;

    use super::*;

    #[test]
    fn only_the_damaged_item_and_its_neighbours_may_change() {
        // As in `[a,b,c,d,e]`, less the `c`.
        let item = |(kind, start): (usize, usize)| Item { kind, range: start..start + 1 };
        let before = [(0, 1), (1, 3), (2, 5), (3, 7), (4, 9)].map(item);
        let edits = [TextEdit::delete(TextRange::new(5.into(), 6.into()))];
        assert!(are_kept(&before, &edits, &[(0, 1), (4, 8)].map(item)));
        assert!(!are_kept(&before, &edits, &[(0, 1), (4, 9)].map(item)));
        assert!(!are_kept(&before, &edits, &[(1, 1), (4, 8)].map(item)));
    }
}
