//! The tokens with which the open rules could go on, which is all that recovery knows of them.
//!
//! Inside the `2` of `f([1, 2])`, the recovery set has `,`, `]` and `)`.

use std::num::NonZeroU32;

use hashbrown::HashMap;

use crate::tree::stored::Site;
use crate::{SetId, TokenSet};

/// One of the [`RecoverySets`], counting from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct RecoverySetId(NonZeroU32);

/// The recovery sets of one parse. Each is made once.
pub(super) struct RecoverySets<'a> {
    /// The backend's sets, and by site the one that a frame adds.
    given: &'a [TokenSet],
    resumes: &'a [SetId],
    made: Vec<TokenSet>,
    ids: HashMap<TokenSet, RecoverySetId>,
}

impl<'a> RecoverySets<'a> {
    pub fn new(given: &'a [TokenSet], resumes: &'a [SetId]) -> Self {
        Self { given, resumes, made: Vec::new(), ids: HashMap::new() }
    }

    pub fn get(&self, RecoverySetId(id): RecoverySetId) -> &TokenSet {
        &self.made[id.get() as usize - 1]
    }

    /// The set of a frame that returns to `site`, inside one whose set is `outer`.
    pub fn inside(&mut self, outer: Option<RecoverySetId>, site: Option<Site>) -> RecoverySetId {
        let resume = site.and_then(|Site(site)| self.resumes.get(site.get() as usize));
        self.widen(outer, resume.map(|id| &self.given[id.index()]))
    }

    /// The union of `outer` and `more`.
    pub fn widen(
        &mut self,
        outer: Option<RecoverySetId>,
        more: Option<&TokenSet>,
    ) -> RecoverySetId {
        if let Some(outer) = outer
            && more.is_none_or(|more| more.is_subset(self.get(outer)))
        {
            return outer;
        }
        let mut set = more.cloned().unwrap_or_default();
        if let Some(outer) = outer {
            set.union_with(self.get(outer));
        }
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.made.push(set.clone());
            RecoverySetId(NonZeroU32::MIN.saturating_add(self.made.len() as u32 - 1))
        })
    }
}
