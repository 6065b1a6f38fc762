//! Merges a grammar with its base, into one that has no `extends`, `override`, `remove` or `@base`.

mod additions;
mod bodies;
mod overrides;
mod pruning;
mod removal;
mod vocabulary;

use crate::model::{Declaration, Declarations, Expr, Form, Item};
use crate::{GrammarCode, GrammarDiagnostic};
use removal::Removal;
use vocabulary::Vocabulary;

type Faults = Vec<GrammarDiagnostic>;

/// `layers` are a grammar and then its bases.
pub(crate) fn flatten(mut layers: Vec<Declarations>) -> Result<Declarations, Faults> {
    let mut flat = layers.pop().expect("there is at least the grammar itself");
    let mut faults = Faults::new();
    flat.all_items().for_each(|item| refuse_inheritance(item, &mut faults));
    while faults.is_empty()
        && let Some(own) = layers.pop()
    {
        flat = merge(flat, own, &mut faults);
    }
    if faults.is_empty() { Ok(flat) } else { Err(faults) }
}

fn merge(mut base: Declarations, mut own: Declarations, faults: &mut Faults) -> Declarations {
    let before = Vocabulary::of(&base);
    let entry = base.entry().map(|rule| rule.name.clone());
    let removal = Removal::new(&base, &before, &own, faults);
    let has_own_entry = own.named_entry().is_some();

    removal.take_declarations(&mut base);
    overrides::apply(&mut base, &mut own, faults);
    additions::make_room(&mut base, &mut own);
    let mut flat = Declarations { base: None, items: [base.items, own.items].concat(), ..own };
    if faults.is_empty() {
        removal.take_uses(&mut flat, entry.as_ref().filter(|_| !has_own_entry), faults);
        vocabulary::forget_lost(&mut flat, &before);
    }
    flat
}

/// Reports what only a grammar that has a base can say.
fn refuse_inheritance(item: &Item, faults: &mut Faults) {
    let word = match &item.declaration.value {
        _ if item.overrides => "override",
        Declaration::Remove(_) => "remove",
        _ => return refuse_base(item, faults),
    };
    let message = format!("`{word}` needs a base, and this grammar has none");
    let help = "name one, as in `grammar typed extends 'calc.sipha';`";
    faults.push(GrammarCode::Misplaced.at(item.declaration.range, message, help));
}

/// Reports each `@base` in `item`, which is no override.
fn refuse_base(item: &Item, faults: &mut Faults) {
    let Declaration::Rule(rule) = &item.declaration.value else { return };
    let parts = rule.body.expressions().flat_map(Expr::descendants);
    let uses = parts.filter(|part| matches!(part.form(), Form::Base)).map(Expr::range);
    for range in uses.chain(rule.base_lines.iter().map(|line| line.range)) {
        let help =
            format!("write `override {} = …;`, in a grammar that extends another", rule.name);
        faults.push(GrammarCode::Misplaced.at(
            range,
            "`@base` can stand only in an override",
            help,
        ));
    }
}
