//! sipha, through its public API and with its default options.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sipha::backend::Backend;
use sipha::incremental::{IncrementalStats, TextEdit};
use sipha::syntax::{GreenNode, Kind, WalkEvent};
use sipha::{Document, Parser};

use super::{Contestant, Editor, FullParse, Tally, Walk};
use crate::Input;
use crate::script::{Edit, Script};

pub(crate) struct Sipha(pub Backend);

/// The backend that a user gets by default: `pratt` for JSON and Lua, and `peg` for Python.
pub(crate) const AUTO: &Sipha = &Sipha(Backend::Auto);

impl Sipha {
    /// The heap that the tree of `input` holds, its text included.
    pub fn heap_bytes(&self, input: &Input) -> Result<usize> {
        Ok(accept(&input.language.parser(self.0)?, &input.text)?.heap_bytes())
    }

    /// What each edit of `script` reuses.
    pub fn reuse(&self, input: &Input, script: &Script) -> Result<Vec<IncrementalStats>> {
        let mut open = Open::new(self.0, input)?;
        let mut stats = Vec::new();
        for step in &script.steps {
            stats.push(open.document.edit(&text_edits(step.batch())?)?.stats().clone());
        }
        open.check(&script.result)?;
        Ok(stats)
    }
}

impl Contestant for Sipha {
    fn name(&self) -> String {
        match self.0 {
            Backend::Auto => "sipha".to_owned(),
            backend => format!("sipha {backend}"),
        }
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        let parser = input.language.parser(self.0)?;
        accept(&parser, &input.text)?;
        Ok(Box::new(move |text| drop(black_box(parser.parse(text)))))
    }

    fn walk(&self, input: &Input) -> Result<Walk> {
        let tree = accept(&input.language.parser(self.0)?, &input.text)?;
        Ok(Box::new(move || {
            let mut tally = Tally::default();
            for event in tree.root().walk() {
                match event {
                    WalkEvent::Enter(node) => tally.add(node.kind(), node.range().into()),
                    WalkEvent::Token(token) => tally.add(token.kind(), token.range().into()),
                    WalkEvent::Leave(_) => {}
                }
            }
            tally
        }))
    }

    fn open(&self, input: &Input) -> Result<Box<dyn Editor>> {
        Ok(Box::new(Open::new(self.0, input)?))
    }
}

struct Open {
    parser: Parser,
    document: Document,
}

impl Open {
    fn new(backend: Backend, input: &Input) -> Result<Self> {
        let parser = input.language.parser(backend)?;
        let document = Document::new(parser.clone(), &input.text)?;
        check_accepted(document.tree())?;
        Ok(Self { parser, document })
    }
}

impl Editor for Open {
    fn apply(&mut self, batch: &[Edit]) -> Result<Duration> {
        let edits = text_edits(batch)?;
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

fn text_edits(batch: &[Edit]) -> Result<Vec<TextEdit>> {
    batch.iter().map(text_edit).collect()
}

pub(crate) fn text_edit(edit: &Edit) -> Result<TextEdit> {
    let range = edit.range();
    Ok(TextEdit::checked(range.start as u64, range.end as u64, edit.inserted.clone())?)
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
