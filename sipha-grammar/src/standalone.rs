//! A grammar as one text that needs no base, and that has no warning which the grammar has not.

use sipha_core::TextRange;

use crate::model::{Declaration, Declarations, Expr, Item};
use crate::{Grammar, GrammarDiagnostic, placed};

/// The notation of `grammar` and all that it inherits, with an `@allow` for each of its `warnings`
/// that is not shown, as an unused rule of its base is not. They must not have been [`placed`].
pub fn standalone(grammar: &Grammar, warnings: &[GrammarDiagnostic]) -> String {
    let mut all = Declarations::of(grammar).clone();
    for warning in warnings.iter().filter(|&it| placed(grammar, vec![it.clone()]).is_empty()) {
        allow(&mut all.items, warning);
    }
    all.to_string()
}

/// Says whether `warning` is about any of `items`.
fn allow(items: &mut [Item], warning: &GrammarDiagnostic) -> bool {
    let mut is_found = false;
    for item in items.iter_mut().filter(|item| holds(item, warning.range())) {
        let is_inside = match &mut item.declaration.value {
            Declaration::Mode { items, .. } => allow(items, warning),
            _ => false,
        };
        if !is_inside && !item.allowed.contains(&warning.code()) {
            item.allowed.push(warning.code());
        }
        is_found = true;
    }
    is_found
}

/// An override is written in another text than the mode around it, or than what its `@base` stands for.
fn holds(item: &Item, place: TextRange) -> bool {
    let has = |range: TextRange| range.contains(place.start());
    has(item.declaration.range)
        || match &item.declaration.value {
            Declaration::Mode { items, .. } => items.iter().any(|item| holds(item, place)),
            Declaration::Rule(rule) => {
                let parts = rule.body.expressions().flat_map(Expr::descendants).map(Expr::range);
                parts.chain(rule.body.levels().iter().map(|level| level.node.range)).any(has)
            }
            _ => false,
        }
}
