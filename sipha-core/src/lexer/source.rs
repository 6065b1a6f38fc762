//! The text of one parse, behind a window that the lexer can scan as a plain slice.

use std::borrow::Cow;

use crate::TextEdit;
use crate::text::batch::Splice;
use crate::tree::rope::Rope;

/// The window after a jump: about one token, since the parse may jump again at once.
const SMALLEST_WINDOW: u32 = 48;
/// The window doubles up to this size while the lexer reads straight on.
const LARGEST_WINDOW: u32 = 16 << 10;

pub(crate) struct Source<'a> {
    /// The whole text if it is in one piece; otherwise a copy of the part that is being lexed.
    window: Cow<'a, str>,
    window_start: u32,
    chunks: Chunks<'a>,
    len: u32,
}

enum Chunks<'a> {
    /// Pieces with their starts. None is empty.
    Listed(Vec<(u32, &'a str)>),
    Edited {
        old: Box<Rope<'a>>,
        splices: &'a [Splice],
        edits: &'a [TextEdit],
        /// How many splices end at or before the offset that was read last.
        passed: usize,
    },
}

impl<'a> Source<'a> {
    /// The length of `text` must fit in 32 bits, as in the other constructors.
    pub fn whole(text: &'a str) -> Self {
        Self { window: text.into(), ..Self::new(Chunks::Listed(Vec::new()), text.len() as u32) }
    }

    pub fn listed(pieces: impl Iterator<Item = &'a str>) -> Self {
        let mut len = 0;
        let placed = pieces.filter(|piece| !piece.is_empty()).map(|piece| {
            len += piece.len() as u32;
            (len - piece.len() as u32, piece)
        });
        Self::new(Chunks::Listed(placed.collect()), len)
    }

    pub fn edited(old: Rope<'a>, splices: &'a [Splice], edits: &'a [TextEdit], len: u32) -> Self {
        Self::new(Chunks::Edited { old: Box::new(old), splices, edits, passed: 0 }, len)
    }

    fn new(chunks: Chunks<'a>, len: u32) -> Self {
        Self { window: Cow::Owned(String::new()), window_start: 0, chunks, len }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.len
    }

    /// The text from `from` to `to` at least, or to the end. Unless it is in the window already,
    /// `from` must lie between two characters.
    #[inline(always)]
    pub fn bytes(&mut self, from: u32, to: u32) -> &[u8] {
        let to = to.min(self.len);
        if !self.holds(from, to) {
            self.slide(from, to);
        }
        &self.window.as_bytes()[(from - self.window_start) as usize..]
    }

    /// The text of `from..to`, whose ends lie between characters.
    pub fn text(&mut self, from: u32, to: u32) -> &str {
        self.bytes(from, to);
        &self.window[(from - self.window_start) as usize..(to - self.window_start) as usize]
    }

    /// Appends the text of `from..to` to `out`, and leaves the window where it is.
    #[inline]
    pub fn copy(&mut self, from: u32, to: u32, out: &mut String) {
        if self.holds(from, to) {
            let start = (from - self.window_start) as usize;
            out.push_str(&self.window[start..start + (to - from) as usize]);
        } else {
            self.chunks.copy(from, to, out);
        }
    }

    #[inline]
    fn holds(&self, from: u32, to: u32) -> bool {
        from >= self.window_start && (to - self.window_start) as usize <= self.window.len()
    }

    #[inline(never)]
    fn slide(&mut self, from: u32, to: u32) {
        let size = self.window.len() as u32;
        let reads_on = self.holds(from, from);
        let size = if reads_on { size.saturating_mul(2) } else { 0 };
        let end = from.saturating_add(size.clamp(SMALLEST_WINDOW, LARGEST_WINDOW));
        let window = self.window.to_mut();
        window.clear();
        self.window_start = from;
        self.chunks.copy(from, end.max(to).min(self.len), window);
    }
}

impl<'a> Chunks<'a> {
    /// Appends `from..to`, and the rest of the character that `to` may be inside.
    fn copy(&mut self, mut from: u32, to: u32, out: &mut String) {
        while from < to {
            let chunk = self.chunk_from(from);
            let taken = chunk.ceil_char_boundary((to - from) as usize);
            out.push_str(&chunk[..taken]);
            from += taken as u32;
        }
    }

    /// Some text from `offset`, which is before the end. It is not empty.
    #[inline]
    fn chunk_from(&mut self, offset: u32) -> &'a str {
        match self {
            Self::Listed(pieces) => {
                let (start, piece) = pieces[pieces.partition_point(|it| it.0 <= offset) - 1];
                &piece[(offset - start) as usize..]
            }
            Self::Edited { old, splices, edits, passed } => {
                *passed = count_passed(splices, offset, *passed);
                let passed = *passed;
                let next = splices.get(passed);
                if let Some(splice) = next.filter(|splice| splice.new_start <= offset) {
                    let text = &edits[splice.edit as usize].text;
                    return &text[(offset - splice.new_start) as usize..];
                }
                let last = splices[..passed].last();
                let old_offset = last.map_or(offset, |it| offset - it.new_end + it.old_end);
                let (start, chunk) = old.chunk_around(old_offset);
                let end = next.map_or(usize::MAX, |splice| (splice.old_start - start) as usize);
                &chunk[(old_offset - start) as usize..end.min(chunk.len())]
            }
        }
    }
}

/// How many of `splices` end at or before `offset`. Reading on, that is `guess` or one more.
fn count_passed(splices: &[Splice], offset: u32, guess: usize) -> usize {
    let is_passed = |splice: &Splice| splice.new_end <= offset;
    let count = guess + usize::from(splices.get(guess).is_some_and(is_passed));
    let fits =
        splices[..count].last().is_none_or(is_passed) && !splices.get(count).is_some_and(is_passed);
    if fits { count } else { splices.partition_point(is_passed) }
}
