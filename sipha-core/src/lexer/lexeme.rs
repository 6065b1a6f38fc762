//! Tokens between the lexer and the tree.

use super::stack::Stack;
use super::state::LexerState;
use crate::Kind;
use crate::tree::stored::{LexicalError, Trivia};

/// A token that rules can see, with the trivia before it.
///
/// The next lexeme is a function of `end`, `state` and the text, and of nothing else. That is what
/// lets a parse jump over a reused unit and lex on from its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    /// What rules take it for.
    pub kind: Kind,
    /// What the tree calls it. It differs from `kind` only if there is an error.
    pub shown: Kind,
    pub shape: Shape,
    pub error: Option<LexicalError>,
    /// Where it starts. For one with no width, where the next real token does.
    pub start: u32,
    /// Where lexing goes on. For one with no width, where the last real token ended.
    pub end: u32,
    /// How far the scans of it and of its trivia read. The end of the text counts as a byte.
    pub examined: u32,
    /// The state in which a scan from `start` gives this lexeme, unless it depends on more than
    /// that, as an indent does. A unit can start only at a lexeme that has one.
    pub entry: Option<LexerState>,
    /// The state after it.
    pub state: LexerState,
    /// The kind of the trivia that ends at `start`, or [`Kind::END`] if none is kept here. Most
    /// tokens have one piece of trivia or none, and need no list.
    pub space: Kind,
    /// The end of its other trivia in [`Lexemes::trivia`]. They start where the last lexeme's end.
    pub trivia_end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A real token with no error and no list of trivia, whose scan read one byte past it. The
    /// fast paths take only these.
    Plain,
    /// Any other real token.
    Unusual,
    /// A real token that may not be there if a rule asks for another: an asked token may win against it,
    /// or against its trivia.
    Contested,
    /// The end of the text, after trivia that an asked token may win against.
    ContestedEnd,
    /// An indent, a dedent, the end of the text or another token of no width.
    Virtual,
    /// A token that recovery has inserted, and that is not in the text.
    Inserted,
}

impl Lexeme {
    /// A lexeme of no width, after `self` and before text that starts at `start`.
    pub fn then_virtual(&self, kind: Kind, start: u32, examined: u32, state: LexerState) -> Self {
        let (shape, entry, space) = (Shape::Virtual, None, Kind::END);
        Self {
            kind,
            shown: kind,
            shape,
            error: None,
            start,
            examined,
            entry,
            state,
            space,
            ..*self
        }
    }

    pub fn is_real(&self) -> bool {
        matches!(self.shape, Shape::Plain | Shape::Unusual | Shape::Contested)
    }

    #[inline(always)]
    pub fn is_contested(&self) -> bool {
        matches!(self.shape, Shape::Contested | Shape::ContestedEnd)
    }
}

/// A row of lexemes for the lexer to add to.
pub(crate) struct Lexemes {
    /// Never empty: the first only says where lexing starts.
    pub tokens: Stack<Lexeme>,
    pub trivia: Vec<Trivia>,
}

impl Lexemes {
    pub fn starting_at(offset: u32, state: LexerState, capacity: usize) -> Self {
        let mut tokens = Stack::with_capacity(capacity);
        tokens.push(Lexeme {
            kind: Kind::END,
            shown: Kind::END,
            shape: Shape::Virtual,
            error: None,
            start: offset,
            end: offset,
            examined: offset,
            entry: None,
            state,
            space: Kind::END,
            trivia_end: 0,
        });
        Self { tokens, trivia: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub fn last(&self) -> &Lexeme {
        &self.tokens[self.tokens.len() - 1]
    }

    /// Marks the last lexeme as one that an asked token may take the place of.
    pub fn contest_last(&mut self) {
        let last = self.tokens.len() - 1;
        let last = &mut self.tokens[last];
        last.shape = if last.is_real() { Shape::Contested } else { Shape::ContestedEnd };
    }

    /// Keeps the first `len` lexemes.
    pub fn truncate(&mut self, len: usize) {
        self.tokens.truncate(len);
        self.trivia.truncate(self.last().trivia_end as usize);
    }

    /// Adds a real token after the trivia pushed since the last one.
    pub fn push_real(&mut self, found: Found, entry: Option<LexerState>, state: LexerState) {
        let Found { kind, shown, error, start, end, examined } = found;
        let listed = self.trivia.len() - self.last().trivia_end as usize;
        let space = self.trivia.pop_if(|_| listed > 0).map_or(Kind::END, |trivia| trivia.kind);
        let is_plain = error.is_none() && examined <= end + 1 && listed <= 1;
        self.tokens.push(Lexeme {
            kind,
            shown,
            shape: if is_plain { Shape::Plain } else { Shape::Unusual },
            error,
            start,
            end,
            examined,
            entry,
            state,
            space,
            trivia_end: self.trivia.len() as u32,
        });
    }

    /// Adds the end of the text, which is `len` bytes long, after the trivia pushed since the last
    /// real token. `unclosed` is the start and kind of trivia that the text ends inside.
    pub fn push_end(&mut self, len: u32, unclosed: Option<(u32, Kind)>) {
        let mut end = self.last().then_virtual(Kind::END, len, len + 1, self.last().state);
        end.trivia_end = self.trivia.len() as u32;
        if let Some((start, kind)) = unclosed {
            (end.start, end.shown, end.error) = (start, kind, Some(LexicalError::Unclosed));
        }
        self.tokens.push(end);
    }
}

/// A stretch of text that the lexer took for one token.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub kind: Kind,
    pub shown: Kind,
    pub error: Option<LexicalError>,
    pub start: u32,
    pub end: u32,
    pub examined: u32,
}
