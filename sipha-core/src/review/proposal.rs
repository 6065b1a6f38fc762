//! A fix that a review is about to try.

use std::ops::Range;

use text_size::TextRange;

use crate::diagnostic::insertion::padded;
use crate::text::escape::Visible;
use crate::tree::stored::{Fault, Problem};
use crate::tree::surroundings::Surroundings;
use crate::{Fix, Kind, TextEdit, TokenSet};

/// Its offsets are those of the text with the earlier mistakes mended.
pub(super) struct Proposal {
    pub fix: Fix,
    /// Whether to show the fix. A guess at a missing name only shapes the tree.
    pub is_offered: bool,
    /// Another fix that is as likely.
    pub rival: Option<Fix>,
    /// What to say, if the fix works.
    pub message: Option<String>,
    /// What to report, if the mistake is not where the parse failed.
    pub fault: Option<Fault>,
    /// The token that the fix puts in, if it puts in one.
    pub inserts: Option<Kind>,
    /// Whether the same brackets are open after the fix as before it.
    pub keeps_brackets: bool,
}

impl Proposal {
    pub fn new(fix: Fix) -> Self {
        Self {
            fix,
            is_offered: true,
            rival: None,
            message: None,
            fault: None,
            inserts: None,
            keeps_brackets: true,
        }
    }

    pub fn saying(self, message: String) -> Self {
        Self { message: Some(message), ..self }
    }

    /// The same, reported at `range` as a token of the kind `found` where one of `expected` belongs.
    pub fn at(self, range: Range<u32>, found: Kind, expected: TokenSet) -> Self {
        let problem =
            Problem::Unexpected { expected, needed: None, missing: None, unclosed: None, gap: 0 };
        Self { fault: Some(Fault { start: range.start, end: range.end, found, problem }), ..self }
    }
}

pub(super) fn edit(range: Range<u32>, text: impl Into<String>) -> TextEdit {
    TextEdit::replace(TextRange::new(range.start.into(), range.end.into()), text.into())
}

/// The fix that puts `literal` in the place of `range`.
pub(super) fn replacement(around: &mut Surroundings<'_>, range: Range<u32>, literal: &str) -> Fix {
    let message = format!(
        "replace `{}` with `{}`",
        Visible(&format!("{:.24}", around.text(range.clone()))),
        Visible(literal)
    );
    let is_word = |it: Option<char>| it.is_some_and(char::is_alphanumeric);
    // A word in the place of a word has its spaces already.
    let is_spaced = is_word(around.after(range.start).next());
    let text = if is_spaced { literal.to_owned() } else { padded(around, literal, range.clone()) };
    Fix::single(message, edit(range, text))
}
