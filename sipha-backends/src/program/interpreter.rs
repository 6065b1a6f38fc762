//! The few things that instructions are made of.
//!
//! [`Op::step`](super::Op::step) says what each instruction means in these terms, once. Four
//! interpreters then give the terms their effect:
//!
//! | interpreter | asks |
//! | --- | --- |
//! | `machine::Machine` | What is the tree of this text? |
//! | `recovery::simulation::Thread` | How far would the parse get after this repair? |
//! | `recovery::unwinding::ShortestWay` | What has to come next, at the least? |
//! | `compile::lone_tokens::Run` | Does this call come to a single token? |
//!
//! `inspect::observer::Observer` only passes the terms on to the machine, and tells what comes of them.

use sipha_core::driver::{Expectation, Leaf, RawDriver, RuleNumber};
use sipha_core::language::Gaps;
use sipha_core::{Kind, Label, SetId, TokenSet};

use super::{Ahead, Algorithm, Call, Pc, Question, Table};

/// The next instruction, or why there is none.
pub(crate) type Step<Stop> = Result<Pc, Stop>;

/// One way to go through a program. No method has a default, so the compiler names every interpreter
/// that a new one touches.
pub(crate) trait Interpreter<'a, A: Algorithm> {
    /// What it gives when it stops.
    type Stop;

    /// Consumes the current token as `leaf` if it will do, and says whether it did. If that is an asked
    /// token, it asks for it.
    fn eat(&mut self, leaf: Leaf) -> Result<bool, Self::Stop>;

    /// The alternative that the branch at `pc` takes, whose `table` is by the token `ahead`.
    fn select(&mut self, pc: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, Self::Stop>;

    /// The answer to `question` for the token `ahead`.
    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, Self::Stop>;

    /// Notes that the token `ahead` places on is not `expected`, which would have done.
    fn expect(&mut self, expected: SetId, ahead: u8) -> Result<(), Self::Stop>;

    /// The text does not match. An interpreter that overlooks that goes on at `next`.
    fn mismatch(&mut self, mismatch: Mismatch, next: Pc) -> Step<Self::Stop>;

    /// Enters a rule.
    fn call(&mut self, call: &Call) -> Step<Self::Stop>;

    /// Leaves the innermost rule, which makes a `node` if there is one.
    fn leave(&mut self, rule: RuleNumber, node: Option<Kind>) -> Step<Self::Stop>;

    /// Shapes the tree. It consumes nothing.
    fn build(&mut self, build: Build) -> Result<(), Self::Stop>;

    /// The argument of the innermost rule.
    fn argument(&self) -> u16;

    /// Whether the last element matched is of one of these `kinds`.
    fn last_is(&mut self, kinds: &TokenSet) -> bool;

    /// Whether some open rule could take the current token, if this one went on at `next`.
    fn can_go_on(&mut self, next: Pc) -> bool;

    /// Goes on with one of `alternatives`, for an interpreter that does not backtrack as the parse does.
    fn any_of(&mut self, alternatives: &[Pc]) -> Step<Self::Stop>;

    /// Reaches one of the instructions that lie outside all rules.
    fn end(&mut self, end: End) -> Step<Self::Stop>;

    /// The parse and the backend's state, if this is the machine.
    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)>;
}

/// The ways to shape the tree. `up` counts the frames between the innermost and that of the rule.
#[derive(Clone, Copy)]
pub(crate) enum Build {
    /// Opens a frame, whose label goes to all that it matches.
    OpenGroup(Label),
    CloseGroup,
    /// Lets a run of the innermost group's items end, or be reused.
    ReachHead(RuleNumber),
    CloseRepetition(RuleNumber),
    /// Makes a node of all that the rule has matched.
    Wrap {
        up: u8,
        kind: Kind,
    },
    /// Labels all that the rule has matched.
    Label {
        up: u8,
        label: Label,
    },
    /// Closes a group of empty nodes, and moves them before all that the rule has matched.
    Hoist {
        up: u8,
    },
    /// Keeps the rule from being reused.
    Volatile,
}

/// The ways in which a text can fail to match.
#[derive(Clone, Copy)]
pub(crate) enum Mismatch {
    /// The instruction `at` needs a token of this kind.
    Token { at: Pc, kind: Kind },
    /// The decision `at` has no way on. What it would have taken has been noted.
    NoAlternative { at: Pc },
    /// The decision `at` could match nothing, but what comes after it would then fail.
    DeadEnd { at: Pc, expected: Expectation },
    /// The last element is not of the `allowed` kinds. If that check is all that chose this
    /// alternative, `retry` is the decision.
    WrongNode { allowed: SetId, retry: Option<Pc> },
    /// A test does not let the current token through. It would after the `wanted` gaps, if there are any.
    Test { wanted: Gaps },
    /// An operator may not follow the last one, as the second `<` in `a < b < c`.
    Chained,
}

/// The instructions that lie outside all rules.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Halt,
    /// Expects the end of the text.
    Finish,
    /// Skips a token or a bracketed node, or ends an error node.
    Skip,
}
