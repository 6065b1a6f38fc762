//! Finds the opener that lacks its closer.
//!
//! The parser gives each closer to the innermost open construct, so the one left open is the
//! outermost, wherever the closer was really left out. Indentation shows what the author meant.
//!
//! Every search is bounded, in elements and characters, so that its cost does not follow the file
//! and its result does not depend on packing.

use super::reader::is_break;
use super::{DiagnosticLabel, wording};
use crate::text::escape::Visible;
use crate::tree::cell::Tag;
use crate::tree::chunks::chars_before;
use crate::tree::cursor::{Cursor, children};
use crate::tree::green::Tree;
use crate::tree::handle::Handle;
use crate::tree::place::Place;
use crate::tree::rope::Rope;
use crate::{Kind, Walk, WalkEvent};

/// How many ancestors of the last token are tried.
const ANCESTORS: usize = 256;
/// How many of a node's first children are searched for its opener and closer.
const CHILDREN: usize = 64;
/// How many steps the search for a stolen closer may walk.
const STEPS: usize = 4096;
/// How far back the start of a line is looked for. Text with longer lines is not laid out by hand.
const LINE: usize = 256;

/// The label for a fault at `offset` that left `closer` out. `cursor` is at the real token before.
pub(super) fn label<'t>(
    tree: &'t Tree,
    cursor: &Cursor<'t>,
    rope: &mut Rope<'t>,
    closer: Kind,
    offset: u32,
) -> Option<DiagnosticLabel> {
    let mut search = Search { tree, rope, closer, steps: STEPS };
    let mut constructs =
        cursor.ancestors().take(ANCESTORS).filter_map(|node| search.construct(node));
    let mut culprit = constructs.find(|it| it.closer.is_none() && it.opener.start < offset)?;
    while let Some(thief) = search.thief_in(culprit) {
        culprit = thief;
    }

    let tables = tree.language.tables();
    let opener = wording::shown(tables, culprit.opener.kind());
    let message = match culprit.closer {
        None => format!("unclosed {opener}"),
        Some(_) => format!("going by the indentation, this {opener} is the unclosed one"),
    };
    Some(DiagnosticLabel { range: culprit.opener.range(), message: Visible(&message).to_string() })
}

/// A node with an opener among its own tokens.
#[derive(Clone, Copy)]
struct Construct<'t> {
    node: Place<'t>,
    opener: Place<'t>,
    closer: Option<Place<'t>>,
}

/// The line that some offset is on.
struct Line {
    start: u32,
    /// How many blanks it starts with.
    indent: u32,
}

struct Search<'t, 'r> {
    tree: &'t Tree,
    rope: &'r mut Rope<'t>,
    closer: Kind,
    steps: usize,
}

impl<'t> Search<'t, '_> {
    /// The last pair that `node` opens. Of two openers in a row (`while … do`), the first counts.
    fn construct(&self, node: Place<'t>) -> Option<Construct<'t>> {
        let brackets = &self.tree.language.tables().brackets;
        let mut rest = children(node);
        let mut found: Option<Construct<'t>> = None;
        for token in rest.by_ref().take(CHILDREN).filter(|child| child.tag() == Tag::Token) {
            if let Some(open) = found.as_mut().filter(|found| found.closer.is_none()) {
                open.closer = (token.kind() == self.closer).then_some(token);
            } else if brackets.contains(&(token.kind(), self.closer)) {
                found = Some(Construct { node, opener: token, closer: None });
            }
        }
        let mut found = found?;
        if found.closer.is_none() && rest.next().is_some() {
            found.closer = node.last_child().filter(|last| last.kind() == self.closer);
        }
        Some(found)
    }

    /// The construct directly inside `outer` whose closer is laid out as if it were `outer`'s.
    fn thief_in(&mut self, outer: Construct<'t>) -> Option<Construct<'t>> {
        let mut walk = Walk::<Kind>::new(Handle { tree: self.tree, place: outer.node }, None);
        while let Some(event) = walk.next() {
            self.steps = self.steps.checked_sub(1)?;
            let WalkEvent::Enter(node) = event else { continue };
            let node = node.handle().place;
            if node.start <= outer.opener.start {
                if node.end() <= outer.opener.start {
                    walk.skip_subtree();
                }
                continue;
            }
            let Some(inner) = self.construct(node) else { continue };
            walk.skip_subtree();
            let Some(closer_indent) = inner.closer.and_then(|closer| self.indent_before(closer))
            else {
                continue;
            };
            let (line, outer_line) = (self.line(node.start)?, self.line(outer.opener.start)?);
            if line.start > outer_line.start && line.indent <= outer_line.indent {
                // The author has left `outer` by now.
                return None;
            }
            if closer_indent < line.indent {
                return Some(inner);
            }
        }
        None
    }

    /// How many blanks come before `token`, if it is the first thing on its line.
    fn indent_before(&mut self, token: Place<'_>) -> Option<u32> {
        let mut before = (0..).zip(chars_before(self.rope, token.start).take(LINE));
        before.find(|&(_, c)| !is_blank(c)).filter(|&(_, c)| is_break(c)).map(|(indent, _)| indent)
    }

    /// The line of the token at `offset`, unless its start is too far back.
    fn line(&mut self, offset: u32) -> Option<Line> {
        let mut line = Line { start: offset, indent: 0 };
        let before =
            chars_before(self.rope, offset).take_while(|&c| !is_break(c) && c != '\u{feff}');
        for (count, c) in before.enumerate() {
            if count == LINE {
                return None;
            }
            line.start -= c.len_utf8() as u32;
            line.indent = if is_blank(c) { line.indent + 1 } else { 0 };
        }
        Some(line)
    }
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}
