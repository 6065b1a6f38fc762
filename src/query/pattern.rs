//! A query as the matcher reads it.

use std::sync::Arc;

use sipha_core::{Kind, Label};

use super::predicate::{Comparison, TextTest};
use super::siblings::Siblings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PartId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CaptureId(pub usize);

/// One of the outermost patterns of a query.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub root: PartId,
    pub comparisons: Vec<Comparison>,
}

/// What a pattern asks of one element.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub label: Option<Label>,
    pub shape: Shape,
    /// The predicates on its captures, in a list for each that has some.
    pub tests: Vec<Arc<[TextTest]>>,
    pub captures: Vec<CaptureId>,
    /// Whether it or a part inside it has a capture.
    pub has_captures: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// `_`
    Any,
    /// `"text"`
    Text(String),
    /// `'text'`
    Literal(Vec<Kind>),
    /// `(Kind …)`, or with no kind `(_ …)`.
    Kind { kind: Option<Kind>, absent: Vec<Label>, children: Option<Siblings> },
    /// `[…]`, or parentheses around one pattern.
    Choice(Vec<PartId>),
}
