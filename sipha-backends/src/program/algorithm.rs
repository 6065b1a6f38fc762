//! What a backend adds to a program, and to the machine that runs it.

use sipha_core::driver::RawDriver;
use sipha_core::language::codec::Codec;

use super::{Interpreter, Pc, Program, Step};

/// A backend at run time. [`Compile`](crate::compile::Compile) is its other half.
pub(crate) trait Algorithm: Sized + 'static {
    /// Its own instructions.
    type Op: Copy + Codec + Send + Sync;
    /// The tables that those refer to.
    type Tables: Default + Codec + Send + Sync;
    /// What they keep during one parse.
    type State: Default;

    /// What its instruction `op` means, in the same terms as [`Op::step`](super::Op::step).
    fn step<'a, I: Interpreter<'a, Self>>(
        op: Self::Op,
        program: &Program<Self>,
        interpreter: &mut I,
    ) -> Step<I::Stop>;

    /// The text does not match where the machine stands. Gives the instruction to go on with, if the
    /// backend has something else to try. Otherwise the text is wrong.
    fn backtrack(_: &mut Self::State, _: &Program<Self>, _: &mut RawDriver<'_>) -> Option<Pc> {
        None
    }

    /// What `op` is about to do, for whoever watches the parse. `driver` has not run it yet.
    fn intent<'p>(op: Self::Op, program: &'p Program<Self>, driver: &RawDriver<'_>) -> Intent<'p>;

    /// How many choices and lookaheads are pending.
    fn pending(_: &Self::State) -> usize {
        0
    }

    /// Drops what it remembers of earlier attempts.
    fn forget(_: &mut Self::State) {}

    /// Whether it is in the body of a lookahead.
    fn is_looking_ahead(_: &Self::State) -> bool {
        false
    }

    /// Ends the outermost lookahead as if it had passed, and gives the instruction to go on with.
    fn pass_lookahead(_: &mut Self::State, _: &mut RawDriver<'_>) -> Option<Pc> {
        None
    }
}

/// What one of a backend's own instructions does, as far as it shows in the course of a parse.
#[derive(Clone, Copy)]
pub(crate) enum Intent<'p> {
    /// Tries the alternatives that start at these places, in turn.
    Choose(&'p [Pc]),
    /// Starts a lookahead.
    Look { is_negated: bool },
    /// Ends the body of the innermost lookahead.
    EndLook,
    /// Answers a rule from a memo, or else goes on at its `body`.
    Recall { body: Pc },
    /// Takes an operator, or else leaves it to a caller and goes to `end`.
    Bind { end: Pc },
    /// Nothing that the frames and the count of pending choices do not tell.
    Other,
}
