//! Finding one token, whatever it takes: falling back to a shorter match, or failing.

use hashbrown::HashMap;

use super::Lexer;
use super::fast_path::REACH;
use super::lexeme::Found;
use super::state::LexerState;
use crate::language::Class;
use crate::language::lexer_tables::{Action, DEAD, Extent, StateId, StateInfo};
use crate::tree::stored::LexicalError;
use crate::{Kind, TokenSet};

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
pub(super) struct Run {
    /// The pattern and end of the longest match.
    pub longest: Option<(u16, u32)>,
    /// The end of all that was read for it.
    pub examined: u32,
    /// The offset of the byte that killed it, or the end of the text.
    died_at: u32,
    last_state: StateId,
}

/// One match, or a token made of several.
pub(super) struct Scanned {
    pub found: Found,
    pub extent: Extent,
    /// What it does to the mode, after all that its earlier parts do.
    pub action: Action,
    pub earlier: Vec<Action>,
    /// Whether it is a token that was asked for, and whether one that was not might have won.
    pub is_asked: bool,
    pub is_contested: bool,
}

impl Lexer<'_> {
    /// The match at `start`, which is before the end of the text. The asked tokens in `live` take part.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        state: LexerState,
        start: u32,
        live: Option<&TokenSet>,
    ) -> Scanned {
        let mut run = self.run(self.start_of(state), start);
        let is_asked = live.is_some_and(|live| self.weigh_asked(state, start, live, &mut run));
        let is_contested = self.has_asked
            && live.is_none()
            && self.is_contested(state, start, run.longest.map(|it| it.1));
        let (found, action, extent) = match run.longest {
            Some((pattern, end)) => {
                let pattern = &self.tables.patterns[usize::from(pattern)];
                let (kind, examined) = (pattern.kind, run.examined);
                let mut found = Found { kind, shown: kind, error: None, start, end, examined };
                if let Some(closer) = &pattern.closer {
                    self.extend_to_closer(closer, &mut found);
                }
                self.mark_if_invalid(&mut found);
                (found, pattern.action, pattern.extent)
            }
            None => (self.unmatched(start, run), Action::Stay, Extent::Whole),
        };
        Scanned { found, extent, action, earlier: Vec::new(), is_asked, is_contested }
    }

    /// The error token for a `run` from `start` that has no match.
    #[cold]
    fn unmatched(&mut self, start: u32, run: Run) -> Found {
        let becomes = self.tables.automaton.states[usize::from(run.last_state)].becomes;
        let end = self.end_of_unmatched(start, run.died_at);
        let kind = becomes.filter(|_| end <= run.died_at).unwrap_or(Kind::ERROR);
        let (error, examined) = (Some(LexicalError::Unmatched), run.examined.max(end + 1));
        Found { kind, shown: Kind::ERROR, error, start, end, examined }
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

    /// Runs the automaton from `state` at `start`, until it dies.
    #[inline(always)]
    pub(super) fn run(&mut self, state: StateId, start: u32) -> Run {
        self.run_to_match(state, start).unwrap_or_else(|| self.run_with_care(state, start))
    }

    /// The fast path, for the usual run: a short one, that dies straight after its longest match.
    #[inline(always)]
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
        let (end, last_state) = (start + len as u32, last as StateId);
        let mut examined = end + 1;
        let pattern = self.match_in(last_state, end, &mut examined)?;
        self.lexed += len as u64;
        if len > STRIDE as usize {
            self.watch.poll();
        }
        Some(Run { longest: Some((pattern, end)), examined, died_at: end, last_state })
    }

    fn run_with_care(&mut self, mut state: StateId, start: u32) -> Run {
        let automaton = &self.tables.automaton;
        let (mut longest, mut at, mut examined) = (None, start, 0);
        let is_rescan = start < self.rescans.horizon;
        self.rescans.trail.clear();
        'scan: while at < self.source.len() {
            let (mut bytes, mut has_condition) = (self.source.bytes(at, at + 1).iter(), false);
            let stop = at + (STRIDE - at % STRIDE);
            while let Some(&byte) = bytes.next().filter(|_| at < stop) {
                match automaton.rows[usize::from(state)][usize::from(byte)] {
                    DEAD => break 'scan,
                    next => state = next,
                }
                at += 1;
                self.lexed += 1;
                let Some(pattern) = automaton.states[usize::from(state)].accepts else { continue };
                if self.tables.patterns[usize::from(pattern)].not_before.is_some() {
                    // A loop over any character also accepts inside one, where no match ends.
                    has_condition = bytes.as_slice().first().is_none_or(|&it| it as i8 >= -0x40);
                    if has_condition {
                        break;
                    }
                    continue;
                }
                longest = Some((pattern, at));
                if !is_rescan {
                    self.rescans.trail.clear();
                }
            }
            if has_condition && let Some(pattern) = self.match_in(state, at, &mut examined) {
                longest = Some((pattern, at));
            }
            if at.is_multiple_of(STRIDE) {
                if let Some(rest) = self.rescans.known.get(&(at, state)) {
                    (longest, at, state) =
                        (rest.longest.or(longest), rest.died_at, rest.last_state);
                    examined = examined.max(rest.examined);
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
        let run = Run { longest, examined: examined.max(at + 1), died_at: at, last_state: state };
        // With no match at all, the text that was read becomes one token and is not scanned again.
        if (longest.is_some() || is_rescan) && self.rescans.trail.len() > 1 {
            let Rescans { known, horizon, trail } = &mut self.rescans;
            let from = |offset| Run { longest: longest.filter(|&(_, end)| end > offset), ..run };
            known.extend(trail.iter().map(|&place| (place, from(place.0))));
            *horizon = at.max(*horizon);
        }
        run
    }

    /// The pattern that has matched if a scan is in `state` at `end`: the first that the text after it
    /// does not rule out.
    #[inline(always)]
    fn match_in(&mut self, state: StateId, end: u32, examined: &mut u32) -> Option<u16> {
        let info = &self.tables.automaton.states[usize::from(state)];
        let first = info.accepts?;
        if self.tables.patterns[usize::from(first)].not_before.is_none() {
            return Some(first);
        }
        self.first_not_ruled_out(info, end, examined)
    }

    #[inline(never)]
    fn first_not_ruled_out(
        &mut self,
        info: &StateInfo,
        end: u32,
        examined: &mut u32,
    ) -> Option<u16> {
        info.accepts.into_iter().chain(info.fallbacks.iter().copied()).find(|&pattern| {
            let not_before = self.tables.patterns[usize::from(pattern)].not_before;
            not_before.is_none_or(|it| !self.matches_at(it, end, examined))
        })
    }

    /// Whether the pattern that starts in `state` matches some text at `start`.
    fn matches_at(&mut self, mut state: StateId, start: u32, examined: &mut u32) -> bool {
        let (automaton, mut at) = (&self.tables.automaton, start);
        let is_open = |state: StateId| {
            state != DEAD && automaton.states[usize::from(state)].accepts.is_none()
        };
        while is_open(state) && at < self.source.len() && !self.watch.poll() {
            for &byte in self.source.bytes(at, at + 1) {
                state = automaton.rows[usize::from(state)][usize::from(byte)];
                at += 1;
                if !is_open(state) {
                    break;
                }
            }
        }
        *examined = (*examined).max(at + 1);
        state != DEAD && !is_open(state)
    }

    /// The end of the whole characters that a failed scan read, or of the first if it read none.
    fn end_of_unmatched(&mut self, start: u32, died_at: u32) -> u32 {
        let bytes = self.source.bytes(start, died_at.saturating_add(4));
        let is_boundary = |&at: &usize| bytes.get(at).is_none_or(|&byte| byte as i8 >= -0x40);
        let read = (1..=(died_at - start) as usize).rev().find(is_boundary);
        start + read.or_else(|| (1..=4).find(is_boundary)).unwrap_or(1) as u32
    }
}
