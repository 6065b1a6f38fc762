//! A text that is ready to be parsed.

use anyhow::{Result, ensure};
use sipha::backend::Backend;

use crate::Language;

/// A text that every contestant must accept.
pub struct Input {
    /// What it is written in.
    pub language: Language,
    /// All of it.
    pub text: String,
}

impl Input {
    /// The `do … end` modules at the top of a Lua text, over and over until there are `count`.
    pub(crate) fn modules(&self, count: usize) -> Result<Vec<Self>> {
        let parse = self.language.parser(Backend::Auto)?.parse(self.text.as_str());
        let statements = parse.root().children().flat_map(|block| block.children());
        let modules = statements.filter(|node| node.kind_name() == "Do").cycle().take(count);
        let file = |text| Self { language: self.language, text };
        let files: Vec<_> = modules.map(|node| file(node.text().into_owned())).collect();
        ensure!(files.len() == count, "the input has no modules");
        Ok(files)
    }
}
