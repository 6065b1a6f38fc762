//! Rules that could never finish, or that nothing uses.

use hashbrown::HashSet;

use super::{CallGraph, FirstSets};
use crate::ir::{Expr, Form, Rule, RuleId};
use crate::model::Fixity;
use crate::{GrammarCode, GrammarDiagnostic};

/// Reports what is wrong, and says whether the rules can be run.
pub(super) fn check(rules: &[Rule], sets: &FirstSets, faults: &mut Vec<GrammarDiagnostic>) -> bool {
    let before = faults.len();
    for rule in rules {
        empty_loops(rule, sets, faults);
    }
    endless_rules(rules, sets, faults);
    let is_sound = faults.len() == before;
    unused_rules(rules, faults);
    is_sound
}

fn empty_loops(rule: &Rule, sets: &FirstSets, faults: &mut Vec<GrammarDiagnostic>) {
    let mut refuse_if_nullable = |expr: &Expr, what: &str| {
        if sets.of(expr).is_nullable {
            let message = format!("{what} can match nothing, so it could repeat for ever");
            let help = "make it match at least one token: write `a*` for `(a?)*`";
            faults.push(GrammarCode::EmptyLoop.at(expr.range, message, help));
        }
    };
    for body in rule.bodies() {
        body.visit(&mut |expr| {
            if let Form::Repeat(item) = &expr.form {
                refuse_if_nullable(item, "this repeated part");
            }
        });
    }
    if !rule.operators.is_empty() {
        refuse_if_nullable(&rule.body, "this operand");
    }
    for operator in &rule.operators {
        if operator.fixity == Fixity::Prefix || !operator.takes_operand() {
            refuse_if_nullable(&operator.body, "this operator");
        }
    }
}

/// Names only the rules at the root of the trouble, and not every rule that calls one of them.
fn endless_rules(rules: &[Rule], sets: &FirstSets, faults: &mut Vec<GrammarDiagnostic>) {
    let graph = CallGraph::with_calls(rules, |rule| {
        let calls = rule.body.calls().into_iter();
        calls.filter(|&callee| !sets.rule(callee).is_productive).collect()
    });
    for id in graph.cycles().into_iter().flatten() {
        let rule = &rules[id.index()];
        let message = format!(
            "`{}` can never finish: every way through it calls a rule that cannot",
            rule.name
        );
        let help = "add an alternative that does not recurse, or make the call optional";
        faults.push(GrammarCode::EndlessRule.at(rule.range, message, help));
    }
}

fn unused_rules(rules: &[Rule], faults: &mut Vec<GrammarDiagnostic>) {
    let reached = CallGraph::new(rules).reachable(rules.first().map(|_| RuleId(0)));
    // The instances of a rule with parameters share its declaration.
    let used = rules.iter().zip(&reached).filter(|(_, reached)| **reached);
    let mut seen: HashSet<_> = used.map(|(rule, _)| (rule.range, declared_name(rule))).collect();
    for rule in rules.iter().filter(|rule| seen.insert((rule.range, declared_name(rule)))) {
        let message = format!("the rule `{}` is never used", declared_name(rule));
        let help = format!("use it in a rule that `{}` reaches, or remove it", rules[0].name);
        faults.push(GrammarCode::UnusedRule.at(rule.range, message, help));
    }
}

fn declared_name(rule: &Rule) -> &str {
    rule.name.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or_default()
}
