//! What the lexer remembers between tokens: open modes, brackets and indented blocks.
//!
//! A parse interns each stack as a number, so a state is one word to copy and compare. Units outlive
//! the parse, so they keep a shared list instead, which the next parse interns again when it needs to.

use std::num::NonZeroU32;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::language::lexer_tables::ModeId;
use crate::tree::stored::{Block, Link, SavedState, Scope};

/// The state of the lexer within one parse: some flags, and above them the number of a stack.
///
/// One bit is always set, so that an `Option` of it takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexerState(NonZeroU32);

/// What a state knows of its place in the text.
#[derive(Clone, Copy)]
pub(crate) struct Flags(u8);

impl Flags {
    /// No real token has been seen on this line, and indentation counts.
    pub const LINE_START: Self = Self(0b010);
    /// Nothing but a byte-order mark has been scanned, and some token matches only there.
    pub const TEXT_START: Self = Self(0b100);
    /// The last byte was a line break, or there was none; and some token matches only there.
    pub const AFTER_BREAK: Self = Self(0b1000);
    pub const ALL: Self = Self(Self::LINE_START.0 | Self::TEXT_START.0 | Self::AFTER_BREAK.0);
}

impl LexerState {
    /// An empty stack, in the middle of a line.
    pub(crate) const PLAIN: Self = Self(NonZeroU32::MIN);
    const STACK_SHIFT: u32 = 4;

    #[inline]
    fn from_bits(bits: u32) -> Self {
        Self(Self::PLAIN.0 | bits)
    }

    /// Whether it has any of `flags`.
    #[inline]
    pub(crate) fn has(self, flags: Flags) -> bool {
        self.0.get() & u32::from(flags.0) != 0
    }

    pub(crate) fn with(self, flags: Flags) -> Self {
        Self(self.0 | u32::from(flags.0))
    }

    pub(crate) fn without(self, flags: Flags) -> Self {
        Self::from_bits(self.0.get() & !u32::from(flags.0))
    }

    pub(crate) fn with_if(self, flags: Flags, is_set: bool) -> Self {
        if is_set { self.with(flags) } else { self.without(flags) }
    }

    pub(crate) fn has_stack_of(self, other: Self) -> bool {
        self.stack() == other.stack()
    }

    /// This state's flags over the stack of `other`.
    pub(crate) fn with_stack_of(self, other: Self) -> Self {
        self.with_stack(other.stack())
    }

    fn flags(self) -> Flags {
        Flags(self.0.get() as u8 & Flags::ALL.0)
    }

    #[inline]
    fn stack(self) -> u32 {
        self.0.get() >> Self::STACK_SHIFT
    }

    fn with_stack(self, stack: u32) -> Self {
        Self::from_bits(stack << Self::STACK_SHIFT).with(self.flags())
    }
}

/// The stacks that one parse has met.
pub(crate) struct Stacks {
    /// The first is the bottom, and its own parent.
    entries: Vec<Entry>,
    children: HashMap<(u32, Scope), u32>,
    /// By the address of a link. The old tree and the cache keep those alive for the whole parse.
    imported: HashMap<usize, u32>,
    initial_mode: ModeId,
}

struct Entry {
    parent: u32,
    scope: Scope,
    /// The innermost mode that a token has entered.
    mode: Option<ModeId>,
    saved: Option<Arc<Link>>,
}

impl Stacks {
    pub fn new(initial_mode: ModeId) -> Self {
        let scope = Scope::Block(Block::default());
        let entries = vec![Entry { parent: 0, scope, mode: None, saved: None }];
        Self { entries, children: HashMap::new(), imported: HashMap::new(), initial_mode }
    }

    #[inline]
    pub fn top(&self, state: LexerState) -> Scope {
        self.entries[state.stack() as usize].scope
    }

    #[inline]
    pub fn mode(&self, state: LexerState) -> ModeId {
        self.entries[state.stack() as usize].mode.unwrap_or(self.initial_mode)
    }

    /// Whether some token has entered a mode that is still open.
    pub fn has_mode(&self, state: LexerState) -> bool {
        self.entries[state.stack() as usize].mode.is_some()
    }

    pub fn is_bottom(state: LexerState) -> bool {
        state.stack() == 0
    }

    pub fn push(&mut self, state: LexerState, scope: Scope) -> LexerState {
        state.with_stack(self.child(state.stack(), scope))
    }

    /// Popping the bottom changes nothing.
    pub fn pop(&self, state: LexerState) -> LexerState {
        state.with_stack(self.entries[state.stack() as usize].parent)
    }

    fn child(&mut self, parent: u32, scope: Scope) -> u32 {
        *self.children.entry((parent, scope)).or_insert_with(|| {
            let mode = match scope {
                Scope::Mode(mode) => Some(mode),
                _ => self.entries[parent as usize].mode,
            };
            self.entries.push(Entry { parent, scope, mode, saved: None });
            self.entries.len() as u32 - 1
        })
    }

    pub fn save(&mut self, state: LexerState) -> SavedState {
        let mut unsaved = Vec::new();
        let mut stack = state.stack() as usize;
        while stack != 0 && self.entries[stack].saved.is_none() {
            unsaved.push(stack);
            stack = self.entries[stack].parent as usize;
        }
        let mut top = self.entries[stack].saved.clone();
        for entry in unsaved.into_iter().rev() {
            top = Some(Arc::new(Link { scope: self.entries[entry].scope, parent: top }));
            self.entries[entry].saved.clone_from(&top);
        }
        SavedState { top, flags: state.flags().0 }
    }

    pub fn restore(&mut self, saved: &SavedState) -> LexerState {
        let mut unknown = Vec::new();
        let mut stack = 0;
        for link in std::iter::successors(saved.top.as_ref(), |link| link.parent.as_ref()) {
            if let Some(&known) = self.imported.get(&Arc::as_ptr(link).addr()) {
                stack = known;
                break;
            }
            unknown.push(link);
        }
        for link in unknown.into_iter().rev() {
            stack = self.child(stack, link.scope);
            self.imported.insert(Arc::as_ptr(link).addr(), stack);
            self.entries[stack as usize].saved.get_or_insert_with(|| Arc::clone(link));
        }
        LexerState::PLAIN.with(Flags(saved.flags)).with_stack(stack)
    }
}
