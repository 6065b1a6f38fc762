//! A tree as plain nested values, and a packer that cuts one into units at random.

use std::sync::{Arc, LazyLock, OnceLock};

use crate::language::lexer_tables::Layout;
use crate::language::{Class, KindInfo, LanguageTables};
use crate::tree::cell::{Cell, Head, Tag};
use crate::tree::green::Tree;
use crate::tree::stored::Fault;
use crate::tree::unit::{Child, Unit};
use crate::{GreenNode, Kind, Label, Language, TextRange, TokenSet};

pub use fastrand::Rng;

pub static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let named = |names: &'static str, class| names.split(' ').map(move |n| KindInfo::new(n, class));
    let literals = named("( ) , ; = + - * .. if do end then", Class::Token)
        .map(|info| KindInfo { literal: Some(info.name.clone()), ..info });
    let kinds = named("A B ArrayIndex", Class::Node)
        .chain(named("SPACE COMMENT", Class::Trivia))
        .chain(named("NAME NUMBER STRING NEWLINE INDENT DEDENT", Class::Token))
        .chain(named("BAD_NUMBER", Class::Invalid))
        .chain(literals);
    let mut tables = LanguageTables::new("test", kinds);
    let names = tables.clone().into_language();
    let kind = |name: &str| names.kind(name).unwrap();
    let set = |names: &str| names.split(' ').map(kind).collect::<TokenSet>();
    tables.labels = vec!["x".into(), "y".into()];
    tables.kinds[kind("COMMENT").index()].description = Some("a block comment".into());
    tables.kinds[kind("BAD_NUMBER").index()].description = Some("letters after a number".into());
    tables.phrases = vec![
        ("an operand".into(), set("NAME NUMBER")),
        ("an expression".into(), set("NAME NUMBER STRING ( -")),
        ("a statement".into(), set("NAME if do")),
    ];
    tables.operators = set("+ - * ..");
    tables.brackets =
        [("(", ")"), ("if", "end"), ("do", "end")].map(|(a, b)| (kind(a), kind(b))).into();
    let [newline, indent, dedent] = ["NEWLINE", "INDENT", "DEDENT"].map(kind);
    tables.lexer.layout =
        Some(Layout { newline, indent, dedent, brackets: Vec::new(), continuations: Vec::new() });
    tables.into_language()
});

pub fn kind(name: &str) -> Kind {
    if name == "End" { Kind::END } else { LANGUAGE.kind(name).unwrap() }
}

pub fn range(start: usize, end: usize) -> TextRange {
    TextRange::new((start as u32).into(), (end as u32).into())
}

/// A node has no text, and a token no children.
#[derive(Clone, Debug, PartialEq)]
pub struct Plain {
    pub head: Head,
    pub text: String,
    pub children: Vec<Plain>,
}

pub fn node(name: &str, children: Vec<Plain>) -> Plain {
    Plain { head: Head::new(Tag::Node, kind(name), Label::NONE), text: String::new(), children }
}

pub fn token(name: &str, text: &str) -> Plain {
    let tag = if LANGUAGE.is_trivia(kind(name)) { Tag::Trivia } else { Tag::Token };
    Plain { head: Head::new(tag, kind(name), Label::NONE), text: text.into(), children: Vec::new() }
}

pub fn random_label(rng: &mut Rng) -> Label {
    [Label::NONE, Label::from_index(0), Label::from_index(1)][rng.usize(..3)]
}

/// An element with its place in the whole, in a list that is in pre-order.
pub struct Flat<'p> {
    pub plain: &'p Plain,
    pub range: TextRange,
    pub parent: Option<usize>,
}

impl Plain {
    pub fn random(rng: &mut Rng) -> Self {
        node("A", (0..rng.usize(..6)).map(|_| Self::random_element(rng, 4)).collect())
    }

    pub fn random_element(rng: &mut Rng, depth: u32) -> Self {
        let element = if depth > 0 && rng.bool() {
            let children = (0..rng.usize(..5)).map(|_| Self::random_element(rng, depth - 1));
            let children = children.collect();
            node(["A", "B", "Error"][rng.usize(..3)], children)
        } else {
            let texts = ["a", "bc", "é", "😀", "\r", "\n", "\r\n", "\"\\\u{1b}", "\u{feff}"];
            token(["NAME", "NUMBER", "SPACE"][rng.usize(..3)], texts[rng.usize(..texts.len())])
        };
        element.labelled(random_label(rng))
    }

    pub fn labelled(self, label: Label) -> Self {
        Self { head: self.head.labelled(label), ..self }
    }

    pub fn is_node(&self) -> bool {
        self.head.tag() == Tag::Node
    }

    pub fn full_text(&self) -> String {
        self.children.iter().fold(self.text.clone(), |text, child| text + &child.full_text())
    }

