//! The derivation of a sentence, and new ones for the phrases that a parser refuses.

use std::ops::RangeInclusive;

use fastrand::Rng;
use sipha_core::Kind;
use sipha_grammar::ir::Guard;

use super::expansion::{Phrase, Step, Word, expand};
use super::productions::{ProductionId, Productions, Shape};

/// A tree of phrases, words and tests, in the order of the text.
pub(super) struct Derivation<'p> {
    productions: &'p Productions,
    steps: Vec<Step>,
}

struct OpenPhrase {
    phrase: Phrase,
    /// The index of its first step.
    step: usize,
    first_word: usize,
    size: usize,
}

impl OpenPhrase {
    /// The more that deriving `parent` again would undo, the more retries this phrase has. Otherwise
    /// some item of a long list would always run out, and the list would never settle.
    fn may_retry(&self, parent: Option<&Self>) -> bool {
        let retries = match parent {
            None => 2,
            Some(parent) if parent.size == self.size => 0,
            Some(parent) => 2 + 3 * (parent.size / self.size.max(1)).max(1).ilog2(),
        };
        self.phrase.retries < retries
    }
}

impl<'p> Derivation<'p> {
    /// A derivation of `phrase`, whose cost is not endless, with about `size` tokens.
    pub(super) fn new(
        productions: &'p Productions,
        phrase: ProductionId,
        size: usize,
        rng: &mut Rng,
    ) -> Self {
        let mut steps = Vec::new();
        let whole = Phrase { id: phrase, retries: 0, last: None, sequel: None };
        expand(productions, &mut steps, whole, size, Kind::END, rng);
        Self { productions, steps }
    }

    /// Each word with what the tests before it let through, and last the same for the end of the text.
    pub(super) fn words(&self) -> impl Iterator<Item = (Guard, Option<Word>)> {
        let mut steps = self.steps.iter();
        let mut has_ended = false;
        std::iter::from_fn(move || {
            let mut guard = Guard::ALWAYS;
            for step in &mut steps {
                match *step {
                    Step::Word(word) => return Some((guard, Some(word))),
                    Step::Test(test) => {
                        if let Shape::Test(own) = &self.productions[test].shape {
                            guard = guard.and(own);
                        }
                    }
                    Step::Enter(_) | Step::Leave => {}
                }
            }
            (!std::mem::replace(&mut has_ended, true)).then_some((guard, None))
        })
    }

    /// For each range of words in `refused`, derives again the smallest phrase around it that has
    /// retries left. Says whether there was any such phrase.
    pub(super) fn mend(&mut self, mut refused: Vec<RangeInclusive<usize>>, rng: &mut Rng) -> bool {
        refused.sort_by_key(|words| *words.end());
        let mut refused = refused.into_iter().peekable();
        let mut sizes = self.phrase_sizes().into_iter();
        let kinds: Vec<_> = self.words().filter_map(|(_, word)| Some(word?.kind)).collect();
        // The open phrases, and the first word of each range that has ended and is not mended.
        let (mut open, mut passed) = (Vec::new(), Vec::new());
        let (mut words, mut mended) = (0, false);
        for step in std::mem::take(&mut self.steps) {
            self.steps.push(step);
            match step {
                Step::Enter(phrase) => {
                    let (step, size) = (self.steps.len() - 1, sizes.next().unwrap_or(0));
                    open.push(OpenPhrase { phrase, step, first_word: words, size });
                }
                Step::Word(_) => {
                    while let Some(range) = refused.next_if(|range| *range.end() <= words) {
                        passed.push(*range.start());
                    }
                    words += 1;
                }
                Step::Test(_) => {}
                Step::Leave => {
                    let Some(it) = open.pop() else { continue };
                    let is_inside = |word: usize| word >= it.first_word;
                    if passed.last().copied().is_some_and(is_inside) && it.may_retry(open.last()) {
                        while passed.pop_if(|word| is_inside(*word)).is_some() {}
                        self.steps.truncate(it.step);
                        // What the parser wants may need a few more tokens.
                        let size = it.size + rng.usize(..3);
                        let next = kinds.get(words).copied().unwrap_or(Kind::END);
                        let again = Phrase { retries: it.phrase.retries + 1, ..it.phrase };
                        expand(self.productions, &mut self.steps, again, size, next, rng);
                        mended = true;
                    }
                }
            }
        }
        mended
    }

    /// How many words each phrase has, in the order in which they start.
    fn phrase_sizes(&self) -> Vec<usize> {
        let (mut sizes, mut open, mut words) = (Vec::new(), Vec::new(), 0);
        for step in &self.steps {
            match step {
                Step::Enter(_) => {
                    open.push((sizes.len(), words));
                    sizes.push(0);
                }
                Step::Word(_) => words += 1,
                Step::Test(_) => {}
                Step::Leave => {
                    if let Some((index, first_word)) = open.pop() {
                        sizes[index] = words - first_word;
                    }
                }
            }
        }
        sizes
    }
}
