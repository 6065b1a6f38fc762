//! What happens in a parse, in the terms of its grammar.

use sipha_core::Kind;
use sipha_core::driver::RawDriver;

use super::outline::PartId;

/// A token as the parser saw it. Another attempt may have asked for another token there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seen {
    /// Its kind, which is [`Kind::END`] at the end of the text.
    pub kind: Kind,
    /// Where it starts. For one of no width, where the next real token does.
    pub start: u32,
}

/// A place at which the text does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The token that would not do.
    pub found: Seen,
    /// Why not.
    pub reason: Reason,
    /// The part of the grammar that refused it. There is none after the end of the entry rule.
    pub part: Option<PartId>,
}

/// Why a text does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A token of this kind is needed.
    Expected(Kind),
    /// No alternative of a decision fits.
    NoAlternative,
    /// A `?` or a loop could be left, but nothing after it takes the token either.
    NothingFollows,
    /// A test does not pass.
    Test,
    /// An `@is` does not pass.
    WrongNode,
    /// An operator may not follow the last one.
    Chained,
    /// What a `!` forbids is there.
    Forbidden,
    /// The memo says that the rule has failed at this place before.
    Remembered,
    /// The lexer found the token wrong.
    BadToken,
}

/// How a part ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Matched,
    /// It is taken back.
    Failed,
    /// It is an operator that binds too loosely, and is left to a caller.
    Declined,
    /// Recovery has gone on elsewhere.
    Abandoned,
}

/// Parts close in the reverse of the order in which they open.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event<'e> {
    /// An instruction has been taken, and the parser stands at this token. Parts may close and open next.
    Arrive(Seen),
    /// A part starts at this token.
    Open(PartId, Seen),
    /// The innermost part ends. If it has matched, so have the `implied` alternatives.
    Close { part: PartId, outcome: Outcome, implied: &'e [PartId] },
    /// The innermost part is a decision, and looks at this token.
    Look(Seen),
    /// A later token that it has looked at fits no alternative. The parse goes on, and mostly fails sooner.
    Miss(Failure),
    /// Its prediction is over. Each alternative comes with whether it is left to be tried.
    Predicted(&'e [(PartId, bool)]),
    /// A token is consumed, which with its trivia is the text `from..to`.
    Take { token: Seen, from: u32, to: u32 },
    /// The memo answers the innermost rule, which matches up to this offset.
    Recalled(u32),
    /// The text does not match. Either `Error` follows, or parts close and `GoBack` does.
    Fail(Failure),
    /// The innermost part is a decision or a lookahead, and gives back the text up to this offset.
    GoBack(u32),
    /// The last failure is an error in the text, since there is nothing else to try.
    Error,
}

/// What is told the events of a parse.
pub(super) trait Listener {
    fn hear(&mut self, event: Event<'_>);

    /// Comes before each instruction.
    fn step(&mut self, _: &RawDriver<'_>) {}

    /// Comes after the last.
    fn finish(&mut self, _: &mut RawDriver<'_>) {}
}
