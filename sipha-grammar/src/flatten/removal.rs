//! `remove`: takes rules, nodes and tokens out of a base, with every part that needs them.
//!
//! With `statement = Goto | Call; Goto = 'goto' NAME;`, removing `'goto'` leaves `Goto` nothing to
//! match. So that goes too, and `statement = Call;` is left.

use hashbrown::HashSet;
use sipha_core::TextRange;

use super::Faults;
use super::vocabulary::Vocabulary;
use crate::model::{
    Body, Declaration, Declarations, Expr, Form, Item, KindRef, Level, Located, Placement,
    Repetition, Rule, Text, Token,
};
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
        let pruning = Pruning::new(self, &self.own_rules, rule);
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
                let Some(body) = Pruning::new(self, emptied, rule).body(&rule.body) else {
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

/// Gives what is left of the parts of one rule, or `None` for one that can no longer match.
struct Pruning<'a> {
    gone: &'a HashSet<KindRef>,
    emptied: &'a HashSet<Text>,
    parameters: HashSet<&'a Text>,
}

impl<'a> Pruning<'a> {
    fn new(removal: &'a Removal, emptied: &'a HashSet<Text>, rule: &'a Rule) -> Self {
        Self { gone: &removal.gone, emptied, parameters: rule.parameters.iter().collect() }
    }

    /// The token, rule or node that `expr` itself names.
    fn subject(&self, expr: &Expr) -> Option<KindRef> {
        match expr.form() {
            Form::Name(name, _) if self.parameters.contains(name) => None,
            Form::Name(name, _) | Form::Wrap(_, name) => Some(KindRef::Name(name.clone())),
            Form::Literal(text) => Some(KindRef::Literal(text.clone())),
            _ => None,
        }
    }

    fn body(&self, body: &Body) -> Option<Body> {
        let main = self.expr(body.main())?;
        // If the first line of a level goes, the next one starts the level.
        let (mut levels, mut start) = (Vec::new(), None);
        for level in body.levels() {
            if level.placement != Placement::Also {
                start = Some(level.placement);
            }
            if !self.gone.contains(&KindRef::Name(level.node.clone()))
                && let Some(operator) = self.expr(&level.operator)
            {
                let placement = start.take().unwrap_or(Placement::Also);
                levels.push(Level { placement, operator, ..level.clone() });
            }
        }
        Some(if levels.is_empty() {
            Body::Plain(main)
        } else {
            Body::Operators { atom: main, levels }
        })
    }

    fn expr(&self, expr: &Expr) -> Option<Expr> {
        let subject = self.subject(expr);
        let is_emptied = matches!(expr.form(), Form::Name(name, _) if self.emptied.contains(name));
        if subject.is_some_and(|kind| is_emptied || self.gone.contains(&kind)) {
            return None;
        }
        let mut parts: Vec<Option<Expr>> =
            expr.form().parts().map(|part| self.expr(part)).collect();
        let form = match (expr.form(), parts.as_mut_slice()) {
            (Form::Choice(_), _) => {
                let mut left: Vec<Expr> = parts.into_iter().flatten().collect();
                if left.len() < 2 {
                    return left.pop();
                }
                Form::Choice(left)
            }
            (
                Form::Repeat(_, Repetition::Optional | Repetition::ZeroOrMore) | Form::NotAhead(_),
                [None],
            ) => Form::Sequence(Vec::new()),
            (Form::Separated(..), [item, None]) => return item.take(),
            (Form::Check(kinds), _) if kinds.iter().all(|kind| self.gone.contains(kind)) => {
                return None;
            }
            (form, _) => {
                let mut parts = parts.into_iter().collect::<Option<Vec<_>>>()?.into_iter();
                form.map(|old| parts.next().unwrap_or_else(|| old.clone()))
            }
        };
        Some(Expr::new(form, expr.range()))
    }
}
