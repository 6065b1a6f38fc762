//! Comparing every step of a script with a fresh parse.

use std::fmt;

use sipha_core::{
    GreenNode, IncrementalSession, IncrementalStats, Input, ParseCache, ParserBackend, ReuseBudget,
    SyntaxKind, TextEdit,
};

use crate::{ParseError, ParseOptions};
use sipha_core::without_review;

/// How many versions of a script keep their fresh trees.
const KEPT: usize = 16;

/// Applies `batches` to `text` one after another, and checks after each that the tree holds the text
/// and that it and its diagnostics equal those of a fresh parse.
///
/// It does so several times: at several block sizes and budgets, with and without the cache.
///
/// # Errors
///
/// The first difference.
pub fn check_edits<B: ParserBackend>(
    backend: &mut B,
    entry: B::Kind,
    text: &str,
    batches: &[Vec<TextEdit>],
) -> Result<(), Mismatch> {
    check_in_each_setting(backend, entry, (text, batches), ParseOptions::default())
}

/// [`check_edits`] with no review of errors, which is many times quicker on text that is mostly mistakes.
///
/// # Errors
///
/// The same.
pub fn check_edits_unreviewed<B: ParserBackend>(
    backend: &mut B,
    entry: B::Kind,
    text: &str,
    batches: &[Vec<TextEdit>],
) -> Result<(), Mismatch> {
    check_in_each_setting(backend, entry, (text, batches), without_review(ParseOptions::default()))
}

fn check_in_each_setting<B: ParserBackend>(
    backend: &mut B,
    entry: B::Kind,
    (text, batches): (&str, &[Vec<TextEdit>]),
    defaults: ParseOptions,
) -> Result<(), Mismatch> {
    let all = ReuseBudget::Fixed(usize::MAX);
    let settings = [
        (1, all, 2),
        (1, ReuseBudget::Fixed(3), 0),
        (24, all, 0),
        (100, all, 3),
        (defaults.block_size, defaults.budget, 2),
    ];
    // The review of errors is slow, and starts from what the other settings compare. So only the strictest has one.
    let unreviewed = without_review(defaults.clone());
    let mut fresh = [&defaults, &unreviewed].map(|it| (it, FreshTrees::with(it.clone())));
    settings.into_iter().enumerate().try_for_each(|(index, (block_size, budget, versions))| {
        let (options, fresh) = &mut fresh[index.min(1)];
        let mut options = options.clone().strict(block_size);
        options.budget = budget;
        let cache = ParseCache::with_versions(versions);
        compare(backend, entry, (text, batches), (&options, cache), fresh).map(drop)
    })
}

/// Like [`check_edits`], once, with the options and the cache given. Gives the stats of each step.
///
/// # Errors
///
/// The first difference.
pub fn check_edits_with<B: ParserBackend>(
    backend: &mut B,
    entry: B::Kind,
    text: &str,
    batches: &[Vec<TextEdit>],
    options: &ParseOptions,
    cache: ParseCache,
) -> Result<Vec<IncrementalStats>, Mismatch> {
    compare(backend, entry, (text, batches), (options, cache), &mut FreshTrees::default())
}

/// What one backend makes of each version of one script from nothing. Each is parsed once, however many
/// checks compare with it. A long script would pile trees up, so its later versions share one place.
pub(super) struct FreshTrees<K> {
    trees: Vec<Option<GreenNode<K>>>,
    options: ParseOptions,
}

impl<K> Default for FreshTrees<K> {
    fn default() -> Self {
        Self::with(ParseOptions::default())
    }
}

impl<K> FreshTrees<K> {
    fn with(options: ParseOptions) -> Self {
        Self { trees: Vec::new(), options }
    }
}

impl<K: SyntaxKind> FreshTrees<K> {
    /// The tree of `text`, which is that `version`.
    pub(super) fn get<B: ParserBackend<Kind = K>>(
        &mut self,
        backend: &mut B,
        entry: K,
        (version, text): (usize, &str),
    ) -> Result<&GreenNode<K>, ParseError> {
        self.trees.truncate(KEPT);
        let version = version.min(KEPT);
        self.trees.resize_with(self.trees.len().max(version + 1), || None);
        let session = IncrementalSession::with_options(None, &[], None, &self.options);
        Ok(match &mut self.trees[version] {
            Some(tree) => tree,
            empty => {
                empty.insert(backend.parse_with_session(text.into(), entry, &session)?.into_tree())
            }
        })
    }
}

pub(super) fn compare<B: ParserBackend>(
    backend: &mut B,
    entry: B::Kind,
    (text, batches): (&str, &[Vec<TextEdit>]),
    (options, mut cache): (&ParseOptions, ParseCache),
    fresh: &mut FreshTrees<B::Kind>,
) -> Result<Vec<IncrementalStats>, Mismatch> {
    let mut text = text.to_owned();
    let mut tree: Option<GreenNode<B::Kind>> = None;
    let mut stats = Vec::new();
    for (step, edits) in [&Vec::new()].into_iter().chain(batches).enumerate() {
        let mismatch = |detail: &dyn fmt::Display| Mismatch {
            step,
            block_size: options.block_size,
            detail: detail.to_string(),
        };
        text = TextEdit::apply(edits, &text).map_err(|error| mismatch(&error))?;
        let session = IncrementalSession::with_options(tree.as_ref(), edits, Some(&cache), options);
        let input = if step == 0 { Input::from(&text) } else { Input::edited() };
        let mut parse =
            backend.parse_with_session(input, entry, &session).map_err(|error| mismatch(&error))?;
        let fresh = fresh.get(backend, entry, (step, &text)).map_err(|error| mismatch(&error))?;
        if parse.tree().text() != text {
            return Err(mismatch(&"the tree's text is not the input"));
        }
        if parse.tree() != fresh {
            return Err(mismatch(&first_difference(parse.tree(), fresh)));
        }
        cache.record(&mut parse);
        stats.extend((step > 0).then(|| parse.stats().clone()));
        tree = Some(parse.into_tree());
    }
    Ok(stats)
}

fn first_difference<K: SyntaxKind>(edited: &GreenNode<K>, fresh: &GreenNode<K>) -> String {
    let describe = |tree: &GreenNode<K>| {
        let diagnostics = tree.diagnostics().map(|it| {
            let expected: Vec<&str> =
                it.expected().map(|kind| tree.language().kind_name(kind.to_kind())).collect();
            format!("\n{:?} {it} {expected:?} {:?} {:?}", it.range(), it.fixes(), it.labels())
        });
        format!("{tree:?}") + &diagnostics.collect::<String>() + "\n(nothing more)"
    };
    let (edited, fresh) = (describe(edited), describe(fresh));
    match edited.lines().zip(fresh.lines()).find(|(edited, fresh)| edited != fresh) {
        Some((edited, fresh)) => {
            format!("it has `{}` where a fresh parse has `{}`", edited.trim(), fresh.trim())
        }
        None => "its diagnostics differ from those of a fresh parse".to_owned(),
    }
}

/// A step after which the tree was not that of a fresh parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    step: usize,
    block_size: u32,
    detail: String,
}

impl Mismatch {
    /// How many batches had been applied.
    pub fn step(&self) -> usize {
        self.step
    }

    /// The block size of the options under which it happened.
    pub fn block_size(&self) -> u32 {
        self.block_size
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "after {} batches, at block size {}: {}", self.step, self.block_size, self.detail)
    }
}

impl std::error::Error for Mismatch {}
