//! Finding one token, whatever it takes: falling back to a shorter match, failing, or searching for
//! a closer.

use hashbrown::HashMap;
use memchr::memmem;

use super::Lexer;
use super::fast_path::REACH;
use super::lexeme::Found;
use crate::Kind;
use crate::language::Class;
use crate::language::lexer_tables::{Action, Closer, DEAD, StateId};
use crate::tree::stored::LexicalError;

/// The distance between the offsets at which a scan leaves a note.
const STRIDE: u32 = 64;

/// How earlier scans ended, so that many of them over the same text take linear time in all. Text is
/// scanned again after a scan that fails, and where recovery reads it in another state.
#[derive(Default)]
pub(super) struct Rescans {
    /// How a run ends from a state at an offset. Its match, if it has one, ends after that offset.
    known: HashMap<(u32, StateId), Run>,
    /// The end of the text that may be scanned again.
    pub horizon: u32,
    /// The places that the current scan has passed, and that are worth a note.
    trail: Vec<(u32, StateId)>,
}

/// How a run of the automaton ended.
#[derive(Clone, Copy)]
struct Run {
    /// The pattern and end of the longest match.
    longest: Option<(u16, u32)>,
    /// The offset of the byte that killed it, or the end of the text.
    died_at: u32,
    last_state: StateId,
}

impl Lexer<'_> {
    /// The token at `start`, which is before the end of the text, and what it does to the mode.
    pub(super) fn scan(&mut self, state: StateId, start: u32) -> (Found, Action) {
        let run = self.run(state, start);
        let examined = run.died_at + 1;
        let Some((pattern, end)) = run.longest else {
            let becomes = self.tables.automaton.states[usize::from(run.last_state)].becomes;
            let end = self.end_of_unmatched(start, run.died_at);
            let kind = becomes.filter(|_| end <= run.died_at).unwrap_or(Kind::ERROR);
            let (error, examined) = (Some(LexicalError::Unmatched), examined.max(end + 1));
            return (Found { kind, shown: Kind::ERROR, error, start, end, examined }, Action::Stay);
        };

        let pattern = &self.tables.patterns[usize::from(pattern)];
        let kind = pattern.kind;
        let mut found = Found { kind, shown: kind, error: None, start, end, examined };
        if let Some(closer) = &pattern.closer {
            self.extend_to_closer(closer, &mut found);
        }
        self.mark_if_invalid(&mut found);
        (found, pattern.action)
    }

    /// Notes that the text in `from..to`, which has been scanned, may be scanned many times more.
    pub fn expect_rescans(&mut self, from: u32, to: u32) {
        if to.saturating_sub(from) > 2 * STRIDE {
            self.rescans.horizon = to.max(self.rescans.horizon);
        }
    }

    /// Marks a token that the grammar declares an error, and gives it the kind that it stands for.
    pub(super) fn mark_if_invalid(&self, found: &mut Found) {
        let info = self.language.info(found.kind);
        if info.class == Class::Invalid {
            found.kind = info.stands_for.unwrap_or(Kind::ERROR);
            found.error = Some(LexicalError::Invalid);
        }
    }

    #[inline]
    fn run(&mut self, state: StateId, start: u32) -> Run {
        self.run_to_match(state, start).unwrap_or_else(|| self.run_with_care(state, start))
    }

    /// The fast path, for the usual run: a short one, that dies straight after its longest match.
    #[inline]
    fn run_to_match(&mut self, state: StateId, start: u32) -> Option<Run> {
        if start < self.rescans.horizon || !self.has_fast_paths {
            return None;
        }
        let (mut wanted, most) = (1, REACH.min((self.source.len() - start) as usize));
        let (last, len) = loop {
            let bytes = self.source.bytes(start, start.saturating_add(wanted as u32));
            match self.runner.run(state, &bytes[..bytes.len().min(most)], 0) {
                Some(end) => break end,
                None if bytes.len() < most => wanted = 4 * bytes.len(),
                None => return None,
            }
        };
        let (pattern, end) = (self.tables.automaton.states[last].accepts?, start + len as u32);
        self.lexed += len as u64;
        if len > STRIDE as usize {
            self.watch.poll();
        }
        Some(Run { longest: Some((pattern, end)), died_at: end, last_state: last as StateId })
    }

    fn run_with_care(&mut self, mut state: StateId, start: u32) -> Run {
        let automaton = &self.tables.automaton;
        let mut longest = None;
        let mut at = start;
        let is_rescan = start < self.rescans.horizon;
        self.rescans.trail.clear();
        'scan: while at < self.source.len() {
            let bytes = self.source.bytes(at, at + 1);
            for &byte in bytes.iter().take((STRIDE - at % STRIDE) as usize) {
                match automaton.rows[usize::from(state)][usize::from(byte)] {
                    DEAD => break 'scan,
                    next => state = next,
                }
                at += 1;
                self.lexed += 1;
                if let Some(pattern) = automaton.states[usize::from(state)].accepts {
                    longest = Some((pattern, at));
                    if !is_rescan {
                        self.rescans.trail.clear();
                    }
                }
            }
            if at.is_multiple_of(STRIDE) {
                if let Some(rest) = self.rescans.known.get(&(at, state)) {
                    (longest, at, state) =
                        (rest.longest.or(longest), rest.died_at, rest.last_state);
                    break;
                }
                if self.watch.poll() {
                    // The last match may end inside a character.
                    longest = None;
                    break;
                }
                self.rescans.trail.push((at, state));
            }
        }
        let run = Run { longest, died_at: at, last_state: state };
        // With no match at all, the text that was read becomes one token and is not scanned again.
        if (longest.is_some() || is_rescan) && self.rescans.trail.len() > 1 {
            let Rescans { known, horizon, trail } = &mut self.rescans;
            let from = |offset| Run { longest: longest.filter(|&(_, end)| end > offset), ..run };
            known.extend(trail.iter().map(|&place| (place, from(place.0))));
            *horizon = at.max(*horizon);
        }
        run
    }

    /// The end of the whole characters that a failed scan read, or of the first if it read none.
    fn end_of_unmatched(&mut self, start: u32, died_at: u32) -> u32 {
        let bytes = self.source.bytes(start, died_at.saturating_add(4));
        let is_boundary = |&at: &usize| bytes.get(at).is_none_or(|&byte| byte as i8 >= -0x40);
        let read = (1..=(died_at - start) as usize).rev().find(is_boundary);
        start + read.or_else(|| (1..=4).find(is_boundary)).unwrap_or(1) as u32
    }

    fn extend_to_closer(&mut self, closer: &Closer, found: &mut Found) {
        let mut repeated = String::new();
        if let Some((before, part)) = closer.repeated {
            let mut ends = [found.start; 3];
            for (index, state) in [before, part].into_iter().enumerate() {
                let run = self.run(state, ends[index]);
                found.examined = found.examined.max(run.died_at + 1);
                ends[index + 1] = run.longest.map_or(ends[index], |(_, end)| end.min(found.end));
            }
            self.source.copy(ends[1], ends[2], &mut repeated);
        }
        let body = found.end;
        match self.find(closer.pieces.join(&repeated).as_bytes(), body, closer.whole_line) {
            Some(end) => found.end = end,
            None if self.watch.is_cancelled() => {}
            None => (found.end, found.error) = (self.source.len(), Some(LexicalError::Unclosed)),
        }
        found.examined = found.examined.max(found.end + 1);
        self.lexed += u64::from(found.end - body);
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
