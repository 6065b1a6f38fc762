//! The subset construction: from patterns to one deterministic automaton over classes of bytes.
//!
//! The regex crate's own automata report a match one byte late and know one way to choose between
//! matches. A lexer needs the longest match among patterns, the regex crate's choice within a lazy
//! one, and commitment at an opener, so it builds its own from their Thompson NFA.

use std::rc::Rc;

use hashbrown::HashMap;
use regex_automata::PatternID;
use regex_automata::nfa::thompson::{self, NFA, State, Transition, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Hir, HirKind};
use sipha_core::language::lexer_tables::{DEAD, StateId};

use crate::limits;

/// A pattern of the automaton. Of two that match the same text, the earlier wins.
pub(super) struct Member {
    pub(super) hir: Hir,
    /// Whether its match ends every other member's scan.
    pub(super) commits: bool,
    /// Whether the text after its match can rule that out, so that the next in order counts too.
    pub(super) may_yield: bool,
}

/// An automaton in which a state may be of no use, or equal to another.
pub(super) struct Dfa {
    /// The class of each byte.
    pub(super) classes: [u8; 256],
    pub(super) class_count: usize,
    /// By state, then by class. The start states follow [`DEAD`], in order, and nothing leads to
    /// them.
    pub(super) next: Vec<StateId>,
    /// By state, the member that wins there, and any that it may yield to, in order.
    pub(super) winners: Vec<Vec<usize>>,
    /// By member, one that wins against it somewhere.
    pub(super) beaten_by: Vec<Option<usize>>,
}

/// The automaton would be over a limit, mostly because of the member with this index.
pub(super) struct TooLarge(pub(super) usize);

/// Builds the automaton. Each of `starts` lists, in ascending order, the members that a scan tries.
pub(super) fn build(members: &[Member], starts: &[Vec<usize>]) -> Result<Dfa, TooLarge> {
    let hirs: Vec<&Hir> = members.iter().map(|member| &member.hir).collect();
    let nfa = compile(&hirs).ok_or_else(|| largest(&hirs))?;
    let mut subsets = Subsets::new(&nfa, members);
    subsets.add(Rc::new([]))?;
    for start in starts {
        let seeds: Vec<_> = start.iter().filter_map(|&member| start_of(&nfa, member)).collect();
        let threads = subsets.close(&seeds);
        subsets.add(threads.into())?;
    }
    subsets.explore()?;
    Ok(subsets.dfa)
}

fn compile(hirs: &[&Hir]) -> Option<NFA> {
    let config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(limits::NFA_BYTES));
    thompson::Compiler::new().configure(config).build_many_from_hir(hirs).ok()
}

/// The largest of as many patterns as it takes to pass the limit.
fn largest(hirs: &[&Hir]) -> TooLarge {
    let sizes = hirs.iter().map(|hir| compile(&[hir]).map_or(usize::MAX, |nfa| nfa.memory_usage()));
    let within = sizes.scan(0_usize, |total, size| {
        let before = std::mem::replace(total, total.saturating_add(size));
        (before <= limits::NFA_BYTES).then_some(size)
    });
    TooLarge(within.enumerate().max_by_key(|&(_, size)| size).map_or(0, |(member, _)| member))
}

fn start_of(nfa: &NFA, member: usize) -> Option<StateID> {
    nfa.start_pattern(PatternID::new(member).ok()?)
}

