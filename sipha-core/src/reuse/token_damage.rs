//! What has changed when the tokens come from the user's own lexer.
//!
//! Nothing is known of how far that lexer reads, so an edit may have changed a token anywhere. One
//! pass over both lists finds out.

use text_size::TextRange;

use crate::lexer::source::Source;
use crate::text::batch::Batch;
use crate::tree::stored::Supplied;

/// The ranges of the old text whose tokens are not found again where `batch` moves them.
pub(crate) fn changed_tokens(
    (old, old_text): (&[Supplied], &mut Source<'_>),
    (new, new_text): (&[Supplied], &mut Source<'_>),
    batch: &Batch,
) -> Vec<TextRange> {
    let mut changed = Vec::new();
    let mut new_groups = groups(new, new_text.len()).peekable();
    let mut splices = batch.splices.iter().peekable();
    for (start, end, group) in groups(old, old_text.len()) {
        // Removed text has no place in the new one. Looking for it would run past what follows it.
        while splices.next_if(|splice| splice.old_end <= start).is_some() {}
        if splices.peek().is_some_and(|splice| splice.old_start <= start) {
            changed.push(TextRange::new(start.into(), end.into()));
            continue;
        }
        let moved = batch.map(start);
        while new_groups.next_if(|&(new_start, ..)| new_start < moved).is_some() {}
        let is_same = new_groups.peek().is_some_and(|&(new_start, new_end, new_group)| {
            new_start == moved
                && group.iter().map(|it| it.kind).eq(new_group.iter().map(|it| it.kind))
                && old_text.text(start, end) == new_text.text(new_start, new_end)
        });
        if !is_same {
            changed.push(TextRange::new(start.into(), end.into()));
        }
    }
    changed
}

/// Each token that has width together with those of none before it, and its range. The last group
/// is the end of the text.
fn groups(tokens: &[Supplied], len: u32) -> impl Iterator<Item = (u32, u32, &[Supplied])> {
    let has_width = |token: &Supplied| token.start < token.end;
    let (body, tail) = tokens.split_at(tokens.iter().rposition(has_width).map_or(0, |it| it + 1));
    let body = body.split_inclusive(has_width).map(|it| (it[0].start, it[it.len() - 1].end, it));
    body.chain([(len, len, tail)])
}
