//! What is known of the start of an expression, and how that follows from its parts.

use sipha_core::language::Gaps;
use sipha_core::{Kind, TokenSet};

use crate::ir::Guard;

/// What is known of the start of a rule or an expression. Tests are taken into account. Checks, and
/// lookaheads too large to be tests, are taken to pass.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// Whether it can match nothing.
    pub is_nullable: bool,
    /// Whether it can match nothing without passing a test, a lookahead or a check, and so never fails.
    pub is_infallible: bool,
    /// Whether some finite text matches it.
    pub is_productive: bool,
    /// What tests add to that, if anything.
    pub conditions: Option<Box<Conditions>>,
}

/// The conditions that tests put on the start of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditions {
    /// Those of its first tokens that may come only after some gaps, in the order of their kinds.
    narrowed: Vec<(Kind, Gaps)>,
    /// Where it can match nothing.
    passes: Guard,
    /// The asked tokens that its tests name.
    tested: TokenSet,
}

static ALWAYS: Guard = Guard::ALWAYS;
static NEVER: Guard = Guard::NEVER;

impl Facts {
    /// Those of the empty sequence.
    pub fn empty() -> Self {
        Self { is_nullable: true, is_infallible: true, is_productive: true, ..Self::default() }
    }

    /// Those of one token out of `first`.
    pub fn token(first: TokenSet) -> Self {
        Self { first, is_productive: true, ..Self::default() }
    }

    /// Those of a test, in a language whose `asked` tokens are these.
    pub(super) fn test(guard: &Guard, asked: &TokenSet) -> Self {
        let tested = guard.named().filter(|&kind| asked.contains(kind)).collect();
        let facts = Self { is_infallible: *guard == ALWAYS, ..Self::empty() };
        facts.with(Conditions { narrowed: Vec::new(), passes: guard.clone(), tested })
    }

    /// The gaps after which it can start with `kind`.
    pub fn starts(&self, kind: Kind) -> Gaps {
        match self.narrowed().binary_search_by_key(&kind, |&(it, _)| it) {
            Ok(index) => self.narrowed()[index].1,
            Err(_) if self.first.contains(kind) => Gaps::ALL,
            Err(_) => Gaps::NONE,
        }
    }

    /// Where it can match nothing.
    pub fn passes(&self) -> &Guard {
        let usual = if self.is_nullable { &ALWAYS } else { &NEVER };
        self.conditions.as_ref().map_or(usual, |it| &it.passes)
    }

    /// The asked tokens that tests at its start name.
    pub(super) fn tested(&self) -> impl Iterator<Item = Kind> {
        self.conditions.iter().flat_map(|it| it.tested.iter())
    }

    /// Those of this followed by `next`.
    #[must_use]
    pub fn then(mut self, next: &Facts) -> Self {
        self.is_infallible &= next.is_infallible;
        self.is_productive &= next.is_productive;
        if !self.is_nullable {
            return self;
        }
        if self.conditions.is_none() && next.conditions.is_none() {
            self.first.union_with(&next.first);
            self.is_nullable = next.is_nullable;
            return self;
        }
        let through = self.passes().clone();
        self.merged(next, &through, through.and(next.passes()))
    }

    /// Those of this or `other`.
    #[must_use]
    pub fn or(mut self, other: &Facts) -> Self {
        self.is_infallible |= other.is_infallible;
        self.is_productive |= other.is_productive;
        if self.conditions.is_none() && other.conditions.is_none() {
            self.first.union_with(&other.first);
            self.is_nullable |= other.is_nullable;
            return self;
        }
        let passes = self.passes().or(other.passes());
        self.merged(other, &ALWAYS, passes)
    }

    /// These, with the starts of `other` that `through` lets through as well.
    #[must_use]
    pub(super) fn with_starts_of(mut self, other: &Facts, through: &Guard) -> Self {
        if self.conditions.is_none() && other.conditions.is_none() && *through == ALWAYS {
            self.first.union_with(&other.first);
            return self;
        }
        let passes = self.passes().clone();
        self.merged(other, through, passes)
    }

    /// Those of the ways through it that consume.
    #[must_use]
    pub(super) fn consuming(&self) -> Self {
        Self::token(TokenSet::new()).with_starts_of(self, &ALWAYS)
    }

    fn merged(mut self, other: &Facts, through: &Guard, passes: Guard) -> Self {
        let starts = |kind: Kind| (kind, self.starts(kind) | other.starts(kind) & through.at(kind));
        let mut doubtful: TokenSet =
            self.narrowed().iter().chain(other.narrowed()).map(|&(kind, _)| kind).collect();
        if *through != ALWAYS {
            doubtful.union_with(&other.first);
        }
        let mut narrowed: Vec<(Kind, Gaps)> = doubtful.iter().map(starts).collect();
        narrowed.retain(|&(_, gaps)| gaps != Gaps::NONE);
        match *through == ALWAYS {
            true => _ = self.first.union_with(&other.first),
            false => narrowed.iter().for_each(|&(kind, _)| self.first.insert(kind)),
        }
        narrowed.retain(|&(_, gaps)| gaps != Gaps::ALL);
        let tested = self.tested().chain(other.tested()).collect();
        self.with(Conditions { narrowed, passes, tested })
    }

    /// Conditions that say nothing are left out, so that equal facts compare equal.
    fn with(mut self, conditions: Conditions) -> Self {
        let Conditions { narrowed, passes, tested } = &conditions;
        self.is_nullable = *passes != NEVER;
        let say_nothing =
            narrowed.is_empty() && tested.is_empty() && (*passes == ALWAYS || *passes == NEVER);
        self.conditions = (!say_nothing).then(|| Box::new(conditions));
        self
    }

    fn narrowed(&self) -> &[(Kind, Gaps)] {
        self.conditions.as_ref().map_or(&[], |it| &it.narrowed)
    }
}
