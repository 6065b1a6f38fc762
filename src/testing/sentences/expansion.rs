//! A random derivation of one phrase, of a given size, that heeds the tests and checks on its way.
//!
//! The spare tokens are shared out from the top down. What one part leaves or overdraws goes to the next.

use std::borrow::Cow;

use fastrand::Rng;
use sipha_core::language::Gaps;
use sipha_core::{Kind, TokenSet};
use sipha_grammar::ir::Guard;

use super::productions::{Growth, Production, ProductionId, Productions, Shape};

/// So few spare tokens that any production may have them, whether or not it can use them.
const FEW: i64 = 5;
/// So few that a flat list of them is not dull.
const SOME: i64 = 32;
/// An item of a repetition gets up to 2 to this power of spare tokens.
const LARGEST_ITEM: u32 = 8;
/// The steps for each token asked for, after which a derivation ends in the shortest way.
const STEPS_PER_TOKEN: usize = 200;
/// How many tasks or steps a choice looks at, to learn what is beside it.
const REACH: usize = 64;

/// A token of a derivation. It keeps its seed, and so its text, while other phrases change.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: Kind,
    pub seed: u64,
}

/// A part of a derivation that can be derived again by itself.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub id: ProductionId,
    /// How often it, or a phrase around it, has been.
    pub retries: u32,
    /// The node or token before it, and what comes straight after it: either may be checked.
    pub last: Option<Kind>,
    pub sequel: Option<ProductionId>,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Enter(Phrase),
    Word(Word),
    Test(ProductionId),
    Leave,
}

#[derive(Clone, Copy)]
enum Task {
    /// With how many tokens more than its least.
    Derive(ProductionId, i64),
    Leave,
}

struct Expansion<'a> {
    productions: &'a Productions,
    steps: &'a mut Vec<Step>,
    /// What is still to come, last first.
    tasks: Vec<Task>,
    whole: Phrase,
    /// The token after that phrase.
    next: Kind,
    /// What the tests since the last word let through.
    guard: Guard,
    /// The last node or token.
    last: Option<Kind>,
    left_over: i64,
    fuel: usize,
}

/// Adds to `steps` a derivation of `whole`, of about `size` tokens, that `next` can follow.
pub(super) fn expand(
    productions: &Productions,
    steps: &mut Vec<Step>,
    whole: Phrase,
    size: usize,
    next: Kind,
    rng: &mut Rng,
) {
    let mut guard = Guard::ALWAYS;
    for step in steps.iter().rev().take(REACH).take_while(|it| !matches!(it, Step::Word(_))) {
        if let Step::Test(test) = *step
            && let Shape::Test(own) = &productions[test].shape
        {
            guard = guard.and(own);
        }
    }
    let spare = size as i64 - i64::from(productions[whole.id].least.tokens);
    let fuel = size.saturating_add(10).saturating_mul(STEPS_PER_TOKEN);
    let (tasks, last) = (vec![Task::Derive(whole.id, spare)], whole.last);
    let mut this =
        Expansion { productions, steps, tasks, whole, next, guard, last, left_over: 0, fuel };
    while let Some(task) = this.tasks.pop() {
        match task {
            Task::Derive(id, share) => this.derive(id, share, rng),
            Task::Leave => this.steps.push(Step::Leave),
        }
    }
}

