//! The parsers that are measured, one to a file, each used as its own documentation advises.

pub(crate) mod command;
mod emmylua;
mod language_server;
mod lelwel;
mod oxc;
mod pest;
mod rowan;
mod ruff;
pub(crate) mod sipha;
pub(crate) mod tree_sitter;

use std::hint::black_box;
use std::ops::Range;
use std::time::Duration;

use anyhow::{Result, bail};

pub(crate) use self::command::Command;
pub(crate) use self::emmylua::EmmyLua;
pub(crate) use self::language_server::LanguageServer;
pub(crate) use self::lelwel::Lelwel;
pub(crate) use self::oxc::Oxc;
pub(crate) use self::pest::{Pest, TunedPest};
pub(crate) use self::rowan::LogosRowan;
pub(crate) use self::ruff::Ruff;
pub(crate) use self::sipha::{AUTO, Sipha};
pub(crate) use self::tree_sitter::TreeSitter;
use crate::Input;
use crate::script::Edit;

/// Parses a text, and drops the tree.
pub(crate) type FullParse = Box<dyn FnMut(&str)>;

/// Visits every node and token of a tree.
pub(crate) type Walk = Box<dyn Fn() -> Tally>;

/// Does the same work each time.
pub(crate) type Run = Box<dyn FnMut() -> Result<()>>;

/// What a walk has read. Trees of the same shape give the same.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub elements: usize,
    offsets: usize,
}

impl Tally {
    fn add<K>(&mut self, kind: K, range: Range<usize>) {
        black_box(kind);
        self.elements += 1;
        self.offsets = self.offsets.wrapping_add(range.start).wrapping_add(range.end);
    }
}

/// Our parser or a peer.
pub(crate) trait Contestant {
    fn name(&self) -> String;

    /// Sets up a parser, and checks that it accepts `input`.
    fn full_parse(&self, _input: &Input) -> Result<FullParse> {
        bail!("{} does not parse a text in memory", self.name())
    }

    /// Parses `input` to walk its tree, and checks that it is accepted.
    fn walk(&self, _input: &Input) -> Result<Walk> {
        bail!("{} has no walk", self.name())
    }

    /// Writes `files` into a folder, to parse all of it.
    fn folder(&self, _files: &[Input]) -> Result<Run> {
        bail!("{} does not parse folders", self.name())
    }

    /// Parses `input` to edit it, and checks that it is accepted.
    fn open(&self, _input: &Input) -> Result<Box<dyn Editor>> {
        bail!("{} does not follow edits", self.name())
    }
}

/// A text that a contestant keeps parsed.
pub(crate) trait Editor {
    /// Follows `batch`, and says how long it took to get the new tree and drop the old one.
    fn apply(&mut self, batch: &[Edit]) -> Result<Duration>;

    /// Checks that `text` is accepted, and that the tree is that of a fresh parse of it.
    fn check(&mut self, text: &str) -> Result<()>;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Language, Source};

    fn check(peer: &dyn Contestant, valid: &Source, broken: &[&str]) -> Result<()> {
        let input = valid.load()?;
        peer.full_parse(&input)?(&input.text);
        for &text in broken {
            let input = Input { language: input.language, text: text.to_owned() };
            assert!(peer.full_parse(&input).is_err(), "{} accepts {text:?}", peer.name());
        }
        Ok(())
    }

    #[test]
    fn each_contestant_accepts_its_language_and_refuses_broken_text() -> Result<()> {
        let json = ["[1,", "[1,]", "[1 2]", "[01]", r#"["\x"]"#, "{1: 2}", "[?]"];
        for peer in [AUTO as &dyn Contestant, &TreeSitter, &LogosRowan, &Lelwel, &Pest, &TunedPest]
        {
            check(peer, &Source::JsonRecords(4000), &json)?;
        }
        check(&EmmyLua, &Source::LuaModules(4000), &["do", "x = = 1"])?;
        for peer in [AUTO as &dyn Contestant, &TreeSitter, &Oxc] {
            let accepts = |language, text: &str| {
                peer.full_parse(&Input { language, text: text.to_owned() }).is_ok()
            };
            assert!(accepts(Language::JavaScript, "f(a => a / 2)"));
            assert!(accepts(Language::TypeScript, "let a: A<B> = <C>d"));
            assert!(!accepts(Language::JavaScript, "let a: A"));
        }
        check(&Ruff, &Source::PythonClasses(4000), &["def f(:", "x = = 1"])
    }
}
