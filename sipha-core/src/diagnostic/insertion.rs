//! Putting a missing token into a text, with the spaces that a person would type.

use crate::text::escape::Visible;
use crate::tree::surroundings::{Surroundings, is_word};
use crate::{Fix, TextEdit};

/// The fix that puts `literal` at `offset`, which is at one end of a token.
pub(crate) fn insertion(around: &mut Surroundings<'_>, literal: &str, offset: u32) -> Fix {
    let text = padded(around, literal, offset..offset);
    Fix::single(format!("insert `{}`", Visible(literal)), TextEdit::insert(offset.into(), text))
}

/// `literal`, with the spaces that it needs in the place of `range`.
pub(crate) fn padded(
    around: &mut Surroundings<'_>,
    literal: &str,
    range: std::ops::Range<u32>,
) -> String {
    let before = around.before(range.start).next().filter(|it| !it.is_whitespace());
    let after = around.after(range.end).next();
    let is_spaced = after.is_none_or(char::is_whitespace);
    let (before, after) = match literal.starts_with(is_word) {
        true => (
            before.is_some_and(|it| !"([{.".contains(it)),
            after.is_some_and(|it| !is_spaced && !",;:)]}".contains(it)),
        ),
        // Only a mark that has a space on one side gets one on the other, and not one that clings to a word.
        false => (
            range.is_empty()
                && before.is_some()
                && is_spaced
                && !literal.starts_with([',', ';', ':', '.', '(', '[', ')', ']', '}', '>']),
            false,
        ),
    };
    let space = |is_needed| if is_needed { " " } else { "" };
    format!("{}{literal}{}", space(before), space(after))
}
