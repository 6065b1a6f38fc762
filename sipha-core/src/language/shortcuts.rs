//! What the lexer's fast path knows of each state of the automaton. It is derived from the tables
//! once, when a language is made.

use super::lexer_tables::{Action, StateId};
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
    shortcuts.collect()
}

fn stop(language: &LanguageTables, index: u16) -> Stop {
    let (pattern, layout) = (&language.lexer.patterns[usize::from(index)], &language.lexer.layout);
    let kind = pattern.kind;
    let mut brackets = layout.iter().flat_map(|layout| &layout.brackets);
    let is_scoping =
        pattern.action != Action::Stay || brackets.any(|it| it.0 == kind || it.1 == kind);
    let is_newline = layout.as_ref().is_some_and(|layout| layout.newline == kind);
    match (language.info(kind).class, is_scoping, is_newline) {
        _ if pattern.closer.is_some() => Stop::Other,
        (Class::Token, false, false) => Stop::Token(kind),
        (Class::Trivia, false, false) => Stop::Trivia(kind),
        (Class::Token, true, false) => Stop::Scoping(index),
        (Class::Token, false, true) => Stop::Newline(kind),
        _ => Stop::Other,
    }
}
