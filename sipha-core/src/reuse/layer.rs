//! The candidates from one source, indexed by their places in the new text.

use std::sync::Arc;

use text_size::TextSize;

use super::candidate::Piece;
use super::version::Version;
use crate::ReuseCandidate;
use crate::text::batch::Batch;
use crate::tree::stored::RuleNumber;
use crate::tree::unit::Unit;

/// Candidates that do not overlap, from the old tree or from one version of the cache.
pub(crate) struct Layer {
    /// In the order of the text.
    pub candidates: Vec<ReuseCandidate>,
    /// Where each of them starts in the new text.
    pub starts: Vec<u32>,
    /// Where they come from, unless that is the old tree.
    pub version: Option<Arc<Version>>,
}

impl Layer {
    /// Places `candidates` in the text that `batch` makes, as the session's layer `number`.
    pub fn new(number: usize, mut candidates: Vec<ReuseCandidate>, batch: &Batch) -> Self {
        let starts = candidates.iter_mut().zip(0..).map(|(candidate, index)| {
            let filing = candidate.filing_mut();
            (filing.layer, filing.index) = (number as u32, index);
            batch.map(candidate.range.start().into())
        });
        Self { starts: starts.collect(), candidates, version: None }
    }

    /// The candidate that starts at `offset` of the new text.
    #[inline]
    pub fn at(&self, offset: TextSize) -> Option<&ReuseCandidate> {
        let offset = u32::from(offset);
        // A layer of the cache covers little of the text.
        let is_within = (*self.starts.first()?..=*self.starts.last()?).contains(&offset);
        self.candidates.get(is_within.then(|| self.starts.binary_search(&offset))?.ok()?)
    }

    /// The candidates, at their places in the new text.
    pub fn pieces(&self) -> impl DoubleEndedIterator<Item = Piece<'_>> {
        self.candidates.iter().zip(&self.starts).map(|(it, &start)| it.at(start.into()))
    }

    /// The unit of `candidate` that is worth checking for `rule`. An entry of the cache is given only
    /// to a rule that it is filed under.
    #[inline]
    pub fn unit_for<'l>(
        &'l self,
        candidate: &'l ReuseCandidate,
        rule: RuleNumber,
    ) -> Option<&'l Arc<Unit>> {
        match (&self.version, candidate.filing().key_start) {
            (Some(version), Some(start)) => version.get(rule, start),
            _ => Some(&candidate.node.0),
        }
    }
}
