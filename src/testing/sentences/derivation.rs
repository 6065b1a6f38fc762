//! Random derivations of a given size, and new ones for the phrases that a parser refuses.

use std::ops::RangeInclusive;

use fastrand::Rng;
use sipha_core::Kind;

use super::productions::{Growth, ProductionId, Productions, Shape};

/// So few spare tokens that any production may have them, whether or not it can use them.
const FEW: i64 = 5;
/// An item of a repetition gets up to 2 to this power of spare tokens.
const LARGEST_ITEM: u32 = 8;
/// The steps for each token asked for, after which a derivation ends in the shortest way.
const STEPS_PER_TOKEN: usize = 200;

/// A token of a derivation. It keeps its seed, and so its text, while other phrases change.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: Kind,
    pub seed: u64,
}

#[derive(Clone, Copy)]
enum Step {
    Enter { phrase: ProductionId, retries: u32 },
    Word(Word),
    Leave,
}

/// A tree of phrases and words, in the order of the text.
pub(super) struct Derivation<'p> {
    productions: &'p Productions,
    steps: Vec<Step>,
}

struct OpenPhrase {
    phrase: ProductionId,
    retries: u32,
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
        self.retries < retries
    }
}

enum Task {
    /// With how many tokens more than its least.
    Derive(ProductionId, i64),
    Leave,
}

impl<'p> Derivation<'p> {
    /// A derivation of `phrase`, whose cost is not endless, with about `size` tokens.
    pub(super) fn new(
        productions: &'p Productions,
        phrase: ProductionId,
        size: usize,
        rng: &mut Rng,
    ) -> Self {
        let mut this = Self { productions, steps: Vec::new() };
        this.derive(phrase, size, rng);
        this
    }

    pub(super) fn words(&self) -> impl Iterator<Item = Word> {
        self.steps.iter().filter_map(|step| match step {
            Step::Word(word) => Some(*word),
            _ => None,
        })
    }

