//! The text of one match, found by walking the lexer's automaton.

use std::collections::VecDeque;
use std::sync::OnceLock;

use fastrand::Rng;
use sipha_core::language::lexer_tables::{Closer, DEAD, LexerTables, StateId};

use super::scans::{matches, run};

/// The most characters that a token takes at random before it heads for its end.
pub(super) const WANDER: u8 = 6;
/// What a token takes at random beside graphic ASCII: blanks, and characters of each length.
const RARE: [char; 7] = [' ', '\t', '\n', 'é', 'λ', '語', '😀'];
/// How many openers a `nested` token holds at most.
const NESTING: u8 = 2;

/// Every method takes the lexer that this was made for.
pub(super) struct Walks {
    /// By state, the states that lead to it.
    sources: Vec<Vec<StateId>>,
    /// By pattern and state, the fewest bytes that finish a match.
    distances: Vec<OnceLock<Vec<Option<u16>>>>,
}

impl Walks {
    pub(super) fn new(lexer: &LexerTables) -> Self {
        let rows = &lexer.automaton.rows;
        let mut sources = vec![Vec::new(); rows.len()];
        for (row, state) in rows.iter().zip(0..=StateId::MAX) {
            for run in row.chunk_by(StateId::eq).filter(|run| run[0] != DEAD) {
                sources[usize::from(run[0])].push(state);
            }
        }
        sources.iter_mut().for_each(Vec::dedup);
        Self { sources, distances: vec![OnceLock::new(); lexer.patterns.len()] }
    }

    /// Whether a scan from `start` can match `pattern`.
    pub(super) fn reaches(&self, lexer: &LexerTables, start: StateId, pattern: u16) -> bool {
        self.distances(lexer, pattern)[usize::from(start)].is_some()
    }

    /// A match of `pattern`, which is only the opener if it has a closer.
    ///
    /// A state that loops on every character beyond ASCII also loops on bytes that are not UTF-8.
    /// So this wanders by whole characters, and then takes a shortest way, which has no loop.
    pub(super) fn walk(
        &self,
        lexer: &LexerTables,
        mut state: StateId,
        pattern: u16,
        rng: &mut Rng,
    ) -> Option<String> {
        let distances = self.distances(lexer, pattern);
        let distance = |state: StateId| distances[usize::from(state)];
        let mut bytes = Vec::new();
        for _ in 0..rng.u8(1..=WANDER) {
            let step = |c: char| (c, run(lexer, state, c.encode_utf8(&mut [0; 4]).as_bytes()));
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
            let row = &lexer.automaton.rows[usize::from(state)];
            let mut steps: Vec<u8> = (0..=u8::MAX).collect();
            steps.retain(|&byte| distance(row[usize::from(byte)]) == Some(nearer));
            let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n');
            if steps.iter().any(is_plain) {
                steps.retain(is_plain);
            }
            let byte = rng.choice(steps)?;
            bytes.push(byte);
            state = row[usize::from(byte)];
        }
        String::from_utf8(bytes).ok()
    }

    fn distances(&self, lexer: &LexerTables, pattern: u16) -> &[Option<u16>] {
        self.distances[usize::from(pattern)].get_or_init(|| {
            let mut distances = vec![None; self.sources.len()];
            let states = (0..=StateId::MAX).take(self.sources.len());
            let ends = states.filter(|&state| matches(lexer, state).any(|it| it == pattern));
            let mut queue: VecDeque<_> = ends.map(|state| (usize::from(state), 0_u16)).collect();
            while let Some((state, distance)) = queue.pop_front() {
                if distances[state].is_none() {
                    distances[state] = Some(distance);
                    let sources = self.sources[state].iter();
                    queue.extend(sources.map(|&it| (usize::from(it), distance.saturating_add(1))));
                }
            }
            distances
        })
    }
}

/// What follows `opener`: some text, and the closer.
pub(super) fn rest(lexer: &LexerTables, closer: &Closer, opener: &str, rng: &mut Rng) -> String {
    let repeated = closer.repeated.map_or("", |(before, part)| {
        let rest = &opener[longest(lexer, before, opener)..];
        &rest[..longest(lexer, part, rest)]
    });
    let letter = |rng: &mut Rng| if rng.bool() { rng.choice(RARE) } else { Some(rng.lowercase()) };
    let inside =
        |rng: &mut Rng| String::from_iter((0..rng.u8(..=WANDER)).filter_map(|_| letter(rng)));
    let (edge, end) = (if closer.whole_line { "\n" } else { "" }, closer.pieces.join(repeated));
    let mut body = inside(rng);
    for _ in 0..closer.opener.map_or(0, |_| rng.u8(..=NESTING)) {
        body = [&inside(rng), opener, &body, &end, &inside(rng)].concat();
    }
    [edge, &body, edge, &end].concat()
}

/// The length of the longest match from `start`.
fn longest(lexer: &LexerTables, start: StateId, text: &str) -> usize {
    let end = |len| run(lexer, start, &text.as_bytes()[..len]);
    let is_match =
        |&len: &usize| text.is_char_boundary(len) && matches(lexer, end(len)).next().is_some();
    (0..=text.len()).rfind(is_match).unwrap_or(0)
}
