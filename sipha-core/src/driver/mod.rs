//! The one thing that touches the lexer, the tree being built and the session.
//!
//! A backend reads the text only through the driver, so the driver knows what each rule looked at,
//! and can tell after an edit which rules would do the same again.
//!
//! [`RawDriver`] is the driver in the form that a table-driven machine needs: untyped, with a stack
//! of frames in place of the call stack. [`Driver`](crate::Driver) is a typed shell over it for
//! parsers written by hand. It is a few parts, each of which owns its state, and `steps.rs` has the
//! steps that work several of them at once.

mod bottom_up;
mod builder;
mod checkpoint;
mod expected;
mod finish;
mod frames;
mod gaps;
pub(crate) mod handwritten;
mod inspection;
mod pack;
pub(crate) mod parse;
mod preview;
mod reads;
mod recording;
mod recovery_sets;
mod reporter;
mod reuser;
mod runs;
mod sets;
mod start;
mod steps;
mod tokens;
pub(crate) mod transplant;
mod units;

use std::sync::Arc;

pub use self::checkpoint::Checkpoint;
pub use self::finish::too_large;
pub use self::frames::{Call, Frame, Frames};
pub use self::inspection::Relexed;
pub use self::preview::{Ask, Preview, Reader};
pub use self::reads::Reads;
pub use self::recording::{Recording, Recordings, Replayed, Tape};
pub use self::reporter::{Repair, Report};
pub(crate) use self::start::start;
pub use self::start::{Request, run};
pub use self::steps::Leaf;
pub use self::tokens::TokenStream;
pub use crate::lexer::state::LexerState;
pub use crate::tree::stored::{Expectation, RuleNumber, Site};

use self::builder::TreeBuilder;
use self::expected::Expectations;
use self::reporter::Reporter;
use self::reuser::Reuser;
use self::runs::Runs;
use self::units::UnitSize;
use crate::{SetId, TokenSet};

/// What the driver has to know of a backend.
#[derive(Clone, Copy, Default)]
pub struct Guide<'a> {
    /// What tells a language's backends apart: a tree is reused only by the one that made it.
    pub backend: &'static str,
    /// The sets that a [`SetId`] refers to.
    pub sets: &'a [TokenSet],
    /// By a frame's site, the tokens with which the caller can go on at some later point.
    pub resumes: &'a [SetId],
    /// By a rule's number, its name.
    pub rule_names: Option<&'a Arc<[String]>>,
}

/// The state of one parse.
pub struct RawDriver<'a> {
    /// The tokens around the parser's position.
    pub tokens: TokenStream<'a>,
    /// The open rules.
    pub frames: Frames<'a>,
    /// What the open rules have read.
    pub reads: Reads,
    /// The tree being built, with the finished runs of its open lists.
    tree: TreeBuilder,
    runs: Runs,
    unit_size: UnitSize,
    /// Reporting: what the current token might have been, and the errors so far.
    expected: Expectations<'a>,
    reporter: Reporter,
    /// What is left of the old tree.
    reuser: Reuser<'a>,
}
