//! The machine's inner loop: the common case of the common instructions.
//!
//! It gives up at the first instruction that needs more, having done none of it, and the machine
//! runs that one in full.

use std::convert::Infallible;

use sipha_core::Label;
use sipha_core::driver::{Call, Expectation, Sprint};

use super::callers::ask_callers;
use crate::program::{NO_TABLE, NOWHERE, Op, Pc, Program};

/// Runs from `pc` for as long as it can, and leaves there the instruction that it could not run.
/// `IS_SPECULATING` says whether a choice is pending, which nothing here changes.
#[inline(always)]
pub(super) fn run<const IS_SPECULATING: bool>(
    program: &Program,
    sprint: &mut Sprint<'_>,
    pc: &mut Pc,
) -> Option<Infallible> {
    let (ops, tables) = (&program.ops[..], &program.tables.0[..]);
    loop {
        *pc = match *ops.get(*pc as usize)? {
            Op::Token { kind, label, next } => sprint.consume(kind, label).map(|()| next)?,
            Op::TokenNode { kind, node, label, next } => {
                sprint.consume_as_node(kind, node, label).map(|()| next)?
            }
            Op::Call { lone, label, next, .. }
                if lone != NO_TABLE && take_lone_token(program, sprint, lone, label).is_some() =>
            {
                next
            }
            Op::Call { is_memoised: true, .. } | Op::Return { is_memoised: true, .. }
                if IS_SPECULATING =>
            {
                return None;
            }
            Op::Call { rule, power, label, target, next, .. } => {
                sprint.enter(Call { rule, argument: power, site: next, label })?;
                take_token(ops, sprint, target)
            }
            Op::Return { node, .. } => sprint.leave(node)?,

            Op::Branch { table, expected, otherwise } => match look_up(tables, sprint, table)? {
                NOWHERE => fall_through(sprint, expected, otherwise)?,
                target => take_token(ops, sprint, target),
            },
            Op::Peek { ahead, table, .. } => {
                let token = sprint.peek_ahead(ahead.into())?;
                tables.get(table as usize + token.index()).copied().filter(|&it| it != NOWHERE)?
            }

            Op::OpenRepetition { next } => sprint.open_repetition().map(|()| next)?,
            Op::Head { table, expected, otherwise, .. } => {
                sprint.reach_head()?;
                match look_up(tables, sprint, table)? {
                    NOWHERE => fall_through(sprint, expected, otherwise)?,
                    target => take_token(ops, sprint, target),
                }
            }
            Op::CloseRepetition { next, .. } if sprint.can_close_repetition() => {
                let token = sprint.peek()?;
                if !IS_SPECULATING && !program.can_start(next, token) {
                    let answer = ask_callers(program, sprint.frames(), next, token, |_| {});
                    answer.can_go_on.then_some(())?;
                    answer.lowest.into_iter().for_each(|frame| sprint.depend_on_frame(frame));
                }
                sprint.close_repetition();
                take_token(ops, sprint, next)
            }

            Op::Wrap { up, kind, next } => sprint.wrap(up.into(), kind).map(|()| next)?,
            Op::LabelSoFar { up, label, next } => {
                sprint.label_so_far(up.into(), label).map(|()| next)?
            }
            Op::Check { allowed, next, .. } => {
                program.set(allowed).contains(sprint.last_kind()?).then_some(next)?
            }
            Op::Bind { level, otherwise, .. } if level < sprint.argument()? => otherwise,
            Op::Bind { label, next, .. } => {
                sprint.label_so_far(0, label)?;
                take_token(ops, sprint, next)
            }
            Op::Commit { next, .. } if !IS_SPECULATING => next,
            _ => return None,
        };
    }
}

#[inline(always)]
fn look_up(tables: &[Pc], sprint: &Sprint<'_>, table: u32) -> Option<Pc> {
    tables.get(table as usize + sprint.peek()?.index()).copied()
}

#[inline(always)]
fn fall_through(sprint: &mut Sprint<'_>, expected: u32, otherwise: Pc) -> Option<Pc> {
    (otherwise != NOWHERE).then_some(())?;
    sprint.decline(Expectation::set(expected)).map(|()| otherwise)
}

/// Runs the instruction at `pc` if it consumes the current token, as the first of an alternative or
/// a rule mostly does. That saves a trip through the loop's one hard-to-predict jump.
#[inline(always)]
fn take_token(ops: &[Op], sprint: &mut Sprint<'_>, pc: Pc) -> Pc {
    let next = match ops.get(pc as usize) {
        Some(&Op::Token { kind, label, next }) => sprint.consume(kind, label).map(|()| next),
        Some(&Op::TokenNode { kind, node, label, next }) => {
            sprint.consume_as_node(kind, node, label).map(|()| next)
        }
        _ => None,
    };
    next.unwrap_or(pc)
}

/// Does the whole of a call with `label`, if its table at `table` says that it comes to one token.
#[inline(always)]
fn take_lone_token(
    program: &Program,
    sprint: &mut Sprint<'_>,
    table: u32,
    label: Label,
) -> Option<()> {
    let tables = &program.tables.0[..];
    let seconds = look_up(tables, sprint, table)?;
    let outcome = *tables.get(seconds as usize + sprint.glance_ahead()?.index())?;
    let lone = program.lone_tokens.get(outcome as usize)?;
    let label = if lone.label == Label::NONE { label } else { lone.label };
    sprint.consume_as_rule(lone.node, label, Expectation::set(lone.declined))
}
