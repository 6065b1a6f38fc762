//! The kinds and labels that a grammar has, and what is done about those that a base loses.
//!
//! An override may drop the only `-> Call` of a base that also says `highlight function = Call.callee`.
//! That is no fault of either grammar, so the role goes too.

use hashbrown::HashSet;

use super::bodies::replaced;
use crate::model::{
    Body, Declaration, Declarations, Expr, Fixity, Form, KindRef, Placement, Rule, Target, Text,
};

#[derive(Default)]
pub(super) struct Vocabulary {
    kinds: HashSet<KindRef>,
    labels: HashSet<Text>,
}

impl Vocabulary {
    pub fn of(grammar: &Declarations) -> Self {
        let mut all = Self::default();
        for (token, ..) in grammar.tokens() {
            all.kinds.extend(token.name.clone().map(KindRef::Name));
            all.kinds.extend(token.literal().cloned().map(KindRef::Literal));
        }
        let literals = grammar.iter().flat_map(Declaration::literals);
        all.kinds.extend(literals.cloned().map(KindRef::Literal));
        grammar.rules().for_each(|(rule, _)| all.add_rule(rule));
        all
    }

    fn add_rule(&mut self, rule: &Rule) {
        self.kinds.insert(KindRef::Name(rule.name.clone()));
        for level in rule.body.levels() {
            self.kinds.insert(KindRef::Name(level.node.clone()));
            let implied: &[&str] = match level.placement {
                Placement::Also => &[],
                Placement::Tighter(Fixity::Prefix | Fixity::Postfix | Fixity::Trailing) => {
                    &["operator", "operand"]
                }
                Placement::Tighter(Fixity::Left | Fixity::Right | Fixity::None) => {
                    &["operator", "left", "right"]
                }
            };
            self.labels.extend(implied.iter().map(|&label| Text::nowhere(label)));
        }
        for part in rule.body.expressions().flat_map(Expr::descendants) {
            match part.form() {
                Form::Wrap(_, node) => _ = self.kinds.insert(KindRef::Name(node.clone())),
                Form::Labelled(label, _) => _ = self.labels.insert(label.clone()),
                _ => {}
            }
        }
    }

    /// Whether there is such a token, node or rule.
    pub fn has(&self, kind: &KindRef) -> bool {
        self.kinds.contains(kind)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = self.kinds.iter().filter(|kind| matches!(kind, KindRef::Name(_)));
        names.map(|name| name.text().value.as_str())
    }
}

/// Takes what the base had `before`, and `flat` has not, out of roles and of `@is`.
pub(super) fn forget_lost(flat: &mut Declarations, before: &Vocabulary) {
    let now = Vocabulary::of(flat);
    let is_lost = |kind: &KindRef| before.has(kind) && !now.has(kind);
    // An `@is` of nothing cannot be written. It stays, and is reported as it is.
    let without_lost = |expr: &mut Expr| {
        *expr = replaced(expr, &|part| {
            let Form::Check(kinds) = part.form() else { return None };
            let kinds: Vec<_> = kinds.iter().filter(|kind| !is_lost(kind)).cloned().collect();
            (!kinds.is_empty()).then(|| Expr::new(Form::Check(kinds), part.range()))
        });
    };
    flat.items.retain_mut(|item| match &mut item.declaration.value {
        Declaration::Highlight(role) | Declaration::Symbol(role) => {
            role.targets.retain(|target| match target {
                Target::Kind(kind) => !is_lost(kind),
                Target::Field { node, label } => {
                    let lacks_label = before.labels.contains(label) && !now.labels.contains(label);
                    !lacks_label && !is_lost(&KindRef::Name(node.clone()))
                }
            });
            !role.targets.is_empty()
        }
        Declaration::Rule(rule) => {
            match &mut rule.body {
                Body::Plain(expr) => without_lost(expr),
                Body::Operators { atom, levels } => {
                    without_lost(atom);
                    levels.iter_mut().for_each(|level| without_lost(&mut level.operator));
                }
            }
            true
        }
        _ => true,
    });
}
