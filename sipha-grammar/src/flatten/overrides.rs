//! Puts each override in the place of the declaration that it replaces.

use hashbrown::HashMap;
use sipha_core::TextRange;

use super::bodies::Bodies;
use super::{Faults, refuse_base};
use crate::model::{Declaration, Declarations, Item, MAIN_MODE, Matcher, Text};
use crate::spelling::Quoted;
use crate::suggestion::report_undefined;
use crate::{GrammarCode, GrammarDiagnostic};

/// Moves the overrides of `own` into `base`.
pub(super) fn apply(base: &mut Declarations, own: &mut Declarations, faults: &mut Faults) {
    let bodies = Bodies::new(base, own);
    let mut targets = HashMap::new();
    for item in &mut base.items {
        if let Some((key, range)) = key(item, MAIN_MODE) {
            targets.entry(key).or_insert(Target { item, range, is_replaced: false });
        } else if let Declaration::Mode { name, items } = &mut item.declaration.value {
            for item in items {
                let Some((key, range)) = key(item, &name.value) else { continue };
                targets.entry(key).or_insert(Target { item, range, is_replaced: false });
            }
        }
    }

    let mut overrides = Overrides { targets, bodies, faults };
    own.items.retain_mut(|item| {
        if let Declaration::Mode { name, items } = &mut item.declaration.value {
            let was_empty = items.is_empty();
            items.retain_mut(|item| overrides.stays(item, &name.value));
            if items.is_empty() && !was_empty && !item.overrides {
                return false;
            }
        }
        overrides.stays(item, MAIN_MODE)
    });
    own.items.extend(overrides.bodies.into_new_rules());
}

/// What an override must share with the declaration that it replaces.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    sort: Sort,
    /// As the notation writes it. A token with no name goes by what it matches.
    name: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Sort {
    Rule,
    Fragment,
    Token { mode: String },
}

impl Sort {
    fn word(&self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Fragment => "fragment",
            Self::Token { .. } => "token",
        }
    }
}

fn key(item: &Item, mode: &str) -> Option<(Key, TextRange)> {
    let named = |sort, name: &Text| (Key { sort, name: name.value.clone() }, name.range);
    Some(match &item.declaration.value {
        Declaration::Rule(rule) => named(Sort::Rule, &rule.name),
        Declaration::Fragment { name, .. } => named(Sort::Fragment, name),
        Declaration::Token(token) => {
            let sort = Sort::Token { mode: mode.to_owned() };
            match (&token.name, &token.matcher) {
                (Some(name), _) => named(sort, name),
                (None, Some(Matcher::Literal(text))) => {
                    (Key { sort, name: Quoted::literal(&text.value).to_string() }, text.range)
                }
                (None, Some(Matcher::Pattern(text))) => {
                    (Key { sort, name: format!("/{text}/") }, text.range)
                }
                (None, None) => return None,
            }
        }
        _ => return None,
    })
}

struct Target<'a> {
    item: &'a mut Item,
    /// That of its name.
    range: TextRange,
    is_replaced: bool,
}

struct Overrides<'a> {
    targets: HashMap<Key, Target<'a>>,
    bodies: Bodies,
    faults: &'a mut Faults,
}

impl Overrides<'_> {
    /// Applies `item` if it is an override. Says whether it is a new declaration instead.
    fn stays(&mut self, item: &mut Item, mode: &str) -> bool {
        match (key(item, mode), item.overrides) {
            (Some((key, range)), true) => self.replace(&key, range, item),
            (None, true) => {
                let message = "only a rule, a token or a fragment can have `override`";
                let help =
                    "remove the word: a setting replaces the base's, and the rest adds to it";
                self.faults.push(GrammarCode::Misplaced.at(item.declaration.range, message, help));
            }
            (Some((key, range)), false) => self.check_is_new(&key, range, item),
            (None, false) => {}
        }
        !item.overrides
    }

    fn check_is_new(&mut self, key: &Key, range: TextRange, item: &Item) {
        // One literal may be several tokens, which differ in where they match.
        let has_name =
            !matches!(&item.declaration.value, Declaration::Token(it) if it.name.is_none());
        match self.targets.get(key).filter(|_| has_name) {
            Some(first) => {
                let what = format!("the {} `{}`", key.sort.word(), key.name);
                let help = "write `override` before it to replace the base's, or rename it";
                self.faults
                    .push(GrammarDiagnostic::duplicate(&what, range, first.range).with_help(help));
            }
            None => refuse_base(item, self.faults),
        }
    }

    fn replace(&mut self, key: &Key, range: TextRange, item: &mut Item) {
        let Some(target) = self.targets.get_mut(key) else {
            return self.report_missing(key, range);
        };
        if std::mem::replace(&mut target.is_replaced, true) {
            let what = format!("the override of `{}`", key.name);
            let fault = GrammarDiagnostic::duplicate(&what, range, target.range);
            return self.faults.push(fault.with_help("join them, or remove one"));
        }
        target.range = range;
        let old = &mut *target.item;
        match (&mut item.declaration.value, &old.declaration.value) {
            (Declaration::Rule(new), Declaration::Rule(old)) => {
                self.faults.extend(self.bodies.inherit(new, old).err().map(|fault| *fault));
            }
            (Declaration::Token(new), Declaration::Token(old)) if new.class == old.class => {
                new.description = new.description.take().or_else(|| old.description.clone());
            }
            _ => {}
        }
        old.declaration = item.declaration.clone();
        old.allowed.clone_from(&item.allowed);
        if !item.docs.is_empty() {
            old.docs.clone_from(&item.docs);
        }
    }

    fn report_missing(&mut self, key: &Key, range: TextRange) {
        let what = match &key.sort {
            Sort::Token { mode } => format!("token in the base's mode `{mode}`"),
            sort => format!("{} in the base", sort.word()),
        };
        let known = self.targets.keys().filter(|it| it.sort == key.sort).map(|it| it.name.as_str());
        let name = Text { value: key.name.clone(), range };
        report_undefined(
            self.faults,
            &what,
            &name,
            known,
            "to declare a new one, remove `override`",
        );
    }
}
