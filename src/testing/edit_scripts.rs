//! Edits at random, of the kinds that people make.

use fastrand::Rng;
use sipha_core::{TextEdit, TextRange, TextSize};

/// Characters that change how the text around them is read, in many languages.
const UPSETTING: [&str; 16] =
    ["\n", "\r", " ", "\t", "\"", "'", "\\", "(", ")", "[", "]", "{", "}", "-", "é", "😀"];

/// `steps` batches of edits, each of which fits the text that the ones before it make of `text`.
///
/// They type, delete, and paste pieces of `text`, so they suit any language. They also undo, so the
/// text keeps coming back to being valid. The same seed gives the same edits.
pub fn random_edits(text: &str, seed: u64, steps: usize) -> Vec<Vec<TextEdit>> {
    let mut rng = Rng::with_seed(seed);
    let mut current = text.to_owned();
    let mut undo: Vec<Vec<TextEdit>> = Vec::new();
    let mut batches = Vec::new();
    for _ in 0..steps {
        let undoes = rng.usize(..undo.len() + 2) > 1;
        let batch = undo.pop_if(|_| undoes).unwrap_or_else(|| {
            let batch = random_batch(&mut rng, &current, text);
            undo.push(inverse(&batch, &current));
            batch
        });
        current = TextEdit::apply(&batch, &current).unwrap_or(current);
        batches.push(batch);
    }
    batches
}

/// Edits in the order of the text, with some of it between each two.
fn random_batch(rng: &mut Rng, text: &str, material: &str) -> Vec<TextEdit> {
    let count = if rng.u8(..4) == 0 { rng.usize(2..5) } else { 1 };
    let mut edits: Vec<TextEdit> = (0..count)
        .map(|_| {
            let range = random_range(rng, text);
            let new = match rng.u8(..3) {
                0 => UPSETTING[rng.usize(..UPSETTING.len())],
                _ => &material[random_range(rng, material)],
            };
            match rng.u8(..3) {
                0 => TextEdit::insert(range.start(), new.to_owned()),
                1 => TextEdit::delete(range),
                _ => TextEdit::replace(range, new.to_owned()),
            }
        })
        .collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits.dedup_by(|next, kept| next.range.start() <= kept.range.end());
    edits
}

/// Most often a few bytes, and now and then many.
fn random_range(rng: &mut Rng, text: &str) -> TextRange {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let longest = [1, 1, 2, 4, 8, 30, 200][rng.usize(..7)];
    let end = text.ceil_char_boundary(start + rng.usize(1..=longest));
    TextRange::new((start as u32).into(), (end as u32).into())
}

/// The batch that takes back `batch`, which is in the order of `text`.
fn inverse(batch: &[TextEdit], text: &str) -> Vec<TextEdit> {
    let (mut added, mut removed) = (TextSize::new(0), TextSize::new(0));
    let undo = |edit: &TextEdit| {
        let range = TextRange::at(edit.range.start() + added - removed, TextSize::of(&edit.text));
        (added, removed) = (added + range.len(), removed + edit.range.len());
        TextEdit::replace(range, text[edit.range].to_owned())
    };
    batch.iter().map(undo).collect()
}
