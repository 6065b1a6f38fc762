//! Indentation as evidence of where a closer was lost.
//!
//! The parser gives each closer to the innermost open construct. So after a lost one, each construct takes the closer of
//! the one around it, and lines that the author had outside a block are inside it:
//!
//! ```text
//! function f()
//!   if a then
//!     b()
//!   c()          this is in the `if`, though it is indented no deeper
//! end            this closes the `if`, though it is indented less
//! ```
//!
//! Text that is not indented gives no such evidence, and so gets no proposal.

use super::proposal::{Proposal, edit};
use super::spelling;
use crate::diagnostic::insertion::insertion;
use crate::tree::cell::Tag;
use crate::tree::cursor::children;
use crate::tree::place::Place;
use crate::tree::stored::{Fault, Problem};
use crate::tree::surroundings::{Surroundings, is_blank, is_word};
use crate::{Fix, Kind};

/// How many places are tried for one error.
const MOST_TRIED: usize = 3;
/// How many elements the search may look at, and how deep it may go.
const MOST_STEPS: usize = 50_000;
const DEEPEST: usize = 200;
/// How many lines back the start of a block is looked for.
const MOST_LINES: usize = 400;

pub(super) fn proposals(around: &mut Surroundings<'_>, fault: &Fault) -> Vec<Proposal> {
    let Some(last) = around.visible_token_before(fault.start) else { return Vec::new() };
    let ancestors: Vec<_> = around.cursor.ancestors().collect();
    let mut search =
        Search { around, limit: fault.start, steps_left: MOST_STEPS, found: Vec::new() };
    // Nothing outside the outermost construct can have lost a closer.
    let is_construct = |node: &Place<'_>| {
        children(*node).take(8).any(|it| it.start <= last.start && search.closer_of(it).is_some())
    };
    if let Some(outermost) = ancestors.into_iter().rfind(is_construct) {
        search.visit(outermost, outermost.start, None, 0);
    }
    let found = std::mem::take(&mut search.found);
    // Where `else if` was meant as `elseif`, the indentation only shows that some closer is missing.
    let is_unclosed = matches!(fault.problem, Problem::Unexpected { unclosed: Some(_), .. });
    let mut split = found.iter().take(MOST_TRIED).find_map(|&(block, end)| {
        let end = around.line_end(end).unwrap_or(end);
        spelling::split_keyword(around, block.opener.start..end, Some(block.indent))
    });
    if found.is_empty() && is_unclosed {
        split = spelling::split_keyword(around, 0..fault.start, None);
    }
    let closers = found
        .into_iter()
        .take(MOST_TRIED)
        .filter_map(|(block, start)| proposal(around, block, start));
    split.into_iter().chain(closers).collect()
}

/// Where an opener would stand if the line of `offset` were in a block: at the end of the last line that is indented less.
/// If the line starts with a closer, it is the last that is indented as much.
pub(super) fn start_of_block(around: &mut Surroundings<'_>, offset: u32) -> Option<u32> {
    let mut line = around.line(offset)?;
    let first = around.real_token_from(line.start)?;
    let inner = line.indent + u32::from(around.tables().is_closer(first.kind()));
    for _ in 0..MOST_LINES {
        let last = around.visible_token_before(line.start)?;
        line = around.line(last.start)?;
        if line.indent < inner {
            return Some(last.end());
        }
    }
    None
}

/// The closer that the open rules need, at the end of the line before the fault.
pub(super) fn closer_at_line_end(around: &mut Surroundings<'_>, fault: &Fault) -> Option<Proposal> {
    let Problem::Unexpected { needed: Some(closer), .. } = fault.problem else { return None };
    around.indent_before(fault.start).filter(|_| around.tables().is_closer(closer))?;
    Some(Proposal {
        inserts: Some(closer),
        keeps_brackets: false,
        ..Proposal::new(closing_at(around, closer, fault.start)?)
    })
}

/// An opener whose closer has not come yet.
#[derive(Clone, Copy)]
struct Block<'t> {
    opener: Place<'t>,
    closer: Kind,
    /// The start of the line on which its construct starts, and how many blanks that has.
    line: u32,
    indent: u32,
    /// Whether it is a bracket with more after it on its line.
    is_hanging: bool,
}

