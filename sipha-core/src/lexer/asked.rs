//! Tokens that are live only where a rule asks for them.
//!
//! Ordinary lexing runs ahead of the parser, and knows nothing of what it will ask. It only marks a
//! token as contested if an asked one might win there. Asking at any other token costs nothing.

use super::Lexer;
use super::scan::Run;
use super::state::{Flags, LexerState};
use crate::TokenSet;
use crate::language::lexer_tables::{Asked, DEAD, Pattern};

impl<'a> Lexer<'a> {
    fn asked_in(&self, state: LexerState) -> impl Iterator<Item = &'a Asked> + use<'a> {
        let mode = self.tables.modes.get(self.stacks.mode(state).index());
        let asked = mode.map_or(&[][..], |mode| &mode.asked).iter();
        asked.filter(move |it| !it.at_line_start || state.has(Flags::AFTER_BREAK))
    }

    /// Whether `live` holds an asked token.
    pub fn may_ask(&self, live: &TokenSet) -> bool {
        self.tables.modes.iter().flat_map(|mode| &mode.asked).any(|asked| live.contains(asked.kind))
    }

    /// Whether some asked token may win against the ordinary match at `start`, which ends at `end` if
    /// there is one. That is so if its scan is still going there, so this reads no more than the match.
    #[inline]
    pub(super) fn is_contested(&mut self, state: LexerState, start: u32, end: Option<u32>) -> bool {
        let (tables, end) = (self.tables, end.unwrap_or(start + 1));
        self.asked_in(state).any(|asked| {
            let mut state = asked.start;
            for &byte in &self.source.bytes(start, end)[..(end - start) as usize] {
                state = tables.automaton.rows[usize::from(state)][usize::from(byte)];
                if state == DEAD || tables.commits_in(state) {
                    break;
                }
            }
            state != DEAD
        })
    }

    /// Scans for each asked token that is `live`, and puts the winner in `best`, which has the ordinary
    /// match at `start`. Says whether an asked one has won.
    pub(super) fn weigh_asked(
        &mut self,
        state: LexerState,
        start: u32,
        live: &TokenSet,
        best: &mut Run,
    ) -> bool {
        let (tables, mut has_won) = (self.tables, false);
        let pattern = |index: u16| -> &Pattern { &tables.patterns[usize::from(index)] };
        for asked in self.asked_in(state).filter(|it| live.contains(it.kind)) {
            let run = self.run(asked.start, start);
            // If it does not win, the same text may be scanned for it from each later token.
            self.expect_rescans(start, run.examined);
            let wins = match (run.longest, best.longest) {
                (None, _) => false,
                (Some(_), None) => true,
                (Some((_, end)), Some((rival, rival_end))) if end == rival_end => {
                    !has_won && !asked.loses_to.contains(pattern(rival).kind)
                }
                // An opener commits as soon as it has matched.
                (Some((own, end)), Some((_, rival_end))) if end < rival_end => {
                    pattern(own).closer.is_some()
                }
                (Some(_), Some((rival, _))) => pattern(rival).closer.is_none(),
            };
            let examined = best.examined.max(run.examined);
            if wins {
                (*best, has_won) = (run, true);
            }
            best.examined = examined;
        }
        has_won
    }
}
