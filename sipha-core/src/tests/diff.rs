//! Edits from two texts.

use super::plain::{Rng, range};
use crate::{EditError, TextEdit};

#[test]
fn a_diff_turns_one_text_into_the_other() {
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let alphabet = &['é', 'è', 'ĩ', 'a', '😀', '😁'][..rng.usize(1..=6)];
        let random = |rng: &mut Rng, most| -> Vec<char> {
            (0..rng.usize(..most)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
        };
        let old = random(&mut rng, 400);
        let mut new = old.clone();
        for _ in 0..rng.u8(..5) {
            let start = rng.usize(..=new.len());
            let end = new.len().min(start + rng.usize(..30));
            new.splice(start..end, random(&mut rng, 30));
        }
        let [old, new] = [old, new].map(String::from_iter);
        let edits = TextEdit::diff(&old, &new);
        assert_eq!(edits.is_empty(), old == new);
        assert_eq!(TextEdit::apply(&edits, &old), Ok(new));
    }
}

#[test]
fn distant_changes_give_separate_edits() {
    let old: String = (0..20_000).map(|n| format!("local value{n} = compute({n})\n")).collect();
    let edits = [
        TextEdit::insert(10.into(), "#".into()),
        TextEdit::replace(range(5000, 5003), "@".repeat(70_000)),
        TextEdit::replace(range(400_000, 400_001), "é".into()),
    ];
    assert_eq!(TextEdit::diff(&old, &TextEdit::apply(&edits, &old).unwrap()), edits);
}

#[test]
fn wholly_different_texts_give_one_edit() {
    let mut rng = Rng::with_seed(0);
    let [old, new] = ['a'..='m', 'n'..='z']
        .map(|letters| (0..1 << 20).map(|_| rng.char(letters.clone())).collect::<String>());
    assert!(TextEdit::diff(&old, &new) == [TextEdit::replace(range(0, old.len()), new)]);
}

#[test]
fn a_batch_is_applied_in_order_or_refused() {
    let insert = |text: &str| TextEdit::insert(1.into(), text.into());
    let edits = [TextEdit::delete(range(1, 3)), insert("x"), insert("y")];
    assert_eq!(TextEdit::apply(&edits, "aéb").as_deref(), Ok("axyb"));
    assert_eq!(TextEdit::apply(&edits, "a"), Err(EditError::PastTheEnd { offset: 3 }));
}
