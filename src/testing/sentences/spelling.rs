//! The text of one token, found by walking the lexer's automaton.

use std::collections::VecDeque;
use std::sync::OnceLock;

use fastrand::Rng;
use sipha_core::language::lexer_tables::{Closer, DEAD, LexerTables, Pattern, StateId};
use sipha_core::language::{Class, LanguageTables};
use sipha_core::{Kind, Language};

/// The most characters that a token takes at random before it heads for its end.
const WANDER: u8 = 6;
/// What a token takes at random beside graphic ASCII: blanks, and characters of each length.
const RARE: [char; 7] = [' ', '\t', '\n', 'é', 'λ', '語', '😀'];

/// The text of a token.
#[derive(Clone)]
pub(super) struct Spelling<'l> {
    pub text: String,
    pub pattern: &'l Pattern,
    /// Where a scan stands after it, which tells what must not follow.
    pub end: StateId,
}

pub(super) struct Speller {
    language: Language,
    /// By state, the states that lead to it.
    sources: Vec<Vec<StateId>>,
    /// By kind, the soft keywords that can stand for it.
    stand_ins: Vec<Vec<Kind>>,
    /// By kind and state, the fewest bytes that finish such a token.
    distances: Vec<OnceLock<Vec<Option<u32>>>>,
}

impl Speller {
    pub(super) fn new(language: &Language) -> Self {
        let tables = LanguageTables::of(language);
        let rows = &tables.lexer.automaton.rows;
        let mut sources = vec![Vec::new(); rows.len()];
        for (row, state) in rows.iter().zip(0..=StateId::MAX) {
            for run in row.chunk_by(StateId::eq).filter(|run| run[0] != DEAD) {
                sources[usize::from(run[0])].push(state);
            }
        }
        let mut stand_ins = vec![Vec::new(); tables.kinds.len()];
        for kind in language.kinds().filter(|&kind| tables.info(kind).class == Class::Token) {
            if let Some(name) = tables.info(kind).stands_for {
                stand_ins[name.index()].push(kind);
            }
        }
        let distances = vec![OnceLock::new(); tables.kinds.len()];
        Self { language: language.clone(), sources, stand_ins, distances }
    }

    pub(super) fn language(&self) -> &Language {
        &self.language
    }

    pub(super) fn lexer(&self) -> &LexerTables {
        &LanguageTables::of(&self.language).lexer
    }

    /// Whether the lexer can make a token of this kind.
    pub(super) fn has_text(&self, kind: Kind) -> bool {
        let lexer = self.lexer();
        lexer.patterns.iter().any(|it| it.kind == kind)
            || !self.stand_ins[kind.index()].is_empty()
            || lexer.layout.as_ref().is_some_and(|it| kind == it.indent || kind == it.dedent)
    }

