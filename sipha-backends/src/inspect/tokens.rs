//! The tokens of a text, with the mode in which each was lexed.
//!
//! The tree has the tokens that the parse took, and not their modes. So the lexer goes over them once
//! more when the parse has ended. Only recovery changes its state between two tokens, and never while
//! a choice is pending, so the states that the parse had at the other times put it right.

use hashbrown::{HashMap, HashSet};
use sipha_core::driver::{LexerState, RawDriver};
use sipha_core::{DiagnosticCode, GreenNode, Kind, TextRange};

use super::event::{Event, Listener};

/// A token or a piece of trivia.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// Its kind in the tree.
    pub kind: Kind,
    /// It is empty for a token that `layout` makes.
    pub range: TextRange,
    /// The index of the mode that it started in; see [`Outline::mode_name`](super::Outline::mode_name).
    pub mode: usize,
    /// Whether it is there only because a rule asked for it.
    pub is_asked: bool,
    /// What the lexer found wrong with it, whether or not that was reported.
    pub error: Option<DiagnosticCode>,
}

pub(super) struct Lister<'t> {
    /// The tree that the parse is going to give.
    tree: &'t GreenNode,
    /// By the end of a real token, the state in which the lexer went on.
    states: HashMap<u32, LexerState>,
    /// The tokens of no width, and what tells each from the same one in another attempt.
    empty: Vec<Token>,
    seen: HashSet<(u32, Kind, LexerState)>,
    tokens: Vec<Token>,
}

impl<'t> Lister<'t> {
    pub fn new(tree: &'t GreenNode) -> Self {
        let (states, seen) = (HashMap::new(), HashSet::new());
        Self { tree, states, empty: Vec::new(), seen, tokens: Vec::new() }
    }

    pub fn into_tokens(self) -> Vec<Token> {
        self.tokens
    }
}

impl Listener for Lister<'_> {
    fn hear(&mut self, _: Event<'_>) {}

    fn step(&mut self, driver: &RawDriver<'_>) {
        let tokens = &driver.tokens;
        let (kind, start, state) = (tokens.peek(), tokens.start(), tokens.lexer_state());
        if !tokens.is_speculating() {
            self.states.insert(tokens.offset(), state);
        }
        if tokens.is_made_by_layout() && self.seen.insert((start, kind, state)) {
            let (range, mode) = (TextRange::empty(start.into()), tokens.mode_in(state).index());
            let error = tokens.has_error().then_some(DiagnosticCode::BadIndentation);
            self.empty.push(Token { kind, range, mode, is_asked: false, error });
        }
    }

    fn finish(&mut self, driver: &mut RawDriver<'_>) {
        use DiagnosticCode::{BadIndentation, MalformedToken, UnclosedToken, UnexpectedCharacter};
        // A diagnostic knows more than a scan does: of indentation, and of what a broken token was to be.
        let reported = self.tree.diagnostics().map(|it| (it.range(), it.code())).filter(|it| {
            matches!(it.1, BadIndentation | MalformedToken | UnclosedToken | UnexpectedCharacter)
        });
        let reported = reported.filter(|it| !it.0.is_empty());
        let reported: HashMap<_, _> = reported.map(|(range, code)| (range.start(), code)).collect();
        self.empty.sort_by_key(|it| it.range.start());
        let mut empty = self.empty.iter().copied().peekable();
        let mut state = driver.tokens.lexer_state();
        for token in self.tree.root().tokens() {
            let (kind, range) = (token.kind(), token.range());
            self.tokens
                .extend(std::iter::from_fn(|| empty.next_if(|it| it.range.end() <= range.start())));
            let before = self.states.get(&u32::from(range.start())).copied().unwrap_or(state);
            let scanned = driver.tokens.scan_again(before, range.start().into(), kind);
            let error = reported.get(&range.start()).copied().or(scanned.error);
            let mode = driver.tokens.mode_in(before).index();
            self.tokens.push(Token { kind, range, mode, is_asked: scanned.is_asked, error });
            state = scanned.after;
        }
        self.tokens.extend(empty);
    }
}
