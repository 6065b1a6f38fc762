//! The one thing that touches the lexer, the tree builder and the session.
//!
//! A backend reads the text only through the driver, so the driver knows what each rule looked at,
//! and can tell after an edit which rules would do the same again.
//!
//! [`Engine`] is the driver in the form that a table-driven machine needs: untyped, with a stack
//! of frames in place of the call stack. [`Driver`](crate::Driver) is a typed shell over it for
//! parsers written by hand. Each file here adds one concern to the engine.

mod errors;
pub(crate) mod expectation;
mod frames;
pub(crate) mod handwritten;
mod ledger;
mod lifecycle;
mod memo;
mod memo_table;
mod repetition;
mod sets;
mod speculation;
mod sprint;
mod tokens;
mod units;

use std::borrow::Cow;

pub use self::errors::{Preview, Repair};
pub use self::frames::{Call, Frame};
pub use self::memo::Recall;
pub use self::sets::Expectation;
pub use self::sprint::Sprint;
pub use crate::lexer::state::LexerState;

use self::errors::{Contexts, Quiet};
use self::expectation::Expectations;
use self::ledger::Ledger;
use self::memo::Memo;
use self::repetition::Piece;
use self::sets::Sets;
use self::speculation::Checkpoint;
use self::tokens::Lookahead;
use crate::lexer::Lexer;
use crate::reuse::candidate::Layer;
use crate::reuse::cursor::Cursor;
use crate::stack::Stack;
use crate::tree::builder::Builder;
use crate::{IncrementalStats, Kind, Language, TokenSet};

/// The tables of a backend that the engine has to read.
#[derive(Clone, Copy, Default)]
pub struct Guide<'a> {
    /// The sets that an [`Expectation`] and `resumes` refer to.
    pub sets: &'a [TokenSet],
    /// By a frame's site, the set of tokens with which the caller can go on at some later point.
    pub resumes: &'a [u32],
    /// By a rule's number, its name.
    pub rule_names: &'a [String],
}

/// The state of one parse.
pub struct Engine<'a> {
    language: &'a Language,
    guide: Guide<'a>,
    entry: Kind,
    /// The weight at which something becomes a unit: for now, and as the options have it.
    block_size: u32,
    usual_block_size: u32,

    lexer: Lexer<'a>,
    lookahead: Lookahead,
    tree: Builder,
    /// The first is the text itself, and is never left.
    frames: Stack<Frame>,
    /// The finished runs of the open repetitions, innermost last.
    pieces: Vec<Piece>,
    ledger: Ledger,

    expectations: Expectations,
    sets: Sets<'a>,
    quiet: Quiet,
    contexts: Contexts,

    checkpoints: Vec<Checkpoint>,
    memo: Memo,

    layers: Cow<'a, [Layer]>,
    cursors: Vec<Cursor>,
    /// No old unit starts before this, so until there a rule costs no lookup.
    next_candidate: u32,
    /// The index and site of the outermost frame that has forbidden reuse, which may have ended.
    volatile: Option<(usize, u32)>,
    is_tracing: bool,
    stats: IncrementalStats,
}
