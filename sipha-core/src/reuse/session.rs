//! An old tree and a batch of edits, made ready for one parse.

use std::borrow::Cow;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use smallvec::SmallVec;
use text_size::{TextRange, TextSize};

use super::cache::Change;
use super::candidate::{keep_within, restore_order, undamaged};
use super::layer::Layer;
use crate::text::batch::Batch;
use crate::tree::green::Tree;
use crate::tree::rope::Rope;
use crate::{
    AffectedRegion, FullParseReason, GreenNode, Kind, ParseCache, ParseError, ParseOptions,
    ReuseBudget, ReuseCandidate, Strategy, TextEdit, find_reusable_nodes,
};

/// What a parse may reuse: the candidates that a batch of edits has left in an old tree.
///
/// Making one takes time in proportion to the edits and the depth of the tree. If the edits do not
/// fit the tree, it has no candidates, and a parse with it gives the error.
pub struct IncrementalSession<'a, K = Kind> {
    old_tree: Option<&'a GreenNode<K>>,
    plan: Plan<'a>,
}

/// All of a session that does not depend on the type of its kinds.
pub(crate) struct Plan<'a> {
    pub(crate) old_tree: Option<&'a Arc<Tree>>,
    pub(crate) edits: &'a [TextEdit],
    pub(crate) options: Cow<'a, ParseOptions>,
    pub(crate) change: Change,
    pub(crate) refusal: Option<ParseError>,
    pub(crate) strategy: Strategy,
    /// The old tree's candidates, then the cache's. Empty if no parse could use them.
    pub(crate) layers: SmallVec<[Layer; 1]>,
}

/// A session as the driver sees it, which spares the driver a copy for each type of kinds.
pub(crate) trait AnySession: Sync + RefUnwindSafe {
    fn plan(&self) -> &Plan<'_>;

    /// Adds what [`IncrementalSession::candidates_at`] gives to `out`.
    fn collect_candidates_at<'s>(&'s self, offset: u32, out: &mut Vec<&'s ReuseCandidate>);
}

impl<K> AnySession for IncrementalSession<'_, K> {
    fn plan(&self) -> &Plan<'_> {
        &self.plan
    }

    fn collect_candidates_at<'s>(&'s self, offset: u32, out: &mut Vec<&'s ReuseCandidate>) {
        self.candidates_at(offset.into()).for_each(|candidate| out.push(candidate));
    }
}

impl<'a, K> IncrementalSession<'a, K> {
    /// A session with the default options. With no old tree, it makes a full parse.
    pub fn new(old_tree: Option<&'a GreenNode<K>>, edits: &'a [TextEdit]) -> Self {
        Self::prepare(old_tree, edits, None, Cow::Owned(ParseOptions::default()))
    }

    /// A session that also offers what is in `cache`, if `old_tree` is the cache's last version.
    pub fn with_cache(
        old_tree: Option<&'a GreenNode<K>>,
        edits: &'a [TextEdit],
        cache: &ParseCache,
    ) -> Self {
        Self::prepare(old_tree, edits, Some(cache), Cow::Owned(ParseOptions::default()))
    }

    /// A session with options of your own.
    pub fn with_options(
        old_tree: Option<&'a GreenNode<K>>,
        edits: &'a [TextEdit],
        cache: Option<&ParseCache>,
        options: &'a ParseOptions,
    ) -> Self {
        Self::prepare(old_tree, edits, cache, Cow::Borrowed(options))
    }

    fn prepare(
        old_tree: Option<&'a GreenNode<K>>,
        edits: &'a [TextEdit],
        cache: Option<&ParseCache>,
        options: Cow<'a, ParseOptions>,
    ) -> Self {
        let mut plan = Plan {
            old_tree: old_tree.map(|old| &old.tree),
            edits,
            options,
            change: Change::default(),
            refusal: None,
            strategy: Strategy::default(),
            layers: SmallVec::new(),
        };
        if let Some(old) = old_tree {
            plan.refusal = plan.place_edits(&old.tree).err();
            // With the user's own lexer, the same text may come as other tokens.
            let is_needed = match plan.strategy {
                Strategy::Incremental => true,
                Strategy::Unchanged => old.tree.origin.supplied.is_some(),
                Strategy::Full(_) => false,
            };
            if is_needed {
                plan.collect(old, cache);
            }
        }
        Self { old_tree, plan }
    }