    pub fn flatten(&self) -> Vec<Flat<'_>> {
        fn visit<'p>(plain: &'p Plain, at: usize, parent: Option<usize>, all: &mut Vec<Flat<'p>>) {
            let index = all.len();
            all.push(Flat { plain, range: range(at, at + plain.full_text().len()), parent });
            plain.children.iter().fold(at, |at, child| {
                visit(child, at, Some(index), all);
                at + child.full_text().len()
            });
        }
        let mut all = Vec::new();
        visit(self, 0, None, &mut all);
        all
    }

    pub fn pack(&self, seed: u64) -> GreenNode {
        Packer::new(seed).pack(self, Vec::new())
    }
}

/// Packs trees. A row of elements that it has seen before may get the unit that it got then.
pub struct Packer {
    rng: Rng,
    made: Vec<(Vec<Plain>, Arc<Unit>)>,
    faults: Vec<Fault>,
}

impl Packer {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), made: Vec::new(), faults: Vec::new() }
    }

    pub fn pack(&mut self, root: &Plain, faults: Vec<Fault>) -> GreenNode {
        self.faults = faults;
        let mut draft = Draft::default();
        self.element(root, 0, &mut draft);
        draft.faults = std::mem::take(&mut self.faults);
        tree(draft.finish())
    }

    fn element(&mut self, element: &Plain, base: u32, draft: &mut Draft) {
        if element.is_node() {
            draft.node(element.head, |draft| self.row(&element.children, base, draft));
        } else {
            draft.token(element);
        }
    }

    fn row(&mut self, mut row: &[Plain], base: u32, draft: &mut Draft) {
        while let Some(first) = row.first() {
            let known = self.made.iter().rfind(|(run, _)| row.starts_with(run));
            if let Some((run, unit)) = known.filter(|_| self.rng.u8(..4) > 0) {
                draft.child(Arc::clone(unit), Label::NONE);
                row = &row[run.len()..];
                continue;
            }
            let run = &row[..self.rng.usize(1..=row.len())];
            if self.rng.bool() || run.iter().all(|element| element.full_text().is_empty()) {
                self.element(first, base, draft);
                row = &row[1..];
                continue;
            }
            let label = random_hoist(run, &mut self.rng);
            let bare: Vec<_> = run.iter().map(|element| without(label, element)).collect();
            let start = base + draft.len;
            let mut inner = Draft::default();
            self.row(&bare, start, &mut inner);
            let taken = self.faults.extract_if(.., |fault| fault.start >= start && self.rng.bool());
            inner.faults = taken.map(|fault| fault.shifted(start.wrapping_neg())).collect();
            let unit = inner.finish();
            if unit.fault_count == 0 {
                self.made.push((bare, Arc::clone(&unit)));
            }
            draft.child(unit, label);
            row = &row[run.len()..];
        }
    }
}

/// A label that a unit can give to `run` without changing it.
fn random_hoist(run: &[Plain], rng: &mut Rng) -> Label {
    let label = random_label(rng);
    let fits = run.iter().all(|element| without(label, element).labelled(label) == *element);
    if fits { label } else { Label::NONE }
}

fn without(label: Label, element: &Plain) -> Plain {
    let Plain { head, .. } = *element;
    let kept = if head.label() == label { Label::NONE } else { head.label() };
    Plain { head: Head::new(head.tag(), head.kind(), kept), ..element.clone() }
}

/// A unit in the making.
#[derive(Default)]
pub struct Draft {
    cells: Vec<Cell>,
    text: String,
    children: Vec<Child>,
    pub faults: Vec<Fault>,
    len: u32,
}

impl Draft {
    pub fn token(&mut self, token: &Plain) {
        self.text += &token.text;
        self.len += token.text.len() as u32;
        self.cells.push(Cell { head: token.head, value: self.len });
    }

    pub fn node(&mut self, head: Head, fill: impl FnOnce(&mut Self)) {
        let index = self.cells.len();
        self.cells.push(Cell { head, value: 0 });
        fill(self);
        self.cells[index].value = (self.cells.len() - index - 1) as u32;
    }

    pub fn child(&mut self, unit: Arc<Unit>, label: Label) {
        let (start, end) = (self.len, self.len + unit.len);
        self.children.push(Child { unit, start, end, text_before: self.text.len() as u32 });
        self.cells.push(Cell { head: Head::new(Tag::Unit, Kind::END, label), value: end });
        self.len = end;
    }

    pub fn finish(self) -> Arc<Unit> {
        let units = || self.children.iter().map(|child| &child.unit);
        Arc::new(Unit {
            height: 1 + units().map(|unit| unit.height).max().unwrap_or(0),
            fault_count: self.faults.len() as u32
                + units().map(|unit| unit.fault_count).sum::<u32>(),
            cells: self.cells.into(),
            text: self.text.into(),
            children: self.children.into(),
            faults: self.faults.into(),
            len: self.len,
            record: None,
            summary: OnceLock::new(),
        })
    }
}

pub fn tree(unit: Arc<Unit>) -> GreenNode {
    let origin = crate::tree::green::Origin { backend: "", entry: Kind::ERROR, supplied: None };
    GreenNode::new(Arc::new(Tree { unit, language: LANGUAGE.clone(), origin, findings: None }))
}
