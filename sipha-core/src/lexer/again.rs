//! Scanning a token of a finished tree again, to learn what the tree does not keep.

use super::Lexer;
use super::one_token::BYTE_ORDER_MARK;
use super::scan::Scanned;
use super::state::LexerState;
use crate::Kind;
use crate::tree::stored::LexicalError;

impl Lexer<'_> {
    /// What is wrong with the token of `kind` at `start`, whether it is an asked one, and the state
    /// after it.
    pub fn scan_again(
        &mut self,
        state: LexerState,
        start: u32,
        kind: Kind,
    ) -> (Option<LexicalError>, bool, LexerState) {
        let is_mark = start == 0 && self.source.bytes(0, 3).starts_with(BYTE_ORDER_MARK);
        if is_mark || start >= self.source.len() {
            return (None, false, state);
        }
        let live = [kind].into_iter().chain(self.language.info(kind).stands_for).collect();
        let scanned = self.scan_token(state, start, Some(&live));
        let Scanned { found, is_asked, .. } = scanned;
        (found.error, is_asked, self.after_token(state, &scanned))
    }
}
