//! Units that a parse displaced, kept in case the next edit brings them back.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Weak};

use lasso::Rodeo;

use super::candidate::{keep_within, undamaged};
use super::layer::Layer;
use super::version::Version;
use crate::text::batch::Batch;
use crate::tree::green::Tree;
use crate::tree::unit::Unit;
use crate::{AffectedRegion, CacheKey, RuleName, Strategy};

/// The units that recent parses could have reused and did not.
///
/// Opening a comment over half a file displaces that half. When the next edit closes the comment,
/// the old tree has only the comment to offer, and the cache has the rest.
pub struct ParseCache {
    rules: Rodeo,
    /// Oldest first. Each has what made its text from the one before, and its units if it has any.
    versions: VecDeque<(Change, Option<Arc<Version>>)>,
    capacity: usize,
    version: u64,
    /// The tree of the last version. The cache says nothing about any other.
    latest: Weak<Tree>,
}

/// A batch of edits and the text that it disturbs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Change {
    pub batch: Batch,
    pub region: AffectedRegion,
}

/// What a parse leaves for the cache.
#[derive(Clone, Default)]
pub(crate) struct Displaced {
    /// Each with its start in the new text.
    pub units: Vec<(u32, Arc<Unit>)>,
    /// The names of the backend's rules, if it has given them.
    pub rule_names: Option<Arc<[String]>>,
    pub change: Change,
    /// The old tree.
    pub from: Weak<Tree>,
}

impl ParseCache {
    /// A cache that keeps the last two versions.
    pub fn new() -> Self {
        Self::with_versions(2)
    }

    /// A cache that keeps the last `versions` versions.
    pub fn with_versions(versions: usize) -> Self {
        Self {
            rules: Rodeo::new(),
            versions: VecDeque::new(),
            capacity: versions,
            version: 0,
            latest: Weak::new(),
        }
    }

    /// The number of the last parse recorded, counting from 1.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The keys of the units that it holds, oldest first.
    pub fn keys(&self) -> impl Iterator<Item = CacheKey> {
        self.versions.iter().flat_map(|(_, version)| version).flat_map(|it| it.keys()).copied()
    }

    /// The name of a rule in one of this cache's keys.
    pub fn rule_name(&self, rule: RuleName) -> Option<&str> {
        self.rules.try_resolve(&rule.0)
    }

    /// Drops every unit.
    pub fn clear(&mut self) {
        self.versions.clear();
    }

    /// Makes `tree` the next version, with the units that its parse displaced.
    pub(crate) fn add_version(&mut self, tree: &Arc<Tree>, strategy: Strategy, left: Displaced) {
        let Displaced { units, rule_names, change, from } = left;
        let continues = from.ptr_eq(&self.latest);
        if continues && strategy == Strategy::Unchanged {
            return;
        }
        if !continues || strategy != Strategy::Incremental {
            self.versions.clear();
        }
        self.version += 1;
        self.latest = Arc::downgrade(tree);
        let version = (!units.is_empty()).then(|| {
            let names = rule_names.as_deref().unwrap_or_default();
            Arc::new(Version::new(self.version, &units, names, &mut self.rules))
        });
        self.versions.push_back((change, version));
        if self.versions.len() > self.capacity {
            self.versions.pop_front();
        }
    }

    /// A layer for each version, newest first and numbered from 1. It has the units that have
    /// survived every batch since, and `change` to `tree` as well.
    pub(crate) fn layers(
        &self,
        tree: &Arc<Tree>,
        change: &Change,
        limit: usize,
    ) -> impl Iterator<Item = Layer> {
        let is_current = std::ptr::eq(self.latest.as_ptr(), Arc::as_ptr(tree));
        let versions = self.versions.iter().enumerate().rev().filter(move |_| is_current);
        let versions =
            versions.filter_map(|(index, (_, version))| Some((index, version.as_ref()?)));
        versions.zip(1..).filter_map(move |((index, version), number)| {
            let later = self.versions.range(index + 1..).map(|(change, _)| change);
            let layer = later.chain([change]).fold(None, |layer: Option<Layer>, change| {
                let damage = change.region.regions();
                let mut survivors = match &layer {
                    Some(layer) => undamaged(layer.pieces(), damage),
                    None => undamaged(version.pieces(), damage),
                };
                keep_within(&mut survivors, limit);
                Some(Layer::new(number, survivors, &change.batch))
            })?;
            Some(Layer { version: Some(Arc::clone(version)), ..layer })
        })
    }
}

impl Default for ParseCache {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for ParseCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.keys()).finish()
    }
}