struct Subsets<'a> {
    nfa: &'a NFA,
    members: &'a [Member],
    /// By member, whether it has a lazy repetition.
    lazy: Vec<bool>,
    /// By NFA state, the member that it is a part of.
    owners: Vec<usize>,
    /// By state, its threads: the NFA states that read a byte or match. They are in the order of
    /// their members; within a lazy member in order of priority, and within any other sorted.
    threads: Vec<Rc<[StateID]>>,
    known: HashMap<Rc<[StateID]>, StateId>,
    /// By NFA state, the last closure that met it.
    seen: Vec<usize>,
    closures: usize,
    steps: usize,
    dfa: Dfa,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a NFA, members: &'a [Member]) -> Self {
        let classes: [u8; 256] = std::array::from_fn(|byte| nfa.byte_classes().get(byte as u8));
        Self {
            nfa,
            members,
            lazy: members.iter().map(|member| is_lazy(&member.hir)).collect(),
            owners: owners(nfa),
            threads: Vec::new(),
            known: HashMap::new(),
            seen: vec![0; nfa.states().len()],
            closures: 0,
            steps: 0,
            dfa: Dfa {
                classes,
                class_count: usize::from(classes[255]) + 1,
                next: Vec::new(),
                winners: Vec::new(),
                beaten_by: vec![None; members.len()],
            },
        }
    }

    /// Fills in the row of every state, and of every state that this adds.
    fn explore(&mut self) -> Result<(), TooLarge> {
        let mut seeds = vec![Vec::new(); self.dfa.class_count];
        let mut state = 0;
        while let Some(threads) = self.threads.get(state).cloned() {
            seeds.iter_mut().for_each(Vec::clear);
            for transition in threads.iter().flat_map(|&id| transitions(self.nfa.state(id))) {
                let class = |byte: u8| usize::from(self.dfa.classes[usize::from(byte)]);
                for seeds in &mut seeds[class(transition.start)..=class(transition.end)] {
                    seeds.push(transition.next);
                    self.steps += 1;
                }
            }
            for run in seeds.chunk_by(Vec::eq) {
                let next = self.state_of(&run[0])?;
                self.dfa.next.extend(std::iter::repeat_n(next, run.len()));
                if self.steps > limits::LEXER_STEPS {
                    return Err(self.busiest(&threads));
                }
            }
            state += 1;
        }
        Ok(())
    }

    fn state_of(&mut self, seeds: &[StateID]) -> Result<StateId, TooLarge> {
        if seeds.is_empty() {
            return Ok(DEAD);
        }
        let threads = self.close(seeds);
        if let Some(&state) = self.known.get(threads.as_slice()) {
            return Ok(state);
        }
        let threads = Rc::<[StateID]>::from(threads);
        let state = self.add(threads.clone())?;
        self.known.insert(threads, state);
        Ok(state)
    }

    fn add(&mut self, threads: Rc<[StateID]>) -> Result<StateId, TooLarge> {
        if self.threads.len() == limits::LEXER_STATES {
            return Err(self.busiest(&threads));
        }
        let matched =
            threads.iter().filter(|&&id| matches!(self.nfa.state(id), State::Match { .. }));
        let mut winners: Vec<usize> = matched.map(|id| self.owners[id.as_usize()]).collect();
        let yielding = winners.iter().take_while(|&&member| self.members[member].may_yield).count();
        winners.truncate(yielding + 1);
        self.dfa.winners.push(winners);
        self.threads.push(threads);
        Ok((self.threads.len() - 1) as StateId)
    }

    /// The threads that `seeds` lead to without reading a byte.
    fn close(&mut self, seeds: &[StateID]) -> Vec<StateID> {
        self.closures += 1;
        let mut threads = Vec::new();
        let (mut winner, mut last_matched) = (None, None);
        let mut pending: Vec<_> = seeds.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            self.steps += 1;
            let owner = self.owners[id.as_usize()];
            let outranked = last_matched == Some(owner) && self.lazy[owner];
            let seen = std::mem::replace(&mut self.seen[id.as_usize()], self.closures);
            if outranked || seen == self.closures {
                continue;
            }
            match self.nfa.state(id) {
                State::Union { alternates } => pending.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt2, alt1]),
                State::Match { .. } => {
                    threads.push(id);
                    last_matched = Some(owner);
                    match winner {
                        Some(_) => self.dfa.beaten_by[owner] = winner,
                        None => winner = Some(owner),
                    }
                }
                _ => threads.push(id),
            }
        }
        let owner = |id: &StateID| self.owners[id.as_usize()];
        if let Some(opener) = winner.filter(|&winner| self.members[winner].commits) {
            for id in threads.extract_if(.., |id| owner(id) != opener) {
                self.dfa.beaten_by[owner(&id)] = Some(opener);
            }
        }
        for threads in threads.chunk_by_mut(|a, b| owner(a) == owner(b)) {
            if !self.lazy[owner(&threads[0])] {
                threads.sort_unstable();
            }
        }
        threads
    }

    /// The member with the most of `threads`.
    fn busiest(&self, threads: &[StateID]) -> TooLarge {
        let owner = |id: &StateID| self.owners[id.as_usize()];
        let most = threads.chunk_by(|a, b| owner(a) == owner(b)).max_by_key(|run| run.len());
        TooLarge(most.map_or(0, |run| owner(&run[0])))
    }
}

fn transitions(state: &State) -> &[Transition] {
    match state {
        State::ByteRange { trans } => std::slice::from_ref(trans),
        State::Sparse(sparse) => &sparse.transitions,
        State::Union { .. } | State::BinaryUnion { .. } | State::Match { .. } | State::Fail => &[],
        State::Dense(_) | State::Look { .. } | State::Capture { .. } => {
            unreachable!(
                "the compiler makes no dense state, and is given no look-around or capture"
            )
        }
    }
}

fn owners(nfa: &NFA) -> Vec<usize> {
    const NOBODY: usize = usize::MAX;
    let mut owners = vec![NOBODY; nfa.states().len()];
    for member in 0..nfa.pattern_len() {
        let mut pending = Vec::from_iter(start_of(nfa, member));
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut owners[id.as_usize()], member) == NOBODY {
                match nfa.state(id) {
                    State::Union { alternates } => pending.extend(alternates),
                    State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                    state => pending.extend(transitions(state).iter().map(|step| step.next)),
                }
            }
        }
    }
    owners
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
