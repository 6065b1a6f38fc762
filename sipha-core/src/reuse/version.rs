//! The units that one parse displaced, filed by rule, start and version.

use std::sync::Arc;

use hashbrown::HashMap;
use lasso::{Rodeo, Spur};
use text_size::TextSize;

use super::candidate::Piece;
use super::cursor::sharing_start;
use crate::tree::stored::RuleNumber;
use crate::tree::unit::Unit;

/// Where a cached unit was displaced from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CacheKey {
    /// The rule that made it; see [`ParseCache::rule_name`](crate::ParseCache::rule_name).
    pub rule: RuleName,
    /// Its start in the text of `version`.
    pub start: TextSize,
    /// The parse that displaced it.
    pub version: u64,
}

/// The name of a rule, interned in a [`ParseCache`](crate::ParseCache).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleName(pub(super) Spur);

/// One version of the cache. It never changes, so sessions share it.
///
/// A run of statements, its first statement and that one's first call all start at one place. Each is
/// filed under its own rule, so a parser that enters any of the three finds its unit in one step.
pub(crate) struct Version {
    number: u64,
    /// The interned name of each rule that has a unit here.
    rules: HashMap<RuleNumber, RuleName>,
    units: HashMap<CacheKey, Arc<Unit>>,
    /// The keys of the outermost units, in the order of the text.
    entries: Vec<CacheKey>,
}

impl Version {
    /// Files `displaced` units, which come with their starts. `names` has the rules' names by number.
    pub fn new(
        number: u64,
        displaced: &[(u32, Arc<Unit>)],
        names: &[String],
        interner: &mut Rodeo,
    ) -> Self {
        let (mut rules, mut units, mut entries) = (HashMap::new(), HashMap::new(), Vec::new());
        for (start, outermost) in displaced {
            for unit in sharing_start(outermost) {
                let Some(record) = &unit.record else { continue };
                let rule = *rules.entry(record.key.rule).or_insert_with_key(|&RuleNumber(rule)| {
                    RuleName(match names.get(rule as usize) {
                        Some(name) => interner.get_or_intern(name),
                        None => interner.get_or_intern(rule.to_string()),
                    })
                });
                let key = CacheKey { rule, start: TextSize::new(*start), version: number };
                units.entry(key).or_insert_with(|| Arc::clone(unit));
                entries.extend(Arc::ptr_eq(unit, outermost).then_some(key));
            }
        }
        Self { number, rules, units, entries }
    }

    /// The outermost unit that `rule` made at `start` of this version's text.
    pub fn get(&self, rule: RuleNumber, start: TextSize) -> Option<&Arc<Unit>> {
        self.units.get(&CacheKey { rule: *self.rules.get(&rule)?, start, version: self.number })
    }

    pub fn keys(&self) -> &[CacheKey] {
        &self.entries
    }

    /// The outermost units, at their places in this version's text.
    pub fn pieces(&self) -> impl DoubleEndedIterator<Item = Piece<'_>> {
        self.entries.iter().map(|key| Piece {
            unit: &self.units[key],
            start: key.start,
            depth: 0,
            key_start: Some(key.start),
        })
    }
}
