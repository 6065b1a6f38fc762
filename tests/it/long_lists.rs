//! The work of an edit follows the edit, however long the list around it.

use sipha::Document;
use sipha::incremental::{IncrementalStats, TextEdit};

use crate::subjects::{JSON, LUA, Subject, insert, lua_functions, numbered};

/// All that a parse did, in bytes, tokens and pieces.
fn work(stats: &IncrementalStats) -> usize {
    let pieces = stats.reused_count + stats.reparsed_count + stats.cursor.lookups;
    stats.lexed_bytes + stats.steps + pieces
}

fn work_of(document: &mut Document, edit: TextEdit) -> usize {
    work(document.edit(&[edit]).unwrap().stats())
}

/// Types a digit after the last, a middle and the first `mark` of a short text and of a long one.
fn check(subjects: &[Subject], mark: &str, short: &str, long: &str) {
    for subject in subjects {
        let [short, long] = [short, long].map(|text| {
            let mut document = subject.open(text);
            let places = [text.rfind(mark), text[..text.len() / 2].rfind(mark), text.find(mark)];
            let work =
                places.map(|at| work_of(&mut document, insert(at.unwrap() + mark.len(), "7")));
            assert_eq!(document.diagnostics().len(), 0, "{subject}");
            assert!(*document.tree() == subject.parse(&document.text()), "{subject}");
            work
        });
        let most = short.into_iter().max().unwrap();
        assert!(most < 5000, "{subject}: {short:?}");
        assert!(long.iter().all(|&work| work <= 3 * most), "{subject}: {short:?}, then {long:?}");
    }
}

fn array(len: usize) -> String {
    format!("[{} 1]", numbered(len, |n| format!(" {},", n + 1)))
}

#[test]
fn an_edit_in_a_flat_array() {
    check(&JSON, " ", &array(100_000), &array(2_000_000));
}

#[test]
#[ignore = "slow without optimisation"]
fn an_edit_in_a_flat_array_of_ten_megabytes() {
    check(&JSON, " ", &array(100_000), &array(10_000_000));
}

#[test]
fn an_edit_among_many_functions() {
    check(&LUA, "local sum", &lua_functions(50_000), &lua_functions(1_000_000));
}

#[test]
fn appends_stay_balanced() {
    for subject in JSON.iter() {
        let mut document = subject.open("[0]");
        let mut append = |n: usize| {
            let end = usize::from(document.tree().len()) - 1;
            document.edit(&[insert(end, &format!(", {n}"))]).unwrap().stats().clone()
        };
        let pieces = |stats: IncrementalStats| stats.reused_count + stats.reparsed_count;
        let most = (1..=10_000).map(&mut append).map(pieces).max().unwrap();
        assert!(most < 100, "{subject}: an append handled {most} pieces");

        let mut fresh = subject.open(&document.text());
        assert!(document.tree() == fresh.tree(), "{subject}");
        assert!(document.tree().heap_bytes() < 2 * fresh.tree().heap_bytes(), "{subject}");
        for at in [50_000, 25_000, 1] {
            let [grown, fresh] = [&mut document, &mut fresh].map(|it| work_of(it, insert(at, "1")));
            assert!(grown < 3 * fresh, "{subject}: {grown} against {fresh} at {at}");
        }
    }
}
