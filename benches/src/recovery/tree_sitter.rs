//! tree-sitter's recovery. Each deletion is an edit of a copy of the whole file's tree.
//!
//! It has no diagnostics, so its outermost `ERROR` and `MISSING` nodes stand for them.

use std::iter;

use anyhow::{Context, Result};
use tree_sitter::{Node, Parser, Tree};

use super::bystanders;
use super::{Deletion, Outcome, Recoverer};
use crate::Language;
use crate::contestants::tree_sitter::{accept, input_edit, parser};
use crate::script::Edit;

type Member = bystanders::Member<u16>;

pub(super) struct TreeSitter {
    language: Language,
    parser: Parser,
}

impl TreeSitter {
    pub fn new(language: Language) -> Result<Self> {
        Ok(Self { language, parser: parser(language)? })
    }

    /// The lists in which `edit` has bystanders.
    fn lists(&self, tree: &Tree, edit: &Edit) -> Vec<Vec<Member>> {
        let root = tree.root_node();
        match self.language {
            Language::Json => {
                let deepest = root.named_descendant_for_byte_range(edit.offset, edit.range().end);
                let around = iter::successors(deepest, Node::parent);
                around.filter(|it| matches!(it.kind(), "object" | "array")).map(members).collect()
            }
            Language::Lua | Language::Python | Language::JavaScript | Language::TypeScript => {
                vec![members(root)]
            }
        }
    }
}

impl Recoverer for TreeSitter {
    fn name(&self) -> String {
        "tree-sitter".to_owned()
    }

    fn outcomes(&mut self, text: &str, deletions: &[Deletion]) -> Result<Vec<Outcome>> {
        let whole = accept(&mut self.parser, text)?;
        let mut outcomes = Vec::new();
        for Deletion { edit, .. } in deletions {
            let mut old = whole.clone();
            old.edit(&input_edit(edit));
            let tree = self.parser.parse(edit.applied_to(text), Some(&old)).context("no tree")?;
            let (lines, lists) = (error_lines(&tree), self.lists(&whole, edit));
            outcomes.push(Outcome {
                diagnostics: lines.len(),
                lines: lines.into_iter().take(1).collect(),
                lost: bystanders::first_lost(&lists, edit, |member| has(&tree, member)),
            });
        }
        Ok(outcomes)
    }
}

fn members(list: Node<'_>) -> Vec<Member> {
    let is_member = |node: &Node<'_>| !node.is_extra() && node.kind() != "hash_bang_line";
    list.named_children(&mut list.walk()).filter(is_member).map(member).collect()
}

fn member(node: Node<'_>) -> Member {
    Member { kind: node.kind_id(), range: node.byte_range() }
}

fn has(tree: &Tree, wanted: &Member) -> bool {
    let Member { kind, range } = wanted;
    // Finding a parent costs a descent, so none is asked for until it is needed.
    let mut next = tree.root_node().named_descendant_for_byte_range(range.start, range.end);
    while let Some(node) = next.filter(|it| it.byte_range() == *range) {
        if node.kind_id() == *kind {
            return true;
        }
        next = node.parent();
    }
    false
}

/// The line, from 1, of each outermost error, in order.
fn error_lines(tree: &Tree) -> Vec<usize> {
    let mut lines = Vec::new();
    let mut pending = Vec::from_iter(Some(tree.root_node()).filter(Node::has_error));
    while let Some(node) = pending.pop() {
        if node.is_error() || node.is_missing() {
            lines.push(node.start_position().row + 1);
            continue;
        }
        let others = pending.len();
        pending
            .extend(node.children(&mut node.walk()).filter(|it| it.has_error() || it.is_error()));
        if pending.len() == others {
            // What is missing is a hidden token, such as the end of a line, and has no node.
            lines.push(node.end_position().row + 1);
        }
    }
    lines.sort_unstable();
    lines
}
