//! What is left of a rule without the parts that need something removed.

use hashbrown::HashSet;

use super::bodies::replaced;
use crate::model::{Body, Expr, Form, KindRef, Level, Placement, Repetition, Rule, Text};

/// Gives what is left of the parts of one rule, or `None` for one that can no longer match.
pub(super) struct Pruning<'a> {
    gone: &'a HashSet<KindRef>,
    emptied: &'a HashSet<Text>,
    parameters: HashSet<&'a Text>,
}

impl<'a> Pruning<'a> {
    pub fn new(gone: &'a HashSet<KindRef>, emptied: &'a HashSet<Text>, rule: &'a Rule) -> Self {
        Self { gone, emptied, parameters: rule.parameters.iter().collect() }
    }

    /// The token, rule or node that `expr` itself names.
    pub fn subject(&self, expr: &Expr) -> Option<KindRef> {
        match expr.form() {
            Form::Name(name, _) if self.parameters.contains(name) => None,
            Form::Name(name, _) | Form::Wrap(_, name) => Some(KindRef::Name(name.clone())),
            Form::Literal(text) => Some(KindRef::Literal(text.clone())),
            _ => None,
        }
    }

    pub fn body(&self, body: &Body) -> Option<Body> {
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
        Some(match body {
            Body::Plain(_) => Body::Plain(main),
            Body::Operators { .. } if levels.is_empty() => Body::Plain(without_commits(main)),
            Body::Operators { .. } => Body::Operators { atom: main, levels },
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
                    return left.pop().map(without_commits);
                }
                Form::Choice(left)
            }
            (
                Form::Repeat(_, Repetition::Optional | Repetition::ZeroOrMore) | Form::NotAhead(_),
                [None],
            ) => Form::Sequence(Vec::new()),
            (Form::Separated(..), [item, None]) => return item.take().map(without_commits),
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

/// For what is left of a decision that is gone. Its `@commit` would pass to another, of which it need
/// not be true.
fn without_commits(expr: Expr) -> Expr {
    let nothing = |part: &Expr| Expr::new(Form::Sequence(Vec::new()), part.range());
    replaced(&expr, &|part| matches!(part.form(), Form::Commit).then(|| nothing(part)))
}
