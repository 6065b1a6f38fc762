//! The rules that start with an opener, such as `Array = '[' … ']'`. Recovery parses those within
//! skipped text, and where an opener seems to be lost.

use hashbrown::{HashMap, HashSet};
use sipha_core::{Kind, TokenSet};
use sipha_grammar::analysis::{Analysis, Facts};
use sipha_grammar::ir::{Expr, Form, Rule, RuleId};

/// Each rule that makes a node and starts with one of `openers` itself, with that opener and the tokens
/// that can follow it there.
pub(super) fn bracketed_rules(
    analysis: &Analysis,
    openers: &TokenSet,
) -> Vec<(RuleId, Kind, TokenSet)> {
    let mut found: Vec<(RuleId, Kind, TokenSet)> = Vec::new();
    let usual = usual_copies(&analysis.rules);
    for (rule, id) in analysis.rules.iter().zip((0..).map(RuleId)) {
        if rule.node.is_none() && !rule.body.wraps()
            || usual[&rule.name.as_str()].flags != rule.flags
        {
            continue;
        }
        let own = found.len();
        leading_tokens(analysis, &rule.body, &Facts::empty(), &mut |opener, inside| match found
            [own..]
            .iter_mut()
            .find(|it| it.1 == opener)
        {
            Some((.., known)) => _ = known.union_with(inside),
            None if openers.contains(opener) => found.push((id, opener, inside.clone())),
            None => {}
        });
    }
    found
}

/// By name, the copy of each rule that is fewest calls from the entry. Flags make several, which would
/// nearly always tie in a repair.
fn usual_copies(rules: &[Rule]) -> HashMap<&str, &Rule> {
    let mut order = vec![RuleId(0)];
    let mut seen: HashSet<RuleId> = order.iter().copied().collect();
    let mut next = 0;
    while let Some(id) = order.get(next) {
        let calls = rules[id.index()].bodies().flat_map(Expr::calls);
        order.extend(calls.filter(|&callee| seen.insert(callee)));
        next += 1;
    }
    let nearest_first = order.iter().map(|id| &rules[id.index()]).chain(rules);
    nearest_first.rev().map(|rule| (rule.name.as_str(), rule)).collect()
}

/// Calls `found` with each token that `expr` starts with itself, and not through a rule, and with the
/// tokens that can come after it. `rest` is what follows `expr`.
fn leading_tokens(
    analysis: &Analysis,
    expr: &Expr,
    rest: &Facts,
    found: &mut impl FnMut(Kind, &TokenSet),
) {
    match &expr.form {
        Form::Token(kind) => found(*kind, &rest.first),
        Form::Sequence(items) => {
            let Some((first, others)) = items.split_first() else { return };
            let rest =
                others.iter().rfold(rest.clone(), |rest, it| analysis.sets.of(it).then(&rest));
            leading_tokens(analysis, first, &rest, found);
        }
        Form::Choice { .. } | Form::Labelled(..) => {
            expr.parts().iter().for_each(|it| leading_tokens(analysis, it, rest, found));
        }
        Form::Call(_)
        | Form::Any(_)
        | Form::Test(_)
        | Form::Commit
        | Form::Repeat(_)
        | Form::Ahead(_)
        | Form::NotAhead(_)
        | Form::Wrap(_)
        | Form::Check(_)
        | Form::LabelSoFar(_)
        | Form::Hoist(_) => {}
    }
}
