//! What a token does to the lexer's state, when it is read and when recovery only pretends so.

use super::Lexer;
use super::lexeme::{Found, Lexeme};
use super::state::LexerState;
use crate::language::lexer_tables::Action;
use crate::tree::stored::{LexicalError, Scope};
use crate::{Kind, TokenSet};

impl Lexer<'_> {
    /// The stack after a token of `kind`, whose pattern has `action`.
    pub(super) fn after(&mut self, state: LexerState, kind: Kind, action: Action) -> LexerState {
        match (action, self.stacks.top(state)) {
            (Action::Switch { mode }, Scope::Mode(_)) => {
                self.stacks.push(self.stacks.pop(state), Scope::Mode(mode))
            }
            (Action::Push { mode } | Action::Switch { mode }, _) => {
                self.stacks.push(state, Scope::Mode(mode))
            }
            (Action::Pop, Scope::Mode(_)) => self.stacks.pop(state),
            (_, Scope::Bracket { closer }) if closer == kind => self.stacks.pop(state),
            _ => {
                let mut brackets = self.tables.layout.iter().flat_map(|layout| &layout.brackets);
                match brackets.find(|(opener, _)| *opener == kind) {
                    Some(&(_, closer)) => self.stacks.push(state, Scope::Bracket { closer }),
                    None => state,
                }
            }
        }
    }

    /// The state after a token of `kind` that is not in the text.
    pub fn after_missing(&mut self, state: LexerState, kind: Kind) -> LexerState {
        if self.supplied.is_some() {
            return state;
        }
        if self.tables.layout.as_ref().is_some_and(|layout| layout.dedent == kind) {
            return self.forget_block(state);
        }
        self.after(state, kind, self.action_of(state, kind))
    }

    /// Rules take a broken token for what it was becoming, so it leaves a mode as that would. It does
    /// not go deeper, since recovery may skip it.
    pub(super) fn action_if_broken(&self, state: LexerState, found: &Found) -> Option<Action> {
        let action = (found.error == Some(LexicalError::Unmatched))
            .then(|| self.action_of(state, found.kind));
        action.filter(|action| action.leaves_mode())
    }

    fn action_of(&self, state: LexerState, kind: Kind) -> Action {
        let mode = self.tables.modes.get(self.stacks.mode(state).index());
        let action = mode.and_then(|mode| mode.actions.iter().find(|(it, _)| *it == kind));
        action.map_or(Action::Stay, |&(_, action)| action)
    }

    /// The state after a whole rule that is not in the text, and would start with one of `first`. If
    /// such a token leaves the mode, so does the rule, which is taken to leave any that it enters.
    pub fn after_missing_rule(&self, state: LexerState, first: &TokenSet) -> LexerState {
        let Scope::Mode(mode) = self.stacks.top(state) else { return state };
        let leaves = self.tables.modes[mode.index()]
            .actions
            .iter()
            .any(|&(kind, action)| first.contains(kind) && action.leaves_mode());
        if leaves { self.stacks.pop(state) } else { state }
    }

    /// The state after `lexeme` if recovery skips it. No rule has opened or closed anything, so the
    /// lexer does not either.
    pub fn after_skipped(&mut self, lexeme: &Lexeme) -> LexerState {
        let (before, after) = (lexeme.entry.unwrap_or(lexeme.state), lexeme.state);
        match &self.tables.layout {
            Some(layout) if lexeme.kind == layout.indent => self.forget_block(after),
            // Inside a mode, the text after its opener reads as that mode's tokens or as nothing.
            _ if self.stacks.mode(after) != self.stacks.mode(before) => after,
            _ => after.with_stack_of(before),
        }
    }
}
