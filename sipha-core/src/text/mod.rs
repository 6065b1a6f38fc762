//! Edits to a text, and text made safe to show.

pub(crate) mod batch;
mod diff;
pub(crate) mod edit;
pub(crate) mod escape;
pub(crate) mod fix;

use text_size::TextRange;

/// For `dedup_by` on sorted ranges: makes `kept` cover `next` if they touch, and says whether so.
pub(crate) fn join_if_touching(next: &mut TextRange, kept: &mut TextRange) -> bool {
    let touches = next.start() <= kept.end();
    if touches {
        *kept = kept.cover(*next);
    }
    touches
}
