//! From an analysed grammar to a program.
//!
//! Code is emitted from the end of a rule to its start, so each instruction knows all that follows
//! it. That gives recovery its sets at no cost.

mod backend;
mod brackets;
mod checker;
mod decisions;
mod emitter;
mod expressions;
mod guards;
mod lone_tokens;
mod operators;
mod source_map;

use hashbrown::HashMap;
use sipha_core::driver::{Ask, RuleNumber};
use sipha_core::language::Gaps;
use sipha_core::{Kind, Label, SetId, TextRange, TokenSet};
use sipha_grammar::analysis::{Analysis, Facts, Predictions};
use sipha_grammar::diagnostic::fault;
use sipha_grammar::ir::{Expr, Guard, RuleId};
use sipha_grammar::{GrammarCode, GrammarDiagnostic, limits};

pub(crate) use self::backend::Compile;
pub(crate) use self::checker::Checker;
pub(crate) use self::decisions::{Decision, DecisionNumber};
pub(crate) use self::emitter::Emitter;
use self::expressions::Context;
pub(crate) use self::source_map::{Origin, SourceMap};
use crate::program::{AsksId, Branch, Call, Op, Pc, Place, Program, Routine};

/// Compiles `analysis` for the backend `A`, which may look `k` tokens ahead. If there is a `map`, it
/// gets the origin of each instruction; the program is the same.
fn compile<A: Compile>(
    analysis: &Analysis,
    k: u8,
    map: Option<&mut SourceMap>,
) -> Result<Program<A>, Vec<GrammarDiagnostic>> {
    let (predictions, plan) = A::plan(analysis, k)?;
    let compiler = Compiler {
        analysis,
        predictions: &predictions,
        plan,
        program: Program { token_count: analysis.token_count as u32, ..Program::default() },
        set_ids: HashMap::new(),
        asks_ids: HashMap::new(),
        numbers: HashMap::new(),
        pending: Vec::new(),
        decisions: 0,
        map,
    };
    compiler.run().ok_or_else(|| {
        let (name, limit) = (A::NAME, limits::TABLE_ENTRIES);
        let message = format!("the tables of `{name}` would have over {limit} entries");
        let help = "use fewer kinds of token, fewer choices or fewer levels of operators";
        vec![fault(GrammarCode::Limit, TextRange::default(), &message, help)]
    })
}

/// A stretch of code that can be called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Rule(RuleId),
    /// An operand of a rule, with the operators of this level and tighter ones.
    Operand(RuleId, u16),
}

/// A call that has no code yet.
enum Pending<'a> {
    Callee(Callee),
    /// An alternative that makes a node, taken out of a rule that was inlined.
    Node {
        context: Context<'a>,
        items: &'a [Expr],
        node: Kind,
    },
}

/// A program for the backend `A`, while it is being made.
pub(crate) struct Compiler<'a, A: Compile> {
    analysis: &'a Analysis,
    predictions: &'a Predictions,
    pub plan: A::Plan,
    pub program: Program<A>,
    set_ids: HashMap<TokenSet, SetId>,
    asks_ids: HashMap<Vec<Ask>, AsksId>,
    numbers: HashMap<Callee, RuleNumber>,
    /// Until these have been emitted, a call of one has [`Pc::HALT`] for its target.
    pending: Vec<(RuleNumber, Pending<'a>)>,
    /// How many decisions have been emitted.
    decisions: u32,
    map: Option<&'a mut SourceMap>,
}

