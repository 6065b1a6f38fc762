//! The outcomes of rules that may be tried twice at one place.
//!
//! In `Arrow = '(' e ')' '=>' e | '(' e ')'`, a nest of n parentheses would parse its innermost `e`
//! 2ⁿ times. With the memo, the second alternative replays what the first has matched. It is used only
//! while a choice is pending.

use sipha_core::Kind;
use sipha_core::driver::{RawDriver, Recording, Recordings, Replayed, RuleNumber, Tape};

use super::memo_table::{Key, MemoTable};
use crate::program::Pc;

/// A rule that took fewer steps is parsed again, which is as quick as looking it up.
const WORTH_REMEMBERING: usize = 12;

#[derive(Default)]
pub(crate) struct Memo {
    outcomes: MemoTable<Recording>,
    recordings: Recordings,
    /// The memoised rules that are open, innermost last.
    open: Vec<Open>,
}

struct Open {
    key: Key,
    tape: Tape,
    /// The parse's count of steps when it was entered.
    steps: usize,
}

impl Open {
    fn is_worth_remembering(&self, driver: &RawDriver<'_>) -> bool {
        driver.tokens.steps().saturating_sub(self.steps) >= WORTH_REMEMBERING
    }
}

impl Memo {
    /// Replays `rule`, which has just been entered, if its outcome here is known. Otherwise starts to
    /// record it.
    #[inline]
    pub fn recall(&mut self, rule: RuleNumber, driver: &mut RawDriver<'_>) -> Option<Replayed> {
        let (tape, tokens) = (Tape::start(driver)?, &driver.tokens);
        let (argument, offset, state) =
            (driver.frames.argument(), tokens.offset(), tokens.lexer_state());
        let key = Key { rule, argument, offset, state };
        let replayed = self.outcomes.get(key).and_then(|it| self.recordings.replay(it, driver));
        match replayed {
            // Whoever relies on the memo is worth remembering too.
            Some(_) => _ = driver.tokens.spend(WORTH_REMEMBERING),
            None => self.open.push(Open { key, tape, steps: driver.tokens.steps() }),
        }
        replayed
    }

    /// Whether the innermost rule is being recorded.
    #[inline]
    pub fn is_recording(&self, driver: &RawDriver<'_>) -> bool {
        self.open.last().is_some_and(|it| it.tape.depth() + 1 == driver.frames.depth())
    }

    /// Leaves `rule`, which is being recorded, and gives the instruction to go on with.
    #[inline(never)]
    pub fn remember(
        &mut self,
        rule: RuleNumber,
        node: Option<Kind>,
        driver: &mut RawDriver<'_>,
    ) -> Pc {
        let Some(Open { key, tape, .. }) =
            self.open.pop().filter(|it| it.is_worth_remembering(driver))
        else {
            return Pc::after(driver.leave(rule, node));
        };
        driver.finish_rule(rule, node);
        self.outcomes.insert(key, tape.matched(driver, &mut self.recordings));
        Pc::after(driver.close_frame())
    }

    /// Remembers that the rules inside the outermost `depth` frames have failed at the current token.
    #[inline]
    pub fn remember_failures(&mut self, depth: usize, driver: &mut RawDriver<'_>) {
        while let Some(open) = self.open.pop_if(|it| it.tape.depth() >= depth) {
            if open.is_worth_remembering(driver) {
                self.outcomes.insert(open.key, open.tape.failed(driver));
            }
        }
    }

    /// Forgets every outcome, and will not remember those of the rules that are open.
    pub fn forget(&mut self) {
        self.outcomes = MemoTable::default();
        self.open.iter_mut().for_each(|open| open.steps = usize::MAX);
    }

    /// Forgets everything, if it all lies before `offset`, which the parser can no longer go back past.
    #[inline]
    pub fn release_before(&mut self, offset: u32) {
        if self.outcomes.release_before(offset) {
            self.recordings.clear();
        }
    }
}