impl<'a> Expansion<'a> {
    fn derive(&mut self, id: ProductionId, share: i64, rng: &mut Rng) {
        let productions = self.productions;
        let least = |id: ProductionId| i64::from(productions[id].least.tokens);
        let parts = &productions[id].parts[..];
        self.fuel = self.fuel.saturating_sub(1);
        let spare = share + self.left_over;
        self.left_over = spare;
        match &productions[id].shape {
            &Shape::Token(kind) => {
                self.steps.push(Step::Word(Word { kind, seed: rng.u64(..) }));
                (self.guard, self.last) = (Guard::ALWAYS, Some(kind));
            }
            Shape::Test(guard) => {
                self.steps.push(Step::Test(id));
                self.guard = self.guard.and(guard);
            }
            Shape::Check(_) => {}
            &Shape::Node(kind) => self.last = Some(kind),
            Shape::Phrase => {
                let sequel = productions.has_conditions.then(|| self.upcoming().next()).flatten();
                self.steps.push(Step::Enter(Phrase { id, last: self.last, sequel, ..self.whole }));
                self.tasks.extend([Task::Leave, Task::Derive(parts[0], 0)]);
            }
            Shape::Sequence => {
                let shares = shares(productions, parts, spare, rng);
                self.left_over -= shares.iter().sum::<i64>();
                self.tasks.extend(parts.iter().zip(shares).rev().map(|(&a, b)| Task::Derive(a, b)));
            }
            Shape::Choice => {
                let random = (self.fuel > 0).then(|| self.choose(id, spare, rng)).flatten();
                let shortest = || parts.iter().copied().min_by_key(|&it| productions[it].least);
                let part = random.or_else(shortest);
                self.tasks.extend(part.map(|it| Task::Derive(it, least(id) - least(it))));
            }
            Shape::Repeat => {
                let (item, room) = (parts[0], spare - least(parts[0]));
                let is_wanted = room >= 0 || !self.can_go_on(&self.guard);
                let is_possible = self.fuel > 0 && !productions[item].least.is_endless();
                if is_wanted && is_possible && (!productions.has_conditions || self.can_start(item))
                {
                    let most = 1 << rng.u32(1..=LARGEST_ITEM);
                    let share = rng.i64(0..=most).min(room.max(0));
                    self.tasks.extend([Task::Derive(id, room - share), Task::Derive(item, share)]);
                    self.left_over = 0;
                }
            }
        }
    }

    /// An alternative that fits its place, that `spare` tokens pay for, and that can use them if they
    /// are many. Fitting counts most.
    fn choose(&self, choice: ProductionId, spare: i64, rng: &mut Rng) -> Option<ProductionId> {
        let productions = self.productions;
        let mut parts = productions[choice].parts.clone();
        parts.retain(|&part| !productions[part].least.is_endless());
        if productions.has_conditions {
            let checked = self.checked();
            prefer(&mut parts, |part| {
                self.can_start(part) && self.can_end(part, checked.as_deref())
            });
        }
        let most = i64::from(productions[choice].least.tokens) + spare.max(0);
        let least = |part: ProductionId| i64::from(productions[part].least.tokens);
        let cheapest = parts.iter().map(|&part| least(part)).min()?;
        // With `&'y' a` and `a = 'z' | a 'x' | 'y' 'y' 'y'`, the cheapest that fits would never end.
        if cheapest <= most || rng.u8(..4) > 0 {
            parts.retain(|&part| least(part) <= most.max(cheapest));
        }
        if spare > FEW {
            let best = parts.iter().map(|&part| productions[part].growth).max()?;
            // Otherwise what cannot nest, such as an `import`, would only ever be short.
            let is_lenient = spare <= SOME && rng.bool();
            let enough = if is_lenient { best.min(Growth::Listing) } else { best };
            parts.retain(|&part| productions[part].growth >= enough);
        }
        rng.choice(parts)
    }

    /// Whether `id` can come after what has been derived.
    fn can_start(&self, id: ProductionId) -> bool {
        let production = &self.productions[id];
        if self.last.is_some_and(|last| !production.edges.after.contains(last)) {
            return false;
        }
        let joint = self.test_at(id, |parts| parts.first().copied()).map(|it| it.and(&self.guard));
        let guard = joint.as_ref().unwrap_or(&self.guard);
        *guard == Guard::ALWAYS
            || admits(guard, &production.edges.first)
            || production.is_nullable() && self.can_go_on(guard)
    }

    /// Whether `id` can come before the tasks, which want one of the `checked` kinds before them.
    fn can_end(&self, id: ProductionId, checked: Option<&TokenSet>) -> bool {
        let production = &self.productions[id];
        let is_node = |&id: &ProductionId| matches!(self.productions[id].shape, Shape::Node(_));
        let test = self.test_at(id, |parts| parts.iter().copied().rfind(|it| !is_node(it)));
        checked.is_none_or(|kinds| production.can_end_with(kinds))
            && test.is_none_or(|guard| self.can_go_on(guard))
    }

