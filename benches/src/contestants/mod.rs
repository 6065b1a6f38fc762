//! The parsers that are measured, one to a file, each used as its own documentation advises.

mod pest;
pub(crate) mod sipha;
pub(crate) mod tree_sitter;

use std::time::Duration;

use anyhow::{Result, bail};

pub(crate) use self::pest::{Pest, TunedPest};
pub(crate) use self::sipha::Sipha;
pub(crate) use self::tree_sitter::TreeSitter;
use crate::Input;
use crate::script::Edit;

/// Parses a text, and drops the tree.
pub(crate) type FullParse = Box<dyn FnMut(&str)>;

/// Our parser or a peer.
pub(crate) trait Contestant {
    fn name(&self) -> String;

    /// Sets up a parser, and checks that it accepts `input`.
    fn full_parse(&self, input: &Input) -> Result<FullParse>;

    /// Parses `input` to edit it, and checks that it is accepted.
    fn open(&self, _input: &Input) -> Result<Box<dyn Editor>> {
        bail!("{} does not follow edits", self.name())
    }
}

/// A text that a contestant keeps parsed.
pub(crate) trait Editor {
    /// Follows `edit`, and says how long it took to get the new tree and drop the old one.
    fn apply(&mut self, edit: &Edit) -> Result<Duration>;

    /// Checks that `text` is accepted, and that the tree is that of a fresh parse of it.
    fn check(&mut self, text: &str) -> Result<()>;
}
