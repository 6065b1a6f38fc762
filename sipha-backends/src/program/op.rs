//! The instructions that every backend has, and what each means.
//!
//! Each names the next, so there are no jumps, and alternatives simply meet. `Pair = '(' N? ')';` is:
//!
//! ```text
//! 8: Token '('  → 7
//! 7: Branch     → 6 on N, 5 on ')'
//! 6: Token N    → 5
//! 5: Token ')'  → 4
//! 4: Return, in a Pair
//! ```

use sipha_core::driver::{Expectation, Leaf, RuleNumber};
use sipha_core::language::Gaps;
use sipha_core::language::codec::Codec;
use sipha_core::{Kind, Label, SetId, codec};

use super::{
    Ahead, Algorithm, AsksId, Build, End, Interpreter, Mismatch, Pc, Program, Question, Step, Table,
};

/// An instruction. `X` is the type of the backend's own ones, and `up` is as in [`Build`].
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Op<X> {
    Token {
        kind: Kind,
        label: Label,
        next: Pc,
    },
    /// A token alone in a node, which needs no frame.
    TokenNode {
        kind: Kind,
        node: Kind,
        label: Label,
        next: Pc,
    },
    Call {
        call: Call,
    },
    Return {
        rule: RuleNumber,
        node: Option<Kind>,
    },

    /// Decides by the current token.
    Branch {
        branch: Branch,
    },
    /// Decides by a later token, or by one that it asks for.
    Peek {
        ahead: Ahead,
        branch: Branch,
    },
    /// Decides by something other than a token's kind, such as the gap before it.
    If {
        ahead: Ahead,
        question: Question,
        then: Pc,
        otherwise: Pc,
    },
    /// Does what the decision `at` does on a token that its table lacks. The table may have this one,
    /// and a test then have ruled out each alternative that starts with it.
    NoStart {
        at: Pc,
        ahead: u8,
        expected: SetId,
        otherwise: Option<Pc>,
    },
    /// A test has failed; see [`Mismatch::Test`].
    FailedTest {
        wanted: Gaps,
        next: Pc,
    },
    /// Neither an alternative of the decision `at` nor what follows it starts with the current token.
    /// In `'(' N? ')'` on `(+`, the error is then at the `?`, where a repair can still take an `N`.
    DeadEnd {
        at: Pc,
        expected: SetId,
        next: Pc,
    },

    /// Starts a repetition, or something to label that wraps.
    OpenGroup {
        label: Label,
        next: Pc,
    },
    CloseGroup {
        next: Pc,
    },
    /// The branch of a repetition, at which a run of items can end, or be reused.
    Head {
        rule: RuleNumber,
        branch: Branch,
    },
    /// The same, for a repetition whose items can start with an asked token.
    AskingHead {
        rule: RuleNumber,
        asks: AsksId,
        branch: Branch,
    },
    /// Leaves the repetition, unless nothing after it can take the current token: then the error is
    /// handled at its head, where more items can follow.
    CloseRepetition {
        rule: RuleNumber,
        head: Pc,
        next: Pc,
    },

    Wrap {
        up: u8,
        kind: Kind,
        next: Pc,
    },
    LabelSoFar {
        up: u8,
        label: Label,
        next: Pc,
    },
    Hoist {
        up: u8,
        next: Pc,
    },
    /// `@is(…)`; see [`Mismatch::WrongNode`].
    Check {
        allowed: SetId,
        retry: Option<Pc>,
        next: Pc,
    },
    Volatile {
        next: Pc,
    },
    /// Goes on with an operator that may not follow the last one.
    Chained {
        next: Pc,
    },

    Halt,
    Finish,
    Skip,
    Own {
        op: X,
    },
}

/// The call of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub rule: RuleNumber,
    pub argument: u16,
    pub label: Label,
    /// Its table in [`LoneTokens`](super::LoneTokens), if it can come to one token.
    pub lone: Option<Table>,
    pub target: Pc,
    pub next: Pc,
}

/// A decision by one token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub table: Table,
    /// The tokens that start an alternative, as a message should list them.
    pub expected: SetId,
    /// Where to go on any token that the table lacks, unless that is an error.
    pub otherwise: Option<Pc>,
}

