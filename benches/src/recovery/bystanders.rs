//! The nodes that a deletion should leave alone.
//!
//! They are the members of a list, less the damaged one and its nearest neighbour on each side. The
//! list is the top-level statements or, in JSON, each container around the deletion. A parser's
//! bystanders come from its own tree of the whole file, and may be kept at any depth.

use std::ops::Range;

use crate::script::Edit;

/// A member of a list, before the deletion.
pub(super) struct Member<K> {
    pub kind: K,
    pub range: Range<usize>,
}

/// The first bystander in `lists` for which the tree after `edit` has no node, according to `has`.
pub(super) fn first_lost<K: Copy>(
    lists: &[Vec<Member<K>>],
    edit: &Edit,
    has: impl Fn(&Member<K>) -> bool,
) -> Option<Range<usize>> {
    let deleted = edit.range();
    let moved = |offset: usize| match offset >= deleted.end {
        true => offset - edit.removed.len() + edit.inserted.len(),
        false => offset,
    };
    let mut all = lists.iter().flat_map(|list| among(list, deleted.clone()));
    let lost = all.find(|Member { kind, range }| {
        !has(&Member { kind: *kind, range: moved(range.start)..moved(range.end) })
    });
    lost.map(|member| member.range.clone())
}

fn among<K>(list: &[Member<K>], deleted: Range<usize>) -> impl Iterator<Item = &Member<K>> {
    let before = list.partition_point(|it| it.range.end <= deleted.start);
    let after = list.partition_point(|it| it.range.start < deleted.end);
    list[..before.saturating_sub(1)].iter().chain(list[after..].iter().skip(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_damaged_member_and_its_neighbours_are_left_out() {
        // As in `[a,b,c,d,e]`.
        let list = [0, 1, 2, 3, 4].map(|it| Member { kind: it, range: 2 * it + 1..2 * it + 2 });
        let kinds = |at: usize| among(&list, at..at + 1).map(|it| it.kind).collect::<Vec<_>>();
        assert_eq!(kinds(5), [0, 4]);
        assert_eq!(kinds(4), [0, 3, 4]);
        assert_eq!(kinds(1), [2, 3, 4]);
        assert_eq!(kinds(0), [1, 2, 3, 4]);
        assert_eq!(kinds(10), [0, 1, 2, 3]);
    }
}