impl<'a, A: Compile> Compiler<'a, A> {
    fn run(mut self) -> Option<Program<A>> {
        let analysis = self.analysis;
        let (end, nothing) = ([Kind::END].into_iter().collect(), TokenSet::new);
        // No `Pc` names the first of these.
        for (op, first) in
            [(Op::Halt, nothing()), (Op::Halt, nothing()), (Op::Finish, end), (Op::Skip, nothing())]
        {
            let first = self.set_id(first);
            self.add(op, Place { first, is_nullable: false, shortest: None }, first);
        }
        self.program.rule_names.push("Error".to_owned());
        self.program.end_of_fragment = self.end_of_fragment();
        self.program.entries =
            analysis.entries.iter().map(|&(kind, rule)| self.routine(kind, rule)).collect();

        let brackets = &analysis.language.brackets;
        self.program.openers = brackets.iter().map(|&(opener, _)| opener).collect();
        self.program.closers = brackets.iter().map(|&(_, closer)| closer).collect();
        for (rule, opener, inside) in brackets::bracketed_rules(analysis, &self.program.openers) {
            let bracketed = (self.routine(opener, rule), self.set_id(inside));
            self.program.bracketed.push(bracketed);
        }

        let mut targets = HashMap::new();
        while let Some((number, pending)) = self.pending.pop() {
            let (mark, origin) = (self.mark(), self.origin_of(number, &pending));
            targets.insert(number, self.emit(number, pending));
            self.note(mark, origin);
            if self.is_too_large() {
                return None;
            }
        }
        let Program { ops, entries, bracketed, .. } = &mut self.program;
        for op in ops {
            if let Op::Call { call } = op {
                call.target = targets[&call.rule];
            }
        }
        for routine in entries.iter_mut().chain(bracketed.iter_mut().map(|it| &mut it.0)) {
            routine.target = targets[&routine.rule];
        }
        lone_tokens::find(&mut self);
        Some(self.program)
    }

    /// The code for [`Program::end_of_fragment`].
    fn end_of_fragment(&mut self) -> Pc {
        let Some(layout) = &self.analysis.language.lexer.layout else { return Pc::FINISH };
        let (kind, next, mut facts) = (layout.newline, Pc::FINISH, Facts::default());
        facts.first.insert(kind);
        let mut row = vec![None; self.analysis.token_count];
        row[kind.index()] =
            Some(self.push(Op::Token { kind, label: Label::NONE, next }, &facts, Some(next)));
        let (table, expected) = (self.program.tables.push(&row), self.set_id(TokenSet::new()));
        let branch = Op::Branch { branch: Branch { table, expected, otherwise: Some(next) } };
        let branch = self.push(branch, &facts.or(&Facts::empty()), Some(next));
        self.program.places[branch.index()].shortest = Some(next);
        branch
    }

    fn is_too_large(&self) -> bool {
        let Program { tables, lone_tokens, ops, .. } = &self.program;
        let entries = tables.len() + lone_tokens.by_first.len() + lone_tokens.by_second.len();
        entries.max(ops.len() * 4) > limits::TABLE_ENTRIES
    }

    fn routine(&mut self, kind: Kind, rule: RuleId) -> Routine {
        Routine { kind, rule: self.number(self.callee(rule)), target: Pc::HALT }
    }

    fn callee(&self, id: RuleId) -> Callee {
        let rule = &self.analysis.rules[id.index()];
        let is_bare_operand = !rule.operators.is_empty() && rule.node.is_none() && !rule.volatile;
        if is_bare_operand { Callee::Operand(id, 0) } else { Callee::Rule(id) }
    }

    /// The number of `callee`, whose code will be emitted.
    fn number(&mut self, callee: Callee) -> RuleNumber {
        if let Some(&number) = self.numbers.get(&callee) {
            return number;
        }
        let (Callee::Rule(rule) | Callee::Operand(rule, _)) = callee;
        let number = self.fresh_number(rule);
        self.numbers.insert(callee, number);
        self.pending.push((number, Pending::Callee(callee)));
        number
    }

    /// A number for a new kind of unit, which belongs to `owner`.
    fn fresh_number(&mut self, owner: RuleId) -> RuleNumber {
        self.program.rule_names.push(self.analysis.rules[owner.index()].name.clone());
        RuleNumber(self.program.rule_names.len() as u32 - 1)
    }