    /// A token that rules take for `kind`, if a scan from `start` can find one.
    pub(super) fn spell(&self, kind: Kind, start: StateId, rng: &mut Rng) -> Option<Spelling<'_>> {
        let own = |kind, rng: &mut Rng| {
            let literal = self.language.literal(kind);
            // Capitals scan as the same token only where the grammar ignores case.
            let capitals = literal.filter(|_| rng.bool()).map(str::to_ascii_uppercase);
            let mut known = capitals.into_iter().chain(literal.map(str::to_owned));
            let known = known.find_map(|text| self.scan(start, text).filter(|it| it.is(kind)));
            known.or_else(|| self.scan(start, self.walk(kind, start, rng)?))
        };
        let mut kinds = [Some(kind), rng.choice(&self.stand_ins[kind.index()]).copied()];
        if rng.u8(..10) == 0 {
            kinds.reverse();
        }
        let mut token = kinds.into_iter().flatten().find_map(|kind| own(kind, rng))?;
        if let Some(closer) = &token.pattern.closer {
            token.text += &self.rest(closer, &token.text, rng);
            token.end = DEAD;
        }
        Some(token)
    }

    /// `text`, if all of it is one token.
    pub(super) fn scan(&self, start: StateId, text: String) -> Option<Spelling<'_>> {
        let end = self.run(start, text.as_bytes());
        Some(Spelling { text, pattern: self.accepted(end)?, end })
    }

    pub(super) fn run(&self, start: StateId, bytes: &[u8]) -> StateId {
        let rows = &self.lexer().automaton.rows;
        bytes.iter().fold(start, |state, &byte| rows[usize::from(state)][usize::from(byte)])
    }

    fn accepted(&self, state: StateId) -> Option<&Pattern> {
        let lexer = self.lexer();
        lexer.patterns.get(usize::from(lexer.automaton.states[usize::from(state)].accepts?))
    }

    /// A token, or its opener if it has a closer.
    ///
    /// A state that loops on every character beyond ASCII also loops on bytes that are not UTF-8.
    /// So this wanders by whole characters, and then takes a shortest way, which has no loop.
    fn walk(&self, kind: Kind, mut state: StateId, rng: &mut Rng) -> Option<String> {
        let distances = self.distances[kind.index()].get_or_init(|| self.distances_to(kind));
        let distance = |state: StateId| distances[usize::from(state)];
        let mut bytes = Vec::new();
        for _ in 0..rng.u8(1..=WANDER) {
            let step = |c: char| (c, self.run(state, c.encode_utf8(&mut [0; 4]).as_bytes()));
            let steps = ('!'..='~').chain(RARE).map(step);
            let mut steps: Vec<_> = steps.filter(|&(_, next)| distance(next).is_some()).collect();
            if rng.u8(..4) == 0 {
                // This makes an escape or a point as likely as all the letters or digits.
                steps.dedup_by_key(|&mut (_, next)| next);
            }
            let Some((c, next)) = rng.choice(steps) else { break };
            bytes.extend(c.encode_utf8(&mut [0; 4]).bytes());
            state = next;
        }
        while let Some(nearer) = distance(state)?.checked_sub(1) {
            let mut steps: Vec<u8> = (0..=u8::MAX).collect();
            steps.retain(|&byte| distance(self.run(state, &[byte])) == Some(nearer));
            let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n');
            if steps.iter().any(is_plain) {
                steps.retain(is_plain);
            }
            let byte = rng.choice(steps)?;
            bytes.push(byte);
            state = self.run(state, &[byte]);
        }
        String::from_utf8(bytes).ok()
    }

    fn distances_to(&self, kind: Kind) -> Vec<Option<u32>> {
        let mut distances = vec![None; self.sources.len()];
        let states = (0..=StateId::MAX).take(self.sources.len());
        let ends = states.filter(|&state| self.accepted(state).is_some_and(|it| it.kind == kind));
        let mut queue: VecDeque<_> = ends.map(|state| (usize::from(state), 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(self.sources[state].iter().map(|&it| (usize::from(it), distance + 1)));
            }
        }
        distances
    }

    /// What follows `opener`: some text, and the closer.
    fn rest(&self, closer: &Closer, opener: &str, rng: &mut Rng) -> String {
        let repeated = closer.repeated.map_or("", |(before, part)| {
            let rest = &opener[self.longest(before, opener)..];
            &rest[..self.longest(part, rest)]
        });
        let letter =
            |rng: &mut Rng| if rng.bool() { rng.choice(RARE) } else { Some(rng.lowercase()) };
        let inside: String = (0..rng.u8(..=WANDER)).filter_map(|_| letter(rng)).collect();
        let edge = if closer.whole_line { "\n" } else { "" };
        [edge, &inside, edge, &closer.pieces.join(repeated)].concat()
    }

    /// The length of the longest match from `start`.
    fn longest(&self, start: StateId, text: &str) -> usize {
        let states = &self.lexer().automaton.states;
        let end = |len| usize::from(self.run(start, &text.as_bytes()[..len]));
        let matches =
            |&len: &usize| text.is_char_boundary(len) && states[end(len)].accepts.is_some();
        (0..=text.len()).rfind(matches).unwrap_or(0)
    }
}

impl Spelling<'_> {
    fn is(&self, kind: Kind) -> bool {
        self.pattern.kind == kind
    }
}
