//! Which children each node can have: by label, their kinds and whether there can be several.
//!
//! Rules are run on sets of kinds in place of text, until nothing grows. The result may allow more
//! than the grammar does, and never allows less.

use std::collections::{BTreeMap, BTreeSet};

use sipha_core::{Kind, Label, TokenSet};
use sipha_grammar::ir::{Expr, Form, Rule, RuleId};
use sipha_grammar::model::Fixity;

/// The children that have one label.
#[derive(Clone, PartialEq)]
pub(super) struct Field {
    pub kinds: TokenSet,
    pub repeats: bool,
    /// The outermost rules that leave them, which tell apart enums of the same kinds.
    pub rules: BTreeSet<RuleId>,
}

/// A run of children, by label. Those with none are under [`Label::NONE`].
#[derive(Clone, Default, PartialEq)]
pub(super) struct Shape(pub BTreeMap<Label, Field>);

/// How more children come to those that have the same label.
#[derive(Clone, Copy, PartialEq)]
enum Joining {
    Instead,
    Beside,
}

impl Shape {
    fn one(kind: Kind) -> Self {
        Self::one_of(TokenSet::from_iter([kind]))
    }

    fn one_of(kinds: TokenSet) -> Self {
        Self([(Label::NONE, Field { kinds, repeats: false, rules: BTreeSet::new() })].into())
    }

    /// Allows `other` in its place.
    fn or(&mut self, other: &Self) {
        other.0.iter().for_each(|(&label, field)| self.add(label, field, Joining::Instead));
    }

    /// Puts `other` after it.
    fn then(&mut self, other: &Self) {
        other.0.iter().for_each(|(&label, field)| self.add(label, field, Joining::Beside));
    }

    fn add(&mut self, label: Label, field: &Field, joining: Joining) {
        let merge = |own: &mut Field| {
            own.kinds.union_with(&field.kinds);
            own.repeats |= field.repeats || joining == Joining::Beside;
            own.rules.extend(&field.rules);
        };
        self.0.entry(label).and_modify(merge).or_insert_with(|| field.clone());
    }

    /// The innermost label wins, so this labels only the children that have none.
    fn labelled(mut self, label: Label) -> Self {
        if let Some(bare) = self.0.remove(&Label::NONE) {
            self.add(label, &bare, Joining::Beside);
        }
        self
    }

    fn left_by(mut self, rule: RuleId) -> Self {
        self.0.entry(Label::NONE).and_modify(|bare| bare.rules = [rule].into());
        self
    }

    /// Its kinds, if it is at most one child and that has no label.
    pub fn as_single(&self) -> Option<&TokenSet> {
        let bare = self.0.get(&Label::NONE).filter(|bare| !bare.repeats && self.0.len() == 1);
        bare.map(|bare| &bare.kinds)
    }
}

pub(super) struct Shapes<'a> {
    rules: &'a [Rule],
    /// By [`RuleId`], what a rule matches, before any node of its own goes around that.
    pub of_rules: Vec<Shape>,
    pub of_nodes: BTreeMap<Kind, Shape>,
}

impl<'a> Shapes<'a> {
    pub fn new(rules: &'a [Rule]) -> Self {
        let of_rules = vec![Shape::default(); rules.len()];
        let mut shapes = Self { rules, of_rules, of_nodes: BTreeMap::new() };

        let ids = (0..rules.len() as u32).map(RuleId);
        let mut readers = vec![Vec::new(); rules.len()];
        for (id, rule) in ids.clone().zip(rules) {
            let callees = rule.bodies().flat_map(Expr::calls);
            for callee in callees.filter(|callee| rules[callee.index()].node.is_none()) {
                readers[callee.index()].push(id);
            }
        }
        // Grammars are mostly written from the top down, so the last rules settle first.
        let mut pending: BTreeSet<_> = ids.collect();
        while let Some(id) = pending.pop_last() {
            let mut shape = shapes.rule(id);
            shape.or(&shapes.of_rules[id.index()]);
            if shape != shapes.of_rules[id.index()] {
                shapes.of_rules[id.index()] = shape;
                pending.extend(&readers[id.index()]);
            }
        }
        shapes
    }

    fn rule(&mut self, id: RuleId) -> Shape {
        let rule = &self.rules[id.index()];
        let mut shape = self.after(Shape::default(), &rule.body);
        rule.operators.iter().for_each(|operator| shape.or(&Shape::one(operator.node)));
        for operator in &rule.operators {
            let operand = |label| shape.clone().left_by(id).labelled(label);
            let mut children = self.after(Shape::default(), &operator.body);
            if operator.fixity != Fixity::Prefix {
                children.then(&operand(operator.before));
            }
            if operator.takes_operand() {
                children.then(&operand(operator.after));
            }
            self.make_node(operator.node, &children);
        }
        if let Some(node) = rule.node {
            self.make_node(node, &shape);
        }
        shape
    }

