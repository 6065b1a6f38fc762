//! The lexer's general path: one real token, with all that can come before it.

use super::Lexer;
use super::lexeme::{Found, Lexemes};
use super::scan::Scanned;
use super::state::{Flags, LexerState};
use crate::language::Class;
use crate::language::lexer_tables::Action;
use crate::tree::stored::{Indentation, LexicalError, Scope, Trivia};
use crate::{Kind, TokenSet};

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

impl Lexer<'_> {
    /// Adds the next real token or the end, after any tokens of no width that come before it. Only
    /// plain trivia lies between the last lexeme and `at`. Says whether the token is one of the asked
    /// ones that are `live`.
    pub fn lex_one(&mut self, out: &mut Lexemes, mut at: u32, live: Option<&TokenSet>) -> bool {
        if at == 0 && self.source.bytes(0, 3).starts_with(BYTE_ORDER_MARK) {
            at = BYTE_ORDER_MARK.len() as u32;
            out.trivia.push(Trivia { kind: self.spare_trivia, end: at });
        }
        let layout = self.tables.layout.as_ref();
        let before = out.last().state;
        let (mut state, mut line, mut examined) = (before, at, at);
        let (mut unclosed, mut is_trivia_contested) = (None, false);
        // Trivia that has entered a mode: its start and kind, and the state to come back to.
        let mut nested: Option<(u32, Kind, LexerState)> = None;

        while at < self.source.len() && !self.watch.is_cancelled() {
            let mut scanned = self.scan_token(state, at, live);
            examined = examined.max(scanned.found.examined);
            scanned.found.examined = examined;
            let Found { shown, end, error, .. } = scanned.found;
            let is_newline = layout.is_some_and(|layout| shown == layout.newline);
            let lines_count = matches!(self.stacks.top(state), Scope::Block(_));
            let is_blank = is_newline && (state.has(Flags::LINE_START) || !lines_count);
            // Trivia that breaks off before the end of the text has to be a token, to carry its error.
            if error.is_some()
                && end < self.source.len()
                && self.language.info(shown).class == Class::Trivia
            {
                (scanned.found.shown, scanned.found.error) =
                    (Kind::ERROR, Some(LexicalError::Unmatched));
            }
            let shown = scanned.found.shown;
            if !is_blank && self.language.info(shown).class != Class::Trivia {
                let is_first_in_line = state.has(Flags::LINE_START) && state.has_stack_of(before);
                self.push_token(out, &mut scanned, state, is_first_in_line.then_some(line));
                if is_trivia_contested {
                    // What a rule takes here depends on the text before this token, so no unit starts.
                    out.tokens.last_mut().into_iter().for_each(|last| last.entry = None);
                }
                if is_trivia_contested || scanned.is_contested {
                    out.contest_last();
                }
                return scanned.is_asked;
            }

            let kind = if is_blank { self.spare_trivia } else { shown };
            out.trivia.push(Trivia { kind, end });
            let outer = state;
            state = match scanned.action == Action::Stay && scanned.earlier.is_empty() {
                true => self.after_text(outer, at, end),
                false => self.after_token(outer, &scanned),
            };
            if !state.has_stack_of(outer) {
                // Trivia that trades one mode for another opens nothing, even with no mode to leave.
                let opens =
                    !scanned.action.leaves_mode() && self.stacks.pop(state).has_stack_of(outer);
                nested = match nested {
                    Some((.., outside)) if outside.has_stack_of(state) => None,
                    None if opens => Some((at, kind, outer)),
                    unchanged => unchanged,
                };
            }
            let continues_line = layout.is_some_and(|layout| layout.continuations.contains(&kind));
            unclosed = (error.is_some() || continues_line).then_some((at, kind));
            is_trivia_contested |= scanned.is_contested;
            // In the first column, a continuation leaves the indentation to the next line.
            if is_blank || continues_line && at == line {
                line = end;
            }
            at = end;
            self.watch.poll();
        }

        self.push_end(out, nested.map(|(start, kind, _)| (start, kind)).or(unclosed));
        if is_trivia_contested {
            out.contest_last();
        }
        false
    }

    /// Adds a real token that was scanned in `state`. If it is the first of a line that starts at `line`,
    /// any indent or dedents come before it.
    #[inline(always)]
    fn push_token(
        &mut self,
        out: &mut Lexemes,
        scanned: &mut Scanned,
        state: LexerState,
        line: Option<u32>,
    ) {
        let found = &mut scanned.found;
        // A failed scan of trivia leaves a real token, which no rule may take for that trivia.
        if found.error.is_some() && self.language.info(found.kind).class == Class::Trivia {
            found.kind = Kind::ERROR;
        }
        scanned.action = self.action_if_broken(state, found).unwrap_or(scanned.action);
        let layout = self.tables.layout.as_ref();
        let mut entry = state.without(Flags::LINE_START);
        if let Some((layout, line)) = layout.zip(line) {
            let indentation = self.indentation(line, found.start);
            let (aligned, error) =
                self.align(layout, out, indentation, found.start, found.examined);
            entry = entry.with_stack_of(aligned);
            found.error = found.error.or(error);
        }
        let found = *found;
        let is_newline = layout.is_some_and(|layout| found.shown == layout.newline);
        let after = self.after_token(entry, scanned).with_if(Flags::LINE_START, is_newline);
        let is_misaligned = matches!(found.error, Some(LexicalError::Dedent | LexicalError::Tabs));
        out.push_real(found, (!is_misaligned).then_some(entry), after);
    }

    /// `state` after a token or a piece of trivia.
    #[inline(always)]
    pub(super) fn after_token(&mut self, state: LexerState, scanned: &Scanned) -> LexerState {
        let Found { shown, start, end, .. } = scanned.found;
        let state =
            scanned.earlier.iter().fold(state, |state, &it| self.after(state, Kind::ERROR, it));
        let state = self.after(state, shown, scanned.action);
        self.after_text(state, start, end)
    }

    /// `state` with the flags of the place after the match `start..end`.
    #[inline(always)]
    pub(super) fn after_text(&mut self, state: LexerState, start: u32, end: u32) -> LexerState {
        let is_after_break = self.has_line_starts
            && matches!(self.source.bytes(start, end)[(end - start - 1) as usize], b'\n' | b'\r');
        state.without(Flags::TEXT_START).with_if(Flags::AFTER_BREAK, is_after_break)
    }

    /// Adds the end of the text, after the line break and the dedents that it stands for. `unclosed`
    /// is the start and kind of trivia that the text ends inside.
    fn push_end(&mut self, out: &mut Lexemes, unclosed: Option<(u32, Kind)>) {
        let (before, len) = (out.last().state, self.source.len());
        if let Some(layout) = &self.tables.layout
            && matches!(self.stacks.top(before), Scope::Block(_))
        {
            if !before.has(Flags::LINE_START) {
                let state = before.with(Flags::LINE_START);
                out.tokens.push(out.last().then_virtual(layout.newline, len, len + 1, state));
            }
            self.align(layout, out, Indentation::default(), len, len + 1);
        }
        out.push_end(len, unclosed);
    }
}
