//! All the faults of a grammar, in order and with their lines and columns.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashSet;
use sipha_core::{DiagnosticLabel, TextSize};

use super::GrammarDiagnostic;

/// Why a grammar cannot be used: all of its faults, with its source.
///
/// It displays as one `line:column: message` line for each fault.
///
/// ```
/// # use sipha_grammar::{Grammar, GrammarCode};
/// let error = Grammar::parse("grammar g;\nA = ('a';").unwrap_err();
/// assert_eq!(error.to_string(), "2:9: expected `)`, found `;`");
/// assert_eq!(error.diagnostics()[0].code(), GrammarCode::Syntax);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarError {
    diagnostics: Vec<GrammarDiagnostic>,
    source: Option<Arc<str>>,
}

/// The error for `faults`, of which at least one is no warning.
pub fn refusal(faults: Vec<GrammarDiagnostic>, source: Option<&str>) -> GrammarError {
    GrammarError::new(tidy(faults), source)
}

/// `faults` in the order of the source, each once.
pub fn tidy(mut faults: Vec<GrammarDiagnostic>) -> Vec<GrammarDiagnostic> {
    // `+`, `%` and parameters copy a part of a rule, and analysis finds its fault in each copy.
    // The briefest report has the shortest example.
    faults.sort_by_key(|it| (it.range.start(), it.code.is_per_copy().then_some(it.message.len())));
    let mut seen = HashSet::new();
    faults.retain(|it| {
        let has_copies = it.code.is_per_copy() && !it.range.is_empty();
        let places: Vec<_> = it.labels.iter().map(DiagnosticLabel::range).collect();
        seen.insert((it.code, it.range, places, (!has_copies).then(|| it.message.clone())))
    });
    faults
}

impl GrammarError {
    /// `diagnostics` are in order, and their ranges are in `source`.
    pub(crate) fn new(diagnostics: Vec<GrammarDiagnostic>, source: Option<&str>) -> Self {
        Self { diagnostics, source: source.map(Arc::from) }
    }

    /// The errors and warnings, in the order of the source.
    pub fn diagnostics(&self) -> &[GrammarDiagnostic] {
        &self.diagnostics
    }

    /// The [`source`](crate::Grammar::source) that their ranges refer to, if the grammar has one.
    pub fn grammar_source(&self) -> Option<&str> {
        self.source.as_deref()
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut places = self.grammar_source().map(Places::new);
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            if let Some(places) = &mut places {
                let (line, column) = places.advance_to(diagnostic.range.start());
                write!(f, "{line}:{column}: ")?;
            }
            let prefix = if diagnostic.is_error() { "" } else { "warning: " };
            write!(f, "{prefix}{diagnostic}")?;
        }
        Ok(())
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the faults, not the whole text.
impl fmt::Debug for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for GrammarError {}

/// Where `offset` is in `source`. Both count from 1, and columns count characters.
pub fn line_and_column(source: &str, offset: TextSize) -> (usize, usize) {
    Places::new(source).advance_to(offset)
}

/// The same for each of `offsets`, which ascend.
pub(crate) fn lines_and_columns(
    source: &str,
    offsets: impl Iterator<Item = TextSize>,
) -> Vec<(usize, usize)> {
    let mut places = Places::new(source);
    offsets.map(|offset| places.advance_to(offset)).collect()
}

/// Finds the lines and columns of ascending offsets in one pass.
struct Places<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Places<'a> {
    fn new(text: &'a str) -> Self {
        let offset = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        Self { text, offset, line: 1, column: 1 }
    }

    fn advance_to(&mut self, target: TextSize) -> (usize, usize) {
        let mut rest = self.text[self.offset..].chars();
        while self.offset < target.into()
            && let Some(character) = rest.next()
        {
            self.offset += character.len_utf8();
            match character {
                '\r' if rest.as_str().starts_with('\n') => {}
                '\r' | '\n' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += 1,
            }
        }
        (self.line, self.column)
    }
}
