//! Warnings about operands that take more than their author meant.

use super::FirstSets;
use crate::ir::{Expr, Form, Rule, RuleId};
use crate::{GrammarCode, GrammarDiagnostic};

/// Adds the warnings for `rules`, which are as they were written.
pub(super) fn check(rules: &[Rule], sets: &FirstSets, faults: &mut Vec<GrammarDiagnostic>) {
    for (rule, id) in rules.iter().zip((0..).map(RuleId)) {
        faults.extend(both_ends(rules, id));
        for operator in &rule.operators {
            operator.body.visit(&mut |expr| {
                if let Form::Sequence(items) = &expr.form {
                    faults.extend(
                        items.windows(2).find_map(|it| greedy_operand(&it[0], &it[1], rules, sets)),
                    );
                }
            });
        }
    }
}

/// In `'between' expr 'and'`, where `and` is an operator of `expr`, the operand never leaves the `and`.
fn greedy_operand(
    operand: &Expr,
    next: &Expr,
    rules: &[Rule],
    sets: &FirstSets,
) -> Option<GrammarDiagnostic> {
    let rule = &rules[callee(operand)?.index()];
    let needed = sets.of(next);
    let taker = rule.suffixes().find(|it| {
        let is_one_token = it.takes_operand() && it.body.is_one_token();
        is_one_token && !needed.is_nullable && needed.first.is_subset(&sets.of(&it.body).first)
    })?;
    let message =
        "this operand takes the token after it as an operator of its own, and never gives it back";
    let help = "write `@tighter` for an operand that takes only the levels after this operator's";
    let warning = GrammarCode::HiddenAlternative.at(operand.range, message, help);
    Some(
        warning
            .with_label(next.range, "this is never reached")
            .with_label(taker.body.range, "since this takes it"),
    )
}

/// In `e = e '+' e | e '*' e | N`, the last `e` takes all that follows, whatever the order of the two.
fn both_ends(rules: &[Rule], id: RuleId) -> Option<GrammarDiagnostic> {
    let is_recursive_at_both_ends = |way: &&Expr| {
        let Form::Sequence(items) = &way.form else { return false };
        let mut items = items.iter().filter(|it| !matches!(it.form, Form::Wrap(_))).map(callee);
        items.next() == Some(Some(id)) && items.next_back() == Some(Some(id))
    };
    // An alternative that makes a node is often a rule of its own.
    let own = alternatives(&rules[id.index()].body).iter();
    let bodies = own.map(|way| callee(way).map_or(way, |it| &rules[it.index()].body));
    let way = bodies.flat_map(alternatives).find(is_recursive_at_both_ends)?;
    let name = &rules[id.index()].name;
    let message =
        format!("`{name}` is at both ends of this, so it nests to the right and has no precedence");
    let help = "write the rule with `operators`, which gives each operator a level and a side";
    Some(GrammarCode::BothEnds.at(way.range, message, help))
}

fn alternatives(expr: &Expr) -> &[Expr] {
    match &expr.form {
        Form::Choice { alternatives, optional: false } => alternatives,
        _ => std::slice::from_ref(expr),
    }
}

/// The rule that `expr` is a call of.
fn callee(expr: &Expr) -> Option<RuleId> {
    match &expr.form {
        Form::Call(rule) => Some(*rule),
        Form::Labelled(_, inner) => callee(inner),
        _ => None,
    }
}
