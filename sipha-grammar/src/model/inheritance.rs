//! How a grammar speaks of its base.

use super::KindRef;

/// What follows `extends`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BaseName {
    /// `'calc.sipha'`
    File(String),
    /// `lua`
    Bundled(String),
}

/// The line `@base;` or `@base through X;` in `operators`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseLines {
    /// How many of the rule's own lines come before it.
    pub position: usize,
    /// What the last of the lines mentions or makes, unless it stands for all that are left.
    pub through: Option<KindRef>,
}
