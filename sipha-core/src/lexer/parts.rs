//! One token from several matches, which may be in different modes.

use super::Lexer;
use super::lexeme::Found;
use super::scan::Scanned;
use super::state::LexerState;
use crate::language::lexer_tables::{Action, Extent};
use crate::tree::stored::LexicalError;
use crate::{Kind, TokenSet};

impl Lexer<'_> {
    /// The token or piece of trivia at `start`, which is before the end of the text.
    #[inline(always)]
    pub(super) fn scan_token(
        &mut self,
        state: LexerState,
        start: u32,
        live: Option<&TokenSet>,
    ) -> Scanned {
        let first = self.scan(state, start, live);
        if first.extent == Extent::Whole { first } else { self.complete(state, first) }
    }

    /// Scans on from the first match of `token`, which was made in `state`, to its last.
    #[cold]
    fn complete(&mut self, mut state: LexerState, mut token: Scanned) -> Scanned {
        // How many modes are open, from that of an `until pop` on.
        let mut depth = u32::from(token.extent == Extent::UntilPop);
        let mut last = token.found;
        while depth > 0 || token.extent == Extent::Part {
            token.earlier.push(token.action);
            state = self.after(state, Kind::ERROR, token.action);
            state = self.after_text(state, last.start, last.end);
            if last.end == self.source.len() || self.watch.poll() {
                return broken(token, last.end + 1);
            }
            let next = self.scan(state, last.end, None);
            last = next.found;
            if matches!(last.error, Some(LexicalError::Unmatched)) {
                return broken(token, last.examined);
            }
            // An `error` token among the parts gives the whole its message.
            if token.found.error.is_none() && last.error == Some(LexicalError::Invalid) {
                token.found.shown = last.shown;
            }
            let Found { start, examined, error, .. } = token.found;
            let (end, examined, error) =
                (last.end, examined.max(last.examined), error.or(last.error));
            token.action = next.action;
            if depth == 0 {
                (token.found, token.extent) =
                    (Found { start, examined, error, ..last }, next.extent);
                depth = u32::from(next.extent == Extent::UntilPop);
                continue;
            }
            token.found = Found { end, examined, error, ..token.found };
            match next.action {
                Action::Push { .. } => depth += 1,
                Action::Pop => depth -= 1,
                Action::Stay | Action::Switch { .. } => {}
            }
        }
        token
    }
}

/// `token` as one that cannot be completed, which leaves the mode as it found it. The search for its next
/// part has read up to `examined`.
fn broken(token: Scanned, examined: u32) -> Scanned {
    let error = match token.extent {
        Extent::UntilPop => LexicalError::Unclosed,
        Extent::Part | Extent::Whole => LexicalError::Unmatched,
    };
    let (shown, examined) = (token.found.kind, token.found.examined.max(examined));
    let found = Found { shown, error: Some(error), examined, ..token.found };
    Scanned { found, action: Action::Stay, earlier: Vec::new(), ..token }
}
