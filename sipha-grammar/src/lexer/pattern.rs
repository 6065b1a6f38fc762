//! From a pattern's text to its meaning, with fragments put in.
//!
//! Each `{NAME}` is first masked by a group of the same length, so that the regex parser reports
//! true places. The fragment's syntax tree then takes that group's place: it cannot change how the
//! text around it is read, but it does come under flags such as `(?i)`.

use std::ops::Range;

use hashbrown::HashMap;
use petgraph::graph::{DiGraph, NodeIndex};
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, translate::Translator};
use sipha_core::{TextRange, TextSize};

use super::references::references;
use crate::model::Text;
use crate::suggestion::report_undefined;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// How many ordinary parts a Unicode class costs as much as.
const UNICODE_CLASS_SIZE: usize = 256;

/// Compiles the patterns of one grammar.
pub(super) struct Patterns<'a> {
    /// The index in `fragments`, by name.
    names: HashMap<&'a str, usize>,
    fragments: Vec<Fragment<'a>>,
    /// The size of all patterns so far.
    size: usize,
    faults: &'a mut Vec<GrammarDiagnostic>,
}

struct Fragment<'a> {
    name: &'a Text,
    /// `None` if it has a fault, which has been reported.
    tree: Option<Tree>,
    used: bool,
}

/// A pattern with its fragments put in.
struct Tree {
    ast: Ast,
    depth: usize,
    size: usize,
}

/// What is needed to walk one pattern.
struct Walk<'a> {
    pattern: &'a Text,
    /// The fragment that each mask stands for, by the mask's offset.
    masks: HashMap<usize, usize>,
    groups: Groups,
}

/// What becomes of the capturing groups of a pattern.
#[derive(Clone, Copy, PartialEq)]
enum Groups {
    Capturing,
    /// As in a fragment, so that `$1` is always a group that the token shows.
    Plain,
}

impl<'a> Patterns<'a> {
    /// Compiles `declared`, the names and patterns of the fragments.
    pub(super) fn new(
        declared: &[(&'a Text, &'a Text)],
        faults: &'a mut Vec<GrammarDiagnostic>,
    ) -> Self {
        let mut this = Self { names: HashMap::new(), fragments: Vec::new(), size: 0, faults };
        let mut uses = DiGraph::<(), ()>::new();
        for (index, &(name, _)) in declared.iter().enumerate() {
            let first = *this.names.entry(&name.value).or_insert(index);
            if first != index {
                let what = format!("the fragment `{name}`");
                let first = declared[first].0.range;
                this.faults.push(GrammarDiagnostic::duplicate(&what, name.range, first));
            }
            this.fragments.push(Fragment { name, tree: None, used: first != index });
            uses.add_node(());
        }
        for (index, (_, pattern)) in declared.iter().enumerate() {
            for (_, name) in references(&pattern.value) {
                if let Some(&used) = this.names.get(name) {
                    this.fragments[used].used = true;
                    uses.add_edge(NodeIndex::new(index), NodeIndex::new(used), ());
                }
            }
        }
        // Components come with those that they use before them.
        for component in petgraph::algo::kosaraju_scc(&uses) {
            let first = component.iter().copied().min().unwrap_or_default();
            let (name, pattern) = declared[first.index()];
            if component.len() > 1 || uses.contains_edge(first, first) {
                let message = format!("the fragment `{name}` contains itself");
                let help = "a pattern cannot nest; use a mode, or a rule";
                this.report(GrammarCode::InvalidPattern, name.range, message, help);
            } else {
                let tree = this.tree(pattern, Groups::Plain);
                this.fragments[first.index()].tree =
                    tree.filter(|tree| this.translate(pattern, &tree.ast).is_some());
            }
        }
        this
    }

    /// What `pattern` matches, unless it has a fault.
    pub(super) fn compile(&mut self, pattern: &Text) -> Option<Hir> {
        let tree = self.tree(pattern, Groups::Capturing)?;
        self.translate(pattern, &tree.ast)
    }

    /// Reports the fragments that nothing used.
    pub(super) fn finish(self) {
        for Fragment { name, .. } in self.fragments.iter().filter(|fragment| !fragment.used) {
            let message = format!("the fragment `{name}` is never used");
            self.faults.push(GrammarCode::UnusedFragment.at(
                name.range,
                message,
                format!("write `{{{name}}}` in a pattern, or remove it"),
            ));
        }
    }

    fn tree(&mut self, pattern: &Text, groups: Groups) -> Option<Tree> {
        let mut walk = Walk { pattern, masks: HashMap::new(), groups };
        let mut masked = pattern.value.clone();
        let mut defined = true;
        for (part, name) in references(&pattern.value) {
            masked.replace_range(part.clone(), &format!("({})", "x".repeat(name.len())));
            if let Some(&index) = self.names.get(name) {
                self.fragments[index].used = true;
                walk.masks.insert(part.start, index);
            } else {
                let name = Text { value: name.to_owned(), range: inside(pattern, part) };
                let fix = "declare it with `fragment`, or write `\\{` for a brace";
                let known = self.names.keys().copied();
                report_undefined(self.faults, "fragment", &name, known, fix);
                defined = false;
            }
        }
        let mut parser = ast::parse::ParserBuilder::new();
        match parser.nest_limit(limits::PATTERN_NESTING as u32).build().parse(&masked) {
            Ok(mut ast) if defined => {
                let before = self.size;
                let depth = self.expand(&mut ast, &walk)?;
                if depth > limits::PATTERN_NESTING {
                    self.report_too_deep(pattern.range);
                    return None;
                }
                Some(Tree { ast, depth, size: self.size - before })
            }
            Ok(_) => None,
            Err(error) => {
                let range = place(pattern, error.span());
                match error.kind() {
                    ast::ErrorKind::NestLimitExceeded(_) => self.report_too_deep(range),
                    ast::ErrorKind::UnsupportedLookAround => self.report_look_around(range),
                    kind => self.report_invalid(range, kind),
                }
                None
            }
        }
    }

