//! Calls that come to a single token.
//!
//! Most operands are one name or number with no operator after it, and would pass through a rule for
//! each level of precedence to find that out. Here each call is run ahead of time on every pair of
//! tokens, so that the machine can go straight to the outcome.

use hashbrown::HashMap;
use sipha_core::driver::{Leaf, RawDriver, RuleNumber};
use sipha_core::{Kind, Label, SetId, TokenSet};

use super::{Compile, Compiler};
use crate::program::{
    Ahead, Algorithm, Build, Call, End, Interpreter, LoneToken, Mismatch, Op, Pc, Program,
    Question, Step, Table, Tables,
};

/// The instructions that all the runs of one program may take. It only saves time, so it can stop.
const STEPS: usize = 2_000_000;
/// A run that has this many rules open is given up.
const DEEPEST: usize = 32;

/// Gives each call that can come to a single token its table.
pub(super) fn find<A: Compile>(compiler: &mut Compiler<'_, A>) {
    let mut finder = Finder {
        steps_left: STEPS,
        by_first: HashMap::new(),
        by_second: HashMap::new(),
        unions: HashMap::new(),
    };
    let mut tables = HashMap::new();
    for index in 0..compiler.program.ops.len() {
        let Op::Call { mut call } = compiler.program.ops[index] else { continue };
        call.lone = *tables
            .entry((call.target, call.argument))
            .or_insert_with(|| finder.table(compiler, &call));
        compiler.program.ops[index] = Op::Call { call };
    }
}

/// The entries of a row, each with the index of its token.
type Row<T> = Vec<(usize, T)>;

struct Finder {
    steps_left: usize,
    /// Many calls have the same rows, and expect the same after their token.
    by_first: HashMap<Row<Table>, Table>,
    by_second: HashMap<Row<LoneToken>, Table>,
    unions: HashMap<Vec<SetId>, SetId>,
}

impl Finder {
    fn table<A: Compile>(&mut self, compiler: &mut Compiler<'_, A>, call: &Call) -> Option<Table> {
        let (count, mut firsts) = (compiler.analysis.token_count, Vec::new());
        for first in compiler.program.first(call.target).clone().iter() {
            let mut seconds = Vec::new();
            for second in 0..count {
                let mut run =
                    Run::new(&compiler.program, [first, Kind::new(second as u16)], call.argument);
                match (run.follow(call.target, &mut self.steps_left), run.node) {
                    (Outcome::Returned, Some(node)) => {
                        let (label, sets) = (run.label, run.expected);
                        seconds.push((
                            second,
                            LoneToken { node, label, expected: self.union(compiler, sets) },
                        ));
                    }
                    _ if run.has_seen_second => {}
                    _ => break,
                }
            }
            if compiler.is_too_large() {
                return None;
            }
            let table = add_row(
                &mut compiler.program.lone_tokens.by_second,
                &mut self.by_second,
                seconds,
                count,
            );
            firsts.extend(table.map(|table| (first.index(), table)));
        }
        add_row(&mut compiler.program.lone_tokens.by_first, &mut self.by_first, firsts, count)
    }

    fn union<A: Compile>(&mut self, compiler: &mut Compiler<'_, A>, sets: Vec<SetId>) -> SetId {
        *self.unions.entry(sets).or_insert_with_key(|sets| {
            let mut all = TokenSet::new();
            sets.iter().for_each(|&set| _ = all.union_with(compiler.program.set(set)));
            compiler.set_id(all)
        })
    }
}

/// The table of `count` tokens that has `entries`, unless there are none.
fn add_row<T: Copy + Eq + std::hash::Hash>(
    tables: &mut Tables<T>,
    known: &mut HashMap<Row<T>, Table>,
    entries: Row<T>,
    count: usize,
) -> Option<Table> {
    (!entries.is_empty()).then(|| {
        *known.entry(entries).or_insert_with_key(|entries| {
            let mut row = vec![None; count];
            entries.iter().for_each(|&(token, value)| row[token] = Some(value));
            tables.push(&row)
        })
    })
}

