//! The end of a parse: the root, the stats, and what is left for the cache.

use std::sync::Arc;

use super::builder::TreeBuilder;
use super::{RawDriver, Request};
use crate::lexer::source::Source;
use crate::reuse::cache::Displaced;
use crate::reuse::session::Plan;
use crate::tree::green::{Origin, Tree};
use crate::tree::stored::{Fault, Problem};
use crate::{GreenNode, IncrementalStats, Kind, Language, Parse, ParseError, Strategy};

/// Makes the tree. All tokens have been consumed, and all frames left.
pub(super) fn finish(
    driver: &mut RawDriver<'_>,
    Request { language, guide, entry }: Request<'_>,
    plan: &Plan<'_>,
) -> Result<Parse, ParseError> {
    if driver.tokens.lexer.watch.is_cancelled() {
        return Err(ParseError::Cancelled);
    }
    let len = driver.tokens.lexer.source.len() as usize;
    let mut displaced = Displaced::default();
    if let Some(old) = plan.old_tree {
        displaced.from = Arc::downgrade(old);
        match driver.reuser.strategy() {
            Strategy::Unchanged => return Ok(unchanged(old, displaced)),
            Strategy::Incremental => {
                displaced.change = plan.change.clone();
                displaced.units = driver.reuser.displaced();
                displaced.rule_names = guide.rule_names.cloned();
            }
            Strategy::Full(_) => {}
        }
    }

    debug_assert!(driver.tokens.peek() == Kind::END && driver.frames.depth() == 1);
    driver.report().lexical_error();
    let RawDriver { tokens, tree, reporter, reuser, unit_size, .. } = driver;
    tree.remove_root_node();
    tree.trivia(tokens.trivia());
    let root = tree.pack_root(reporter.take_all_faults(), &mut tokens.lexer.source);
    debug_assert_eq!(root.unit.len as usize, len, "the tree's text is the input");

    let stats = IncrementalStats {
        reused_count: root.reused.units as usize,
        reparsed_count: unit_size.made() + 1,
        reused_bytes: root.reused.bytes as usize,
        total_bytes: len,
        lexed_bytes: tokens.lexer.lexed as usize,
        steps: tokens.steps(),
        ..reuser.take_stats(&root.unit)
    };
    let origin = Origin { backend: guide.backend, entry, supplied: tokens.lexer.supplied.take() };
    let tree = Tree { unit: root.unit, language: language.clone(), origin, findings: None };
    Ok(Parse { tree: GreenNode::new(Arc::new(tree)), stats, displaced })
}

fn unchanged(old: &Arc<Tree>, displaced: Displaced) -> Parse {
    let len = old.unit.len as usize;
    let stats = IncrementalStats {
        reused_count: 1,
        reused_bytes: len,
        total_bytes: len,
        strategy: Strategy::Unchanged,
        ..Default::default()
    };
    Parse { tree: GreenNode::new(Arc::clone(old)), stats, displaced }
}

/// What stands for a text over the size limit where there is no way to refuse: an empty root with
/// a diagnostic.
pub fn too_large<K>(language: &Language, entry: Kind) -> Parse<K> {
    let fault = Fault { start: 0, end: 0, found: Kind::END, problem: Problem::TooLarge };
    let unit = TreeBuilder::new(entry).pack_root(vec![fault], &mut Source::whole("")).unit;
    let origin = Origin { backend: "", entry, supplied: None };
    let tree =
        GreenNode::new(Arc::new(Tree { unit, language: language.clone(), origin, findings: None }));
    Parse { tree, stats: IncrementalStats::default(), displaced: Displaced::default() }
}
