//! Every move in a packed tree, against the same move in the plain one.

use std::collections::HashSet;

use super::plain::{Flat, Packer, Plain, Rng, node, range, token};
use crate::tree::cell::Tag;
use crate::tree::stored::{Fault, Problem};
use crate::{GreenNode, Kind, Label, SyntaxElement, TextRange, WalkEvent};

/// Calls `check` with random trees, and their elements in pre-order, plain and packed.
fn for_each_tree(check: impl Fn(&GreenNode, &[Flat<'_>], &[SyntaxElement<'_>], &mut Rng)) {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let plain = Plain::random(&mut rng);
        let tree = plain.pack(seed);
        let (flat, all) = (plain.flatten(), elements(tree.root().walk()));
        assert_eq!(flat.len(), all.len());
        check(&tree, &flat, &all, &mut rng);
    }
}

fn elements<'t>(walk: impl Iterator<Item = WalkEvent<'t>>) -> Vec<SyntaxElement<'t>> {
    let element = |event| match event {
        WalkEvent::Enter(node) => Some(SyntaxElement::Node(node)),
        WalkEvent::Token(token) => Some(SyntaxElement::Token(token)),
        WalkEvent::Leave(_) => None,
    };
    walk.filter_map(element).collect()
}

/// `index`, its parent, and so on.
fn lineage(flat: &[Flat<'_>], index: usize) -> Vec<usize> {
    std::iter::successors(Some(index), |&index| flat[index].parent).collect()
}

/// Handles are equal by identity, so this also compares what they carry.
#[track_caller]
fn assert_same<'t, E: Into<SyntaxElement<'t>>>(
    found: impl IntoIterator<Item = E>,
    expected: impl IntoIterator<Item = SyntaxElement<'t>>,
) {
    let facts = |element: SyntaxElement<'t>| (element, element.range(), element.label());
    let found: Vec<_> = found.into_iter().map(|element| facts(element.into())).collect();
    assert_eq!(found, expected.into_iter().map(facts).collect::<Vec<_>>());
}

fn random_range(tree: &GreenNode, rng: &mut Rng) -> TextRange {
    let start = rng.usize(..=usize::from(tree.len()));
    range(start, start + rng.usize(..6))
}

#[test]
fn elements_have_their_kind_label_range_and_text() {
    for_each_tree(|tree, flat, all, _| {
        assert_eq!(tree.text(), flat[0].plain.full_text());
        assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len());
        for (&Flat { plain, range, .. }, element) in flat.iter().zip(all) {
            assert_eq!(element.kind(), plain.head.kind());
            assert_eq!(Label::of(*element), plain.head.label());
            assert_eq!(element.is_trivia(), plain.head.tag() == Tag::Trivia);
            assert_eq!(element.range(), range);
            assert_eq!(element.text(), plain.full_text());
            assert_eq!(element.to_string(), plain.full_text());
        }
    });
}

#[test]
fn parents_and_siblings() {
    for_each_tree(|_, flat, all, _| {
        for (index, element) in all.iter().enumerate() {
            let is_sibling = |&other: &usize| flat[other].parent == flat[index].parent;
            let before = (0..index).rev().filter(is_sibling).map(|index| all[index]);
            let after = (index + 1..all.len()).filter(is_sibling).map(|index| all[index]);
            let is_node = |element: &SyntaxElement<'_>| element.as_node().is_some();
            assert_same(element.parent(), flat[index].parent.map(|index| all[index]));
            assert_same(element.ancestors(), lineage(flat, index)[1..].iter().map(|&i| all[i]));
            assert_same(element.prev_sibling_or_token(), before.clone().next());
            assert_same(element.next_sibling_or_token(), after.clone().next());
            assert_same(element.prev_sibling(), before.clone().find(is_node));
            assert_same(element.next_sibling(), after.clone().find(is_node));
        }
    });
}

#[test]
fn children_fields_and_tokens() {
    for_each_tree(|_, flat, all, _| {
        for (index, node) in all.iter().enumerate().filter_map(|(i, e)| Some((i, e.as_node()?))) {
            let children =
                (0..all.len()).filter(|&i| flat[i].parent == Some(index)).map(|i| all[i]);
            assert_same(node.children_with_tokens(), children.clone());
            assert_same(node.children(), children.clone().filter(|e| e.as_node().is_some()));
            assert_same(node.fields("y"), children.filter(|e| e.label() == Some("y")));
            assert_eq!(node.field("unknown"), None);

            let under = (0..all.len()).filter(|&i| lineage(flat, i).contains(&index));
            let (nodes, tokens): (Vec<_>, Vec<_>) =
                under.map(|i| all[i]).partition(|element| element.as_node().is_some());
            assert_same(node.descendants(), nodes);
            assert_same(node.first_token(), tokens.first().copied());
            assert_same(node.last_token(), tokens.last().copied());
            assert_same(node.tokens(), tokens);
        }
    });
}

