//! Labels as `operator` each operator that is only tokens, in itself or through the rules it calls.

use super::Scope;

use crate::ir::{Expr, Form, Rule, RuleId};

pub(super) fn label(scope: &mut Scope<'_>, rules: &mut [Rule]) {
    let only_tokens = only_tokens(rules);
    for operator in rules.iter_mut().flat_map(|rule| &mut rule.operators) {
        let body = &mut operator.body;
        let calls = calls_if_plain(body);
        if calls.is_some_and(|calls| calls.iter().all(|id| only_tokens[id.index()])) {
            let form = std::mem::replace(&mut body.form, Form::Sequence(Vec::new()));
            let tokens = Box::new(Expr::new(form, body.range));
            body.form = Form::Labelled(scope.label("operator"), tokens);
        }
    }
}

/// By rule, whether all that it leaves is tokens with no label.
fn only_tokens(rules: &[Rule]) -> Vec<bool> {
    let mut callers = vec![Vec::new(); rules.len()];
    let mut structured = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let makes_nodes = rule.node.is_some() || !rule.operators.is_empty();
        match calls_if_plain(&rule.body).filter(|_| !makes_nodes) {
            Some(calls) => calls.iter().for_each(|callee| callers[callee.index()].push(index)),
            None => structured.push(index),
        }
    }
    let mut only_tokens = vec![true; rules.len()];
    while let Some(index) = structured.pop() {
        only_tokens[index] = false;
        structured.append(&mut callers[index]);
    }
    only_tokens
}

/// The rules that `expr` calls, unless it makes a node or gives a label itself.
fn calls_if_plain(expr: &Expr) -> Option<Vec<RuleId>> {
    let is_plain = !expr.has(|form| matches!(form, Form::Wrap(_) | Form::Labelled(..)));
    is_plain.then(|| expr.calls())
}
