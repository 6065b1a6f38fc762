//! The lexer of a grammar, as data: one automaton, and what each of its matches means.

use crate::language::codec::Codec;
use crate::language::codec::codec;
use crate::{Kind, TokenSet};

/// A state of the automaton.
pub type StateId = u16;

/// The state that matches nothing and leads nowhere.
pub const DEAD: StateId = 0;

/// A mode, by its place among those of its grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeId(u16);

impl ModeId {
    /// The mode of the tokens that are declared in no other.
    pub const MAIN: Self = Self(0);

    /// The mode at `index`, which a grammar's limits keep small.
    pub fn new(index: usize) -> Self {
        debug_assert!(u16::try_from(index).is_ok());
        Self(index as u16)
    }

    /// Its index in [`LexerTables::modes`].
    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// Everything that the lexer runs on. The default has no modes, and matches nothing.
#[derive(Clone, Debug, Default)]
pub struct LexerTables {
    /// The automaton of every mode.
    pub automaton: Automaton,
    /// What a match means, by [`StateInfo::accepts`].
    pub patterns: Vec<Pattern>,
    /// By [`ModeId::index`].
    pub modes: Vec<Mode>,
    /// The mode in which a text starts.
    pub initial_mode: ModeId,
    /// Where the first scan of a text starts, if some token matches only there.
    pub text_start: Option<StateId>,
    /// The tokens of indentation, if it counts.
    pub layout: Option<Layout>,
}

impl LexerTables {
    /// The kind and length of the longest match at the start of `text`, for a scan that starts in `state`.
    pub fn longest_match(&self, mut state: StateId, text: &str) -> Option<(Kind, usize)> {
        let states = text.bytes().map(|byte| {
            state = self.automaton.rows[usize::from(state)][usize::from(byte)];
            state
        });
        let accepted = states.take_while(|&it| it != DEAD).zip(1..).filter_map(|(state, len)| {
            let pattern = self.automaton.states[usize::from(state)].accepts?;
            Some((self.patterns[usize::from(pattern)].kind, len))
        });
        accepted.last()
    }

    /// A text for a token of `kind`, if one character or a pair of quotes makes one.
    pub fn example_of(&self, kind: Kind) -> Option<String> {
        let starts = || {
            self.modes
                .iter()
                .flat_map(|mode| mode.asked.iter().map(|it| it.start).chain([mode.start]))
        };
        let characters = ('a'..='z').chain('A'..='Z').chain('0'..='9').map(String::from);
        let mut texts = characters.chain(["\"\"", "''"].map(String::from));
        texts.find(|text| {
            starts().any(|start| self.longest_match(start, text) == Some((kind, text.len())))
        })
    }

    /// A character that starts no token in any mode, if there is a simple one.
    pub fn foreign_character(&self) -> Option<char> {
        let of_mode = |mode: &Mode| {
            let asked = mode.asked.iter().map(|asked| asked.start);
            Vec::from_iter(asked.chain(mode.line_start).chain([mode.start]))
        };
        let starts: Vec<StateId> =
            self.modes.iter().flat_map(of_mode).chain(self.text_start).collect();
        let is_dead = |state: StateId, byte| self.automaton.rows[usize::from(state)][byte] == DEAD;
        let byte = (0..0x80).find(|&byte| starts.iter().all(|&start| is_dead(start, byte)))?;
        Some(char::from(byte as u8))
    }

    /// Whether some token matches only at the start of a line.
    pub fn has_line_starts(&self) -> bool {
        self.modes.iter().any(|mode| mode.line_start.is_some())
    }

    /// Whether a scan that has come to `state` has matched an opener, which no longer match beats.
    pub fn commits_in(&self, state: StateId) -> bool {
        let pattern = self.automaton.states[usize::from(state)].accepts;
        pattern.is_some_and(|it| self.patterns[usize::from(it)].closer.is_some())
    }

    /// The kinds that some mode makes only where they are asked for.
    pub fn asked_kinds(&self) -> TokenSet {
        self.modes.iter().flat_map(|mode| &mode.asked).map(|asked| asked.kind).collect()
    }

    /// Every state at which a scan starts.
    pub fn starts_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let of_modes =
            self.modes.iter_mut().flat_map(|Mode { start, line_start, asked, .. }| {
                asked.iter_mut().map(|asked| &mut asked.start).chain(line_start).chain([start])
            });
        let of_patterns =
            self.patterns.iter_mut().flat_map(|Pattern { closer, not_before, .. }| {
                let of_closer =
                    closer.iter_mut().flat_map(|Closer { repeated, opener, .. }| {
                        repeated.iter_mut().flat_map(|(before, part)| [before, part]).chain(opener)
                    });
                of_closer.chain(not_before)
            });
        of_modes.chain(of_patterns).chain(&mut self.text_start)
    }
}

/// A deterministic automaton over bytes. On valid UTF-8, a longest match is of whole characters.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The next state, by state and byte. Row [`DEAD`] is all `DEAD`.
    pub rows: Vec<[StateId; 256]>,
    /// By state.
    pub states: Vec<StateInfo>,
}

