//! A decision that is settled by looking: the tables lead straight to one alternative.
//!
//! For `NAME '=' value | NAME '(' ')'`, a table on the current token sends `NAME` to a second table,
//! which sends `=` to the first alternative and `(` to the other. The analysis has found how far each
//! decision needs to look, and has refused the grammar if k tokens leave two alternatives.

use sipha_grammar::analysis::Leaf;

use crate::compile::{Compile, Emitter};
use crate::program::Pc;

/// The start of the one alternative that the tokens looked at have left, if any.
pub(crate) fn only_alternative<A: Compile>(
    emitter: &Emitter<'_, '_, A>,
    leaf: &Leaf,
) -> Option<Pc> {
    let alternatives = emitter.to_try(&leaf.committed);
    debug_assert!(alternatives.len() <= 1, "a conflict has been refused");
    alternatives.first().map(|alternative| alternative.start)
}
