//! A grammar as instructions.
//!
//! Every instruction names the next, so there are no jumps, and the ends of alternatives simply meet.

use sipha_core::codec::Codec;
use sipha_core::{Kind, Label, TokenSet, codec};

/// The index of an instruction.
pub(crate) type Pc = u32;

/// The index of a set in [`Program::sets`].
pub(crate) type SetId = u32;

/// No instruction: in a table, a token that no alternative starts with.
pub(crate) const NOWHERE: Pc = 0;
/// Where the entry rule returns to.
pub(crate) const FINISH: Pc = 1;
/// The loop in which recovery skips text.
pub(crate) const SKIP: Pc = 2;
/// The number of that loop among the rules.
pub(crate) const SKIP_RULE: u32 = 0;

/// No table, or no outcome in one. It is past the end of any list.
pub(crate) const NO_TABLE: u32 = u32::MAX / 2;

/// In all of these, `up` counts the frames between the innermost and that of the rule.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Op {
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
        is_memoised: bool,
        power: u16,
        label: Label,
        rule: u32,
        /// See [`Program::lone_tokens`].
        lone: u32,
        target: Pc,
        next: Pc,
    },
    Return {
        rule: u32,
        node: Option<Kind>,
        is_memoised: bool,
    },

    /// Goes where the table at `table` says for the current token.
    Branch {
        table: u32,
        expected: SetId,
        otherwise: Pc,
    },
    /// The same for a later token. One that is not in the table is an error in the text.
    Peek {
        ahead: u8,
        table: u32,
        expected: SetId,
        otherwise: Pc,
    },

    /// Neither an alternative of `branch` nor what follows it starts with the current token. While a
    /// choice is pending, the failure is left to happen where ordered choice has it, after `next`.
    Refuse {
        branch: Pc,
        expected: SetId,
        next: Pc,
    },

    OpenRepetition {
        next: Pc,
    },
    /// A branch at which a run of items can end, or be reused.
    Head {
        rule: u32,
        table: u32,
        expected: SetId,
        otherwise: Pc,
    },
    /// Leaves the repetition, unless nothing after it can take the current token: then the error is
    /// handled at its head, where more items can follow.
    CloseRepetition {
        rule: u32,
        head: Pc,
        next: Pc,
    },

    Group {
        label: Label,
        next: Pc,
    },
    EndGroup {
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
    /// If the check is all that chose this alternative, `retry` is the branch that it belongs to.
    Check {
        allowed: SetId,
        retry: Pc,
        next: Pc,
    },
    Volatile {
        next: Pc,
    },

    /// Goes on with an operator if it binds at least as tightly as the rule's power asks.
    Bind {
        level: u16,
        label: Label,
        otherwise: Pc,
        next: Pc,
    },
    /// Goes on with an operator that may not follow the last one.
    Chained {
        next: Pc,
    },

    /// Tries the alternatives of an entry of [`Program::choices`].
    Choose {
        choice: u32,
    },
    /// Ends an alternative of `decision`, which may have been entered with no others to try.
    Commit {
        decision: u32,
        next: Pc,
    },
    Look {
        is_negated: bool,
        body: Pc,
        next: Pc,
    },
    EndLook,

    /// Stops the machine.
    Halt,
    /// Expects the end of the text.
    Finish,
    /// Skips a token or a bracketed node, or ends an error node.
    Skip,
}

impl Op {
    /// The next instruction, if this one consumes nothing and has nothing to decide but whether to
    /// complain.
    pub fn silent_next(self) -> Option<Pc> {
        match self {
            Self::OpenRepetition { next }
            | Self::CloseRepetition { next, .. }
            | Self::Refuse { next, .. }
            | Self::Group { next, .. }
            | Self::EndGroup { next }
            | Self::Wrap { next, .. }
            | Self::LabelSoFar { next, .. }
            | Self::Hoist { next, .. }
            | Self::Check { next, .. }
            | Self::Volatile { next }
            | Self::Bind { next, .. }
            | Self::Chained { next }
            | Self::Commit { next, .. }
            | Self::Look { next, .. } => Some(next),
            _ => None,
        }
    }
}

/// What recovery knows of the place before an instruction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// The tokens that can come next within the rule.
    pub first: SetId,
    /// Whether the rule can end with no more tokens.
    pub is_nullable: bool,
    /// For a branch, its shortest alternative.
    pub shortest: Pc,
}

