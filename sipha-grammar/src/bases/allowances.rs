//! Where `@allow` silences which warning.

use hashbrown::HashMap;
use sipha_core::TextRange;

use crate::GrammarCode;
use crate::model::Declarations;

/// The ranges of each code are in order, and none is inside another.
#[derive(Default)]
pub(super) struct Allowances(HashMap<GrammarCode, Vec<TextRange>>);

impl Allowances {
    pub fn of(declarations: &Declarations) -> Self {
        let mut allowances = Self::default();
        for item in declarations.all_items() {
            for &code in &item.allowed {
                // A token comes after the mode around it, and again for each name of that mode.
                let (ranges, range) =
                    (allowances.0.entry(code).or_default(), item.declaration.range);
                if ranges.last().is_none_or(|last| last.end() <= range.start()) {
                    ranges.push(range);
                }
            }
        }
        allowances
    }

    pub fn covers(&self, code: GrammarCode, place: TextRange) -> bool {
        self.0.get(&code).is_some_and(|ranges| {
            let next = ranges.get(ranges.partition_point(|it| it.end() <= place.start()));
            next.is_some_and(|it| it.contains(place.start()))
        })
    }
}