    /// Puts in the fragments, and gives the depth of the result.
    fn expand(&mut self, ast: &mut Ast, walk: &Walk<'_>) -> Option<usize> {
        let size = match &*ast {
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => UNICODE_CLASS_SIZE,
            Ast::ClassBracketed(class) => class_size(&class.kind),
            _ => 1,
        };
        self.spend(size, walk.pattern)?;
        let parts = match ast {
            Ast::Assertion(assertion) => {
                self.report_look_around(place(walk.pattern, &assertion.span));
                return None;
            }
            Ast::Group(group) => {
                let mask = walk.masks.get(&group.span.start.offset);
                if group.is_capturing() && (mask.is_some() || walk.groups == Groups::Plain) {
                    let flags = ast::Flags { span: group.span, items: Vec::new() };
                    group.kind = ast::GroupKind::NonCapturing(flags);
                }
                if let Some(&index) = mask {
                    self.spend(self.fragments[index].tree.as_ref()?.size, walk.pattern)?;
                    let tree = self.fragments[index].tree.as_ref()?;
                    *group.ast = tree.ast.clone();
                    return Some(tree.depth + 1);
                }
                std::slice::from_mut(&mut *group.ast)
            }
            Ast::Repetition(repetition) => std::slice::from_mut(&mut *repetition.ast),
            Ast::Alternation(alternation) => &mut alternation.asts,
            Ast::Concat(concat) => &mut concat.asts,
            _ => return Some(0),
        };
        parts.iter_mut().try_fold(0, |depth, part| Some(depth.max(1 + self.expand(part, walk)?)))
    }

    fn spend(&mut self, size: usize, pattern: &Text) -> Option<()> {
        if self.size > limits::PATTERN_SIZE {
            return None;
        }
        self.size += size;
        if self.size > limits::PATTERN_SIZE {
            let message = format!("the patterns have more than {} parts", limits::PATTERN_SIZE);
            let help = "use fewer Unicode classes, and fewer fragments within fragments";
            self.report(GrammarCode::Limit, pattern.range, message, help);
            return None;
        }
        Some(())
    }

    fn translate(&mut self, pattern: &Text, ast: &Ast) -> Option<Hir> {
        let translated = Translator::new().translate(&pattern.value, ast);
        translated
            .map_err(|error| self.report_invalid(place(pattern, error.span()), error.kind()))
            .ok()
    }

    fn report_invalid(&mut self, range: TextRange, reason: &dyn std::fmt::Display) {
        let help =
            "patterns are in the syntax of the regex crate; `\\` before a sign makes it plain";
        self.report(GrammarCode::InvalidPattern, range, format!("invalid pattern: {reason}"), help);
    }

    fn report_look_around(&mut self, range: TextRange) {
        let message = "a pattern cannot look at the text around its match".to_owned();
        let help = "remove it; a token can have `not before /…/`, `at line start` or `at start`";
        self.report(GrammarCode::LookAround, range, message, help);
    }

    fn report_too_deep(&mut self, range: TextRange) {
        let message = format!("this pattern nests more than {} deep", limits::PATTERN_NESTING);
        self.report(GrammarCode::Limit, range, message, "remove the groups that it does not need");
    }

    fn report(&mut self, code: GrammarCode, range: TextRange, message: String, help: &str) {
        self.faults.push(code.at(range, message, help));
    }
}

/// What a literal matches if the case of ASCII letters does not count.
pub(super) fn in_any_case(text: &str) -> Hir {
    let either = |character: char| {
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        Hir::class(Class::Unicode(ClassUnicode::new(cases.map(|c| ClassUnicodeRange::new(c, c)))))
    };
    Hir::concat(text.chars().map(either).collect())
}

fn class_size(set: &ClassSet) -> usize {
    fn item_size(item: &ClassSetItem) -> usize {
        match item {
            ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => UNICODE_CLASS_SIZE,
            ClassSetItem::Bracketed(class) => class_size(&class.kind),
            ClassSetItem::Union(union) => union.items.iter().map(item_size).sum(),
            _ => 1,
        }
    }
    match set {
        ClassSet::Item(item) => item_size(item),
        ClassSet::BinaryOp(operation) => class_size(&operation.lhs) + class_size(&operation.rhs),
    }
}

fn place(pattern: &Text, span: &ast::Span) -> TextRange {
    inside(pattern, span.start.offset..span.end.offset)
}

/// Where a part of `pattern` is in the grammar's text, or else where the pattern is.
fn inside(pattern: &Text, part: Range<usize>) -> TextRange {
    if pattern.range.is_empty() || pattern.value.get(part.clone()).is_none() {
        return pattern.range;
    }
    let at =
        |offset: usize| pattern.range.start() + TextSize::of('/') + TextSize::new(offset as u32);
    TextRange::new(at(part.start), at(part.end))
}
