//! The lexer of a grammar, as data: one automaton, and what each of its matches means.

use crate::Kind;
use crate::language::codec::Codec;
use crate::language::codec::codec;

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
    /// A character that starts no token in any mode, if there is a simple one.
    pub fn foreign_character(&self) -> Option<char> {
        let starts = || self.modes.iter().map(|mode| mode.start).chain(self.text_start);
        let is_dead = |state: StateId, byte| self.automaton.rows[usize::from(state)][byte] == DEAD;
        let byte = (0..0x80).find(|&byte| starts().all(|start| is_dead(start, byte)))?;
        Some(char::from(byte as u8))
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
#[derive(Clone, Copy, Debug, Default)]
pub struct StateInfo {
    /// The index of the pattern that has matched.
    pub accepts: Option<u16>,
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
    /// Whether the closer must be a whole line.
    pub whole_line: bool,
}

/// A set of patterns that are live together.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Where its scans start.
    pub start: StateId,
    /// Its tokens that change the mode, for recovery to replay when it takes one as missing.
    pub actions: Vec<(Kind, Action)>,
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
codec!(struct StateInfo { accepts, becomes });
codec!(struct Pattern { kind, action, closer });
codec!(enum Action { 0 Stay, 1 Push { mode }, 2 Pop, 3 Switch { mode } });
codec!(struct Closer { pieces, repeated, whole_line });
codec!(struct Mode { start, actions });
codec!(struct Layout { newline, indent, dedent, brackets });
