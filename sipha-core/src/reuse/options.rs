//! The settings of a parse.

use crate::Cancellation;
use crate::reuse::budget::ReuseBudget;
use crate::reuse::region::PADDING;

/// The settings of a parse. Apart from the size limit and cancellation, they change how long it
/// takes and never what it gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The most bytes that a text may have. Default: 1 GiB. Offsets are 32 bits, so a text of
    /// 4 GiB is refused whatever this says.
    pub max_text_size: usize,
    /// When to give up. Default: never.
    pub cancellation: Cancellation,
    /// Whether to reuse an old tree at all. Default: yes.
    pub incremental: bool,
    /// How many candidates to collect.
    pub budget: ReuseBudget,
    /// Parse in full after a batch that inserts and removes more bytes than this. Default: 16 MiB.
    pub max_edit_size: usize,
    /// Parse in full after a batch with more separate regions than this. Default: 1,000.
    pub max_dirty_regions: usize,
    /// Parse in full after a batch whose regions cover more of the text than this. Default: 0.9.
    pub max_affected_ratio: f64,
    /// Whether to list each decision about a candidate in the stats. Default: no.
    pub trace: bool,
    /// About how much text goes into one unit, the least that a parse reuses. Smaller units make an
    /// edit cheaper and a tree larger; 1 makes every rule a unit, which is for tests. It is a hint,
    /// and its scale may change. Default: 1,024.
    pub block_size: u32,
    /// How far around an edit nothing is reused.
    pub(crate) padding: u32,
    /// Whether the common case of a step may take its shortcut.
    pub(crate) fast_paths: bool,
    /// Whether fixes are tried for the first errors.
    pub(crate) reviews: bool,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self {
            max_text_size: 1 << 30,
            cancellation: Cancellation::default(),
            incremental: true,
            budget: ReuseBudget::default(),
            max_edit_size: 16 << 20,
            max_dirty_regions: 1000,
            max_affected_ratio: 0.9,
            trace: false,
            block_size: 1024,
            padding: PADDING,
            fast_paths: true,
            reviews: true,
        }
    }
}

impl ParseOptions {
    /// These options at `block_size`, reusing all that can be: for tests of a grammar or a backend.
    ///
    /// The budget, the padding around an edit and the fallback to a full parse would otherwise hide a
    /// rule whose outcome depends on more than it read.
    #[must_use]
    pub fn strict(self, block_size: u32) -> Self {
        let budget = ReuseBudget::Fixed(usize::MAX);
        Self { block_size, budget, padding: 0, max_affected_ratio: 1.0, ..self }
    }

    /// Refuses a text of `len` bytes if it is over the limit.
    pub(crate) fn check_size(&self, len: u64) -> Result<u32, crate::ParseError> {
        // The end of the text counts as a byte, and a scan may look one character past that.
        let limit = (self.max_text_size as u64).min(u64::from(u32::MAX) - 16);
        if len > limit { Err(crate::ParseError::TooLarge { len, limit }) } else { Ok(len as u32) }
    }
}

/// `options` with every fast path of the lexer, the driver and the machine turned off. It is for
/// the tests that compare the two ways, and `sipha` does not export it.
pub fn without_fast_paths(options: ParseOptions) -> ParseOptions {
    ParseOptions { fast_paths: false, ..options }
}

/// `options` with no review of errors. It is for tools that parse much broken text and show none of it, and
/// `sipha` does not export it.
pub fn without_review(options: ParseOptions) -> ParseOptions {
    ParseOptions { reviews: false, ..options }
}