    fn make_node(&mut self, kind: Kind, children: &Shape) {
        self.of_nodes.entry(kind).or_default().or(children);
    }

    /// What a rule has matched after `expr`, if it had matched `so_far` before.
    fn after(&mut self, mut so_far: Shape, expr: &Expr) -> Shape {
        match &expr.form {
            Form::Token(kind) => so_far.then(&Shape::one(*kind)),
            Form::Any(kinds) => so_far.then(&Shape::one_of(kinds.clone())),
            Form::Call(id) => so_far.then(&match self.rules[id.index()].node {
                Some(node) => Shape::one(node),
                None => self.of_rules[id.index()].clone().left_by(*id),
            }),
            Form::Sequence(parts) => {
                return parts.iter().fold(so_far, |so_far, part| self.after(so_far, part));
            }
            Form::Choice { alternatives, .. } => {
                let mut any = Shape::default();
                alternatives.iter().for_each(|it| any.or(&self.after(so_far.clone(), it)));
                return any;
            }
            Form::Repeat(part) if part.wraps() => loop {
                let before = so_far.clone();
                so_far.or(&self.after(before.clone(), part));
                if so_far == before {
                    break;
                }
            },
            Form::Repeat(part) => {
                let once = self.after(Shape::default(), part);
                so_far.then(&once);
                so_far.then(&once);
            }
            // What came before may be in the new node or beside it, so both are allowed for.
            Form::Labelled(label, part) if part.wraps() => {
                so_far = self.after(so_far, part);
                so_far.or(&so_far.clone().labelled(*label));
            }
            Form::Labelled(label, part) => {
                so_far.then(&self.after(Shape::default(), part).labelled(*label));
            }
            Form::Wrap(node) => {
                self.make_node(*node, &so_far);
                return Shape::one(*node);
            }
            Form::Ahead(_) | Form::NotAhead(_) | Form::Check(_) | Form::Test(_) | Form::Commit => {}
            Form::LabelSoFar(_) | Form::Hoist(_) => unreachable!("analysis has not run on these"),
        }
        so_far
    }
}

#[cfg(test)]
mod tests {
    use sipha_backends::{Compilation, compilation};
    use sipha_grammar::Grammar;

    use super::*;

    /// Checks the children in the tree of every valid text of up to six letters.
    fn check(rules: &str) {
        let grammar = Grammar::parse(&format!("grammar g; {rules}")).unwrap();
        let Compilation { parser, rules: lowered, .. } =
            compilation(&grammar, sipha_backends::Warnings::Quick).unwrap();
        let shapes = Shapes::new(&lowered);
        let (mut texts, mut valid) = (vec![String::new()], 0);
        while let Some(text) = texts.pop() {
            texts.extend(
                ["a", "b", "c"].map(|it| text.clone() + it).into_iter().filter(|it| it.len() <= 6),
            );
            let parse = parser.parse(&text);
            if parse.has_errors() {
                continue;
            }
            valid += 1;
            for node in parse.root().descendants() {
                for child in node.children_with_tokens() {
                    let field = shapes.of_nodes[&node.kind()].0.get(&Label::of(child));
                    let is_alone = Label::of(child).children_of(node).count() == 1;
                    let allows =
                        |it: &Field| it.kinds.contains(child.kind()) && (it.repeats || is_alone);
                    assert!(field.is_some_and(allows), "{rules}\n{child:?} in\n{parse:#?}");
                }
            }
        }
        assert!(valid > 3, "{rules}");
    }

    #[test]
    fn no_tree_has_a_child_that_its_shape_lacks() {
        check("A = x:(y:'a' | 'b' | B)*; B = 'c' x:'a'? x:'b'?;");
        check("A = x:p; p = y:'a' (z:'b' -> B | 'c' -> C)*;");
        check("A = 'c'* x:('a' -> B | 'b')+ y:'c'?;");
        check("A = x:'c'? y:(('a' -> B)* 'b' -> C)*;");
        check("A = x:e; e = operators(y:'a' | B) { left C = 'b'; prefix D = 'c'; }; B = 'b';");
        check("A = operators('a') { right B = 'b' x:A 'b'; postfix C = 'c'; };");
        check("A = x:list<B> y:list<'c'>?; list<item> = item list<item>?; B = 'a' | 'b';");
        check("A = x:A y:'a' | z:p; p = w:p 'b' -> B | p 'c' | 'c';");
    }
}