impl Default for Automaton {
    fn default() -> Self {
        Self { rows: vec![[DEAD; 256]], states: vec![StateInfo::default()] }
    }
}

/// What it means for a scan to stop in a state.
#[derive(Clone, Debug, Default)]
pub struct StateInfo {
    /// The index of the pattern that has matched.
    pub accepts: Option<u16>,
    /// The patterns to try in turn if the text after the match rules that one out.
    pub fallbacks: Vec<u16>,
    /// The only valid token that the scan could still become. A scan that fails here is taken for
    /// a broken token of that kind, such as an unclosed string.
    pub becomes: Option<Kind>,
}

/// One way to match a token.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The token.
    pub kind: Kind,
    /// What matching it does to the stack of modes.
    pub action: Action,
    /// Where the token ends, if the pattern is only its opener.
    pub closer: Option<Closer>,
    /// How much of a token the match is.
    pub extent: Extent,
    /// The start of a pattern that must not match straight after it.
    pub not_before: Option<StateId>,
}

/// How much of a token one match is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// All of it.
    Whole,
    /// Its start. It runs on until the mode that this enters is left.
    UntilPop,
    /// A part. The token ends with the next match that is none, and has the kind of that.
    Part,
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing.
    Stay,
    /// Enters a mode.
    Push {
        /// The mode.
        mode: ModeId,
    },
    /// Goes back to the mode before, if there is one.
    Pop,
    /// Does that, and then enters a mode.
    Switch {
        /// The mode.
        mode: ModeId,
    },
}

impl Action {
    /// Whether it leaves the mode that it is taken in.
    pub fn leaves_mode(self) -> bool {
        matches!(self, Self::Pop | Self::Switch { .. })
    }
}

/// The text that ends a token which has committed at its opener.
#[derive(Clone, Debug)]
pub struct Closer {
    /// The closer is these pieces, with the repeated part of the opener between each two.
    pub pieces: Vec<String>,
    /// Two start states that find the repeated part. The longest match of the first, from the
    /// start of the opener, is what precedes it; the longest match of the second, from there, is it.
    pub repeated: Option<(StateId, StateId)>,
    /// The start of the opener alone, if openers inside the token need closers of their own.
    pub opener: Option<StateId>,
    /// Whether the closer must be a whole line.
    pub whole_line: bool,
}

/// A set of patterns that are live together.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Where its scans start.
    pub start: StateId,
    /// Where they start after a line break, if some token matches only there.
    pub line_start: Option<StateId>,
    /// The tokens that are live only where a rule asks for them, in order of priority.
    pub asked: Vec<Asked>,
    /// Its tokens that change the mode, for recovery to replay when it takes one as missing.
    pub actions: Vec<(Kind, Action)>,
}

/// A token that ordinary lexing never makes. It is scanned for alone, and then weighed against the
/// ordinary match.
#[derive(Clone, Debug)]
pub struct Asked {
    /// The kind that rules ask for.
    pub kind: Kind,
    /// Where its scan starts.
    pub start: StateId,
    /// Whether it matches only after a line break.
    pub at_line_start: bool,
    /// The kinds that win against it at equal length.
    pub loses_to: TokenSet,
}

/// The tokens with which the lexer reports lines and their indentation.
#[derive(Clone, Debug)]
pub struct Layout {
    /// A line break. It is trivia after a blank line and inside brackets.
    pub newline: Kind,
    /// A line is indented further than the one before.
    pub indent: Kind,
    /// An indented block has ended.
    pub dedent: Kind,
    /// Openers with their closers, between which lines do not count.
    pub brackets: Vec<(Kind, Kind)>,
    /// Trivia that joins two lines into one.
    pub continuations: Vec<Kind>,
}

/// Rows are written as runs of equal states, which is a tenth of their size.
impl Codec for Automaton {
    fn write(&self, out: &mut Vec<u8>) {
        self.states.write(out);
        for run in self.rows.iter().flat_map(|row| row.chunk_by(StateId::eq)) {
            ((run.len() - 1) as u8, run[0]).write(out);
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let states = Vec::<StateInfo>::read(bytes)?;
        let mut rows = vec![[DEAD; 256]; states.len()];
        for row in &mut rows {
            let mut rest = &mut row[..];
            while !rest.is_empty() {
                let (last, state) = <(u8, StateId)>::read(bytes)?;
                rest.split_off_mut(..=usize::from(last))?.fill(state);
            }
        }
        Some(Self { rows, states })
    }
}

codec!(struct LexerTables { automaton, patterns, modes, initial_mode, text_start, layout });
codec!(struct ModeId { 0 });
codec!(struct StateInfo { accepts, fallbacks, becomes });
codec!(struct Pattern { kind, action, closer, extent, not_before });
codec!(enum Extent { 0 Whole, 1 UntilPop, 2 Part });
codec!(struct Asked { kind, start, at_line_start, loses_to });
codec!(enum Action { 0 Stay, 1 Push { mode }, 2 Pop, 3 Switch { mode } });
codec!(struct Closer { pieces, repeated, opener, whole_line });
codec!(struct Mode { start, line_start, asked, actions });
codec!(struct Layout { newline, indent, dedent, brackets, continuations });
