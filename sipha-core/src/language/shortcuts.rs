//! What the lexer's fast path knows of each state of the automaton. It is derived from the tables
//! once, when a language is made.

use hashbrown::HashSet;

use super::lexer_tables::{Action, DEAD, Extent, LexerTables, StateId};
use super::skim::Skim;
use super::{Class, LanguageTables};
use crate::Kind;

/// What the fast path does when a scan stops in a state.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    Token(Kind),
    Trivia(Kind),
    /// A token that may open or close a mode or a bracket, by the index of its pattern.
    Scoping(u16),
    /// A token, if the pattern that starts in this state does not match after it.
    NotBefore(Kind, StateId),
    /// A line break, in a grammar in which lines count.
    Newline(Kind),
    /// A failure, or a token with more to it: left to the general path.
    Other,
}

/// What the fast path knows of a state, beyond its transitions.
pub(crate) struct Shortcut {
    pub stop: Stop,
    pub skim: Skim,
}

/// Those of every state.
pub(crate) fn shortcuts(language: &LanguageTables) -> Vec<Shortcut> {
    let automaton = &language.lexer.automaton;
    let states = (0..=StateId::MAX).zip(&automaton.rows).zip(&automaton.states);
    let shortcuts = states.map(|((state, row), info)| Shortcut {
        stop: info.accepts.map_or(Stop::Other, |pattern| stop(language, pattern)),
        skim: Skim::of(state, row),
    });
    let mut shortcuts: Vec<Shortcut> = shortcuts.collect();
    let special = after_line_breaks(&language.lexer).into_iter().chain(contested(&language.lexer));
    special.for_each(|state| shortcuts[usize::from(state)].stop = Stop::Other);
    shortcuts
}

/// The states in which a match can end with a line break, if that changes which tokens are live.
fn after_line_breaks(lexer: &LexerTables) -> Vec<StateId> {
    if !lexer.has_line_starts() {
        return Vec::new();
    }
    lexer
        .automaton
        .rows
        .iter()
        .flat_map(|row| [b'\n', b'\r'].map(|it| row[usize::from(it)]))
        .collect()
}

/// The states in which an ordinary match can end while the scan of an asked token is still going.
/// With `/[^\/]+/` asked for between slashes, that is so after `/`, and not after the `//` of a comment.
fn contested(lexer: &LexerTables) -> Vec<StateId> {
    let rows = &lexer.automaton.rows;
    let starts =
        lexer.modes.iter().flat_map(|mode| mode.asked.iter().map(|it| (mode.start, it.start)));
    let (mut pending, mut seen) = (Vec::from_iter(starts), HashSet::new());
    while let Some((ordinary, asked)) = pending.pop() {
        let is_committed = lexer.commits_in(asked);
        for (&ordinary, &next) in rows[usize::from(ordinary)].iter().zip(&rows[usize::from(asked)])
        {
            let pair = (ordinary, if is_committed { asked } else { next });
            if pair.0 != DEAD && pair.1 != DEAD && seen.insert(pair) {
                pending.push(pair);
            }
        }
    }
    seen.into_iter().map(|(ordinary, _)| ordinary).collect()
}

fn stop(language: &LanguageTables, index: u16) -> Stop {
    let (pattern, layout) = (&language.lexer.patterns[usize::from(index)], &language.lexer.layout);
    let kind = pattern.kind;
    let mut brackets = layout.iter().flat_map(|layout| &layout.brackets);
    let is_scoping =
        pattern.action != Action::Stay || brackets.any(|it| it.0 == kind || it.1 == kind);
    let is_newline = layout.as_ref().is_some_and(|layout| layout.newline == kind);
    match (language.info(kind).class, is_scoping, is_newline) {
        _ if pattern.closer.is_some() || pattern.extent != Extent::Whole => Stop::Other,
        _ if layout.as_ref().is_some_and(|it| it.continuations.contains(&kind)) => Stop::Other,
        (Class::Token, false, false) if let Some(start) = pattern.not_before => {
            Stop::NotBefore(kind, start)
        }
        _ if pattern.not_before.is_some() => Stop::Other,
        (Class::Token, false, false) => Stop::Token(kind),
        (Class::Trivia, false, false) => Stop::Trivia(kind),
        (Class::Token, true, false) => Stop::Scoping(index),
        (Class::Token, false, true) => Stop::Newline(kind),
        _ => Stop::Other,
    }
}
