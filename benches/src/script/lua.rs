//! Scripts that know Lua.
//!
//! An edit of a given size replaces whole nodes by others from the same text, so the text stays
//! valid. A small one swaps the name of a variable for another. A larger one cuts a statement,
//! pastes one before it, or pastes one over it, in turn. Its size is the longer of what it removes
//! and what it inserts. No two edits touch the same text.

use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;
use sipha::backend::Backend;
use sipha::syntax::SyntaxNode;

use super::{Edit, Point, SEED, Script, Step};
use crate::{Input, Language};

/// An edit of up to this many bytes changes a name, since few statements are so short.
const LONGEST_NAME: usize = 10;

impl Script {
    /// Deletes `count` `end`s from all over the input. Each is put back, untimed, before the next.
    pub fn deleted_ends(input: &Input, count: usize) -> Result<Self> {
        let ends = shuffled(input, |root| {
            root.tokens().filter(|it| it.text() == "end").map(|it| it.range().into()).collect()
        })?;
        let steps = ends.into_iter().take(count).flat_map(|end| {
            let deletion = Edit::new(&input.text, end, "");
            let repair = deletion.inverse();
            [Step::Timed(vec![deletion]), Step::Untimed(vec![repair])]
        });
        Ok(Self { steps: steps.collect(), undo: Vec::new(), result: input.text.clone() })
    }

    /// Makes up to `count` edits, each with a size in `sizes`.
    pub fn rewrites(input: &Input, sizes: Range<usize>, count: usize) -> Result<Self> {
        let renames = sizes.end <= LONGEST_NAME;
        let pieces = shuffled(input, |root| {
            let is_piece = |node: &SyntaxNode<'_>| match renames {
                true => node.kind_name() == "Name",
                false => is_movable_statement(*node),
            };
            let ranges = root.descendants().filter(is_piece).map(|it| Range::from(it.range()));
            ranges.filter(|range| sizes.contains(&range.len())).collect()
        })?;
        let mut changes: Vec<(Range<usize>, String)> = Vec::new();
        for (place, other) in pieces.iter().zip(pieces.iter().rev()) {
            let (old, new) = (&input.text[place.clone()], &input.text[other.clone()]);
            let touches = |it: &Range<usize>| it.start <= place.end && place.start <= it.end;
            if old == new || changes.iter().any(|(range, _)| touches(range)) {
                continue;
            }
            changes.push(match changes.len() % 3 {
                1 if !renames => (place.clone(), String::new()),
                2 if !renames => (place.start..place.start, format!("{new}\n")),
                _ => (place.clone(), new.to_owned()),
            });
            if changes.len() == count {
                break;
            }
        }
        ensure!(!changes.is_empty(), "the input has too little to edit");
        Ok(Self::one_by_one(&input.text, &changes))
    }

    /// Indents every line by a space, in one batch.
    pub fn every_line(input: &Input) -> Self {
        let (mut batch, mut undo, mut result) = (Vec::new(), Vec::new(), String::new());
        for (line, text) in input.text.split_inclusive('\n').enumerate() {
            let indent = Edit {
                offset: result.len() - line,
                start: Point { line, column: 0 },
                removed: String::new(),
                inserted: " ".to_owned(),
            };
            undo.push(Edit { offset: result.len(), ..indent.inverse() });
            batch.push(indent);
            result.extend([" ", text]);
        }
        Self { steps: vec![Step::Timed(batch)], undo: vec![Step::Untimed(undo)], result }
    }
}

/// A `return` must end its block, and a leading `(` would call the statement before it.
fn is_movable_statement(node: SyntaxNode<'_>) -> bool {
    node.kind_name() != "Return"
        && node.parent().is_some_and(|parent| parent.kind_name() == "Block")
        && node.first_token().is_some_and(|token| token.text() != "(")
}

/// The ranges that `find` picks from the input's tree, in a seeded order.
fn shuffled(
    input: &Input,
    find: impl FnOnce(SyntaxNode<'_>) -> Vec<Range<usize>>,
) -> Result<Vec<Range<usize>>> {
    ensure!(input.language == Language::Lua, "these edits are for Lua alone");
    let mut ranges = find(input.language.parser(Backend::Auto)?.parse(input.text.as_str()).root());
    ensure!(!ranges.is_empty(), "the input has nothing to edit in this way");
    Rng::with_seed(SEED).shuffle(&mut ranges);
    Ok(ranges)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;
    use crate::contestants::{AUTO, Contestant};

    #[test]
    fn each_rewrite_has_its_size_and_leaves_valid_text() -> Result<()> {
        for sizes in [1..10, 10..100, 100..1000] {
            let mut input = Source::LuaModules(20_000).load()?;
            let script = Script::rewrites(&input, sizes.clone(), 12)?;
            assert_eq!(script.steps.len(), 12);
            for edit in script.steps.iter().flat_map(Step::batch) {
                let size = edit.removed.len().max(edit.inserted.len());
                assert!((sizes.start..=sizes.end).contains(&size), "{size} bytes");
                input.text = edit.applied_to(&input.text);
                assert!(AUTO.full_parse(&input).is_ok(), "{}", input.text);
            }
        }
        Ok(())
    }
}
