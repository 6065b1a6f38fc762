//! What a test lets through.

use sipha_core::language::Gaps;
use sipha_core::{Kind, TokenSet};

/// A set of next tokens, each with the gaps that may come before it.
///
/// Every test is one. `@joined` has every kind with the empty gap, `!'}'` has every kind but one with
/// any gap, and `!(@joined '>')` has `>` with any gap but the empty one, and the rest with any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// Those of any kind that is not an exception.
    usual: Gaps,
    /// In the order of their kinds. None has the usual gaps.
    exceptions: Vec<(Kind, Gaps)>,
}

impl Guard {
    /// What lets everything through.
    pub const ALWAYS: Self = Self::of_gaps(Gaps::ALL);
    /// What lets nothing through.
    pub const NEVER: Self = Self::of_gaps(Gaps::NONE);

    /// Any token after one of `gaps`.
    pub const fn of_gaps(gaps: Gaps) -> Self {
        Self { usual: gaps, exceptions: Vec::new() }
    }

    /// One of `tokens` after any gap.
    pub fn of_tokens(tokens: &TokenSet) -> Self {
        Self { usual: Gaps::NONE, exceptions: tokens.iter().map(|it| (it, Gaps::ALL)).collect() }
    }

    /// Any token after one of the `usual` gaps, but for the `exceptions`.
    pub(crate) fn with_exceptions(usual: Gaps, mut exceptions: Vec<(Kind, Gaps)>) -> Self {
        exceptions.retain(|&(_, gaps)| gaps != usual);
        exceptions.sort_unstable();
        Self { usual, exceptions }
    }

    /// The gaps after which it lets through any kind that it does not name.
    pub fn usual(&self) -> Gaps {
        self.usual
    }

    /// The gaps after which it lets `kind` through.
    pub fn at(&self, kind: Kind) -> Gaps {
        let found = self.exceptions.binary_search_by_key(&kind, |&(it, _)| it);
        found.map_or(self.usual, |index| self.exceptions[index].1)
    }

    /// The kinds that it treats otherwise than the rest.
    pub fn named(&self) -> impl Iterator<Item = Kind> {
        self.exceptions.iter().map(|&(kind, _)| kind)
    }

    /// What both let through.
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    /// What either lets through.
    #[must_use]
    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    /// What it does not let through.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.combine(&Self::NEVER, |gaps, _| !gaps)
    }

    fn combine(&self, other: &Self, combine: impl Fn(Gaps, Gaps) -> Gaps) -> Self {
        let usual = combine(self.usual, other.usual);
        let mut kinds: Vec<Kind> = self.named().chain(other.named()).collect();
        kinds.sort();
        kinds.dedup();
        let all = kinds.into_iter().map(|kind| (kind, combine(self.at(kind), other.at(kind))));
        Self { usual, exceptions: all.filter(|&(_, gaps)| gaps != usual).collect() }
    }
}
