//! Telling the sort of a gap between two tokens, by reading it.

use hashbrown::HashMap;

use crate::language::Gaps;
use crate::lexer::source::Source;

/// A gap longer than this is read only once, however many rules test it.
const LONG: u32 = 256;

#[derive(Default)]
pub(super) struct GapReader {
    long: HashMap<(u32, u32), Gaps>,
}

impl GapReader {
    /// Whether the text `from..to` is empty, holds a line break or is neither.
    pub fn between(&mut self, from: u32, to: u32, source: &mut Source<'_>) -> Gaps {
        let mut read = || match source.text(from, to).contains(['\n', '\r', '\u{2028}', '\u{2029}'])
        {
            true => Gaps::NEWLINE,
            false => Gaps::SPACED,
        };
        match to.saturating_sub(from) {
            0 => Gaps::JOINED,
            1..LONG => read(),
            LONG.. => *self.long.entry((from, to)).or_insert_with(read),
        }
    }
}
