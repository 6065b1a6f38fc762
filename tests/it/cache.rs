//! The cache gives back what an edit displaced.

use sipha::incremental::{
    IncrementalParser, IncrementalSession, IncrementalStats, ParseCache, ReuseBudget, TextEdit,
    Verdict,
};
use sipha::syntax::{GreenNode, Kind};
use sipha::{Grammar, ParseError, ParseOptions};

use crate::subjects::*;

/// Where the second function of [`lua_functions`] starts.
fn near_the_top() -> usize {
    lua_functions(1).len()
}

fn open_comment() -> TextEdit {
    insert(near_the_top(), "--[[")
}

fn remove_comment() -> TextEdit {
    replace(near_the_top()..near_the_top() + 4, "")
}

/// A program that keeps its own text and tree.
struct Editor<'a> {
    subject: &'a Subject,
    parser: IncrementalParser<AnyBackend>,
    grammar: Option<Grammar>,
    tree: GreenNode<Kind>,
}

impl<'a> Editor<'a> {
    fn new(subject: &'a Subject, text: &str) -> Self {
        let grammar = Grammar::parse(LUA_GRAMMAR).ok();
        let mut parser = IncrementalParser::new(subject.backend());
        let parse = parser.parse_incremental(text, None, &[], subject.entry, grammar.as_ref());
        Self { subject, parser, grammar, tree: parse.unwrap().into_tree() }
    }

    fn edit(&mut self, edit: TextEdit) -> IncrementalStats {
        let (edits, entry, grammar) = ([edit], self.subject.entry, self.grammar.as_ref());
        let text = TextEdit::apply(&edits, &self.tree.text()).unwrap();
        let parse = self.parser.parse_incremental(&text, Some(&self.tree), &edits, entry, grammar);
        let stats;
        (self.tree, stats) = parse.unwrap().into_parts();
        assert!(self.tree == self.subject.parse(&text), "{}", self.subject);
        stats
    }
}

#[test]
fn removing_a_comment_over_a_megabyte_lexes_next_to_nothing() {
    let text = lua_functions(1 << 20);
    assert!(!text.contains("]]"));
    for subject in LUA.iter() {
        let mut document = subject.open(&text);
        let original = document.tree().clone();
        document.edit(&[open_comment()]).unwrap();
        let commented = document.tree().clone();

        let cached = document.edit(&[remove_comment()]).unwrap();
        assert!(cached.stats().lexed_bytes < text.len() / 100, "{subject}: {cached:?}");
        assert!(cached.stats().cache_hits > 0, "{subject}: {cached:?}");
        assert!(*document.tree() == original, "{subject}");

        let edits = [remove_comment()];
        let plain = subject.parse_in(&text, &IncrementalSession::new(Some(&commented), &edits));
        assert!(plain.stats().lexed_bytes > text.len() / 10 * 9, "{subject}: {:?}", plain.stats());
        assert!(*plain.tree() == original, "{subject}");
    }
}

#[test]
fn a_budget_of_nothing_reuses_nothing() {
    let (text, batches) = (lua_functions(20_000), [vec![open_comment()], vec![remove_comment()]]);
    let batches = [&batches[..], &[vec![insert(0, "x = 1 ")]]].concat();
    for subject in LUA.iter() {
        let options = options(|it| it.budget = ReuseBudget::Fixed(0));
        for stats in subject.replay(&text, &batches, &options, ParseCache::new()) {
            assert_eq!((stats.reused_count, stats.reused_bytes, stats.cache_hits), (0, 0, 0));
            assert_eq!(stats.reuse_rate(), 0.0);
            assert!(stats.lexed_bytes >= stats.total_bytes, "{subject}: {stats:?}");
        }
    }
}

