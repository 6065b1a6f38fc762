//! What a tree keeps of the lexer, so that a later parse can lex on from the end of a unit.

use std::sync::Arc;

use crate::Kind;
use crate::language::lexer_tables::ModeId;

/// A state of the lexer, in a form that outlives its parse.
#[derive(Clone)]
pub(crate) struct SavedState {
    /// The innermost scope, if any is open.
    pub top: Option<Arc<Link>>,
    pub flags: u8,
}

/// One scope of a saved stack. Stacks share their tails.
pub(crate) struct Link {
    pub scope: Scope,
    pub parent: Option<Arc<Link>>,
}

/// Frees a stack of any depth without recursion.
impl Drop for Link {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.parent.take();
        }
    }
}

/// Something that is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Mode(ModeId),
    Bracket {
        closer: Kind,
    },
    Block(Block),
    /// A token of no width from the user's lexer, already handed over at this offset.
    Passed,
}

/// An indented block. The bottom of every stack is the default one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub indentation: Indentation,
    /// A smaller width that was reported as a bad dedent, and since then counts as this block's.
    pub tolerated: Option<u32>,
    /// Whether a line has had the block's own indentation since the first that had that width.
    pub has_returned: bool,
    /// Whether recovery has made the parser forget it, so that it ends with no dedent.
    pub forgotten: bool,
}

/// The width of a line's leading blanks, measured in two ways that must agree on its order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Indentation {
    /// With a tab stop every eight columns.
    pub width: u32,
    /// With a tab as one column.
    pub characters: u32,
}

/// The token after a unit, with offsets from the unit's end. It has no error and changes no state.
pub(crate) struct NextToken {
    pub kind: Kind,
    /// The kind of its last piece of trivia, or [`Kind::END`] if it has none.
    pub space: Kind,
    pub start: u32,
    pub end: u32,
    /// The pieces before that one.
    pub trivia: Box<[Trivia]>,
}

/// A piece of trivia. It starts where the token or trivia before it ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trivia {
    pub kind: Kind,
    pub end: u32,
}

/// A token from the user's own lexer. It starts where the one before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Supplied {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}