    pub(crate) fn options(&self) -> &ParseOptions {
        &self.plan.options
    }

    /// The tree of the text before the edits.
    pub fn old_tree(&self) -> Option<&'a GreenNode<K>> {
        self.old_tree
    }

    /// The edits, as they were given.
    pub fn edits(&self) -> &'a [TextEdit] {
        self.plan.edits
    }

    /// The part of the old text that the edits disturb.
    pub fn affected(&self) -> &AffectedRegion {
        &self.plan.change.region
    }

    /// The old tree's candidates, in the order of the text.
    pub fn reusable(&self) -> &[ReuseCandidate] {
        self.plan.layers.first().map_or(&[], |layer| &layer.candidates)
    }

    /// The candidates that start at `offset` of the new text, the cache's after the old tree's.
    pub fn candidates_at(&self, offset: TextSize) -> impl Iterator<Item = &ReuseCandidate> {
        self.plan.layers.iter().filter_map(move |layer| layer.at(offset))
    }
}

impl Plan<'_> {
    /// Checks the edits against the text of `old`, and chooses the strategy.
    fn place_edits(&mut self, old: &Tree) -> Result<(), ParseError> {
        let root = &old.unit;
        let ranges = self.edits.iter().map(|edit| edit.range);
        self.change.region =
            AffectedRegion::around(ranges, Some(root.len.into()), self.options.padding);
        let mut rope = Rope::new(root);
        self.change.batch = Batch::new(self.edits, root.len, |at| rope.is_char_boundary(at))?;
        self.options.check_size(self.change.batch.new_len)?;
        self.strategy = self.choose_strategy(root.len);
        Ok(())
    }

    fn choose_strategy(&self, old_len: u32) -> Strategy {
        let (options, region) = (&*self.options, &self.change.region);
        let size = self.edits.iter().map(|edit| usize::from(edit.range.len()) + edit.text.len());
        Strategy::Full(if !(cfg!(feature = "incremental") && options.incremental) {
            FullParseReason::Disabled
        } else if self.change.batch.splices.is_empty() {
            return Strategy::Unchanged;
        } else if size.sum::<usize>() > options.max_edit_size {
            FullParseReason::EditTooLarge
        } else if region.regions().len() > options.max_dirty_regions {
            FullParseReason::TooManyRegions
        } else if region.share_of(old_len) > options.max_affected_ratio {
            FullParseReason::TooMuchAffected
        } else {
            return Strategy::Incremental;
        })
    }

    /// Finds what the first region leaves of `old`, and then what the others leave of that.
    fn collect<K>(&mut self, old: &GreenNode<K>, cache: Option<&ParseCache>) {
        let Change { batch, region } = &self.change;
        let (first, others) = match region.regions() {
            [first, others @ ..] => (*first, others),
            [] => (TextRange::default(), [].as_slice()),
        };
        let limit = self.options.budget.limit(old, region);
        let mut found = find_reusable_nodes(old, first, ReuseBudget::Fixed(limit));
        restore_order(&mut found);
        if !others.is_empty() {
            found = undamaged(found.iter().map(|it| it.at(it.range.start())), others);
            keep_within(&mut found, limit);
        }
        self.layers.push(Layer::new(0, found, batch));
        if let Some(cache) = cache {
            self.layers.extend(cache.layers(&old.tree, &self.change, limit));
        }
    }
}

impl Batch {
    /// The edits of `session`, without their text.
    pub fn of<K>(session: IncrementalSession<'_, K>) -> Self {
        session.plan.change.batch
    }
}

impl<K> fmt::Debug for IncrementalSession<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IncrementalSession")
            .field("affected", self.affected())
            .field("strategy", &self.plan.strategy)
            .field("reusable", &self.reusable())
            .finish_non_exhaustive()
    }
}