impl<X: Copy> Op<X> {
    /// What this instruction, which is at `pc`, means. It is the only `match` that says so.
    #[inline(always)]
    pub fn step<'a, A: Algorithm<Op = X>, I: Interpreter<'a, A>>(
        &self,
        pc: Pc,
        program: &Program<A>,
        on: &mut I,
    ) -> Step<I::Stop> {
        match *self {
            Self::Token { kind, label, next } => {
                token(Leaf { kind, node: None, label }, pc, next, on)
            }
            Self::TokenNode { kind, node, label, next } => {
                token(Leaf { kind, node: Some(node), label }, pc, next, on)
            }
            Self::Call { ref call } => on.call(call),
            Self::Return { rule, node } => on.leave(rule, node),

            Self::Branch { ref branch } => branch.decide(pc, Ahead::default(), on),
            Self::Peek { ahead, ref branch } => branch.decide(pc, ahead, on),
            Self::If { ahead, question, then, otherwise } => {
                Ok(if on.holds(question, ahead)? { then } else { otherwise })
            }
            Self::NoStart { at, ahead, expected, otherwise } => {
                no_start(at, ahead, expected, otherwise, on)
            }
            Self::FailedTest { wanted, next } => on.mismatch(Mismatch::Test { wanted }, next),
            Self::DeadEnd { at, expected, next } => {
                on.mismatch(Mismatch::DeadEnd { at, expected: Expectation::set(expected) }, next)
            }

            Self::OpenGroup { label, next } => on.build(Build::OpenGroup(label)).map(|()| next),
            Self::CloseGroup { next } => on.build(Build::CloseGroup).map(|()| next),
            Self::Head { rule, ref branch } => {
                on.build(Build::ReachHead(rule))?;
                branch.decide(pc, Ahead::default(), on)
            }
            Self::AskingHead { rule, asks, ref branch } => {
                on.build(Build::ReachHead(rule))?;
                branch.decide(pc, Ahead { count: 0, asks: Some(asks) }, on)
            }
            Self::CloseRepetition { rule, head, next } => match on.can_go_on(next) {
                true => on.build(Build::CloseRepetition(rule)).map(|()| next),
                false => on.mismatch(Mismatch::NoAlternative { at: head }, next),
            },

            Self::Wrap { up, kind, next } => on.build(Build::Wrap { up, kind }).map(|()| next),
            Self::LabelSoFar { up, label, next } => {
                on.build(Build::Label { up, label }).map(|()| next)
            }
            Self::Hoist { up, next } => on.build(Build::Hoist { up }).map(|()| next),
            Self::Check { allowed, retry, next } => match on.last_is(program.set(allowed)) {
                true => Ok(next),
                false => on.mismatch(Mismatch::WrongNode { allowed, retry }, next),
            },
            Self::Volatile { next } => on.build(Build::Volatile).map(|()| next),
            Self::Chained { next } => on.mismatch(Mismatch::Chained, next),

            Self::Halt => on.end(End::Halt),
            Self::Finish => on.end(End::Finish),
            Self::Skip => on.end(End::Skip),
            Self::Own { op } => A::step(op, program, on),
        }
    }
}

#[inline(always)]
fn token<'a, A: Algorithm, I: Interpreter<'a, A>>(
    leaf: Leaf,
    pc: Pc,
    next: Pc,
    on: &mut I,
) -> Step<I::Stop> {
    if on.eat(leaf)? {
        Ok(next)
    } else {
        on.mismatch(Mismatch::Token { at: pc, kind: leaf.kind }, next)
    }
}

impl Branch {
    /// The instruction that takes it on the current token, with these `asks`. For the head of a repetition,
    /// `rule` is its number.
    pub fn at_current<X>(self, asks: Option<AsksId>, rule: Option<RuleNumber>) -> Op<X> {
        match (asks, rule) {
            (None, None) => Op::Branch { branch: self },
            (None, Some(rule)) => Op::Head { rule, branch: self },
            (Some(_), None) => Op::Peek { ahead: Ahead { count: 0, asks }, branch: self },
            (Some(asks), Some(rule)) => Op::AskingHead { rule, asks, branch: self },
        }
    }

    #[inline(always)]
    fn decide<'a, A: Algorithm, I: Interpreter<'a, A>>(
        &self,
        pc: Pc,
        ahead: Ahead,
        on: &mut I,
    ) -> Step<I::Stop> {
        match on.select(pc, self.table, ahead)? {
            Some(alternative) => Ok(alternative),
            None => no_start(pc, ahead.count, self.expected, self.otherwise, on),
        }
    }
}

#[inline(always)]
fn no_start<'a, A: Algorithm, I: Interpreter<'a, A>>(
    at: Pc,
    ahead: u8,
    expected: SetId,
    otherwise: Option<Pc>,
    on: &mut I,
) -> Step<I::Stop> {
    on.expect(expected, ahead)?;
    match otherwise {
        Some(otherwise) => Ok(otherwise),
        None => on.mismatch(Mismatch::NoAlternative { at }, Pc::HALT),
    }
}

codec!(enum Op<X: Codec> {
    0 Token { kind, label, next },
    1 TokenNode { kind, node, label, next },
    2 Call { call },
    3 Return { rule, node },
    4 Branch { branch },
    5 Peek { ahead, branch },
    6 DeadEnd { at, expected, next },
    7 OpenGroup { label, next },
    8 CloseGroup { next },
    9 Head { rule, branch },
    10 CloseRepetition { rule, head, next },
    11 Wrap { up, kind, next },
    12 LabelSoFar { up, label, next },
    13 Hoist { up, next },
    14 Check { allowed, retry, next },
    15 Volatile { next },
    16 Chained { next },
    17 Halt,
    18 Finish,
    19 Skip,
    20 Own { op },
    21 If { ahead, question, then, otherwise },
    22 NoStart { at, ahead, expected, otherwise },
    23 FailedTest { wanted, next },
    24 AskingHead { rule, asks, branch },
});
codec!(struct Call { rule, argument, label, lone, target, next });
codec!(struct Branch { table, expected, otherwise });
