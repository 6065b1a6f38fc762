//! The diagram of one rule. The `railroad` crate lays it out, and escapes its text.

use std::collections::HashSet;
use std::fmt::Display;

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};
use sipha::render::visible;
use sipha_grammar::model::{
    Body, Expr, Fixity, Form, Level, Placement, Repetition, Rule, Text, Trailing,
};

/// A sequence that is wider than this many pixels goes on in another row.
const ROW_WIDTH: i64 = 900;

type Track = Box<dyn Node>;

/// The names that the page has an anchor for.
pub struct Tracks<'g> {
    pub rules: HashSet<&'g str>,
    pub tokens: HashSet<&'g str>,
}

impl Tracks<'_> {
    /// It displays as SVG.
    pub fn diagram(&self, rule: &Rule) -> impl Display {
        let body = match &rule.body {
            Body::Plain(expr) => self.expr(expr, rule),
            Body::Operators { atom, levels } => self.operators(atom, levels, rule),
        };
        let tracks: Vec<Track> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(tracks));
        let width = diagram.compute_geometry().width;
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        diagram
    }

    /// The depth of an expression has a limit, so this may recurse.
    fn expr(&self, expr: &Expr, rule: &Rule) -> Track {
        let track = |part: &Expr| self.expr(part, rule);
        match expr.form() {
            Form::Name(name, _) => self.name(name, &expr.to_string(), rule),
            Form::Literal(text) => {
                Box::new(Terminal::new(visible(&text.value).to_string().replace(' ', "␣")))
            }
            Form::Sequence(parts) => rows(parts.iter().map(track)),
            Form::Choice(parts) => Box::new(Choice::new(parts.iter().map(track).collect())),
            Form::Repeat(part, Repetition::Optional) => Box::new(Optional::new(track(part))),
            Form::Repeat(part, Repetition::OneOrMore) => Box::new(Repeat::new(track(part), Empty)),
            Form::Repeat(part, Repetition::ZeroOrMore) => {
                Box::new(Optional::new(Repeat::new(track(part), Empty)))
            }
            Form::Separated(item, separator, trailing) => {
                let list = Box::new(Repeat::new(track(item), track(separator)));
                let has_lists =
                    separator.descendants().any(|it| matches!(it.form(), Form::Separated(..)));
                match trailing {
                    Trailing::Forbidden => list,
                    // Drawn twice at each level, such a separator would double with its depth.
                    Trailing::Allowed if has_lists => boxed(list, "may end in the separator"),
                    Trailing::Allowed => {
                        rows([list as Track, Box::new(Optional::new(track(separator)))])
                    }
                }
            }
            Form::Labelled(label, part) => boxed(track(part), &label.value),
            Form::Ahead(part) => boxed(track(part), "only before"),
            Form::NotAhead(part) => boxed(track(part), "not before"),
            Form::Wrap(part, node) => rows([track(part), comment(&format!("→ {node}"))]),
            Form::With(part, changes) => {
                let sign = |is_on: bool| if is_on { '+' } else { '-' };
                let changes = changes.iter().map(|(flag, is_on)| format!("{}{flag}", sign(*is_on)));
                boxed(track(part), &changes.collect::<Vec<_>>().join(", "))
            }
            Form::Any => Box::new(Terminal::new("any token".to_owned())),
            Form::Tighter => Box::new(NonTerminal::new("a tighter operand".to_owned())),
            Form::Check(_)
            | Form::Gap(_)
            | Form::If(_)
            | Form::Commit
            | Form::Base
            | Form::TooDeep => comment(&expr.to_string()),
        }
    }

    fn name(&self, name: &Text, shown: &str, rule: &Rule) -> Track {
        let (shown, target) = (visible(shown).to_string(), name.value.as_str());
        let is_token = self.tokens.contains(target);
        let track: Track = if is_token {
            Box::new(Terminal::new(shown))
        } else {
            Box::new(NonTerminal::new(shown))
        };
        let is_declared = is_token || self.rules.contains(target);
        if is_declared && !rule.parameters.contains(name) {
            Box::new(Link::new(track, format!("#{target}")))
        } else {
            track
        }
    }

    /// The atom, and a track for each line of operators, with its level counted from the loosest.
    fn operators(&self, atom: &Expr, levels: &[Level], rule: &Rule) -> Track {
        let operand = || self.name(&rule.name, &rule.name.value, rule);
        let (mut number, mut fixity) = (0, Fixity::Left);
        let mut tracks = vec![self.expr(atom, rule)];
        for level in levels {
            if let Placement::Tighter(own) = level.placement {
                (number, fixity) = (number + 1, own);
            }
            let chains = match fixity {
                Fixity::Left => ", left",
                Fixity::Right => ", right",
                Fixity::None => ", no chains",
                _ => "",
            };
            let before = (fixity != Fixity::Prefix).then(operand);
            let after = (!matches!(fixity, Fixity::Postfix | Fixity::Trailing)).then(operand);
            let note = comment(&format!("→ {} (level {number}{chains})", level.node));
            let parts = [before, Some(self.expr(&level.operator, rule)), after, Some(note)];
            tracks.push(rows(parts.into_iter().flatten()));
        }
        Box::new(Choice::new(tracks))
    }
}

/// A sequence, in as many rows as it needs.
fn rows(tracks: impl IntoIterator<Item = Track>) -> Track {
    let (mut rows, mut width) = (vec![Vec::new()], 0);
    for track in tracks {
        let own = track.compute_geometry().width;
        if width > 0 && width + own > ROW_WIDTH {
            rows.push(Vec::new());
            width = 0;
        }
        width += own;
        rows.last_mut().expect("there is always a row").push(track);
    }
    match <[_; 1]>::try_from(rows) {
        Ok([row]) if row.is_empty() => Box::new(Empty),
        Ok([row]) => Box::new(Sequence::new(row)),
        Err(rows) => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
    }
}

fn boxed(track: Track, label: &str) -> Track {
    Box::new(LabeledBox::new(track, comment(label)))
}

fn comment(text: &str) -> Track {
    Box::new(Comment::new(visible(text).to_string()))
}
