//! tree-sitter, with one parser kept between parses.

use std::hint::black_box;
use std::iter;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use tree_sitter::{InputEdit, Parser, Point, Range, Tree};

use super::{Contestant, Editor, FullParse};
use crate::script::{self, Edit};
use crate::{Input, Language};

pub(crate) struct TreeSitter;

impl Contestant for TreeSitter {
    fn name(&self) -> String {
        "tree-sitter".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        let mut parser = parser(input.language)?;
        accept(&mut parser, &input.text)?;
        Ok(Box::new(move |text| drop(black_box(parser.parse(text, None)))))
    }

    fn open(&self, input: &Input) -> Result<Box<dyn Editor>> {
        let mut parser = parser(input.language)?;
        let tree = accept(&mut parser, &input.text)?;
        Ok(Box::new(Open { parser, tree, text: input.text.clone() }))
    }
}

struct Open {
    parser: Parser,
    tree: Tree,
    text: String,
}

impl Editor for Open {
    fn apply(&mut self, batch: &[Edit]) -> Result<Duration> {
        // tree-sitter leaves the text to its caller, so it is not charged for changing it.
        let mut edits = Vec::new();
        for edit in batch.iter().rev() {
            self.text.replace_range(edit.range(), &edit.inserted);
            edits.push(input_edit(edit));
        }
        let start = Instant::now();
        edits.iter().for_each(|edit| self.tree.edit(edit));
        self.tree = self.parser.parse(&self.text, Some(&self.tree)).context("no tree")?;
        Ok(start.elapsed())
    }

    fn check(&mut self, text: &str) -> Result<()> {
        let fresh = accept(&mut self.parser, text)?;
        ensure!(
            nodes(&self.tree).eq(nodes(&fresh)),
            "the edited tree is not that of a fresh parse"
        );
        Ok(())
    }
}

pub(crate) fn parser(language: Language) -> Result<Parser> {
    let grammar = match language {
        Language::Json => tree_sitter_json::LANGUAGE,
        Language::Lua => tree_sitter_lua::LANGUAGE,
        Language::Python => tree_sitter_python::LANGUAGE,
        Language::JavaScript => tree_sitter_javascript::LANGUAGE,
        Language::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
    };
    let mut parser = Parser::new();
    parser.set_language(&grammar.into())?;
    Ok(parser)
}

pub(crate) fn accept(parser: &mut Parser, text: &str) -> Result<Tree> {
    let tree = parser.parse(text, None).context("no tree")?;
    ensure!(!tree.root_node().has_error(), "the input is not accepted");
    Ok(tree)
}

pub(crate) fn input_edit(edit: &Edit) -> InputEdit {
    InputEdit {
        start_byte: edit.offset,
        old_end_byte: edit.range().end,
        new_end_byte: edit.offset + edit.inserted.len(),
        start_position: point(edit.start),
        old_end_position: point(edit.old_end()),
        new_end_position: point(edit.new_end()),
    }
}

fn point(point: script::Point) -> Point {
    Point::new(point.line, point.column)
}

/// Each node's kind, number of children and range, in preorder. The ranges hold lines and columns,
/// so an edit with wrong points shows in them.
fn nodes(tree: &Tree) -> impl Iterator<Item = (u16, u64, Range)> {
    let mut cursor = tree.walk();
    let nodes = iter::successors(Some(cursor.node()), move |_| {
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return None;
                }
            }
        }
        Some(cursor.node())
    });
    nodes.map(|node| (node.kind_id(), node.child_count() as u64, node.range()))
}
