//! The declarations that speak of the grammar as a whole.

use hashbrown::HashMap;

use super::Scope;
use crate::model::{Declaration, Text};
use crate::spelling::Quoted;
use crate::{GrammarCode, limits};

pub(super) fn read(scope: &mut Scope<'_>) {
    let mut seen = HashMap::new();
    for item in &scope.declarations.items {
        let range = item.declaration.range;
        let setting = match &item.declaration.value {
            Declaration::Extensions(extensions) => {
                extensions.iter().for_each(|extension| add_extension(scope, extension));
                continue;
            }
            Declaration::Lookahead(tokens) => {
                if !(1..=limits::LOOKAHEAD).contains(tokens) {
                    let message = format!("the lookahead must be from 1 to {}", limits::LOOKAHEAD);
                    let help = "for a grammar that needs more, write `backend peg;`";
                    scope.report(GrammarCode::Limit, range, message, help);
                }
                "`lookahead`"
            }
            Declaration::Backend(_) => "`backend`",
            Declaration::IgnoreCase => "`ignore case`",
            Declaration::Entry(_) => "`entry`",
            Declaration::Start(_) => "`start`",
            Declaration::Layout(_) => "`layout`",
            _ => continue,
        };
        if let Err(first) = seen.try_insert(setting, range) {
            let first = *first.entry.get();
            scope.report_duplicate(setting, range, first);
        }
    }
}

fn add_extension(scope: &mut Scope<'_>, Text { value, range }: &Text) {
    let is_odd = |character: char| character.is_control() || matches!(character, '/' | '\\' | '*');
    if value.is_empty() || value.starts_with('.') || value.contains(is_odd) {
        let message = format!("`{}` is not a file extension", Quoted::literal(value));
        let help = "write only what follows the dot, as in `'json'`";
        scope.report(GrammarCode::InvalidName, *range, message, help);
    } else {
        scope.language.extensions.push(value.clone());
    }
}
