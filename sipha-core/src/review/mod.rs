//! A second look at the first errors of a parse, with the whole tree in view.
//!
//! Recovery goes forward only, and a mistake often shows long after it was made: a lost `end` at the end of the text,
//! `retrun 1` at the `1`. So for each error, the review proposes fixes, and tries each by an incremental parse of the
//! text with that edit. It keeps the one that leaves the fewest errors, and goes on from the mended text. At the end,
//! the broken text gets the mended text's tree.
//!
//! The result is a function of the first parse, and the next edit reuses only that parse. So the rule of reuse has no
//! part in the review, and a reparse still equals a fresh parse.

mod conflicts;
mod habits;
mod indentation;
mod lines;
mod mending;
mod proposal;
mod repairs;
mod reviewer;
mod spelling;
mod trials;

use std::sync::Arc;

pub use self::repairs::{Change, Prospect};
use self::reviewer::Reviewer;
use self::trials::Trials;
pub use self::trials::{Rerun, Target};
use crate::driver::Request;
use crate::{GreenNode, IncrementalSession, Parse, ParseError, Strategy};

/// A text with more errors than this is not reviewed.
const MOST_ERRORS: usize = 4096;

/// Reviews `parse`, which `backend` has just made with `session`.
///
/// # Errors
///
/// If the parse is cancelled.
pub fn review<K>(
    mut parse: Parse<K>,
    request: Request<'_>,
    backend: &dyn Rerun,
    session: &IncrementalSession<'_, K>,
) -> Result<Parse<K>, ParseError> {
    let first = &parse.tree.tree;
    // With the user's own tokens, there is no way to lex a fix.
    if (1..=MOST_ERRORS).contains(&parse.tree.error_count())
        && session.options().reviews
        && parse.stats.strategy != Strategy::Unchanged
        && first.origin.supplied.is_none()
    {
        let trials = Trials::new(request, backend, session.options(), &mut parse.stats);
        if let Some(tree) = Reviewer::new(GreenNode::new(Arc::clone(first)), trials).run()? {
            parse.tree = GreenNode::new(Arc::new(tree));
        }
    }
    Ok(parse)
}