struct Search<'s, 't> {
    around: &'s mut Surroundings<'t>,
    /// Where the parse failed.
    limit: u32,
    steps_left: usize,
    /// Each block that seems to end before its closer, with the start of the first token after that end.
    found: Vec<(Block<'t>, u32)>,
}

impl<'t> Search<'_, 't> {
    fn closer_of(&self, element: Place<'_>) -> Option<Kind> {
        let tables = self.around.tables();
        let pair = tables
            .brackets
            .iter()
            .find(|&&(opener, closer)| opener == element.kind() && tables.is_closer(closer));
        pair.filter(|_| element.tag() == Tag::Token).map(|it| it.1)
    }

    /// Goes through the children of `node`, which lies in the block `outer`, and whose parent starts at `parent`.
    fn visit(&mut self, node: Place<'t>, parent: u32, outer: Option<Block<'t>>, depth: usize) {
        let (mut own, known): (Option<Block<'t>>, _) = (None, self.found.len());
        // The indentation of the last child that starts a line, and whether one has been too shallow.
        let (mut last_indent, mut has_ended) = (None, false);
        let mut elements =
            children(node).filter(|it| it.tag() != Tag::Trivia && it.start < it.end()).peekable();
        while let Some(child) = elements.next().filter(|it| it.start <= self.limit) {
            let Some(steps_left) = self.steps_left.checked_sub(1) else { return };
            self.steps_left = steps_left;
            let had_ended = has_ended;
            let is_closer =
                own.is_some_and(|it| child.tag() == Tag::Token && child.kind() == it.closer);
            if let Some((block, indent)) = own.or(outer).zip(self.around.indent_before(child.start))
            {
                let is_outdented = last_indent.map_or(block.is_hanging, |last| last > indent);
                if indent > block.indent || is_closer && indent == block.indent {
                    // Whatever was too shallow before was only sloppy.
                    self.found.truncate(if child.start < self.limit { known } else { usize::MAX });
                    has_ended = false;
                } else if own.is_some() && indent == block.indent && self.is_branch(child, indent) {
                    has_ended = false;
                } else if !has_ended
                    && child.start > node.start
                    && (indent < block.indent || is_outdented)
                {
                    self.found.push((block, child.start));
                    has_ended = true;
                }
                last_indent = Some(indent);
            }
            if is_closer {
                own = None;
            } else if let Some(closer) = self.closer_of(child).filter(|_| own.is_none()) {
                own = self.block(
                    child,
                    closer,
                    if child.start == node.start { parent } else { node.start },
                );
                last_indent = None;
            } else if child.tag() == Tag::Node && depth < DEEPEST {
                let is_last = elements
                    .peek()
                    .is_none_or(|it| it.start >= self.limit || it.tag() == Tag::Token);
                // A label stands out to the left of its statement, which may still be the one.
                if self.may_have_lost_a_closer(child, is_last || has_ended && !had_ended) {
                    self.visit(child, node.start, own.or(outer), depth + 1);
                }
            }
        }
    }

    /// Whether `element` goes on with the construct that it is in, as `else` does.
    fn is_branch(&mut self, element: Place<'_>, indent: u32) -> bool {
        let is_keyword = |it: Place<'_>| {
            it.tag() == Tag::Token
                && it.token_text().starts_with(is_word)
                && self.around.tables().info(it.kind()).literal.is_some()
        };
        if element.is_token() {
            return is_keyword(element);
        }
        let parts: Vec<_> = children(element).take(8).collect();
        let is_plain = parts.first().is_some_and(|&it| is_keyword(it))
            && parts.iter().all(|&it| self.closer_of(it).is_none());
        let is_body = |it: &Place<'_>| {
            let is_deeper = it.tag() == Tag::Node
                && self.around.indent_before(it.start).is_some_and(|it| it > indent);
            is_deeper
                && self
                    .around
                    .real_token_before(it.start)
                    .is_some_and(|it| it.token_text().ends_with(|c| is_word(c) || c == ':'))
        };
        is_plain && parts.iter().any(is_body)
    }

    /// Whether `node` ends on a line that is indented less than its first, or is the last before its parent's closer.
    fn may_have_lost_a_closer(&mut self, node: Place<'_>, is_last: bool) -> bool {
        let Some((first, last)) = self.around.line(node.start).zip(self.around.line(node.end()))
        else {
            return is_last;
        };
        last.start > first.start && (is_last || last.indent < first.indent)
    }

    fn block(&mut self, opener: Place<'t>, closer: Kind, construct: u32) -> Option<Block<'t>> {
        let mut line = self.around.line(opener.start)?;
        let end = self.around.line_end(opener.end())?;
        let next = self.around.real_token_from(opener.end()).map_or(end, |it| it.start);
        // After a header of several lines, the opener's own line may be deeper than the body.
        if let Some((header, body)) =
            self.around.line(construct).zip(self.around.indent_before(next))
            && (header.indent..=line.indent).contains(&body)
            && header.indent < line.indent
        {
            line = header;
        }
        let is_hanging = next < end && !opener.token_text().starts_with(is_word);
        Some(Block { opener, closer, line: line.start, indent: line.indent, is_hanging })
    }
}