/// A call on two tokens, of which it should consume the first.
struct Run<'p, A: Algorithm> {
    program: &'p Program<A>,
    tokens: [Kind; 2],
    has_seen_second: bool,
    argument: u16,
    /// For each rule that it has entered: where that returns to, its label, and the argument there.
    calls: Vec<(Pc, Label, u16)>,
    /// The node of the first token, once that is consumed.
    node: Option<Kind>,
    label: Label,
    /// The sets that the second token was not in.
    expected: Vec<SetId>,
}

enum Outcome {
    /// The call has made one node of one token.
    Returned,
    /// It does something more, or it may.
    Other,
}

impl<'p, A: Algorithm> Run<'p, A> {
    fn new(program: &'p Program<A>, tokens: [Kind; 2], argument: u16) -> Self {
        let (calls, expected, label) = (Vec::new(), Vec::new(), Label::NONE);
        Self {
            program,
            tokens,
            has_seen_second: false,
            argument,
            calls,
            node: None,
            label,
            expected,
        }
    }

    fn follow(&mut self, mut pc: Pc, steps_left: &mut usize) -> Outcome {
        while let Some(left) = steps_left.checked_sub(1) {
            *steps_left = left;
            match self.program.step(pc, self) {
                Ok(next) => pc = next,
                Err(outcome) => return outcome,
            }
        }
        Outcome::Other
    }
}

impl<'a, A: Algorithm> Interpreter<'a, A> for Run<'_, A> {
    type Stop = Outcome;

    fn eat(&mut self, Leaf { kind, node, label }: Leaf) -> Result<bool, Outcome> {
        let is_the_one = self.node.is_none() && node.is_some() && kind == self.tokens[0];
        if is_the_one {
            (self.node, self.label) = (node, label);
        }
        Ok(is_the_one)
    }

    /// The machine goes straight to the outcome only where neither token is contested, so nothing is asked.
    fn select(&mut self, _: Pc, table: Table, ahead: Ahead) -> Result<Option<Pc>, Outcome> {
        let index = usize::from(ahead.count) + usize::from(self.node.is_some());
        let token = *self.tokens.get(index).ok_or(Outcome::Other)?;
        self.has_seen_second |= index == 1;
        Ok(self.program.tables.get(table, token))
    }

    fn holds(&mut self, question: Question, ahead: Ahead) -> Result<bool, Outcome> {
        let is_known = usize::from(ahead.count) + usize::from(self.node.is_some()) < 2;
        match question {
            Question::IsContested if is_known => Ok(false),
            Question::IsContested | Question::After { .. } => Err(Outcome::Other),
        }
    }

    fn expect(&mut self, expected: SetId, ahead: u8) -> Result<(), Outcome> {
        self.expected.extend(self.node.map(|_| expected));
        if ahead == 0 { Ok(()) } else { Err(Outcome::Other) }
    }

    fn mismatch(&mut self, _: Mismatch, _: Pc) -> Step<Outcome> {
        Err(Outcome::Other)
    }

    fn call(&mut self, call: &Call) -> Step<Outcome> {
        if self.node.is_some() || self.calls.len() == DEEPEST {
            return Err(Outcome::Other);
        }
        self.calls.push((
            call.next,
            call.label,
            std::mem::replace(&mut self.argument, call.argument),
        ));
        Ok(call.target)
    }

    fn leave(&mut self, _: RuleNumber, node: Option<Kind>) -> Step<Outcome> {
        if node.is_some() || self.node.is_none() {
            return Err(Outcome::Other);
        }
        let (next, label, argument) = self.calls.pop().ok_or(Outcome::Returned)?;
        (self.label, self.argument) = (self.label.or(label), argument);
        Ok(next)
    }

    fn build(&mut self, _: Build) -> Result<(), Outcome> {
        Err(Outcome::Other)
    }

    fn argument(&self) -> u16 {
        self.argument
    }

    /// Before the token, the last element is not the call's own, so the run ends in a mismatch.
    fn last_is(&mut self, kinds: &TokenSet) -> bool {
        self.node.is_some_and(|node| kinds.contains(node))
    }

    fn can_go_on(&mut self, _: Pc) -> bool {
        false
    }

    fn any_of(&mut self, _: &[Pc]) -> Step<Outcome> {
        Err(Outcome::Other)
    }

    fn end(&mut self, _: End) -> Step<Outcome> {
        Err(Outcome::Other)
    }

    fn running(&mut self) -> Option<(&mut RawDriver<'a>, &mut A::State)> {
        None
    }
}
