//! Regions, candidates and sessions.

use std::cmp::Reverse;

use sipha::incremental::{
    AffectedRegion, IncrementalSession, ParseCache, ReuseBudget, ReuseCandidate, TextEdit, Verdict,
    find_reusable_nodes,
};
use sipha::syntax::{Kind, TextRange};

use crate::subjects::*;

fn ranges(candidates: &[ReuseCandidate]) -> Vec<TextRange> {
    candidates.iter().map(|it| it.range).collect()
}

#[test]
fn a_region_is_the_edits_and_sixteen_bytes_within_the_text() {
    let region =
        AffectedRegion::from_edits(&[replace(90..95, ""), insert(5, "x")], Some(100.into()));
    assert_eq!((region.union(), region.expanded()), (range(5..95), range(0..100)));
    assert_eq!(region.regions(), [range(0..21), range(74..100)]);
    assert_eq!(AffectedRegion::from_edits(&[insert(50, "x")], None).expanded(), range(34..66));
    assert_eq!(AffectedRegion::from_edits(&[], Some(100.into())).regions(), []);
}

#[test]
fn reusable_nodes_are_maximal_undamaged_and_largest_first() {
    let (text, damage) = (lua_functions(200_000), range(100_000..100_010));
    for subject in LUA.iter() {
        let tree = subject.parse(&text);
        let mut all = ranges(&find_reusable_nodes(&tree, damage, ReuseBudget::default()));
        assert!(all.is_sorted_by_key(|it| Reverse(it.len())), "{subject}");
        assert!((3..60).contains(&all.len()), "{subject}: {all:?}");
        for limit in [0, 1, 3] {
            let some = find_reusable_nodes(&tree, damage, ReuseBudget::Fixed(limit));
            assert_eq!(ranges(&some), all[..limit], "{subject}");
        }
        assert!(all.iter().map(|it| usize::from(it.len())).sum::<usize>() > 198_000, "{subject}");
        all.push(damage);
        all.sort_by_key(|it| it.start());
        assert!(all.is_sorted_by(|a, b| a.end() <= b.start()), "{subject}: {all:?}");
        assert!(
            find_reusable_nodes(&tree, range(0..text.len()), ReuseBudget::default()).is_empty()
        );
    }
}

#[test]
fn a_session_indexes_candidates_by_their_start_in_the_new_text() {
    let (text, edits) = (lua_functions(50_000), [replace(25_000..25_002, "seven..")]);
    for subject in LUA.iter() {
        let tree = subject.parse(&text);
        let session = IncrementalSession::new(Some(&tree), &edits);
        assert!(session.old_tree() == Some(&tree));
        assert_eq!(session.edits(), edits);
        assert_eq!(*session.affected(), AffectedRegion::from_edits(&edits, Some(tree.len())));

        let is_after = |it: &ReuseCandidate| it.range.start() > offset(25_000);
        assert!(
            session.reusable().iter().any(is_after) && !session.reusable().iter().all(is_after)
        );
        for candidate in session.reusable() {
            let start = candidate.range.start() + offset(if is_after(candidate) { 5 } else { 0 });
            let found: Vec<_> = session.candidates_at(start).map(|it| it.range).collect();
            assert_eq!(found, [candidate.range], "{subject}");
            assert_eq!(session.candidates_at(start + offset(1)).count(), 0, "{subject}");
        }
    }
}

#[test]
fn a_session_with_no_old_tree_offers_nothing() {
    let session = IncrementalSession::<Kind>::new(None, &[]);
    assert!(session.old_tree().is_none() && session.reusable().is_empty());
}

#[test]
fn a_session_with_a_cache_also_offers_its_pieces() {
    let (text, open, close) = (lua_functions(20_000), [insert(0, "--[[")], [replace(0..4, "")]);
    for subject in LUA.iter() {
        let (tree, mut cache) = (subject.parse(&text), ParseCache::new());
        let session = IncrementalSession::with_cache(Some(&tree), &open, &cache);
        let mut commented = subject.parse_in(&TextEdit::apply(&open, &text).unwrap(), &session);
        cache.record(&mut commented);

        let start = cache.keys().last().unwrap().start - offset(4);
        let with = IncrementalSession::with_cache(Some(commented.tree()), &close, &cache);
        let without = IncrementalSession::new(Some(commented.tree()), &close);
        assert_eq!(
            [&with, &without].map(|it| it.candidates_at(start).count()),
            [1, 0],
            "{subject}"
        );
    }
}

#[test]
fn a_parse_takes_each_candidate_whole() {
    let text = lua_functions(200_000);
    let (at, options) = (text.find("b * 1000").unwrap(), options(|it| it.trace = true));
    let (edits, edited) = ([insert(at, "b")], [&text[..at], "b", &text[at..]].concat());
    for subject in LUA.iter() {
        let tree = subject.parse(&text);
        let session = IncrementalSession::with_options(Some(&tree), &edits, None, &options);
        let parse = subject.parse_in(&edited, &session);
        let reused = parse.stats().trace.iter().filter(|it| it.verdict == Verdict::Reused);
        let moved = |it: TextRange| it + offset(usize::from(it.start() > offset(at)));
        let offered: Vec<_> = ranges(session.reusable()).into_iter().map(moved).collect();
        assert!(offered.len() > 3, "{subject}");
        assert_eq!(reused.map(|it| it.range).collect::<Vec<_>>(), offered, "{subject}");
    }
}
