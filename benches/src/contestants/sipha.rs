//! sipha, through its public API and with its default options.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sipha::backend::Backend;
use sipha::incremental::TextEdit;
use sipha::syntax::{GreenNode, Kind};
use sipha::{Document, Parser};

use super::{Contestant, Editor, FullParse};
use crate::Input;
use crate::script::Edit;

pub(crate) struct Sipha(pub Backend);

impl Sipha {
    /// The heap that the tree of `input` holds, its text included.
    pub fn heap_bytes(&self, input: &Input) -> Result<usize> {
        Ok(accept(&input.language.parser(self.0)?, &input.text)?.heap_bytes())
    }
}

impl Contestant for Sipha {
    fn name(&self) -> String {
        format!("sipha {}", self.0)
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        let parser = input.language.parser(self.0)?;
        accept(&parser, &input.text)?;
        Ok(Box::new(move |text| drop(black_box(parser.parse(text)))))
    }

    fn open(&self, input: &Input) -> Result<Box<dyn Editor>> {
        let parser = input.language.parser(self.0)?;
        let document = Document::new(parser.clone(), &input.text)?;
        check_accepted(document.tree())?;
        Ok(Box::new(Open { parser, document }))
    }
}

struct Open {
    parser: Parser,
    document: Document,
}

impl Editor for Open {
    fn apply(&mut self, edit: &Edit) -> Result<Duration> {
        let range = edit.range();
        let edit = TextEdit::checked(range.start as u64, range.end as u64, edit.inserted.clone())?;
        let edits = [edit];
        let start = Instant::now();
        // The outcome holds the old tree, so this drops both.
        drop(black_box(self.document.edit(&edits)?));
        Ok(start.elapsed())
    }

    fn check(&mut self, text: &str) -> Result<()> {
        let fresh = accept(&self.parser, text)?;
        ensure!(*self.document.tree() == fresh, "the edited tree is not that of a fresh parse");
        Ok(())
    }
}

fn accept(parser: &Parser, text: &str) -> Result<GreenNode<Kind>> {
    let tree = parser.parse(text).into_tree();
    check_accepted(&tree)?;
    ensure!(tree.text() == text, "the text of the tree is not the input");
    Ok(tree)
}

fn check_accepted(tree: &GreenNode<Kind>) -> Result<()> {
    let first = tree.diagnostics().next();
    ensure!(first.is_none(), "the input is not accepted: {first:?}");
    Ok(())
}