    /// For each range of words in `refused`, derives again the smallest phrase around it that has
    /// retries left. Says whether there was any such phrase.
    pub(super) fn mend(&mut self, mut refused: Vec<RangeInclusive<usize>>, rng: &mut Rng) -> bool {
        refused.sort_by_key(|words| *words.end());
        let mut refused = refused.into_iter().peekable();
        let mut sizes = self.phrase_sizes().into_iter();
        // The open phrases, and the first word of each range that has ended and is not mended.
        let (mut open, mut passed) = (Vec::new(), Vec::new());
        let (mut words, mut mended) = (0, false);
        for step in std::mem::take(&mut self.steps) {
            self.steps.push(step);
            match step {
                Step::Enter { phrase, retries } => {
                    let (step, size) = (self.steps.len() - 1, sizes.next().unwrap_or(0));
                    open.push(OpenPhrase { phrase, retries, step, first_word: words, size });
                }
                Step::Word(_) => {
                    while let Some(range) = refused.next_if(|range| *range.end() <= words) {
                        passed.push(*range.start());
                    }
                    words += 1;
                }
                Step::Leave => {
                    let Some(it) = open.pop() else { continue };
                    let is_inside = |word: usize| word >= it.first_word;
                    if passed.last().copied().is_some_and(is_inside) && it.may_retry(open.last()) {
                        while passed.pop_if(|word| is_inside(*word)).is_some() {}
                        self.steps.truncate(it.step);
                        // What the parser wants may need a few more tokens.
                        self.derive(it.phrase, it.size + rng.usize(..3), rng);
                        let (phrase, retries) = (it.phrase, it.retries + 1);
                        self.steps[it.step] = Step::Enter { phrase, retries };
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
                Step::Enter { .. } => {
                    open.push((sizes.len(), words));
                    sizes.push(0);
                }
                Step::Word(_) => words += 1,
                Step::Leave => {
                    if let Some((index, first_word)) = open.pop() {
                        sizes[index] = words - first_word;
                    }
                }
            }
        }
        sizes
    }

    /// Shares the spare tokens out from the top down. What one part leaves or overdraws goes to
    /// the next.
    fn derive(&mut self, phrase: ProductionId, size: usize, rng: &mut Rng) {
        let productions = self.productions;
        let least = |id: ProductionId| i64::from(productions[id].least.tokens);
        let mut fuel = size.saturating_add(10).saturating_mul(STEPS_PER_TOKEN);
        let mut tasks = vec![Task::Derive(phrase, size as i64 - least(phrase))];
        let mut left_over = 0;
        while let Some(task) = tasks.pop() {
            let Task::Derive(id, share) = task else {
                self.steps.push(Step::Leave);
                continue;
            };
            fuel = fuel.saturating_sub(1);
            let spare = share + std::mem::take(&mut left_over);
            let parts = &productions[id].parts[..];
            match productions[id].shape {
                Shape::Token(kind) => {
                    self.steps.push(Step::Word(Word { kind, seed: rng.u64(..) }));
                    left_over = spare;
                }
                Shape::Phrase => {
                    self.steps.push(Step::Enter { phrase: id, retries: 0 });
                    tasks.extend([Task::Leave, Task::Derive(parts[0], spare)]);
                }
                Shape::Sequence => {
                    let shares = shares(productions, parts, spare, rng);
                    left_over = spare - shares.iter().sum::<i64>();
                    tasks.extend(parts.iter().zip(shares).rev().map(|(&a, b)| Task::Derive(a, b)));
                }
                Shape::Choice => {
                    let random = (fuel > 0).then(|| choose(productions, id, spare, rng)).flatten();
                    let shortest = || parts.iter().copied().min_by_key(|&it| productions[it].least);
                    let part = random.or_else(shortest);
                    tasks.extend(part.map(|it| Task::Derive(it, spare + least(id) - least(it))));
                }
                Shape::Repeat => {
                    let (item, room) = (parts[0], spare - least(parts[0]));
                    if fuel == 0 || room < 0 || productions[item].least.is_endless() {
                        left_over = spare;
                        continue;
                    }
                    let most = 1 << rng.u32(1..=LARGEST_ITEM);
                    let share = rng.i64(0..=most).min(room);
                    tasks.extend([Task::Derive(id, room - share), Task::Derive(item, share)]);
                }
            }
        }
    }
}

/// An alternative that `spare` tokens pay for, and that can use them if they are many.
fn choose(
    productions: &Productions,
    choice: ProductionId,
    spare: i64,
    rng: &mut Rng,
) -> Option<ProductionId> {
    let most = i64::from(productions[choice].least.tokens) + spare.max(0);
    let mut parts = productions[choice].parts.clone();
    parts.retain(|&part| {
        let least = productions[part].least;
        !least.is_endless() && i64::from(least.tokens) <= most
    });
    if spare > FEW {
        let best = parts.iter().map(|&part| productions[part].growth).max()?;
        parts.retain(|&part| productions[part].growth == best);
    }
    rng.choice(parts)
}

/// Splits `spare` tokens between `parts`. Those that grow best get all but a few.
fn shares(
    productions: &Productions,
    parts: &[ProductionId],
    mut spare: i64,
    rng: &mut Rng,
) -> Vec<i64> {
    let mut shares = vec![0; parts.len()];
    let growth = |index: usize| productions[parts[index]].growth;
    let mut takers: Vec<_> = (0..parts.len()).filter(|&it| growth(it) > Growth::Fixed).collect();
    rng.shuffle(&mut takers);
    takers.sort_by_key(|&index| growth(index));
    let Some((&last, others)) = takers.split_last().filter(|_| spare > 0) else { return shares };
    for &index in others {
        let most = if growth(index) == growth(last) { spare } else { spare.min(FEW) };
        shares[index] = if rng.u8(..3) == 0 { 0 } else { rng.i64(0..=most) };
        spare -= shares[index];
    }
    shares[last] = spare;
    shares
}
