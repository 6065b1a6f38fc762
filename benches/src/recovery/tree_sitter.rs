//! What tree-sitter makes of a mistake. It has no diagnostics, so its outermost `ERROR` and `MISSING` nodes stand for them.

use anyhow::Result;
use sipha::incremental::TextEdit;
use tree_sitter::{Node, Parser, Tree};

use super::bystanders::{Item, are_kept};
use super::mistakes::applied;

pub(super) struct TreeSitter(Parser);

impl TreeSitter {
    /// Its parser for the files that end in `extension`, if we measure one.
    pub fn new(extension: &str) -> Result<Option<Self>> {
        let language = match extension {
            "go" => tree_sitter_go::LANGUAGE,
            "js" => tree_sitter_javascript::LANGUAGE,
            "json" | "jsonc" | "jsonl" => tree_sitter_json::LANGUAGE,
            "lua" => tree_sitter_lua::LANGUAGE,
            "py" => tree_sitter_python::LANGUAGE,
            "rs" => tree_sitter_rust::LANGUAGE,
            "toml" => tree_sitter_toml_ng::LANGUAGE,
            "ts" => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
            "tsx" => tree_sitter_typescript::LANGUAGE_TSX,
            _ => return Ok(None),
        };
        let mut parser = Parser::new();
        parser.set_language(&language.into())?;
        Ok(Some(Self(parser)))
    }

    /// Whether it contains `edits`, unless it refuses the file as it is or takes it as they leave it.
    pub fn contains(&mut self, text: &str, edits: &[TextEdit]) -> Option<bool> {
        let whole = self.0.parse(text, None).filter(|it| !it.root_node().has_error())?;
        let tree =
            self.0.parse(applied(text, edits), None).filter(|it| it.root_node().has_error())?;
        Some(error_count(&tree) == edits.len() && are_kept(&items(&whole), edits, &items(&tree)))
    }
}

fn items(tree: &Tree) -> Vec<Item> {
    let root = tree.root_node();
    let only = root
        .named_child(0)
        .filter(|it| root.named_child_count() == 1 && ["object", "array"].contains(&it.kind()));
    let list = only.unwrap_or(root);
    let item = |node: Node<'_>| Item { kind: node.kind_id().into(), range: node.byte_range() };
    list.named_children(&mut list.walk()).filter(|it| !it.is_extra()).map(item).collect()
}

fn error_count(tree: &Tree) -> usize {
    let (mut count, mut pending) = (0, vec![tree.root_node()]);
    while let Some(node) = pending.pop() {
        let others = pending.len();
        if !node.is_error() {
            pending.extend(
                node.children(&mut node.walk()).filter(|it| it.has_error() || it.is_error()),
            );
        }
        // What is missing may be a hidden token, such as the end of a line, which has no node.
        count += usize::from(pending.len() == others);
    }
    count
}