#[test]
fn pieces_last_as_many_versions_as_the_cache_keeps() {
    let text = lua_functions(20_000);
    for subject in LUA.iter() {
        let hits = |versions, edits_between: usize| {
            let mut batches = vec![vec![open_comment()]];
            batches.extend((0..edits_between).map(|_| vec![insert(text.len(), "x")]));
            batches.push(vec![remove_comment()]);
            let cache = ParseCache::with_versions(versions);
            let stats = subject.replay(&text, &batches, &ParseOptions::default(), cache);
            stats.last().unwrap().cache_hits > 0
        };
        assert_eq!([hits(0, 0), hits(1, 0), hits(1, 1)], [false, true, false], "{subject}");
        assert_eq!([hits(2, 1), hits(2, 2), hits(3, 2)], [true, false, true], "{subject}");
    }
}

#[test]
fn a_cached_piece_is_checked_against_every_batch_since() {
    let text = lua_functions(20_000);
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &text);
        editor.edit(open_comment());
        editor.edit(insert(editor.tree.text().find("function f100").unwrap(), ") "));
        let stats = editor.edit(remove_comment());
        assert!(stats.reused_bytes > 15_000, "{subject}: {stats:?}");
        assert!(editor.tree.error_count() > 0, "{subject}");
    }
}

#[test]
fn a_key_has_a_rule_a_start_in_its_own_text_and_a_version() {
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &lua_functions(20_000));
        assert_eq!((editor.parser.cache().version(), editor.parser.cache().keys().count()), (1, 0));
        editor.edit(open_comment());
        let (text, cache) = (editor.tree.text(), editor.parser.cache());
        let keys: Vec<_> = cache.keys().collect();
        assert!(!keys.is_empty() && keys.is_sorted_by_key(|key| key.start), "{subject}");
        for key in &keys {
            assert_eq!((key.version, cache.version()), (2, 2));
            assert!(text[key.start.into()..].trim_start().starts_with("function f"), "{key:?}");
            assert!(cache.rule_name(key.rule).unwrap().contains("Block"), "{subject}: {key:?}");
        }
        editor.edit(insert(0, "x = 1 "));
        assert_eq!(
            editor.parser.cache().keys().filter(|it| it.version == 2).collect::<Vec<_>>(),
            keys
        );
        editor.parser.cache_mut().clear();
        assert_eq!(editor.parser.cache().keys().count(), 0);
    }
}

#[test]
fn a_refused_edit_makes_no_version() {
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &lua_functions(20_000));
        editor.edit(open_comment());
        let Editor { parser, tree, grammar, .. } = &mut editor;
        let edits = [insert(0, "x")];
        let refused =
            parser.parse_incremental("x", Some(tree), &edits, subject.entry, grammar.as_ref());
        assert!(matches!(refused, Err(ParseError::Edit(_))), "{subject}");
        assert_eq!(parser.cache().version(), 2);
        assert!(editor.edit(remove_comment()).cache_hits > 0, "{subject}");
    }
}

#[test]
fn without_a_grammar_the_cache_is_not_filled() {
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &lua_functions(20_000));
        editor.grammar = None;
        editor.edit(open_comment());
        assert_eq!(editor.parser.cache().keys().count(), 0);
        assert_eq!(editor.edit(remove_comment()).cache_hits, 0);
    }
}

#[test]
fn the_cache_is_cleared_by_a_tree_that_it_did_not_see_made() {
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &lua_functions(20_000));
        editor.edit(open_comment());
        editor.tree = subject.parse(&editor.tree.text().replace("sum", "all"));
        assert_eq!(editor.edit(remove_comment()).cache_hits, 0);
        assert!(editor.parser.cache().keys().all(|key| key.version == 3), "{subject}");
    }
}

#[test]
fn an_entry_comes_back_whole_under_its_key() {
    for subject in LUA.iter() {
        let mut editor = Editor::new(subject, &lua_functions(200_000));
        editor.parser.options_mut().trace = true;
        editor.edit(open_comment());
        let starts: Vec<_> = editor.parser.cache().keys().map(|it| it.start - offset(4)).collect();
        let trace = editor.edit(remove_comment()).trace;
        let hits = trace.iter().filter(|it| it.verdict == Verdict::Cached);
        assert!(starts.len() > 3, "{subject}");
        assert_eq!(hits.map(|it| it.range.start()).collect::<Vec<_>>(), starts, "{subject}");
    }
}
