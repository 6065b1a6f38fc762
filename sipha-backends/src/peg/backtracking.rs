//! Which rules can run while a choice is pending, and which of those need a memo.

use sipha_grammar::analysis::{Analysis, CallGraph, DecisionId, Predictions};
use sipha_grammar::ir::{Expr, Form, RuleId};

/// By rule.
pub(crate) struct Backtracking {
    can_speculate: Vec<bool>,
    is_memoised: Vec<bool>,
}

impl Backtracking {
    /// Only a choice makes work happen twice, and it multiplies only where choices nest. So a rule
    /// is memoised if it is tried within one choice and holds another. A recursive rule that a
    /// choice calls is too, or a deep nest would be parsed once for each of its levels.
    pub fn new(analysis: &Analysis, predictions: &Predictions) -> Self {
        let rules = &analysis.rules;
        let tries = |id: DecisionId| predictions[id].most_tried().0 > 1;
        let mut has_choice = vec![false; rules.len()];
        let mut tried = Vec::new();
        for (rule, id) in rules.iter().zip((0..).map(RuleId)) {
            let mut attempt = |expr: &Expr| {
                has_choice[id.index()] = true;
                expr.visit(&mut |it| {
                    if let Form::Call(callee) = it.form {
                        tried.push(callee);
                    }
                });
            };
            for body in rule.bodies() {
                body.visit(&mut |expr| match expr.form {
                    Form::Ahead(_) | Form::NotAhead(_) => attempt(expr),
                    Form::Choice { .. } | Form::Repeat(_) if tries(analysis.decision(expr)) => {
                        attempt(expr)
                    }
                    _ => {}
                });
            }
            if !rule.operators.is_empty()
                && <[_; 2]>::from(analysis.operator_decisions(id)).into_iter().any(tries)
            {
                rule.bodies().for_each(attempt);
                tried.push(id);
            }
        }

        let graph = CallGraph::new(rules);
        let reached = graph.reachable(tried.iter().copied());
        let mut is_recursive: Vec<bool> =
            rules.iter().map(|rule| !rule.operators.is_empty()).collect();
        graph.cycles().into_iter().flatten().for_each(|rule| is_recursive[rule.index()] = true);
        let both = reached.iter().zip(&has_choice);
        let mut is_memoised: Vec<bool> = both.clone().map(|(a, b)| a & b).collect();
        tried.iter().for_each(|rule| is_memoised[rule.index()] |= is_recursive[rule.index()]);
        Self { can_speculate: both.map(|(a, b)| a | b).collect(), is_memoised }
    }

    pub fn can_speculate(&self, rule: RuleId) -> bool {
        self.can_speculate[rule.index()]
    }

    pub fn is_memoised(&self, rule: RuleId) -> bool {
        self.is_memoised[rule.index()]
    }
}