#[test]
fn tokens_by_offset_and_in_order() {
    for_each_tree(|tree, _, all, _| {
        let tokens: Vec<_> = all.iter().copied().filter(|e| e.as_token().is_some()).collect();
        for (index, element) in tokens.iter().enumerate() {
            let token = element.as_token().unwrap();
            assert_same(token.next_token(), tokens.get(index + 1).copied());
            assert_same(token.prev_token(), tokens[..index].last().copied());
            for offset in u32::from(token.range().start())..token.range().end().into() {
                assert_same(tree.root().token_at_offset(offset.into()), [*element]);
            }
        }
        assert_eq!(tree.root().token_at_offset(u32::MAX.into()), None);
    });
}

#[test]
fn covering_nodes_and_slices() {
    for_each_tree(|tree, _, all, rng| {
        let text = tree.text();
        for _ in 0..30 {
            let range = random_range(tree, rng);
            let covering = all.iter().copied().rfind(|element| {
                let is_inside = element.range().contains(range.start()) || *element == all[0];
                element.as_node().is_some() && element.range().contains_range(range) && is_inside
            });
            assert_same(tree.root().covering_node(range), covering);
            let [start, end] =
                [range.start(), range.end()].map(|at| text.floor_char_boundary(at.into()));
            assert_eq!(tree.slice(range), text[start..end]);
            assert!(tree.chunks(range).all(|chunk| !chunk.is_empty()));
        }
    });
}

#[test]
fn a_walk_in_a_range_leaves_out_the_rest() {
    for_each_tree(|tree, flat, all, rng| {
        for _ in 0..30 {
            let range = random_range(tree, rng);
            let meets = |&index: &usize| match flat[index].range {
                own if own.is_empty() => range.contains_inclusive(own.start()),
                own if range.is_empty() => own.contains_inclusive(range.start()),
                own => own.start() < range.end() && range.start() < own.end(),
            };
            let visited = (0..all.len()).filter(|&index| lineage(flat, index).iter().all(meets));
            assert_same(elements(tree.root().walk_in(range)), visited.map(|index| all[index]));
        }
    });
}

#[test]
fn skipping_leads_to_the_leave_of_the_open_node() {
    for_each_tree(|tree, _, _, rng| {
        let mut open = Vec::new();
        let mut skipped = false;
        let (mut walk, mut whole) = (tree.root().walk(), tree.root().walk());
        while let Some(event) = walk.next() {
            let closes = |event: &WalkEvent<'_>| *event == WalkEvent::Leave(open[open.len() - 1]);
            assert_eq!(Some(event), if skipped { whole.find(closes) } else { whole.next() });
            match event {
                WalkEvent::Enter(node) => open.push(node),
                WalkEvent::Leave(node) => assert_eq!(open.pop(), Some(node)),
                WalkEvent::Token(_) => {}
            }
            skipped = rng.u8(..6) == 0;
            if skipped {
                walk.skip_subtree();
            }
        }
        assert!(open.is_empty());
    });
}

#[test]
fn equality_sees_everything_but_packing() {
    let fault = |start| Fault { start, end: start, found: Kind::END, problem: Problem::Chained };
    for seed in 0..1000 {
        let (mut rng, mut packer) = (Rng::with_seed(seed), Packer::new(seed));
        let plain = Plain::random(&mut rng);
        let at = rng.u32(..=plain.full_text().len() as u32);
        let tree = packer.pack(&plain, vec![fault(0), fault(at)]);
        assert_eq!(tree, packer.pack(&plain, vec![fault(at), fault(0)]));
        assert_ne!(tree, packer.pack(&plain, vec![fault(0), fault(at + 1)]));

        let mut other = plain.clone();
        super::changes::mutate(&mut other, &mut rng);
        assert_eq!(tree == packer.pack(&other, vec![fault(0), fault(at)]), plain == other);
    }
    let [a, b] = [0, 1].map(|x| node("A", vec![token("NAME", "a").labelled(Label::from_index(x))]));
    assert_ne!(a.pack(0), b.pack(0));
}

#[test]
fn trees_and_handles_cross_threads() {
    let tree = node("A", vec![token("NAME", "a")]).pack(0);
    let (root, walk, diagnostics) = (tree.root(), tree.root().walk(), tree.diagnostics());
    let read = || (tree.text(), root.kind_name(), walk.count(), diagnostics.count());
    let results = std::thread::scope(|scope| scope.spawn(read).join().unwrap());
    assert_eq!(results, ("a".to_owned(), "A", 3, 0));
}
