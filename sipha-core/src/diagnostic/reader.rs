//! Turns a tree's faults into diagnostics, by reading the text around each.
//!
//! Faults come in the order of the text and share one cursor and one rope, so the depth of the tree
//! is paid for once, not once a fault. All other work on a fault is bounded.

use std::fmt;

use text_size::{TextRange, TextSize};

use super::insertion::insertion;
use super::lookalikes::Lookalike;
use super::wording::CONFLICT;
use super::{Diagnostic, DiagnosticLabel, Facts, escapes, openers};
use crate::tree::findings::{Advice, Finding};
use crate::tree::green::Tree;
use crate::tree::handle::Handle;
use crate::tree::place::Place;
use crate::tree::print;
use crate::tree::stored::{Fault, LexicalError, Problem};
use crate::tree::surroundings::{Surroundings, is_break, is_word};
use crate::{Fix, GreenNode, Kind};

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
    let mut reader = Reader(Surroundings::new(tree));
    tree.sorted_findings()
        .into_iter()
        .map(move |it| Diagnostic::new(tree.language.clone(), reader.facts(it)))
}

#[derive(Clone)]
struct Reader<'t>(Surroundings<'t>);

impl Reader<'_> {
    fn facts(&mut self, Finding { mut fault, advice }: Finding) -> Facts {
        // A backend may report any range, and a text that is too large is not in the tree.
        fault.end = fault.end.min(self.0.tree.unit.len);
        fault.start = fault.start.min(fault.end);
        self.narrow_to_escape(&mut fault);
        let Fault { start, end, .. } = fault;
        let excerpt = self.excerpt(start, end);
        let is_open_string =
            fault.is_unmatched() && opens_with_quote(&excerpt) && self.is_line_end(end);
        let (mut label, mut guess) = (None, None);
        if let Problem::Unexpected { missing, unclosed, gap, .. } = fault.problem
            && missing.or(unclosed).is_some()
        {
            let previous = self.0.real_token_before(start.saturating_sub(gap));
            if let Some(closer) = unclosed.filter(|_| previous.is_some()) {
                label = openers::label(
                    &mut self.0,
                    closer,
                    start,
                    advice.as_ref().is_some_and(|it| !it.fixes.is_empty()),
                );
            }
            guess = self.guess(&fault, previous);
        }
        let is_pattern =
            fault.found != Kind::ERROR && self.0.tree.language.literal(fault.found).is_none();
        let Advice { message, fixes } =
            advice.unwrap_or_else(|| Advice { message: None, fixes: guess.into_iter().collect() });
        if fault.is_unmatched() && is_pattern && !is_open_string && message.is_none() {
            label = self.dead_end(end);
        }
        let name = self.name(&fault, &excerpt).filter(|_| message.is_none());
        let (name, fixes) = match name.or_else(|| self.habit(&fault)) {
            None => (message, fixes),
            name => (name, Vec::new()),
        };
        Facts { fault, excerpt, is_open_string, name, label, fixes }
    }

    /// The name of a mistake that the text at `fault` shows by itself.
    fn name(&mut self, fault: &Fault, excerpt: &str) -> Option<String> {
        let first = excerpt.chars().next()?;
        if let Some(lookalike) = Lookalike::of(first) {
            return Some(lookalike.message(first));
        }
        if "<=>|".contains(first)
            && self
                .0
                .line(fault.start)
                .is_some_and(|it| self.0.has_at(it.start, &first.to_string().repeat(7)))
        {
            return Some(CONFLICT.to_owned());
        }
        None
    }

    /// The message of a `mistake` of the grammar's that has no fix, if there is one at `fault`.
    fn habit(&mut self, fault: &Fault) -> Option<String> {
        let mut incurable =
            self.0.tables().mistakes.iter().filter(|it| it.right.is_none()).peekable();
        incurable.peek()?;
        // In `a += 1`, the parse may fail at any of the three first tokens.
        let previous = self.0.real_token_before(fault.start).filter(|it| it.end() == fault.start);
        let next = self
            .0
            .real_token_from(fault.end)
            .filter(|_| matches!(fault.problem, Problem::WrongNode { .. }));
        let mistake = incurable.find(|it| {
            let covers_fault =
                |token: &Place<'_>| token.start + it.wrong.len() as u32 > fault.start;
            let others =
                previous.into_iter().chain(next).filter(covers_fault).map(|token| token.start);
            others.chain([fault.start]).any(|start| self.0.has_at(start, &it.wrong))
        });
        mistake?.message.clone()
    }

    fn narrow_to_escape(&mut self, fault: &mut Fault) {
        if fault.problem == Problem::Lexical(LexicalError::Invalid)
            && let Some(token) =
                self.0.token_at(fault.start).filter(|it| opens_with_quote(it.token_text()))
            && let Some(place) =
                escapes::place(&self.0.tables().lexer, fault.found, token.token_text())
        {
            (fault.start, fault.end) =
                (token.start + place.start as u32, token.start + place.end as u32);
        }
    }

    /// The character that ended the scan of a malformed token, unless that only ends too soon.
    fn dead_end(&mut self, offset: u32) -> Option<DiagnosticLabel> {
        let next = self.0.after(offset).next().filter(|it| !it.is_whitespace())?;
        let range = TextRange::at(offset.into(), TextSize::of(next));
        Some(DiagnosticLabel { range, message: "it goes wrong here".to_owned() })
    }

    fn excerpt(&mut self, start: u32, end: u32) -> String {
        let len = (end - start) as usize;
        let mut excerpt = String::new();
        for c in self.0.after(start).take(EXCERPT.min(len)) {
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
        let next = self.0.after(offset).next();
        next.is_none_or(is_break) || self.0.before(offset).next().is_some_and(is_break)
    }

    /// For a fault that was not reviewed, the fix that puts the token which recovery took as missing after `previous`.
    fn guess(&mut self, fault: &Fault, previous: Option<Place<'_>>) -> Option<Fix> {
        let Problem::Unexpected { missing: Some(missing), needed, ref expected, .. } =
            fault.problem
        else {
            return None;
        };
        let tables = self.0.tables();
        let literal = tables.info(missing).literal.as_deref()?;
        // A keyword or an operator is one guess among many, unless nothing else can stand there.
        let takes_a_name =
            expected.iter().any(|it| tables.info(it).literal.is_none() && it != Kind::END);
        let is_sure = needed == Some(missing) && !takes_a_name || tables.is_closer(missing);
        if !is_sure && (literal.starts_with(is_word) || tables.operators.contains(missing)) {
            return None;
        }
        // Straight after a line break that counts, the token would change the line's indentation.
        let newline = tables.lexer.layout.as_ref().map(|layout| layout.newline);
        let offset =
            previous.filter(|token| Some(token.kind()) != newline).map_or(fault.start, Place::end);
        Some(insertion(&mut self.0, literal, offset))
    }
}

/// Whether `text` starts with a quote, after a prefix such as that of `rb"…"` if it has one.
fn opens_with_quote(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with(['"', '\'', '`'])
}
