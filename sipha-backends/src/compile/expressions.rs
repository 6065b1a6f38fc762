//! The code of one expression.

use sipha_core::{Kind, Label};
use sipha_grammar::analysis::Facts;
use sipha_grammar::ir::{Expr, Form, RuleId};

use super::decisions::Alternative;
use super::{Compile, Compiler, Decision, Origin, Pending};
use crate::program::{Call, Op, Pc};

/// A rule of up to this many expressions is put in where it is called, this many rules deep.
const INLINE_SIZE: usize = 64;
const INLINE_DEPTH: u8 = 2;
/// Nothing more is inlined in a program that has this many instructions.
const INLINE_BUDGET: usize = 20_000;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// The rule that it was written in.
    pub rule: RuleId,
    /// The label for what it leaves, unless it gives its own.
    label: Label,
    /// How many frames are open above that of the rule.
    up: u8,
    /// How many rules deep it is inlined.
    depth: u8,
    /// The innermost decision around it, and how many frames have been opened since.
    decision: Option<(Decision<'a>, u8)>,
}

impl<'a> Context<'a> {
    pub fn of(rule: RuleId) -> Self {
        Self { rule, label: Label::NONE, up: 0, depth: 0, decision: None }
    }

    /// That of an alternative of `decision`.
    pub fn within(self, decision: Decision<'a>) -> Self {
        Self { decision: Some((decision, 0)), ..self }
    }

    fn in_frame(self) -> Self {
        let decision = self.decision.map(|(decision, up)| (decision, up.saturating_add(1)));
        Self { up: self.up.saturating_add(1), decision, ..self }
    }
}

impl<'a, A: Compile> Compiler<'a, A> {
    /// The code that matches `expr` and then goes on at `next`.
    pub(super) fn expr(&mut self, expr: &'a Expr, next: Pc, context: Context<'a>) -> Pc {
        let Context { label, up, .. } = context;
        let mark = self.mark();
        let start = match &expr.form {
            Form::Token(kind) => {
                self.push(Op::Token { kind: *kind, label, next }, &self.facts(expr), Some(next))
            }
            Form::Any(_) => self.any_token(label, &self.facts(expr), next),
            Form::Test(guard) => self.test(guard, &self.facts(expr), next),
            Form::Commit => match context.decision {
                Some((decision, up)) => A::commit(self, &decision, up, next),
                None => next,
            },
            Form::Call(rule) => self.call_or_inline(*rule, next, context),
            Form::Sequence(items) => self.sequence(items, next, context),
            Form::Choice { .. } => self.choice(expr, next, context, Self::expr),
            Form::Repeat(item) => self.repeat(expr, item, next, context),
            Form::Labelled(label, inner) if inner.wraps() => {
                let end = self.push_silent(Op::CloseGroup { next }, next);
                let next =
                    self.expr(inner, end, Context { label: Label::NONE, ..context.in_frame() });
                self.push_silent(Op::OpenGroup { label: *label, next }, next)
            }
            Form::Labelled(label, inner) => {
                self.expr(inner, next, Context { label: *label, ..context })
            }
            Form::Ahead(inner) | Form::NotAhead(inner) => {
                let is_negated = matches!(expr.form, Form::NotAhead(_));
                A::lookahead(
                    self,
                    is_negated,
                    |this, end| this.expr(inner, end, Context { decision: None, ..context }),
                    next,
                )
            }
            Form::Wrap(kind) => self.push_silent(Op::Wrap { up, kind: *kind, next }, next),
            Form::LabelSoFar(label) => {
                self.push_silent(Op::LabelSoFar { up, label: *label, next }, next)
            }
            Form::Hoist(inner) => {
                let end = self.push_silent(Op::Hoist { up, next }, next);
                let next = self.expr(inner, end, Context { up: 0, decision: None, ..context });
                self.push_silent(Op::OpenGroup { label: Label::NONE, next }, next)
            }
            Form::Check(allowed) => {
                let allowed = self.set_id(allowed.clone());
                self.push_silent(Op::Check { allowed, retry: None, next }, next)
            }
        };
        self.note_expr(mark, expr);
        start
    }

    pub(super) fn facts(&self, expr: &Expr) -> Facts {
        self.analysis.sets.of(expr)
    }

    pub(super) fn sequence(&mut self, items: &'a [Expr], next: Pc, context: Context<'a>) -> Pc {
        items.iter().rev().fold(next, |next, item| self.expr(item, next, context))
    }

    /// The code of the choice `expr`, in which `emit` gives that of each alternative.
    fn choice(
        &mut self,
        expr: &'a Expr,
        next: Pc,
        context: Context<'a>,
        emit: fn(&mut Self, &'a Expr, Pc, Context<'a>) -> Pc,
    ) -> Pc {
        let decision = self.open_decision(self.analysis.decision(expr), context.rule);
        let mark = self.mark();
        let end = A::commit(self, &decision, 0, next);
        let alternatives: Vec<Alternative> = (expr.parts().iter())
            .map(|it| {
                let mark = self.mark();
                let start = emit(self, it, end, context.within(decision));
                self.note(mark, Origin::Alternative(it.range));
                Alternative::new(start, it, self.facts(it))
            })
            .collect();
        let branch = self.reserve(&self.facts(expr), next);
        self.close_decision(branch, &decision, &alternatives, None);
        self.note_decision(mark, expr);

        for alternative in
            alternatives.iter().filter(|it| it.facts.first.is_empty() && it.start != end)
        {
            if let Op::Check { retry, .. } = &mut self.program.ops[alternative.start.index()] {
                *retry = Some(branch);
            }
        }
        branch
    }

