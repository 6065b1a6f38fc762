//! Finding the end of a token that has committed at its opener.

use memchr::memmem;

use super::Lexer;
use super::fast_path::REACH;
use super::lexeme::Found;
use crate::language::lexer_tables::{Closer, DEAD, StateId};
use crate::tree::stored::LexicalError;

impl Lexer<'_> {
    /// Makes `found`, which is an opener, reach through its closer.
    pub(super) fn extend_to_closer(&mut self, closer: &Closer, found: &mut Found) {
        let (text, body) =
            (self.closer_of(closer, found.start, found.end, &mut found.examined), found.end);
        let end = match closer.opener {
            Some(opener) => self.find_nested(closer, opener, text, found),
            None => self.find(text.as_bytes(), body, closer.whole_line),
        };
        match end {
            Some(end) => found.end = end,
            None if self.watch.is_cancelled() => {}
            None => (found.end, found.error) = (self.source.len(), Some(LexicalError::Unclosed)),
        }
        found.examined = found.examined.max(found.end + 1);
        self.lexed += u64::from(found.end - body);
    }

    /// The text that closes the opener at `start..end`.
    fn closer_of(&mut self, closer: &Closer, start: u32, end: u32, examined: &mut u32) -> String {
        let mut repeated = String::new();
        if let Some((before, part)) = closer.repeated {
            let mut ends = [start; 3];
            for (index, state) in [before, part].into_iter().enumerate() {
                let run = self.run(state, ends[index]);
                *examined = run.examined.max(*examined);
                ends[index + 1] = run.longest.map_or(ends[index], |(_, it)| it.min(end));
            }
            self.source.copy(ends[1], ends[2], &mut repeated);
        }
        closer.pieces.join(&repeated)
    }

    /// The end of the closer `first` of the opener `found`, where each `opener` on the way needs its own.
    fn find_nested(
        &mut self,
        closer: &Closer,
        opener: StateId,
        first: String,
        found: &mut Found,
    ) -> Option<u32> {
        let opens = &self.tables.automaton.rows[usize::from(opener)];
        // Each closer that is awaited, with how many times in a row.
        let (mut awaited, mut at) = (vec![(first, 1_u32)], found.end);
        while let Some((text, count)) = awaited.last_mut() {
            if at == self.source.len() || self.watch.poll() {
                return None;
            }
            let bytes = self.source.bytes(at, at.saturating_add(text.len() as u32 + 1));
            found.examined = found.examined.max(at + bytes.len().min(text.len()) as u32 + 1);
            if bytes.starts_with(text.as_bytes()) {
                at += text.len() as u32;
                *count -= 1;
                awaited.pop_if(|(_, count)| *count == 0);
                continue;
            }
            // The window ends between characters, so this does too.
            let may_matter = |&byte: &u8| {
                opens[usize::from(byte)] != DEAD || text.as_bytes().first() == Some(&byte)
            };
            let next =
                bytes[1..].iter().position(may_matter).map_or(bytes.len(), |it| it + 1) as u32;
            let run = self.run(opener, at);
            found.examined = found.examined.max(run.examined);
            let Some((_, end)) = run.longest else {
                at += next;
                continue;
            };
            match self.closer_of(closer, at, end, &mut found.examined) {
                inner if inner == *text => *count += 1,
                inner => awaited.push((inner, 1)),
            }
            at = end;
        }
        Some(at)
    }

    /// The end of the first `needle` from `from` on.
    fn find(&mut self, needle: &[u8], from: u32, whole_line: bool) -> Option<u32> {
        let finder = memmem::Finder::new(needle);
        let rest = (self.source.len() - from) as usize;
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let (mut wanted, mut searched) = (1, 0);
        loop {
            let bytes = self.source.bytes(from, from.saturating_add(wanted));
            let fits = |&start: &usize| {
                let ends_line =
                    bytes.get(start + needle.len()).map_or(bytes.len() == rest, is_break);
                !whole_line || ends_line && bytes[..start].last().is_none_or(is_break)
            };
            let end = bytes.len().min(searched + needle.len() + REACH);
            let mut starts = finder.find_iter(&bytes[searched..end]).map(|it| searched + it);
            if let Some(start) = starts.find(fits) {
                return Some(from + (start + needle.len()) as u32);
            }
            if end == bytes.len() {
                wanted = (end as u32).saturating_mul(2);
            }
            if end == rest || self.watch.poll() {
                return None;
            }
            searched = end.saturating_sub(needle.len());
        }
    }
}
