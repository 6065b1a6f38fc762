//! Whether two trees are the same to a user, however each is packed.

use super::cell::Tag;
use super::cursor::Cursor;
use super::green::Tree;
use super::handle::Handle;
use super::place::Place;
use super::unit::Unit;
use crate::tree::stored::Fault;

/// Compares in lockstep, and skips the units that both trees share.
pub(crate) fn equal(a: &Tree, b: &Tree) -> bool {
    if (a.unit.len, a.error_count()) != (b.unit.len, b.error_count()) {
        return false;
    }
    let same_language = a.language.is(&b.language);
    let same_names = |x, y| {
        let (x, y) = (Handle { tree: a, place: x }, Handle { tree: b, place: y });
        same_language || (x.kind_name(), x.label()) == (y.kind_name(), y.label())
    };
    let (mut left, mut right) = (Side::new(&a.unit), Side::new(&b.unit));
    loop {
        let (x, y) = match (left.cursor.cell(), right.cursor.cell()) {
            (Some(x), Some(y)) => (x, y),
            (None, None) if left.cursor.leave().and(right.cursor.leave()).is_some() => continue,
            (None, None) if a.findings.is_some() || b.findings.is_some() => {
                return a.sorted_findings() == b.sorted_findings();
            }
            (None, None) => return left.into_faults() == right.into_faults(),
            _ => return false,
        };
        if same_language && x.shares_unit_with(y) {
            left.cursor.skip();
            right.cursor.skip();
        } else if x.height() > y.height() {
            // Only the taller unit can hold the other.
            left.enter_unit();
        } else if y.tag() == Tag::Unit {
            right.enter_unit();
        } else if x.head() != y.head() || !same_names(x, y) {
            return false;
        } else if x.tag() == Tag::Node {
            left.cursor.enter();
            right.cursor.enter();
        } else if x.token_text() == y.token_text() {
            left.cursor.skip();
            right.cursor.skip();
        } else {
            return false;
        }
    }
}

/// One of the two trees.
struct Side<'t> {
    cursor: Cursor<'t>,
    /// Those of the units entered. A shared unit adds the same ones to both trees.
    faults: Vec<Fault>,
}

impl<'t> Side<'t> {
    fn new(root: &'t Unit) -> Self {
        Self { cursor: Cursor::new(Place::root(root)), faults: root.faults.to_vec() }
    }

    fn enter_unit(&mut self) {
        self.cursor.enter();
        let Place { unit, base, .. } = self.cursor.at;
        self.faults.extend(unit.faults.iter().map(|fault| fault.clone().shifted(base)));
    }

    fn into_faults(mut self) -> Vec<Fault> {
        self.faults.sort();
        self.faults
    }
}
