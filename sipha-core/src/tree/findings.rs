//! What a tree keeps of the review of its errors.

use std::sync::Arc;

use super::stored::Fault;
use super::unit::Unit;
use crate::Fix;

/// A tree that has these ignores the faults in its units.
pub(crate) struct Findings {
    /// The root of the parse before the review. That is what the next edit can reuse, since it depends on nothing but
    /// what its records say.
    pub first_parse: Arc<Unit>,
    /// In the order of the text.
    pub all: Vec<Finding>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Finding {
    pub fault: Fault,
    /// It is there if the review got as far as this fault.
    pub advice: Option<Advice>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Advice {
    /// A message that names the mistake.
    pub message: Option<String>,
    /// The likeliest first. Each has been tried.
    pub fixes: Vec<Fix>,
}

impl From<Fault> for Finding {
    fn from(fault: Fault) -> Self {
        Self { fault, advice: None }
    }
}
