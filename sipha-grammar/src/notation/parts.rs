//! Finds the parts of a node of the notation that has no errors.

use sipha_core::{Kind, SyntaxElement};

use super::kinds::{DOC_COMMENT, NAME};
use crate::model::{Docs, Text};

pub(super) type Node<'t> = sipha_core::SyntaxNode<'t, Kind>;
pub(super) type Leaf<'t> = sipha_core::SyntaxToken<'t, Kind>;

pub(super) const COMPLETE: &str = "a tree with no errors has all of its parts";

/// The tokens directly in `node`, without trivia.
pub(super) fn leaves(node: Node<'_>) -> impl Iterator<Item = Leaf<'_>> {
    node.children_with_tokens().filter_map(SyntaxElement::as_token).filter(|leaf| !leaf.is_trivia())
}

pub(super) fn all(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Leaf<'_>> {
    leaves(node).filter(move |leaf| leaf.kind() == kind)
}

pub(super) fn find(node: Node<'_>, kind: Kind) -> Option<Leaf<'_>> {
    all(node, kind).next()
}

pub(super) fn one(node: Node<'_>, kind: Kind) -> Leaf<'_> {
    find(node, kind).expect(COMPLETE)
}

pub(super) fn first_if_any(node: Node<'_>) -> Option<Kind> {
    leaves(node).next().map(Leaf::kind)
}

pub(super) fn first(node: Node<'_>) -> Kind {
    first_if_any(node).expect(COMPLETE)
}

pub(super) fn child(node: Node<'_>, index: usize) -> Node<'_> {
    node.children().nth(index).expect(COMPLETE)
}

pub(super) fn name(node: Node<'_>) -> Text {
    word(one(node, NAME))
}

pub(super) fn word(leaf: Leaf<'_>) -> Text {
    Text { value: leaf.text().to_owned(), range: leaf.range() }
}

pub(super) fn pattern(leaf: Leaf<'_>) -> Text {
    let text = leaf.text();
    Text { value: text[1..text.len() - 1].to_owned(), range: leaf.range() }
}

/// The doc comments in the trivia before `node`.
pub(super) fn docs(node: Node<'_>) -> Docs {
    let before = std::iter::successors(node.first_token(), |leaf| leaf.prev_token()).skip(1);
    let comments =
        before.take_while(|leaf| leaf.is_trivia()).filter(|leaf| leaf.kind() == DOC_COMMENT);
    let lines = comments.map(|leaf| &leaf.text()["///".len()..]);
    let mut docs: Docs =
        lines.map(|line| line.strip_prefix(' ').unwrap_or(line).to_owned()).collect();
    docs.reverse();
    docs
}
