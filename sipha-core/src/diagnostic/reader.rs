//! Turns a tree's faults into diagnostics, by reading the text around each.
//!
//! Faults come in the order of the text and share one cursor and one rope, so the depth of the tree
//! is paid for once, not once a fault. All other work on a fault is bounded.

use std::fmt;

use text_size::{TextRange, TextSize};

use super::{Diagnostic, DiagnosticLabel, Facts, openers};
use crate::tree::cell::Tag;
use crate::tree::chunks::{chars_after, chars_before};
use crate::tree::cursor::Cursor;
use crate::tree::green::Tree;
use crate::tree::handle::Handle;
use crate::tree::place::Place;
use crate::tree::print;
use crate::tree::rope::Rope;
use crate::tree::stored::{Fault, Problem};
use crate::tree::unit::Unit;
use crate::{GreenNode, Kind, TextEdit};

/// How many characters of a token a message shows.
const EXCERPT: usize = 24;

impl<K> GreenNode<K> {
    /// A [`Diagnostic`] for each thing that is wrong with the text, in its order. Parts with no
    /// errors are not visited.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic<K>> + Clone {
        diagnostics(&self.tree)
    }
}

/// The indented tree, one element to a line, and then a line for each diagnostic.
impl<K> fmt::Debug for GreenNode<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented(Handle::root(&self.tree), f)?;
        self.diagnostics().try_for_each(|error| write!(f, "\nerror@{:?}: {error}", error.range()))
    }
}

/// The diagnostics of `tree`, each derived when it is asked for.
fn diagnostics<K>(tree: &Tree) -> impl ExactSizeIterator<Item = Diagnostic<K>> + Clone {
    let cursor = Cursor::new(Place::root(&tree.unit));
    let mut reader = Reader { tree, cursor, rope: Rope::new(&tree.unit) };
    let faults = faults(&tree.unit).into_iter();
    faults.map(move |fault| Diagnostic::new(tree.language.clone(), reader.facts(fault)))
}

/// Every fault in and under `root`, in order, found without visiting a unit that has none.
fn faults(root: &Unit) -> Vec<Fault> {
    let mut faults = Vec::with_capacity(root.fault_count as usize);
    let mut pending = vec![(root, 0)];
    while let Some((unit, start)) = pending.pop() {
        faults.extend(unit.faults.iter().map(|fault| fault.clone().shifted(start)));
        let faulty = unit.children.iter().rev().filter(|child| child.unit.fault_count > 0);
        pending.extend(faulty.map(|child| (&*child.unit, start + child.start)));
    }
    faults.sort();
    faults
}

#[derive(Clone)]
struct Reader<'t> {
    tree: &'t Tree,
    cursor: Cursor<'t>,
    rope: Rope<'t>,
}

impl<'t> Reader<'t> {
    fn facts(&mut self, fault: Fault) -> Facts {
        // A backend may report any range, and a text that is too large is not in the tree.
        let end = fault.end.min(self.tree.unit.len);
        let start = fault.start.min(end);
        let excerpt = self.excerpt(start, end);
        let is_open_string =
            fault.is_unmatched() && opens_with_quote(&excerpt) && self.is_line_end(end);
        let (mut label, mut fix) = (None, None);
        if let Problem::Unexpected { missing, unclosed, gap, .. } = fault.problem
            && missing.or(unclosed).is_some()
        {
            let previous = self.real_token_before(start.saturating_sub(gap));
            fix = missing.and_then(|missing| self.insertion(missing, previous, start));
            if let Some(closer) = unclosed.filter(|_| previous.is_some()) {
                label = openers::label(self.tree, &self.cursor, &mut self.rope, closer, start);
            }
        }
        let is_pattern =
            fault.found != Kind::ERROR && self.tree.language.literal(fault.found).is_none();
        if fault.is_unmatched() && is_pattern && !is_open_string {
            label = self.dead_end(end);
        }
        Facts { fault: Fault { start, end, ..fault }, excerpt, is_open_string, label, fix }
    }

    /// The character that ended the scan of a malformed token, unless that only ends too soon.
    fn dead_end(&mut self, offset: u32) -> Option<DiagnosticLabel> {
        let next = chars_after(&mut self.rope, offset).next().filter(|it| !it.is_whitespace())?;
        let range = TextRange::at(offset.into(), TextSize::of(next));
        Some(DiagnosticLabel { range, message: "it goes wrong here".to_owned() })
    }

    fn excerpt(&mut self, start: u32, end: u32) -> String {
        let len = (end - start) as usize;
        let mut excerpt = String::new();
        for c in chars_after(&mut self.rope, start).take(EXCERPT.min(len)) {
            if excerpt.len() >= len || is_break(c) && !excerpt.is_empty() {
                break;
            }
            excerpt.push(c);
        }
        if excerpt.len() < len {
            excerpt.push('…');
        }
        excerpt
    }

    /// Whether a line ends at `offset`, with its break on either side.
    fn is_line_end(&mut self, offset: u32) -> bool {
        let next = chars_after(&mut self.rope, offset).next();
        next.is_none_or(is_break)
            || chars_before(&mut self.rope, offset).next().is_some_and(is_break)
    }

    /// Moves the cursor to the last real token before `offset`.
    fn real_token_before(&mut self, mut offset: u32) -> Option<Place<'t>> {
        loop {
            let token = self.cursor.seek(offset.checked_sub(1)?);
            if token.tag() == Tag::Token {
                return Some(token);
            }
            offset = token.start;
        }
    }

    /// The edit that puts `missing` between `previous` and the fault at `start`.
    fn insertion(
        &mut self,
        missing: Kind,
        previous: Option<Place<'_>>,
        start: u32,
    ) -> Option<TextEdit> {
        let language = &self.tree.language;
        let literal = language.literal(missing)?;
        // Straight after a line break that counts, the token would change the line's indentation.
        let newline = language.tables().lexer.layout.as_ref().map(|layout| layout.newline);
        let offset =
            previous.filter(|token| Some(token.kind()) != newline).map_or(start, Place::end);

        let gap = |a, b| if is_word(a) && is_word(b) { " " } else { "" };
        let before = gap(chars_before(&mut self.rope, offset).next(), literal.chars().next());
        let after = gap(literal.chars().next_back(), chars_after(&mut self.rope, offset).next());
        Some(TextEdit::insert(offset.into(), format!("{before}{literal}{after}")))
    }
}

/// Whether `text` starts with a quote, after a prefix such as that of `rb"…"` if it has one.
fn opens_with_quote(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with(['"', '\'', '`'])
}

fn is_word(c: Option<char>) -> bool {
    c.is_some_and(|c| c.is_alphanumeric() || c == '_')
}

pub(super) fn is_break(c: char) -> bool {
    c == '\n' || c == '\r'
}