    fn emit(&mut self, number: RuleNumber, pending: Pending<'a>) -> Pc {
        match pending {
            Pending::Node { context, items, node } => {
                let end = Op::Return { rule: number, node: Some(node) };
                let end = self.push(end, &Facts::empty(), None);
                self.sequence(items, end, context)
            }
            Pending::Callee(callee) => self.emit_callee(number, callee),
        }
    }

    fn emit_callee(&mut self, number: RuleNumber, callee: Callee) -> Pc {
        let (Callee::Rule(id) | Callee::Operand(id, _)) = callee;
        let rule = &self.analysis.rules[id.index()];
        let node = rule.node.filter(|_| callee == Callee::Rule(id));
        let end = self.push(A::end_of_rule(&self.plan, id, number, node), &Facts::empty(), None);
        let mut start = match callee {
            Callee::Operand(_, level) => self.operand(id, level, end),
            Callee::Rule(_) if rule.operators.is_empty() => {
                self.expr(&rule.body, end, Context::of(id))
            }
            Callee::Rule(_) => self.call(Callee::Operand(id, 0), 0, Label::NONE, end),
        };
        if rule.volatile && callee == Callee::Rule(id) {
            start = self.push_silent(Op::Volatile { next: start }, start);
        }
        A::start_of_rule(self, id, number, start)
    }

    fn call(&mut self, callee: Callee, argument: u16, label: Label, next: Pc) -> Pc {
        let (Callee::Rule(id) | Callee::Operand(id, _)) = callee;
        let rule = self.number(callee);
        let call = Call { rule, argument, label, lone: None, target: Pc::HALT, next };
        self.push(Op::Call { call }, self.analysis.sets.rule(id), Some(next))
    }

    /// Adds `op`, which matches something with `facts` and then goes on at `next`, or ends its rule.
    pub fn push(&mut self, op: Op<A::Op>, facts: &Facts, next: Option<Pc>) -> Pc {
        let (mut first, mut is_nullable) = (facts.first.clone(), facts.is_nullable);
        let passes = facts.passes();
        let mut resume = first.clone();
        if let Some(next) = next {
            if *passes == Guard::ALWAYS {
                first.union_with(self.program.first(next));
            } else if is_nullable {
                let passing =
                    self.program.first(next).iter().filter(|&it| passes.at(it) != Gaps::NONE);
                passing.for_each(|token| first.insert(token));
            }
            is_nullable &= self.program.place(next).is_nullable;
            resume.union_with(self.program.set(self.program.resumes[next.index()]));
        }
        let (first, resume) = (self.set_id(first), self.set_id(resume));
        let pc = Pc::new(self.program.ops.len());
        self.add(op, Place { first, is_nullable, shortest: None }, resume);
        pc
    }

    /// Adds `op`, which consumes nothing and then goes on at `next`.
    pub fn push_silent(&mut self, op: Op<A::Op>, next: Pc) -> Pc {
        self.push(op, &Facts::empty(), Some(next))
    }

    /// Keeps a place for a branch whose alternatives have to refer to it before it can be made.
    fn reserve(&mut self, facts: &Facts, next: Pc) -> Pc {
        self.push(Op::Halt, facts, Some(next))
    }

    fn add(&mut self, op: Op<A::Op>, place: Place, resume: SetId) {
        self.program.ops.push(op);
        self.program.places.push(place);
        self.program.resumes.push(resume);
    }

    /// The id of a list of asks, unless it asks for nothing.
    fn asks_id(&mut self, asks: &[Ask]) -> Option<AsksId> {
        asks.iter().any(|ask| *ask != Ask::default()).then(|| {
            *self.asks_ids.entry(asks.to_vec()).or_insert_with_key(|asks| {
                self.program.asks.push(asks.clone());
                AsksId::new(self.program.asks.len() - 1)
            })
        })
    }

    fn set_id(&mut self, set: TokenSet) -> SetId {
        *self.set_ids.entry(set).or_insert_with_key(|set| {
            self.program.sets.push(set.clone());
            SetId::new(self.program.sets.len() - 1)
        })
    }
}