/// The fix for a `block` that ends before the token at `start`.
fn proposal(around: &mut Surroundings<'_>, block: Block<'_>, start: u32) -> Option<Proposal> {
    let (tables, next) = (around.tables(), around.token_at(start)?);
    let (opener, closer) =
        (block.opener.token_text(), tables.info(block.closer).literal.as_deref()?);
    let message = format!(
        "expected `{closer}` before `{:.24}`, since the indentation shows that the `{opener}` ends here",
        next.token_text()
    );
    let proposal = Proposal {
        inserts: Some(block.closer),
        keeps_brackets: false,
        ..Proposal::new(closing(around, block, closer, start)?)
    };
    Some(proposal.saying(message).at(
        start..next.end(),
        next.kind(),
        [block.closer].into_iter().collect(),
    ))
}

/// The fix that puts `closer` before the token at `start`, for the innermost block that lacks it there.
pub(super) fn closing_at(around: &mut Surroundings<'_>, closer: Kind, start: u32) -> Option<Fix> {
    let last = around.visible_token_before(start)?;
    let ancestors: Vec<_> = around.cursor.ancestors().take(DEEPEST).collect();
    let mut search = Search { around, limit: start, steps_left: 0, found: Vec::new() };
    let is_open = |node: &Place<'_>| {
        node.end() > last.end()
            || last.kind() != closer
            || node.last_child().is_none_or(|it| it.tag() != Tag::Token)
    };
    let (index, opener) =
        ancestors.iter().enumerate().filter(|it| is_open(it.1)).find_map(|(index, node)| {
            let opener = children(*node)
                .take(8)
                .find(|it| it.start <= last.start && search.closer_of(*it) == Some(closer));
            Some((index, opener?))
        })?;
    let block = search.block(
        opener,
        closer,
        ancestors[index..]
            .iter()
            .map(|it| it.start)
            .take(2)
            .find(|&it| it < opener.start)
            .unwrap_or(opener.start),
    )?;
    closing(around, block, around.tables().info(closer).literal.as_deref()?, start)
}

/// The fix that ends `block` with `closer` before the token at `start`: on a line of its own if the block has lines of
/// its own, and otherwise after the last token.
fn closing(
    around: &mut Surroundings<'_>,
    block: Block<'_>,
    closer: &str,
    start: u32,
) -> Option<Fix> {
    let last = around.visible_token_before(start)?;
    let line_end =
        around.line_end(last.end()).filter(|&it| it < start || start == around.tree.unit.len);
    let is_empty = last.start == block.opener.start;
    let has_lines = !block.is_hanging
        && (is_empty || around.line(last.start).is_some_and(|it| it.start > block.opener.start));
    // A comment may run on over the end of the line.
    let is_free = |it: &u32| {
        around
            .token_at(*it)
            .is_none_or(|token| token.start == *it || token.token_text().trim().is_empty())
    };
    let Some(line_end) = line_end.filter(is_free).filter(|_| has_lines) else {
        return Some(insertion(around, closer, last.end()));
    };
    // In `});`, the others are still on its line.
    let tables = around.tables();
    let goes_on = around.token_at(start).is_some_and(|it| {
        tables.is_closer(it.kind()) || [",", ";", "."].contains(&it.token_text())
    });
    if goes_on
        && around.indent_before(start) == Some(block.indent)
        && around.token_at(start).is_some_and(|it| it.kind() != block.closer)
    {
        return Some(insertion(around, closer, start));
    }
    let line_break =
        ["\r\n", "\r"].into_iter().find(|it| around.has_at(line_end, it)).unwrap_or("\n");
    let indent: String = around.after(block.line).take_while(|&it| is_blank(it)).collect();
    Some(Fix::single(
        format!("insert `{closer}`"),
        edit(line_end..line_end, format!("{line_break}{indent}{closer}")),
    ))
}
