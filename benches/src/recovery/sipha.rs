//! Our recovery, on one backend. Each deletion is an edit of one document, and is then undone.

use std::iter;
use std::ops::Range;

use anyhow::{Result, ensure};
use sipha::backend::Backend;
use sipha::syntax::{Columns, GreenNode, Kind, SyntaxNode, TextRange, TextSize};
use sipha::{Document, Parser};

use super::bystanders;
use super::{Deletion, Outcome, Recoverer};
use crate::Language;
use crate::contestants::sipha::text_edit;
use crate::script::Edit;

type Member = bystanders::Member<Kind>;

pub(super) struct Sipha {
    language: Language,
    backend: Backend,
    parser: Parser,
}

impl Sipha {
    /// One for each backend that takes the grammar.
    pub fn all(language: Language) -> impl Iterator<Item = Self> {
        [Backend::Ll, Backend::Pratt, Backend::Peg].into_iter().filter_map(move |backend| {
            Some(Self { language, backend, parser: language.parser(backend).ok()? })
        })
    }

    /// The lists in which `edit` has bystanders.
    fn lists(&self, tree: &GreenNode, edit: &Edit) -> Vec<Vec<Member>> {
        let is_container = |node: &SyntaxNode<'_>| {
            matches!(tree.language().kind_name(node.kind()), "Object" | "Array")
        };
        match self.language {
            Language::Json => {
                around(tree, edit.range()).filter(is_container).map(members).collect()
            }
            // The root holds one block.
            Language::Lua => tree.root().children().map(members).collect(),
            Language::Python | Language::JavaScript | Language::TypeScript => {
                vec![members(tree.root())]
            }
        }
    }
}

impl Recoverer for Sipha {
    fn name(&self) -> String {
        self.backend.to_string()
    }

    fn outcomes(&mut self, text: &str, deletions: &[Deletion]) -> Result<Vec<Outcome>> {
        let mut document = Document::new(self.parser.clone(), text)?;
        let mut outcomes = Vec::new();
        for Deletion { edit, .. } in deletions {
            ensure!(document.tree().error_count() == 0, "the whole file is not accepted");
            let lists = self.lists(document.tree(), edit);
            document.edit(&[text_edit(edit)?])?;
            let tree = document.tree();
            outcomes.push(Outcome {
                diagnostics: tree.error_count(),
                lines: first_lines(tree),
                lost: bystanders::first_lost(&lists, edit, |member| has(tree, member)),
            });
            document.edit(&[text_edit(&edit.inverse())?])?;
        }
        Ok(outcomes)
    }
}

fn members(list: SyntaxNode<'_>) -> Vec<Member> {
    list.children().map(member).collect()
}

fn member(node: SyntaxNode<'_>) -> Member {
    Member { kind: node.kind(), range: node.range().into() }
}

fn has(tree: &GreenNode, wanted: &Member) -> bool {
    let same_range = around(tree, wanted.range.clone()).map(member);
    same_range.take_while(|it| it.range == wanted.range).any(|it| it.kind == wanted.kind)
}

/// The nodes that cover `range`, from the deepest up.
fn around(tree: &GreenNode, range: Range<usize>) -> impl Iterator<Item = SyntaxNode<'_>> {
    let [start, end] = [range.start, range.end].map(|it| TextSize::new(it as u32));
    iter::successors(tree.root().covering_node(TextRange::new(start, end)), |node| node.parent())
}

fn first_lines(tree: &GreenNode) -> Vec<usize> {
    let Some(first) = tree.diagnostics().next() else { return Vec::new() };
    let places = iter::once(first.range()).chain(first.labels().iter().map(|it| it.range()));
    places.map(|it| tree.position(it.start(), Columns::Utf8).line as usize + 1).collect()
}
