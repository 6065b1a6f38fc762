//! What a parse reused, and why.

use std::fmt;

use text_size::TextRange;

/// What one parse did. Every figure is counted, not estimated.
///
/// A unit is a node or a run of siblings that trees can share. Where units begin and end is not
/// specified, so the counts may differ from one version of sipha to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IncrementalStats {
    /// How many units of the new tree were taken whole from the old tree or the cache.
    pub reused_count: usize,
    /// How many units were built.
    pub reparsed_count: usize,
    /// How many bytes of the new text lie in reused units.
    pub reused_bytes: usize,
    /// How many bytes the new text has.
    pub total_bytes: usize,
    /// How many bytes the lexer scanned, each as often as it did.
    pub lexed_bytes: usize,
    /// How many tokens the parser consumed, each as often as it did, and how many steps recovery took
    /// to weigh repairs. With `lexed_bytes`, it measures work in a way that no machine changes.
    pub steps: usize,
    /// How many more steps it took to try fixes for the first errors. No other figure counts that work.
    pub review_steps: usize,
    /// How many units came from the cache.
    pub cache_hits: usize,
    /// How the candidates were searched.
    pub cursor: CursorStats,
    /// Whether reuse was tried, and if not, why.
    pub strategy: Strategy,
    /// Each decision about a candidate, if [`trace`](crate::ParseOptions::trace) is on.
    pub trace: Vec<TraceEvent>,
}

impl IncrementalStats {
    /// The share of the units that were reused, from 0 to 1. One unit can be most of the text:
    /// for the share of that, divide `reused_bytes` by `total_bytes`.
    pub fn reuse_rate(&self) -> f64 {
        self.reused_count as f64 / (self.reused_count + self.reparsed_count).max(1) as f64
    }
}

/// How a parse searched its candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CursorStats {
    /// How often it looked for a unit where it stood.
    pub lookups: usize,
    /// How many units started there and did not fit.
    pub skipped: usize,
    /// How many units it opened, because it had moved inside them.
    pub intersected: usize,
}

/// How a parse went about its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Nothing had changed, so the old tree is the result.
    Unchanged,
    /// It reused what it could.
    Incremental,
    /// It parsed the whole text.
    Full(FullParseReason),
}

impl Default for Strategy {
    fn default() -> Self {
        Self::Full(FullParseReason::NoOldTree)
    }
}

/// Why a parse did not try to reuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FullParseReason {
    /// There was no old tree.
    NoOldTree,
    /// Reuse is off, in the options or by the `incremental` feature.
    Disabled,
    /// The old tree came from another grammar, backend, entry or kind of input.
    ForeignTree,
    /// The batch was over [`max_edit_size`](crate::ParseOptions::max_edit_size).
    EditTooLarge,
    /// The batch was over [`max_dirty_regions`](crate::ParseOptions::max_dirty_regions).
    TooManyRegions,
    /// The batch was over [`max_affected_ratio`](crate::ParseOptions::max_affected_ratio).
    TooMuchAffected,
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self {
            Self::Unchanged => return f.write_str("unchanged"),
            Self::Incremental => return f.write_str("incremental"),
            Self::Full(FullParseReason::NoOldTree) => "there is no old tree",
            Self::Full(FullParseReason::Disabled) => "reuse is off",
            Self::Full(FullParseReason::ForeignTree) => "the old tree is another parser's",
            Self::Full(FullParseReason::EditTooLarge) => "the edit is too large",
            Self::Full(FullParseReason::TooManyRegions) => "there are too many edits",
            Self::Full(FullParseReason::TooMuchAffected) => "too much of the text is affected",
        };
        write!(f, "full: {reason}")
    }
}

/// One decision about a unit that started where the parser stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TraceEvent {
    /// The unit's range in the new text.
    pub range: TextRange,
    /// What became of it.
    pub verdict: Verdict,
}

/// What became of a unit that started where the parser stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It was reused from the old tree.
    Reused,
    /// It was reused from the cache.
    Cached,
    /// The parser was entering another rule, or this one with another argument.
    OtherRule,
    /// The lexer was in another state.
    OtherLexerState,
    /// It depends on the rules around it or on an earlier error, and those differ.
    OtherContext,
}

impl fmt::Display for TraceEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.verdict {
            Verdict::Reused => "reused",
            Verdict::Cached => "reused from the cache",
            Verdict::OtherRule => "skipped: another rule",
            Verdict::OtherLexerState => "skipped: another lexer state",
            Verdict::OtherContext => "skipped: another context",
        };
        write!(f, "{:?} {verdict}", self.range)
    }
}
