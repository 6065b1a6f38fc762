//! From the raw automaton to the one that is kept: each state knows what it can become, those that
//! lead to no match are dead, and equal ones are merged.

use hashbrown::HashMap;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use sipha_core::Kind;
use sipha_core::language::lexer_tables::{Automaton, DEAD, StateId, StateInfo};

use super::subsets::Dfa;

/// Merging stops after reading this many transitions. Only a long chain of look-alike states needs
/// more, and that has little to merge.
const MERGE_STEPS: usize = 20_000_000;

/// What a member's match means.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    /// The index of its pattern in the tables.
    pub(super) pattern: u16,
    /// Its token, unless that is an invalid one.
    pub(super) valid: Option<Kind>,
}

/// The matches that a state can lead to. Each variant says more than those before it.
#[derive(Clone, Copy, PartialEq)]
enum Future {
    Nothing,
    OnlyInvalid,
    One(Kind),
    Several,
}

impl Future {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, more) | (more, Self::Nothing) => more,
            (Self::OnlyInvalid, more) | (more, Self::OnlyInvalid) => more,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// Gives the automaton, and what has become of the `start_count` start states.
pub(super) fn reduce(
    mut dfa: Dfa,
    meanings: &[Meaning],
    start_count: usize,
) -> (Automaton, Vec<StateId>) {
    let futures = futures(&dfa, meanings);
    for next in &mut dfa.next {
        if futures[usize::from(*next)] == Future::Nothing {
            *next = DEAD;
        }
    }
    let info = |state: usize| StateInfo {
        accepts: dfa.winners[state].first().map(|&member| meanings[member].pattern),
        fallbacks: dfa.winners[state].iter().skip(1).map(|&it| meanings[it].pattern).collect(),
        becomes: match futures[state] {
            Future::One(kind) if state > start_count => Some(kind),
            _ => None,
        },
    };
    let infos: Vec<_> = (0..futures.len()).map(info).collect();
    let merged = merge(&dfa, &infos);

    let mut automaton = Automaton { rows: Vec::new(), states: Vec::new() };
    for (state, row) in dfa.next.chunks(dfa.class_count).enumerate() {
        if usize::from(merged[state]) == automaton.rows.len() {
            let next = |class: u8| merged[usize::from(row[usize::from(class)])];
            automaton.rows.push(dfa.classes.map(next));
            automaton.states.push(infos[state].clone());
        }
    }
    shorten_loops(&mut automaton.rows);
    (automaton, merged[1..=start_count].to_vec())
}

fn futures(dfa: &Dfa, meanings: &[Meaning]) -> Vec<Future> {
    let mut sources = vec![Vec::new(); dfa.winners.len()];
    for (state, row) in dfa.next.chunks(dfa.class_count).enumerate() {
        for run in row.chunk_by(StateId::eq) {
            sources[usize::from(run[0])].push(state);
        }
    }
    let own = |member: usize| meanings[member].valid.map_or(Future::OnlyInvalid, Future::One);
    let mut futures: Vec<_> = dfa
        .winners
        .iter()
        .map(|winners| winners.iter().copied().map(own).fold(Future::Nothing, Future::join))
        .collect();
    let mut changed: Vec<_> = (0..futures.len()).collect();
    while let Some(state) = changed.pop() {
        for &source in &sources[state] {
            let joined = futures[source].join(futures[state]);
            if std::mem::replace(&mut futures[source], joined) != joined {
                changed.push(source);
            }
        }
    }
    futures
}

/// The new number of each state, by Moore's refinement: groups of states are split until the
/// members of each agree on the group that every byte leads to.
fn merge(dfa: &Dfa, infos: &[StateInfo]) -> Vec<StateId> {
    let (mut groups, mut count) =
        number(infos.iter().map(|info| (info.accepts, &info.fallbacks, info.becomes)));
    for _ in 0..MERGE_STEPS / dfa.next.len() {
        let next: Vec<_> = dfa.next.iter().map(|&state| groups[usize::from(state)]).collect();
        let (finer, finer_count) = number(groups.iter().zip(next.chunks(dfa.class_count)));
        if finer_count == count {
            return groups;
        }
        (groups, count) = (finer, finer_count);
    }
    (0..infos.len() as StateId).collect()
}

/// Numbers distinct keys in order of appearance, which keeps [`DEAD`] first, and counts them.
fn number<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> (Vec<StateId>, usize) {
    let mut numbers = HashMap::new();
    let numbered = keys.map(|key| {
        let fresh = numbers.len() as StateId;
        *numbers.entry(key).or_insert(fresh)
    });
    (numbered.collect(), numbers.len())
}

/// Makes a state that every character beyond ASCII leads back to repeat on each of their bytes.
/// The text is valid UTF-8, so nothing else changes; and a string or a comment in any script then
/// stays in the lexer's tightest loop.
fn shorten_loops(rows: &mut [[StateId; 256]]) {
    let sequences: Vec<Utf8Sequence> = Utf8Sequences::new('\u{80}', char::MAX).collect();
    let loops = |state: usize| {
        sequences.iter().all(|sequence| {
            let ends = sequence.as_slice().iter().fold(vec![state as StateId], |states, bytes| {
                let bytes = usize::from(bytes.start)..=usize::from(bytes.end);
                let rows = states.iter().map(|&state| &rows[usize::from(state)][bytes.clone()]);
                let mut next: Vec<StateId> = rows.flatten().copied().collect();
                next.sort_unstable();
                next.dedup();
                next
            });
            ends == [state as StateId]
        })
    };
    let looping: Vec<usize> = (0..rows.len()).filter(|&state| loops(state)).collect();
    for state in looping {
        rows[state][0x80..].fill(state as StateId);
    }
}
