//! The parses that a review makes.

use super::proposal::edit;
use super::repairs::Prospect;
use crate::driver::{self, RawDriver, Request};
use crate::tree::surroundings::Surroundings;
use crate::{
    GreenNode, IncrementalSession, IncrementalStats, Input, Kind, ParseError, ParseOptions,
    TextEdit,
};

/// The most parses that one review makes.
const MOST_TRIALS: usize = 96;

/// A backend, as a review uses it.
pub trait Rerun {
    /// Parses all of the text.
    fn parse(&self, driver: &mut RawDriver<'_>);

    /// How many tokens one of its decisions can look at.
    fn lookahead(&self) -> usize;

    /// Parses up to the token that starts at `from`, and from there follows every way to `target`. Gives nothing if
    /// none gets there.
    fn explore(&self, driver: &mut RawDriver<'_>, from: u32, target: Target) -> Option<Prospect>;
}

/// A token of the text.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// Where it starts.
    pub start: u32,
    /// Its kind, which tells a token of no width from the real one that has the same start.
    pub kind: Kind,
    /// Whether only blanks come before it on its line.
    pub starts_line: bool,
}

impl Target {
    pub(super) fn new(around: &mut Surroundings<'_>, start: u32, kind: Kind) -> Self {
        Self { start, kind, starts_line: around.indent_before(start).is_some() }
    }

    /// The first real token from `offset` on, or else the end of the text.
    pub(super) fn first_from(around: &mut Surroundings<'_>, offset: u32) -> Self {
        let (start, kind) = around
            .real_token_from(offset)
            .map_or((around.tree.unit.len, Kind::END), |it| (it.start, it.kind()));
        Self::new(around, start, kind)
    }
}

pub(super) struct Trials<'r> {
    request: Request<'r>,
    backend: &'r dyn Rerun,
    options: ParseOptions,
    /// Those of the first parse, to which the work is added.
    stats: &'r mut IncrementalStats,
    left: usize,
}

impl<'r> Trials<'r> {
    pub fn new(
        request: Request<'r>,
        backend: &'r dyn Rerun,
        options: &ParseOptions,
        stats: &'r mut IncrementalStats,
    ) -> Self {
        let options = ParseOptions {
            incremental: true,
            trace: false,
            block_size: options.block_size.max(ParseOptions::default().block_size),
            max_text_size: usize::MAX,
            max_edit_size: usize::MAX,
            max_dirty_regions: usize::MAX,
            max_affected_ratio: 1.0,
            ..options.clone()
        };
        Self { request, backend, options, stats, left: MOST_TRIALS }
    }

    pub fn lookahead(&self) -> usize {
        self.backend.lookahead()
    }

    pub fn are_spent(&self) -> bool {
        self.left == 0
    }

    fn spend(&mut self) -> bool {
        self.left.checked_sub(1).map(|left| self.left = left).is_some()
    }

    /// The tree of the text of `tree` after `edits`, unless there are no trials left or the edits do not fit.
    pub fn parse(
        &mut self,
        tree: &GreenNode,
        edits: &[TextEdit],
    ) -> Result<Option<GreenNode>, ParseError> {
        if !self.spend() {
            return Ok(None);
        }
        let session = IncrementalSession::with_options(Some(tree), edits, None, &self.options);
        match driver::run(self.request, Input::edited(), &session, |driver| {
            self.backend.parse(driver)
        }) {
            Ok(parse) => {
                self.stats.review_steps += parse.stats.steps;
                Ok(Some(parse.tree))
            }
            Err(ParseError::Cancelled) => Err(ParseError::Cancelled),
            Err(_) => Ok(None),
        }
    }

    /// What could stand at `target` in the text of `tree`.
    pub fn explore(
        &mut self,
        tree: &GreenNode,
        target: Target,
    ) -> Result<Option<Prospect>, ParseError> {
        if !self.spend() {
            return Ok(None);
        }
        // No decision before `from` can see the target.
        let mut around = Surroundings::new(&tree.tree);
        let steps_back = 0..self.backend.lookahead().max(2) - 1;
        let from = steps_back.fold(target.start, |from, _| {
            around.visible_token_before(from).map_or(0, |it| it.start)
        });
        // An edit that changes nothing keeps the parse from jumping over any of the way from there.
        let end = target.start + around.after(target.start).next().map_or(0, char::len_utf8) as u32;
        let edits = [edit(from..end, around.text(from..end))];
        let old_tree = Some(tree).filter(|it| !it.is_empty());
        let session = IncrementalSession::with_options(old_tree, &edits, None, &self.options);
        let input = if tree.is_empty() { Input::from("") } else { Input::edited() };
        let Ok(mut driver) = driver::start(self.request, input, &session) else { return Ok(None) };
        let prospect = self.backend.explore(&mut driver, from, target);
        self.stats.review_steps += driver.tokens.steps();
        if driver.tokens.is_cancelled() { Err(ParseError::Cancelled) } else { Ok(prospect) }
    }
}
