//! Choices that nest do not multiply the work.

use sipha::incremental::IncrementalSession;

use crate::subjects::{PYTHON, Subject};

/// Checks that twice the depth takes about twice the steps.
#[track_caller]
fn check(subject: &Subject, text: impl Fn(usize) -> String) {
    let [shallow, deep] = [100, 200].map(|depth| {
        subject.parse_in(&text(depth), &IncrementalSession::new(None, &[])).stats().steps
    });
    assert!((100..50_000).contains(&shallow), "{:?}: {shallow}", text(2));
    assert!(deep <= shallow * 5 / 2, "{:?}: {shallow}, then {deep}", text(2));
}

#[test]
fn python_parentheses() {
    for start in ["x = ", "with ", "match "] {
        let open = |depth| format!("{start}{}", "(".repeat(depth));
        check(&PYTHON[0], open);
        check(&PYTHON[0], |depth| format!("{}a{}.b", open(depth), ")".repeat(depth)));
    }
}

#[test]
fn python_blocks_with_a_mistake_in_the_innermost() {
    for [outer, inner] in [["match (a):", "case (b):"], ["with (a):", "with (a) as b:"]] {
        check(&PYTHON[0], |depth| {
            let header = |level| " ".repeat(level) + [outer, inner][level % 2] + "\n";
            (0..depth).map(header).collect::<String>() + &" ".repeat(depth) + "a b\n"
        });
    }
}
