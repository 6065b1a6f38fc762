//! Where a string goes wrong, if an `error` token has taken the whole of it.

use std::ops::Range;

use crate::Kind;
use crate::language::lexer_tables::{DEAD, LexerTables, StateId};

/// The most bytes from the backslash of an escape to the character that makes it wrong.
const LONGEST_ESCAPE: usize = 12;

/// The bad escape or character in `text`, which is a token of the invalid kind `found`.
pub(super) fn place(lexer: &LexerTables, found: Kind, text: &str) -> Option<Range<usize>> {
    let starts = lexer.modes.iter().map(|mode| mode.start);
    let Some(wrong) = starts.clone().find_map(|start| last_hope(lexer, start, text)) else {
        // In a token of several parts, the escape is a part of its own.
        let mut backslashes =
            text.match_indices('\\').map(|it| it.0).filter(|&it| !is_escaped(text, it));
        let is_wrong =
            |at: usize, start| lexer.longest_match(start, &text[at..]).filter(|it| it.0 == found);
        return backslashes.find_map(|at| {
            starts.clone().find_map(|start| is_wrong(at, start)).map(|(_, len)| at..at + len)
        });
    };
    let wrong = text.floor_char_boundary(wrong);
    let character = text[wrong..].chars().next()?;
    let end = wrong + character.len_utf8();
    let near = text.floor_char_boundary(wrong.saturating_sub(LONGEST_ESCAPE));
    let backslash =
        text[near..wrong].rfind('\\').map(|it| near + it).filter(|&it| !is_escaped(text, it));
    Some(match backslash {
        Some(start) if start + 1 == wrong => start..end,
        _ if character.is_control() || !character.is_ascii() => wrong..end,
        // What ends `\x4` too soon is no part of it.
        Some(start) => start..if character.is_alphanumeric() { end } else { wrong },
        None => wrong..end,
    })
}

/// The offset of the byte after which a scan of `text` can no longer become a valid token.
fn last_hope(lexer: &LexerTables, mut state: StateId, text: &str) -> Option<usize> {
    let (automaton, mut was_becoming) = (&lexer.automaton, false);
    for (offset, byte) in text.bytes().enumerate() {
        state = automaton.rows[usize::from(state)][usize::from(byte)];
        let is_becoming = automaton.states[usize::from(state)].becomes.is_some();
        if state == DEAD || was_becoming && !is_becoming {
            return (state != DEAD).then_some(offset);
        }
        was_becoming = is_becoming;
    }
    None
}

fn is_escaped(text: &str, offset: usize) -> bool {
    text[..offset].bytes().rev().take(LONGEST_ESCAPE).take_while(|&it| it == b'\\').count() % 2 == 1
}
