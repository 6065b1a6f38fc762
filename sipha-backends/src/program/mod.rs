//! A grammar as instructions, and the tables that they refer to.

mod ahead;
mod algorithm;
mod interpreter;
mod op;
mod tables;

use sipha_core::driver::{self, Ask, RawDriver, RuleNumber};
use sipha_core::{Kind, Label, SetId, TokenSet, codec};

pub(crate) use self::ahead::{Ahead, AsksId, Question, Spot};
pub(crate) use self::algorithm::{Algorithm, Intent};
pub(crate) use self::interpreter::{Build, End, Interpreter, Mismatch, Step};
pub(crate) use self::op::{Branch, Call, Op};
pub(crate) use self::tables::{Pc, Table, Tables};

/// The number among the rules of the loop at [`Pc::SKIP`].
pub(crate) const SKIP_RULE: RuleNumber = RuleNumber(0);

/// What recovery knows of the place before an instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// The tokens that can come next within the rule.
    pub first: SetId,
    /// Whether the rule can end with no more tokens.
    pub is_nullable: bool,
    /// For a branch, its shortest alternative.
    pub shortest: Option<Pc>,
}

/// All that a call does: it puts a token in a `node`, and finds the next not to be `expected`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LoneToken {
    pub node: Kind,
    pub label: Label,
    pub expected: SetId,
}

/// The calls that come to one token. A call's table in `by_first` is by that token, and gives a table
/// in `by_second`, which is by the token after it.
#[derive(Debug, Default)]
pub(crate) struct LoneTokens {
    pub by_first: Tables<Table>,
    pub by_second: Tables<LoneToken>,
}

/// A rule that can be called from outside the rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine {
    /// The node that it makes, for an entry; its opener, for a bracketed node.
    pub kind: Kind,
    pub rule: RuleNumber,
    pub target: Pc,
}

impl Routine {
    /// Enters it, to return to `site`, and gives the instruction to go on with.
    pub fn enter(self, site: Pc, driver: &mut RawDriver<'_>) -> Pc {
        let call = driver::Call {
            rule: self.rule,
            argument: 0,
            site: Some(site.site()),
            label: Label::NONE,
        };
        if driver.enter(call) { self.target } else { site }
    }
}

/// A grammar, compiled for the backend `A`.
pub(crate) struct Program<A: Algorithm> {
    pub ops: Vec<Op<A::Op>>,
    /// By instruction.
    pub places: Vec<Place>,
    /// By instruction, the tokens with which its rule can go on, there or further on.
    pub resumes: Vec<SetId>,
    pub tables: Tables<Pc>,
    /// How many entries each of those has.
    pub token_count: u32,
    pub sets: Vec<TokenSet>,
    /// By [`AsksId`].
    pub asks: Vec<Vec<Ask>>,
    /// The tables that only the backend's own instructions refer to.
    pub own: A::Tables,
    pub lone_tokens: LoneTokens,
    /// The names of the rules and repetitions, by their numbers.
    pub rule_names: Vec<String>,
    /// The first is the default.
    pub entries: Vec<Routine>,
    /// Where any other entry returns to. If lines count, the lexer ends the text with a line break,
    /// which a rule for a part of a line does not expect.
    pub end_of_fragment: Pc,
    /// The rules that start with an opener, which recovery parses within skipped text. Each has the
    /// tokens that can follow that opener.
    pub bracketed: Vec<(Routine, SetId)>,
    pub openers: TokenSet,
    pub closers: TokenSet,
}

impl<A: Algorithm> Default for Program<A> {
    fn default() -> Self {
        Self {
            ops: Vec::new(),
            places: Vec::new(),
            resumes: Vec::new(),
            tables: Tables::default(),
            token_count: 0,
            sets: Vec::new(),
            asks: Vec::new(),
            own: A::Tables::default(),
            lone_tokens: LoneTokens::default(),
            rule_names: Vec::new(),
            entries: Vec::new(),
            end_of_fragment: Pc::FINISH,
            bracketed: Vec::new(),
            openers: TokenSet::new(),
            closers: TokenSet::new(),
        }
    }
}

impl<A: Algorithm> Program<A> {
    #[inline(always)]
    pub fn op(&self, pc: Pc) -> &Op<A::Op> {
        &self.ops[pc.index()]
    }

    #[inline(always)]
    pub fn place(&self, pc: Pc) -> &Place {
        &self.places[pc.index()]
    }

    #[inline(always)]
    pub fn set(&self, id: SetId) -> &TokenSet {
        &self.sets[id.index()]
    }

    /// What is asked for at each token up to `ahead`. It is empty if nothing is.
    pub fn asks_up_to(&self, ahead: Ahead) -> &[Ask] {
        ahead.asks.map_or(&[], |id| &self.asks[id.index()])
    }

    /// The most tokens that one of its decisions looks at.
    pub fn lookahead(&self) -> usize {
        let counts = self.ops.iter().filter_map(|op| match op {
            Op::Peek { ahead, .. } | Op::If { ahead, .. } => Some(usize::from(ahead.count)),
            _ => None,
        });
        counts.max().unwrap_or(0) + 1
    }

    /// The tokens with which the rule can go on at `pc`.
    #[inline(always)]
    pub fn first(&self, pc: Pc) -> &TokenSet {
        self.set(self.place(pc).first)
    }

    /// Has `interpreter` take the instruction at `pc`.
    #[inline(always)]
    pub fn step<'a, I: Interpreter<'a, A>>(&self, pc: Pc, interpreter: &mut I) -> Step<I::Stop> {
        self.op(pc).step(pc, self, interpreter)
    }
}

codec!(struct Program<A: Algorithm> {
    ops, places, resumes, tables, token_count, sets, asks, own, lone_tokens, rule_names, entries, end_of_fragment,
    bracketed, openers, closers,
});
codec!(struct Place { first, is_nullable, shortest });
codec!(struct LoneToken { node, label, expected });
codec!(struct LoneTokens { by_first, by_second });
codec!(struct Routine { kind, rule, target });
