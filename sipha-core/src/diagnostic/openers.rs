//! Finds the opener that lacks its closer.
//!
//! The parser gives each closer to the innermost open construct, so the one left open is the
//! outermost, wherever the closer was really left out. Indentation shows what the author meant.
//!
//! Every search is bounded, in elements and characters, so that its cost does not follow the file
//! and its result does not depend on packing.

use super::{DiagnosticLabel, wording};
use crate::text::escape::Visible;
use crate::tree::cell::Tag;
use crate::tree::cursor::children;
use crate::tree::handle::Handle;
use crate::tree::place::Place;
use crate::tree::surroundings::Surroundings;
use crate::{Kind, Walk, WalkEvent};

/// How many ancestors of the last token are tried.
const ANCESTORS: usize = 256;
/// How many of a node's first children are searched for its opener and closer.
const CHILDREN: usize = 64;
/// How many steps the search for a stolen closer may walk.
const STEPS: usize = 4096;

/// The label for a fault at `offset` that left `closer` out. `around` stands at the real token before.
/// It `is_sure` of the place if a review has put the closer there.
pub(super) fn label(
    around: &mut Surroundings<'_>,
    closer: Kind,
    offset: u32,
    is_sure: bool,
) -> Option<DiagnosticLabel> {
    let (tables, ancestors) =
        (around.tables(), Vec::from_iter(around.cursor.ancestors().take(ANCESTORS)));
    let mut search = Search { around, closer, steps: STEPS };
    let mut constructs = ancestors.into_iter().filter_map(|node| search.construct(node));
    let mut culprit = constructs.find(|it| it.closer.is_none() && it.opener.start < offset)?;
    while !is_sure && let Some(thief) = search.thief_in(culprit) {
        culprit = thief;
    }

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

struct Search<'t, 'r> {
    around: &'r mut Surroundings<'t>,
    closer: Kind,
    steps: usize,
}

impl<'t> Search<'t, '_> {
    /// The last pair that `node` opens. Of two openers in a row (`while … do`), the first counts.
    fn construct(&self, node: Place<'t>) -> Option<Construct<'t>> {
        let brackets = &self.around.tables().brackets;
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
        let mut walk =
            Walk::<Kind>::new(Handle { tree: self.around.tree, place: outer.node }, None);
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
            let Some(closer_indent) =
                inner.closer.and_then(|closer| self.around.indent_before(closer.start))
            else {
                continue;
            };
            let (line, outer_line) =
                (self.around.line(node.start)?, self.around.line(outer.opener.start)?);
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
}