/// Alternatives to try in order; see [`Leaf`](sipha_grammar::analysis::Leaf).
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub decision: u32,
    pub committed: Vec<Pc>,
    pub speculative: Vec<Pc>,
    /// Whether the last of `committed` has to consume something.
    pub last_can_fail: bool,
}

/// All that a call does: it puts a token in a `node`, and finds the next not to be `declined`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoneToken {
    pub node: Kind,
    pub label: Label,
    pub declined: SetId,
}

/// A rule that can be called from outside the rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine {
    /// The node that it makes, for an entry; its opener, for a bracketed node.
    pub kind: Kind,
    pub rule: u32,
    pub target: Pc,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub ops: Vec<Op>,
    /// By instruction.
    pub places: Vec<Place>,
    /// By instruction, the tokens with which its rule can go on, there or further on.
    pub resumes: Vec<SetId>,
    pub tables: Tables,
    pub sets: Vec<TokenSet>,
    pub choices: Vec<Choice>,
    /// The outcomes of calls that come to one token. A call's `lone` is a table by that token, which
    /// gives a table by the token after it, which gives an index into this.
    pub lone_tokens: Vec<LoneToken>,
    /// The names of the rules and repetitions, by the numbers that instructions give them.
    pub rule_names: Vec<String>,
    /// The first is the default.
    pub entries: Vec<Routine>,
    /// Where any other entry returns to. If lines count, the lexer ends the text with a line break,
    /// which a rule for a part of a line does not expect.
    pub end_of_fragment: Pc,
    /// The rules that start with an opener, which recovery parses within skipped text.
    pub bracketed: Vec<Routine>,
    pub openers: TokenSet,
    pub closers: TokenSet,
}

impl Program {
    pub fn set(&self, id: SetId) -> &TokenSet {
        &self.sets[id as usize]
    }

    /// Whether the rule can go on with `token` at `pc`.
    #[inline]
    pub fn can_start(&self, pc: Pc, token: Kind) -> bool {
        self.set(self.place(pc).first).contains(token)
    }

    pub fn op(&self, pc: Pc) -> Op {
        self.ops[pc as usize]
    }

    pub fn place(&self, pc: Pc) -> Place {
        self.places[pc as usize]
    }
}

/// Rows with an instruction for each kind of token, end to end.
#[derive(Debug, Default)]
pub(crate) struct Tables(pub Vec<Pc>);

impl Tables {
    #[inline(always)]
    pub fn get(&self, table: u32, token: Kind) -> Pc {
        self.0[table as usize + token.index()]
    }
}

/// Most entries are [`NOWHERE`], so they are written as runs.
impl Codec for Tables {
    fn write(&self, out: &mut Vec<u8>) {
        let runs = self.0.chunk_by(Pc::eq).flat_map(|run| run.chunks(u8::MAX.into()));
        runs.map(|run| (run.len() as u8, run[0])).collect::<Vec<_>>().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let runs = Vec::<(u8, Pc)>::read(bytes)?.into_iter();
        Some(Self(runs.flat_map(|(len, pc)| std::iter::repeat_n(pc, len.into())).collect()))
    }
}

codec!(struct Program {
    ops, places, resumes, tables, sets, choices, lone_tokens, rule_names, entries, end_of_fragment,
    bracketed, openers, closers,
});
codec!(struct Place { first, is_nullable, shortest });
codec!(struct Choice { decision, committed, speculative, last_can_fail });
codec!(struct LoneToken { node, label, declined });
codec!(struct Routine { kind, rule, target });
codec!(enum Op {
    0 Halt,
    1 Finish,
    2 Skip,
    3 Token { kind, label, next },
    4 TokenNode { kind, node, label, next },
    5 Call { rule, power, label, is_memoised, lone, target, next },
    6 Return { rule, node, is_memoised },
    7 Branch { table, expected, otherwise },
    8 Peek { ahead, table, expected, otherwise },
    9 OpenRepetition { next },
    10 Head { rule, table, expected, otherwise },
    11 CloseRepetition { rule, head, next },
    12 Group { label, next },
    13 EndGroup { next },
    14 Wrap { up, kind, next },
    15 LabelSoFar { up, label, next },
    16 Hoist { up, next },
    17 Check { allowed, retry, next },
    18 Volatile { next },
    19 Bind { level, label, otherwise, next },
    20 Chained { next },
    21 Choose { choice },
    22 Commit { decision, next },
    23 Look { is_negated, body, next },
    24 EndLook,
    25 Refuse { branch, expected, next },
});
