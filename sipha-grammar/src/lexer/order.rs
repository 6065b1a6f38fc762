//! One order of priority for the tokens of all modes, in which modes share the tokens that they can.
//!
//! A name with Unicode classes takes some thousand states, so a dozen modes must not each have a copy.

use sipha_core::language::lexer_tables::ModeId;

use super::{Compiled, Lexeme, Lexicon};
use crate::model::Matcher;

/// A token, with the modes that have it.
pub(super) struct Shared<'a> {
    pub compiled: Compiled<'a>,
    pub modes: Vec<ModeId>,
}

/// The tokens in an order that keeps each mode's own: its literals, and then its patterns as they
/// were declared.
pub(super) fn merge<'a>(lexicon: &Lexicon<'_>, mut compiled: Vec<Compiled<'a>>) -> Vec<Shared<'a>> {
    // A literal with a condition has to come before the same literal without, or it would never win.
    compiled.sort_by_key(|Compiled { lexeme, .. }| match lexeme.matcher {
        Matcher::Literal(_) => {
            u8::from(!lexeme.asked && !lexeme.at_line_start && lexeme.not_before.is_none())
        }
        Matcher::Pattern(_) => 2,
    });
    let mut order: Vec<Shared<'a>> = Vec::new();
    // By mode, the place after its last token so far.
    let mut ends = vec![0; lexicon.mode_count];
    for compiled in compiled {
        // A token that matches only at the start competes with those of the first mode.
        let mode =
            if compiled.lexeme.at_start { lexicon.initial_mode } else { compiled.lexeme.mode };
        let end = ends[mode.index()];
        let same = order[end..].iter().position(|it| is_same(it.compiled.lexeme, compiled.lexeme));
        let place = end + same.unwrap_or(0);
        if same.is_none() {
            order.insert(place, Shared { compiled, modes: Vec::new() });
            ends.iter_mut().filter(|end| **end > place).for_each(|end| *end += 1);
        }
        order[place].modes.push(mode);
        ends[mode.index()] = place + 1;
    }
    order
}

/// Whether the two differ in nothing but their modes. Only patterns are large enough to matter.
fn is_same(a: &Lexeme, b: &Lexeme) -> bool {
    let options = |it: &Lexeme| {
        (it.kind, it.action, it.extent, [it.nested, it.at_start, it.at_line_start, it.asked])
    };
    matches!(a.matcher, Matcher::Pattern(_))
        && options(a) == options(b)
        && (&a.matcher, &a.closer, &a.not_before) == (&b.matcher, &b.closer, &b.not_before)
}
