//! Changed ranges, against a comparison of every token.

use super::plain::{Packer, Plain, Rng, kind, node, random_label, range, token};
use crate::text::batch::Batch;
use crate::tree::cell::Head;
use crate::{EditError, Label, TextEdit, TextRange};

/// Changes one row of children somewhere under `parent`.
pub fn mutate(parent: &mut Plain, rng: &mut Rng) {
    let row = &mut parent.children;
    let at = rng.usize(..=row.len());
    let end = rng.usize(at..=row.len());
    match (rng.u8(..12), row.get_mut(at)) {
        (0..6, Some(child)) if child.is_node() => mutate(child, rng),
        (0..3, Some(child)) => child.text = "z".repeat(child.text.len()),
        (6, Some(child)) => {
            let kind = kind(if child.is_node() { "B" } else { "NUMBER" });
            child.head = Head::new(child.head.tag(), kind, Label::NONE).labelled(random_label(rng));
        }
        (7, Some(child)) if child.is_node() => {
            let children = std::mem::take(&mut child.children);
            row.splice(at..=at, children);
        }
        (8, Some(child)) if child.is_node() => {
            let tail = child.children.split_off(child.children.len() / 2);
            let sibling = Plain { children: tail, ..child.clone() };
            row.insert(at + 1, sibling);
        }
        (9, _) => {
            let wrapped = node("B", row.drain(at..end).collect());
            row.insert(at, wrapped);
        }
        (10, _) => drop(row.drain(at..end)),
        _ => row.insert(at, Plain::random_element(rng, 2)),
    }
}

/// A token's head, then each ancestor's with whether it opens and closes at the token.
type Syntax = Vec<(Head, bool, bool)>;

fn tokens(root: &Plain) -> Vec<(TextRange, Syntax)> {
    let flat = root.flatten();
    let tokens = flat.iter().filter(|element| !element.plain.is_node()).map(|token| {
        let lineage = std::iter::successors(Some(token), |element| Some(&flat[element.parent?]));
        let (start, end) = (token.range.start(), token.range.end());
        let syntax =
            lineage.map(|it| (it.plain.head, it.range.start() == start, it.range.end() == end));
        (token.range, syntax.collect())
    });
    tokens.collect()
}

fn reference(old: &Plain, new: &Plain, edits: &[TextEdit]) -> Vec<TextRange> {
    let batch = Batch::new(edits, old.full_text().len() as u32, |_| true).unwrap();
    let mut kept = tokens(old);
    kept.retain(|(token, _)| {
        edits.iter().all(|it| it.range.end() <= token.start() || token.end() <= it.range.start())
    });
    for (token, _) in &mut kept {
        *token = TextRange::at(batch.map(token.start().into()).into(), token.len());
    }
    let changed = tokens(new).into_iter().filter(|token| !kept.contains(token)).map(|it| it.0);
    let written = batch.splices.iter().map(|it| range(it.new_start as usize, it.new_end as usize));
    let mut ranges: Vec<_> = changed.chain(written).collect();
    ranges.sort_by_key(|range| range.start());
    ranges.into_iter().fold(Vec::new(), |mut merged, range| {
        let touching = merged.pop_if(|last: &mut TextRange| last.end() >= range.start());
        merged.push(touching.map_or(range, |last| last.cover(range)));
        merged
    })
}

#[test]
fn changed_ranges_match_the_reference() {
    for seed in 0..3000 {
        let (mut rng, mut packer) = (Rng::with_seed(seed), Packer::new(seed));
        let halves = [(); 2].map(|()| Plain::random(&mut rng));
        let old = node("A", vec![halves[0].clone(), token("NAME", "gap"), halves[1].clone()]);
        let mut new = old.clone();
        let mut edits = Vec::new();
        for (index, start) in [(0, 0), (2, halves[0].full_text().len() as u32 + 3)] {
            (0..rng.u8(..3)).for_each(|_| mutate(&mut new.children[index], &mut rng));
            let [before, after] = [&old, &new].map(|tree| tree.children[index].full_text());
            let shifted = |edit: TextEdit| {
                TextEdit::replace(edit.range + crate::TextSize::new(start), edit.text)
            };
            edits.extend(TextEdit::diff(&before, &after).into_iter().map(shifted));
        }
        let (before, after) = (packer.pack(&old, Vec::new()), packer.pack(&new, Vec::new()));
        let expected = reference(&old, &new, &edits);
        assert_eq!(after.changed_ranges(&before, &edits), Ok(expected), "seed {seed}");
    }
}

#[test]
fn edits_that_do_not_fit_are_refused() {
    let tree = node("A", vec![token("NAME", "é")]).pack(0);
    let check = |start, end| tree.changed_ranges(&tree, &[TextEdit::delete(range(start, end))]);
    assert_eq!(check(0, 1), Err(EditError::InsideCharacter { offset: 1.into() }));
    assert_eq!(check(0, 2), Err(EditError::WrongLength { expected: 0, found: 2 }));
    assert_eq!(check(0, 0), Ok(Vec::new()));
}
