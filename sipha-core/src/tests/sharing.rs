//! Work that must follow the question and not the file.
//!
//! These trees have a billion tokens in thirty units, each of which holds the one below it twice.
//! A reader that visited every token would take minutes or run out of memory.

use std::sync::Arc;

use super::plain::{Draft, kind, node, range, token, tree};
use crate::tree::stored::{Fault, Problem};
use crate::tree::unit::Unit;
use crate::{Columns, GreenNode, Label, Position, TextEdit};

const LEVELS: u32 = 30;
const LAST: usize = (1 << LEVELS) - 1;

fn leaf(text: &str) -> Draft {
    let mut draft = Draft::default();
    draft.token(&token("NAME", text));
    draft
}

fn pair(units: [&Arc<Unit>; 2]) -> Arc<Unit> {
    let mut draft = Draft::default();
    units.into_iter().for_each(|unit| draft.child(Arc::clone(unit), Label::NONE));
    draft.finish()
}

/// One line of `filler`, over and over, and then `last`.
fn list(filler: &[Arc<Unit>], last: Draft) -> GreenNode {
    let items = filler.iter().fold(last.finish(), |tail, unit| pair([unit, &tail]));
    let mut root = Draft::default();
    root.node(node("A", vec![]).head, |root| root.child(items, Label::NONE));
    tree(root.finish())
}

#[test]
fn readers_skip_what_they_do_not_need() {
    let doubled = std::iter::successors(Some(leaf("a").finish()), |unit| Some(pair([unit, unit])));
    let filler: Vec<_> = doubled.take(LEVELS as usize).collect();
    let mut faulty = leaf("c");
    faulty.faults.push(Fault { start: 0, end: 1, found: kind("NAME"), problem: Problem::Chained });
    let (old, new) = (list(&filler, leaf("b")), list(&filler, faulty));
    let last = range(LAST, LAST + 1);

    assert!(old == list(&filler, leaf("b")));
    assert_eq!(new.changed_ranges(&old, &[TextEdit::replace(last, "c".into())]), Ok(vec![last]));
    assert_eq!(new.root().walk_in(range(LAST / 2, LAST / 2 + 3)).count(), 5);
    assert_eq!(new.diagnostics().map(|error| error.range()).collect::<Vec<_>>(), [last]);
    let position = Position { line: 0, column: LAST as u32 };
    assert_eq!(new.position(last.start(), Columns::Utf16), position);
    assert_eq!(new.offset(position, Columns::Chars), last.start());
}