    fn repeat(&mut self, expr: &'a Expr, item: &'a Expr, next: Pc, context: Context<'a>) -> Pc {
        // A loop that wraps builds a chain, and there is no run of siblings in that to reuse.
        let rule = (!item.wraps()).then(|| self.fresh_number(context.rule));
        let leave = match rule {
            Some(rule) => {
                let head = Pc::new(self.program.ops.len() + 1);
                self.push_silent(Op::CloseRepetition { rule, head, next }, next)
            }
            None => next,
        };
        let mark = self.mark();
        let head = self.reserve(&self.facts(expr), leave);
        let decision = self.open_decision(self.analysis.decision(expr), context.rule);
        let again = A::commit(self, &decision, 0, head);
        let item_mark = self.mark();
        let enter = Alternative::new(
            self.expr(item, again, context.within(decision)),
            item,
            self.facts(item),
        );
        self.note(item_mark, Origin::Alternative(item.range));
        self.close_decision(head, &decision, &[enter, Alternative::leaving(leave)], rule);
        self.note_decision(mark, expr);
        match rule {
            Some(_) => self.push_silent(Op::OpenGroup { label: Label::NONE, next: head }, head),
            None => head,
        }
    }

    fn call_or_inline(&mut self, id: RuleId, next: Pc, context: Context<'a>) -> Pc {
        let rule = &self.analysis.rules[id.index()];
        let mut size = 0;
        rule.body.visit(&mut |_| size += 1);
        let is_plain = rule.operators.is_empty() && !rule.volatile && A::can_inline(&self.plan, id);
        let has_room = context.depth < INLINE_DEPTH && self.program.ops.len() < INLINE_BUDGET;
        let mark = self.mark();
        let start = match (rule.node, &rule.body.form) {
            (Some(node), Form::Token(kind)) if is_plain => {
                self.token_node(*kind, node, next, context)
            }
            (None, _)
                if is_plain && has_room && size <= INLINE_SIZE && needs_no_frame(&rule.body) =>
            {
                self.inlined(
                    &rule.body,
                    next,
                    Context { rule: id, depth: context.depth + 1, decision: None, ..context },
                )
            }
            _ => return self.call(self.callee(id), 0, context.label, next),
        };
        self.note(mark, Origin::Inlined(id));
        start
    }

    /// The code of `expr`, for which [`needs_no_frame`] holds, in its caller's frame.
    fn inlined(&mut self, expr: &'a Expr, next: Pc, context: Context<'a>) -> Pc {
        match (whole_node(expr), &expr.form) {
            (Some(([Expr { form: Form::Token(kind), .. }], node)), _) => {
                let mark = self.mark();
                let start = self.token_node(*kind, node, next, context);
                self.note(mark, Origin::Item(expr.range));
                start
            }
            (Some((items, node)), _) => {
                let rule = self.fresh_number(context.rule);
                let inside = Context { depth: context.depth, ..Context::of(context.rule) };
                self.pending.push((rule, Pending::Node { context: inside, items, node }));
                let (label, target) = (context.label, Pc::HALT);
                let call = Call { rule, argument: 0, label, lone: None, target, next };
                self.push(Op::Call { call }, &self.facts(expr), Some(next))
            }
            (None, Form::Choice { .. }) => self.choice(expr, next, context, Self::inlined),
            (None, _) => self.expr(expr, next, context),
        }
    }

    fn token_node(
        &mut self,
        kind: Kind,
        node: Kind,
        next: Pc,
        Context { label, .. }: Context<'a>,
    ) -> Pc {
        let facts = Facts::token(self.analysis.sets.matching(kind).clone());
        self.push(Op::TokenNode { kind, node, label, next }, &facts, Some(next))
    }
}

/// The items and the kind of a sequence that ends by wrapping, and wraps nowhere else.
fn whole_node(expr: &Expr) -> Option<(&[Expr], Kind)> {
    let Form::Sequence(items) = &expr.form else { return None };
    match items.split_last()? {
        (Expr { form: Form::Wrap(kind), .. }, rest) if !rest.iter().any(Expr::wraps) => {
            Some((rest, *kind))
        }
        _ => None,
    }
}

/// Whether a rule with this body can do without knowing where it started.
fn needs_no_frame(body: &Expr) -> bool {
    match &body.form {
        Form::Choice { alternatives, .. } => alternatives.iter().all(needs_no_frame),
        // A node of its own would be called, and a `@commit` in it would have no choice around it.
        _ => {
            !body.wraps()
                || whole_node(body).is_some() && !body.has(|it| matches!(it, Form::Commit))
        }
    }
}
