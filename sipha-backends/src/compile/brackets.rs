//! The rules that start with an opener, such as `Array = '[' … ']'`. Recovery parses those within
//! skipped text, and where an opener seems to be lost.

use sipha_core::{Kind, TokenSet};
use sipha_grammar::analysis::{Analysis, Facts};
use sipha_grammar::ir::{Expr, Form, RuleId};

/// Each rule that makes a node and starts with one of `openers` itself, with that opener and the tokens
/// that can follow it there.
pub(super) fn bracketed_rules(
    analysis: &Analysis,
    openers: &TokenSet,
) -> Vec<(RuleId, Kind, TokenSet)> {
    let mut found: Vec<(RuleId, Kind, TokenSet)> = Vec::new();
    for (rule, id) in analysis.rules.iter().zip((0..).map(RuleId)) {
        if rule.node.is_none() && !rule.body.wraps() {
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
