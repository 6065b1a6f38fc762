//! `remove`: takes rules, nodes and tokens out of a base, with every part that needs them.
//!
//! With `statement = Goto | Call; Goto = 'goto' NAME;`, removing `'goto'` leaves `Goto` nothing to
//! match. So that goes too, and `statement = Call;` is left.

use hashbrown::HashSet;
use sipha_core::TextRange;

use super::Faults;
use super::pruning::Pruning;
use super::vocabulary::Vocabulary;
use crate::model::{Declaration, Declarations, Expr, Item, KindRef, Located, Rule, Text, Token};
use crate::suggestion::report_undefined;
use crate::{GrammarCode, limits};

pub(super) struct Removal {
    /// What `remove` lists.
    listed: HashSet<KindRef>,
    /// What no part may use: those, by name and by text, unless the grammar declares them anew.
    gone: HashSet<KindRef>,
    /// The rules that the grammar declares or overrides, none of which goes in silence.
    own_rules: HashSet<Text>,
    /// That of the first `remove`.
    range: TextRange,
}

impl Removal {
    pub fn new(
        base: &Declarations,
        known: &Vocabulary,
        own: &Declarations,
        faults: &mut Faults,
    ) -> Self {
        let lists = own.iter().filter_map(|declaration| match declaration {
            Declaration::Remove(kinds) => Some(kinds),
            _ => None,
        });
        let written: Vec<&KindRef> = lists.flatten().collect();
        for kind in written.iter().filter(|kind| !known.has(kind)) {
            let name = Text { value: kind.to_string(), range: kind.text().range };
            report_undefined(
                faults,
                "rule or token in the base",
                &name,
                known.names(),
                "leave it out",
            );
        }
        let mut removal = Self {
            listed: written.iter().copied().cloned().collect(),
            gone: written.iter().copied().cloned().collect(),
            own_rules: own.rules().map(|(rule, _)| rule.name.clone()).collect(),
            range: written.first().map(|kind| kind.text().range).unwrap_or_default(),
        };
        let (taken, kept): (Vec<_>, Vec<_>) = base.tokens().partition(|it| removal.takes(it.0));
        removal.gone.extend(taken.into_iter().flat_map(|(token, ..)| spellings(token)));
        let tokens = kept.into_iter().chain(own.tokens()).flat_map(|(token, ..)| spellings(token));
        for kind in tokens.chain(removal.own_rules.iter().cloned().map(KindRef::Name)) {
            removal.gone.remove(&kind);
        }
        own.rules().for_each(|(rule, _)| removal.refuse_uses(rule, faults));
        removal
    }

    /// An `error` token goes with the token that it is a broken form of.
    fn takes(&self, token: &Token) -> bool {
        let intended = token.stands_for.clone().map(KindRef::Name);
        spellings(token).any(|kind| self.listed.contains(&kind))
            || intended.is_some_and(|kind| self.listed.contains(&kind))
    }

    fn refuse_uses(&self, rule: &Rule, faults: &mut Faults) {
        let pruning = Pruning::new(&self.gone, &self.own_rules, rule);
        let parts = rule.body.expressions().flat_map(Expr::descendants);
        let nodes = rule.body.levels().iter().map(|level| KindRef::Name(level.node.clone()));
        for kind in parts.filter_map(|part| pruning.subject(part)).chain(nodes) {
            if self.gone.contains(&kind) {
                let (message, help) =
                    (format!("`{kind}` is removed"), "declare it anew, or keep it");
                faults.push(GrammarCode::UndefinedName.at(kind.text().range, message, help));
            }
        }
    }

    pub fn take_declarations(&self, base: &mut Declarations) {
        let stays = |item: &Item| match &item.declaration.value {
            Declaration::Token(token) => !self.takes(token),
            Declaration::Rule(rule) => !self.listed.contains(&KindRef::Name(rule.name.clone())),
            _ => true,
        };
        base.items.retain_mut(|item| {
            if let Declaration::Mode { items, .. } = &mut item.declaration.value {
                items.retain(stays);
            }
            stays(item)
        });
    }

    /// Takes out of `flat` what needs a removed part. `entry` is the one that it inherits.
    pub fn take_uses(&self, flat: &mut Declarations, entry: Option<&Text>, faults: &mut Faults) {
        if self.listed.is_empty() {
            return;
        }
        let mut emptied = HashSet::new();
        let is_done = (0..limits::REMOVAL_ROUNDS).any(|_| {
            let before = emptied.len();
            flat.items.retain_mut(|item| self.prune(&mut item.declaration.value, &mut emptied));
            emptied.len() == before
        });
        if !is_done {
            let message = format!(
                "this leaves a chain of over {} rules with nothing to match",
                limits::REMOVAL_ROUNDS
            );
            faults.push(GrammarCode::Limit.at(self.range, message, "list those rules here too"));
        }
        for name in self.own_rules.iter().filter(|name| emptied.contains(*name)) {
            let message = format!(
                "`{name}` has nothing left to match, since all of it needs what is removed"
            );
            faults.push(GrammarCode::EndlessRule.at(
                name.range,
                message,
                "remove less, or remove it too",
            ));
        }
        let Some(entry) = entry else { return };
        if emptied.contains(entry) || self.gone.contains(&KindRef::Name(entry.clone())) {
            let message = format!("this takes away the entry, `{entry}`");
            faults.push(GrammarCode::InvalidEntry.at(
                self.range,
                message,
                "name another with `entry`",
            ));
        } else if flat.entry().is_none_or(|rule| rule.name != *entry) {
            // It was removed and declared anew, and so is no longer the first rule.
            let declaration = Located::nowhere(Declaration::Entry(entry.clone()));
            flat.items.push(Item::new(Vec::new(), declaration));
        }
    }

    /// Says whether anything is left of `declaration`. Adds a rule of which nothing is to `emptied`.
    fn prune(&self, declaration: &mut Declaration, emptied: &mut HashSet<Text>) -> bool {
        match declaration {
            Declaration::Remove(_) => false,
            Declaration::Soft { token, keywords } => {
                keywords.retain(|keyword| !self.gone.contains(keyword));
                !keywords.is_empty() && !self.gone.contains(&KindRef::Name(token.clone()))
            }
            Declaration::Layout(layout) => {
                layout.brackets.retain(|(a, b)| !self.gone.contains(a) && !self.gone.contains(b));
                true
            }
            Declaration::Rule(rule) => {
                let Some(body) = Pruning::new(&self.gone, emptied, rule).body(&rule.body) else {
                    emptied.insert(rule.name.clone());
                    return false;
                };
                rule.body = body;
                true
            }
            _ => true,
        }
    }
}

/// The ways in which a rule can mention `token`.
fn spellings(token: &Token) -> impl Iterator<Item = KindRef> + use<> {
    token
        .name
        .clone()
        .map(KindRef::Name)
        .into_iter()
        .chain(token.literal().cloned().map(KindRef::Literal))
}
