//! From a range of a grammar's model to its place and text, which may be those of a base.

use std::ops::Range;

use sipha_core::TextRange;
use sipha_grammar::{Grammar, sources};

/// Where a part is written.
#[derive(Clone, Copy, Debug)]
pub struct Location<'g> {
    /// The base that it is in, if any: a bundled name, or a path from the folder of the grammar.
    pub base: Option<&'g str>,
    /// Its line, from 1.
    pub line: u32,
    /// Its column, from 1 and in characters.
    pub column: u32,
    /// Its text. That of a rule, or of a decision among operators, is the rule's name.
    pub text: &'g str,
}

pub(super) struct Locator {
    grammar: Grammar,
    /// By text, where each line starts.
    lines: Vec<Vec<usize>>,
}

impl Locator {
    pub fn new(grammar: &Grammar) -> Self {
        let lines = sources(grammar).map(|(.., text)| line_starts(text)).collect();
        Self { grammar: grammar.clone(), lines }
    }

    pub fn locate(&self, range: TextRange) -> Option<Location<'_>> {
        let Range::<usize> { start, end } = range.into();
        let texts = sources(&self.grammar).zip(&self.lines);
        let ((base, offset, source), lines) = texts.take_while(|(it, _)| it.1 <= start).last()?;
        let (start, end) = (start - offset, end - offset);
        let text = source.get(start..end)?;
        let line = lines.partition_point(|&it| it <= start);
        let column = source[*lines[..line].last()?..start].chars().count() + 1;
        Some(Location { base, line: line as u32, column: column as u32, text })
    }
}

/// A byte-order mark is in no line.
fn line_starts(text: &str) -> Vec<usize> {
    let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let breaks = text.match_indices(['\n', '\r']).filter(|it| !text[it.0..].starts_with("\r\n"));
    std::iter::once(first).chain(breaks.map(|(index, _)| index + 1)).collect()
}