    /// The test that `id` always has at the edge that `outermost` picks.
    fn test_at(
        &self,
        mut id: ProductionId,
        outermost: impl Fn(&[ProductionId]) -> Option<ProductionId>,
    ) -> Option<&'a Guard> {
        for _ in 0..REACH {
            match &self.productions[id] {
                Production { shape: Shape::Test(guard), .. } => return Some(guard),
                Production { shape: Shape::Sequence | Shape::Phrase, parts, .. } => {
                    id = outermost(parts)?;
                }
                _ => break,
            }
        }
        None
    }

    /// Whether the tasks can start with a token that passes `guard`, without cutting a list short.
    fn can_go_on(&self, guard: &Guard) -> bool {
        if *guard == Guard::ALWAYS {
            return true;
        }
        let mut guard = Cow::Borrowed(guard);
        for task in self.tasks.iter().rev().take(REACH) {
            let &Task::Derive(id, share) = task else { continue };
            let production = &self.productions[id];
            let is_needed = match production.shape {
                Shape::Repeat => share + self.left_over > FEW,
                _ => !production.is_nullable(),
            };
            if admits(&guard, &production.edges.first) {
                return true;
            } else if is_needed {
                return false;
            } else if let Some(test) = self.test_to_skip(id) {
                guard = Cow::Owned(guard.and(test));
            }
        }
        let gaps = if self.next == Kind::END { Gaps::END } else { !Gaps::END };
        self.tasks.len() > REACH || guard.at(self.next).meets(gaps)
    }

    /// The test that `id` has to pass if it is to match nothing, as in `',' | &']'`.
    fn test_to_skip(&self, mut id: ProductionId) -> Option<&'a Guard> {
        let productions = self.productions;
        for _ in 0..REACH {
            let Production { shape, parts, .. } = &productions[id];
            let mut nullable = parts.iter().filter(|&&part| productions[part].is_nullable());
            match (shape, nullable.next(), nullable.next()) {
                (Shape::Test(guard), ..) => return Some(guard),
                (Shape::Phrase | Shape::Choice, Some(&only), None) => id = only,
                _ => break,
            }
        }
        None
    }

    /// What is still to be derived, but for tests.
    fn upcoming(&self) -> impl Iterator<Item = ProductionId> {
        let own = self.tasks.iter().rev().take(REACH).filter_map(|task| match *task {
            Task::Derive(id, _) if !matches!(self.productions[id].shape, Shape::Test(_)) => {
                Some(id)
            }
            Task::Derive(..) | Task::Leave => None,
        });
        own.chain(self.whole.sequel.filter(|_| self.tasks.len() <= REACH))
    }

    /// The kinds that what is derived now can end with, for the checks after it to pass.
    fn checked(&self) -> Option<Cow<'a, TokenSet>> {
        let productions = self.productions;
        let mut upcoming = self.upcoming().map(|id| &productions[id]);
        let next = upcoming.next()?;
        let (Shape::Choice, Some(then)) = (&next.shape, upcoming.next()) else {
            return Some(Cow::Borrowed(&next.edges.after));
        };
        // In `e (@is(A) ')' -> B | ')' -> C) @is(B)`, the `e` must be an `A`.
        let mut kinds = TokenSet::new();
        for part in next.parts.iter().map(|&part| &productions[part]) {
            if part.can_end_with(&then.edges.after) {
                kinds.union_with(&part.edges.after);
            }
        }
        Some(Cow::Owned(kinds))
    }
}

/// Whether `guard` lets one of `tokens` through.
fn admits(guard: &Guard, tokens: &TokenSet) -> bool {
    tokens.iter().any(|kind| guard.at(kind).meets(!Gaps::END))
}

/// Keeps only the `parts` that are good, if any is.
fn prefer(parts: &mut Vec<ProductionId>, is_good: impl Fn(ProductionId) -> bool) {
    let good: Vec<_> = parts.iter().copied().filter(|&part| is_good(part)).collect();
    if !good.is_empty() {
        *parts = good;
    }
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
