//! Nodes and units nested very deep, on a small stack.

use super::plain::{Draft, kind, node, range, token, tree};
use crate::tree::stored::{Fault, Problem};
use crate::{Columns, GreenNode, Label, Position, TextEdit};

const DEPTH: usize = 50_000;

/// `(((…x;;;…`, with a unit for each node, and a fault at each `;`.
fn nest(name: &str) -> GreenNode {
    let (head, opener, stray) = (node("A", vec![]).head, token("(", "("), token(";", ";"));
    let closer = Some(kind(")"));
    let expected = closer.into_iter().collect();
    let problem =
        Problem::Unexpected { expected, needed: closer, missing: closer, unclosed: closer, gap: 0 };
    let mut innermost = Draft::default();
    innermost.token(&token("NAME", name));
    tree((0..DEPTH).fold(innermost.finish(), |inner, _| {
        let mut draft = Draft::default();
        let (start, found) = (inner.len + 1, stray.head.kind());
        draft.faults.push(Fault { start, end: start + 1, found, problem: problem.clone() });
        draft.node(head, |draft| {
            draft.token(&opener);
            draft.child(inner, Label::NONE);
            draft.token(&stray);
        });
        draft.finish()
    }))
}

#[test]
fn nothing_recurses() {
    let read = || {
        let (tree, other) = (nest("x"), nest("y"));
        let middle = range(DEPTH, DEPTH + 1);
        assert!(tree == nest("x") && tree != other);
        assert_eq!(tree.text().len(), 2 * DEPTH + 1);
        assert_eq!(tree.root().descendants().count(), DEPTH);
        assert_eq!(tree.root().walk_in(middle).count(), 2 * DEPTH + 1);
        assert_eq!(tree.root().token_at_offset(middle.start()).unwrap().ancestors().count(), DEPTH);
        assert_eq!(
            tree.position(middle.start(), Columns::Utf16),
            Position { line: 0, column: DEPTH as u32 }
        );
        let edits = [TextEdit::replace(middle, "y".into())];
        assert_eq!(other.changed_ranges(&tree, &edits), Ok(vec![middle]));
        assert!(tree.heap_bytes() > 100 * DEPTH);

        assert_eq!(tree.diagnostics().filter(|error| error.labels().len() == 1).count(), DEPTH);
        assert!(tree.sexp().to_string().ends_with(r#" ";") ";")"#));
        assert!(tree.json().to_string().ends_with("]}"));
        assert!(format!("{tree:?}").len() < 500 * DEPTH);
        #[cfg(feature = "serde")]
        serde_json::to_writer(std::io::sink(), &tree).unwrap();
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(read).unwrap().join().unwrap();
}
