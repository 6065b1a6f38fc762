//! From two texts to the edits between them, and from a text and edits to the other text.

use hashbrown::HashMap;
use text_size::{TextRange, TextSize};

use super::batch::Batch;
use super::edit::{EditError, TextEdit};

/// How many equal bytes end an edit. Changes that are nearer than this become one.
const ANCHOR: usize = 32;
/// How many places of the old text one search remembers.
const SAMPLES: usize = 4096;

impl TextEdit {
    /// Edits that turn `old` into `new`, for a caller who has the two texts and no list.
    ///
    /// They are sorted, and distant changes give separate edits. They may not be the fewest or the
    /// smallest; in return the time is linear in the texts, however much those differ. Offsets have
    /// 32 bits, so an edit cannot reach past the first 4 GiB of `old`.
    ///
    /// ```
    /// # use sipha_core::TextEdit;
    /// let edits = TextEdit::diff("let x = 1;", "let xs = 1;");
    /// assert_eq!(edits, [TextEdit::insert(5.into(), "s".into())]);
    /// assert_eq!(TextEdit::apply(&edits, "let x = 1;").unwrap(), "let xs = 1;");
    /// ```
    pub fn diff(old: &str, new: &str) -> Vec<TextEdit> {
        let offset = |index: usize| TextSize::new(index.try_into().unwrap_or(u32::MAX));
        let prefix = common_prefix(old, new);
        let suffix = common_suffix(&old[prefix..], &new[prefix..]);
        let (old, new) = (&old[..old.len() - suffix], &new[..new.len() - suffix]);

        let mut edits = Vec::new();
        let (mut old_at, mut new_at) = (prefix, prefix);
        while old_at < old.len() || new_at < new.len() {
            let (removed, added) = difference(&old[old_at..], &new[new_at..]);
            let range = TextRange::new(offset(old_at), offset(old_at + removed.len()));
            edits.push(Self::replace(range, added.to_owned()));
            (old_at, new_at) = (old_at + removed.len(), new_at + added.len());
            let same = common_prefix(&old[old_at..], &new[new_at..]);
            (old_at, new_at) = (old_at + same, new_at + same);
        }
        edits
    }

    /// The text that a batch of edits makes of `text`.
    ///
    /// # Errors
    ///
    /// If edits overlap, reach past the end, or start or end inside a character.
    pub fn apply(edits: &[TextEdit], text: &str) -> Result<String, EditError> {
        let len = text.len().try_into().unwrap_or(u32::MAX);
        let batch = Batch::new(edits, len, |offset| text.is_char_boundary(offset as usize))?;
        let mut result = String::with_capacity(batch.new_len as usize);
        let mut copied = 0;
        for splice in &batch.splices {
            result.push_str(&text[copied..splice.old_start as usize]);
            result.push_str(&edits[splice.edit as usize].text);
            copied = splice.old_end as usize;
        }
        result.push_str(&text[copied..]);
        Ok(result)
    }
}

/// What each text has before they agree again, or all of both if they never do.
///
/// The search widens by steps, so its cost follows the length of what it returns.
fn difference<'a>(old: &'a str, new: &'a str) -> (&'a str, &'a str) {
    let mut window = 2 * ANCHOR;
    loop {
        let [old_part, new_part] =
            [old, new].map(|text| &text.as_bytes()[..text.len().min(window)]);
        if let Some((old_end, new_end)) = nearest_anchor(old_part, new_part) {
            let old = &old[..old.ceil_char_boundary(old_end)];
            let new = &new[..new.ceil_char_boundary(new_end)];
            let same = common_suffix(old, new);
            return (&old[..old.len() - same], &new[..new.len() - same]);
        }
        if window >= old.len().max(new.len()) {
            return (old, new);
        }
        window = window.saturating_mul(4);
    }
}

/// Where equal runs of [`ANCHOR`] bytes start in each text, with as little as may be before them.
fn nearest_anchor(old: &[u8], new: &[u8]) -> Option<(usize, usize)> {
    let mut starts = HashMap::new();
    for (start, run) in old.windows(ANCHOR).enumerate().step_by(old.len() / SAMPLES + 1) {
        starts.entry(run).or_insert(start);
    }
    let runs = new.windows(ANCHOR).enumerate();
    let anchors = runs.filter_map(|(new_start, run)| Some((*starts.get(run)?, new_start)));
    anchors.min_by_key(|(old_start, new_start)| old_start + new_start)
}

/// How many bytes of whole characters both texts start with.
fn common_prefix(a: &str, b: &str) -> usize {
    let blocks = a.as_bytes().chunks_exact(ANCHOR).zip(b.as_bytes().chunks_exact(ANCHOR));
    let in_blocks = ANCHOR * blocks.take_while(|(a, b)| a == b).count();
    let rest = a.bytes().zip(b.bytes()).skip(in_blocks).take_while(|(a, b)| a == b).count();
    a.floor_char_boundary(in_blocks + rest)
}

/// How many bytes of whole characters both texts end with.
fn common_suffix(a: &str, b: &str) -> usize {
    let blocks = a.as_bytes().rchunks_exact(ANCHOR).zip(b.as_bytes().rchunks_exact(ANCHOR));
    let in_blocks = ANCHOR * blocks.take_while(|(a, b)| a == b).count();
    let bytes = a.bytes().rev().skip(in_blocks).zip(b.bytes().rev().skip(in_blocks));
    a.len() - a.ceil_char_boundary(a.len() - in_blocks - bytes.take_while(|(a, b)| a == b).count())
}
