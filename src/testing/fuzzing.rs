//! One random case put through every check, and what is left of it if it fails.

use std::any::Any;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
use sipha_core::{ParseCache, ParserBackend, TextEdit};

use super::edit_check::{FreshTrees, compare};
use super::history::History;
use super::random_edits;
use super::shrinking::shrink;
use crate::ParseOptions;

/// The most batches in a case.
const STEPS: usize = 8;

/// Makes a script from `text` and `seed`, and checks each of `backends` on it.
///
/// The script starts from `text`, or from a damaged copy. After each batch of it:
///
/// - nothing has panicked;
/// - the tree holds the text, and it and its diagnostics equal those of a fresh parse, at the
///   smallest block size, a middling one and the default;
/// - the backends that find no error in the text give the same tree. One may refuse what another
///   accepts, as ordered choice does.
///
/// Backends of several types go in a slice of `Box<dyn ParserBackend<Kind = K>>`. Panics are caught,
/// but the panic hook still sees them.
///
/// ```
/// # use sipha::{Grammar, Parser, backend::Backend};
/// use sipha::testing::{Sentences, fuzz};
///
/// let grammar = Grammar::parse("grammar list; token N = /[0-9]/; List = '[' (N | List)* ']';")?;
/// let sentences = Sentences::new(&grammar)?;
/// let mut backends = [Parser::new(&grammar)?, Parser::with_backend(&grammar, Backend::Peg)?];
/// for seed in 0..20 {
///     fuzz(&mut backends, sentences.parser().entry(), &sentences.generate(seed, 30)?, seed)?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The first failure, shrunk to a small script that fails the same check.
pub fn fuzz<B: ParserBackend>(
    backends: &mut [B],
    entry: B::Kind,
    text: &str,
    seed: u64,
) -> Result<(), Finding> {
    fuzz_announced(backends, entry, text, seed, |_| {})
}

/// What a check is about to parse.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script {
    /// The text to start from.
    pub text: String,
    /// The batches to apply to it.
    pub batches: Vec<Vec<TextEdit>>,
    /// That of the options.
    pub block_size: u32,
}

/// [`fuzz`], which tells `announce` of each script before it is run, in case that never ends.
///
/// # Errors
///
/// The same.
pub fn fuzz_announced<B: ParserBackend>(
    backends: &mut [B],
    entry: B::Kind,
    text: &str,
    seed: u64,
    mut announce: impl FnMut(&Script),
) -> Result<(), Finding> {
    let history = random_history(text, &mut Rng::with_seed(seed));
    let block_sizes = [1, 32, ParseOptions::default().block_size];
    let indices = 0..backends.len();
    let alone = |size| indices.clone().map(move |backend| Check::Edits(backend, size));
    let pairs = indices.clone().flat_map(|b| (0..b).map(move |a| Check::Agreement([a, b])));
    let no_trees = || Vec::from_iter(indices.clone().map(|_| FreshTrees::default()));
    let mut run = |check: Check, history: &History, fresh: &mut [FreshTrees<B::Kind>]| {
        let (text, batches, block_size) = (history.text(0), history.batches(), check.block_size());
        let script = Script { text, batches, block_size };
        announce(&script);
        check.run(backends, entry, (history, &script), fresh)
    };
    let mut fresh = no_trees();
    for check in block_sizes.into_iter().flat_map(alone).chain(pairs) {
        let Some(failure) = run(check, &history, &mut fresh) else { continue };
        let panics = failure.is_panic;
        let (history, failure) = shrink(history, failure, |smaller| {
            run(check, smaller, &mut no_trees()).filter(|failure| failure.is_panic == panics)
        });
        let (text, batches) = (history.text(0), history.batches());
        return Err(Finding { check, text, batches, message: failure.message });
    }
    Ok(())
}

fn random_history(sound: &str, rng: &mut Rng) -> History {
    let mut text = sound.to_owned();
    match rng.u8(..8) {
        0 => text.truncate(text.floor_char_boundary(rng.usize(..=text.len()))),
        1..4 => {
            for _ in 0..rng.u8(1..=4) {
                let damage = random_edits(&text, rng.u64(..), 1).concat();
                text = TextEdit::apply(&damage, &text).unwrap_or(text);
            }
        }
        _ => {}
    }
    History::new(&text, &random_edits(&text, rng.u64(..), rng.usize(1..=STEPS)))
}

/// Backends are given by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Check {
    /// One backend against its own fresh parses, at a block size.
    Edits(usize, u32),
    Agreement([usize; 2]),
}

struct Failure {
    message: String,
    is_panic: bool,
}

impl Check {
    fn block_size(self) -> u32 {
        match self {
            Self::Edits(_, block_size) => block_size,
            Self::Agreement(_) => ParseOptions::default().block_size,
        }
    }

    /// `script` is that of `history`, and `fresh` is by backend.
    fn run<B: ParserBackend>(
        self,
        backends: &mut [B],
        entry: B::Kind,
        (history, script): (&History, &Script),
        fresh: &mut [FreshTrees<B::Kind>],
    ) -> Option<Failure> {
        let run = || match self {
            Self::Edits(index, block_size) => {
                let options = ParseOptions::default().strict(block_size);
                let (script, setting) =
                    ((&*script.text, &*script.batches), (&options, ParseCache::new()));
                let result =
                    compare(&mut backends[index], entry, script, setting, &mut fresh[index]);
                result.err().map(|mismatch| mismatch.to_string())
            }
            Self::Agreement([a, b]) => (0..=history.steps()).find_map(|version| {
                let text = history.text(version);
                let mut accepted = |index: usize| {
                    let tree = fresh[index].get(&mut backends[index], entry, (version, &text));
                    tree.ok().filter(|tree| !tree.has_errors()).cloned()
                };
                let (first, second) = (accepted(a)?, accepted(b)?);
                (first != second).then(|| {
                    format!("one text has two trees: {} and {}", first.sexp(), second.sexp())
                })
            }),
        };
        match panic::catch_unwind(AssertUnwindSafe(run)) {
            Ok(message) => message.map(|message| Failure { message, is_panic: false }),
            Err(panic) => {
                let message = format!("a parse panicked: {}", panic_message(&*panic));
                Some(Failure { message, is_panic: true })
            }
        }
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("(no message)")
}

/// A small script that fails a check of [`fuzz`]. It displays as what went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    check: Check,
    text: String,
    batches: Vec<Vec<TextEdit>>,
    message: String,
}

impl Finding {
    /// The text to start from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The batches to apply to it. There are none if the text alone shows the failure.
    pub fn batches(&self) -> &[Vec<TextEdit>] {
        &self.batches
    }

    /// The index of the backend that failed, or those of the two that disagree.
    pub fn backends(&self) -> &[usize] {
        match &self.check {
            Check::Edits(backend, _) => std::slice::from_ref(backend),
            Check::Agreement(pair) => pair,
        }
    }

    /// The block size to give [`ParseOptions::strict`] for it to fail again.
    pub fn block_size(&self) -> u32 {
        self.check.block_size()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Finding {}
