//! Going through the errors, and choosing among the fixes for each.

use std::sync::Arc;

use super::mending::Mending;
use super::proposal::Proposal;
use super::repairs::Prospect;
use super::trials::{Target, Trials};
use super::{conflicts, habits, indentation, lines, repairs, spelling};
use crate::driver::transplant::transplant;
use crate::tree::findings::{Advice, Findings};
use crate::tree::green::{Origin, Tree};
use crate::tree::stored::{Fault, LexicalError, Problem};
use crate::tree::surroundings::Surroundings;
use crate::{Fix, GreenNode, Kind, ParseError};

/// How many errors of a text are looked at. Each costs a few reparses at every edit.
const MOST_REVIEWED: usize = 16;
/// After this many errors that no fix mends, the text is not worth more trials.
const MOST_UNMENDED: usize = 5;
/// With more errors than this, the review goes on only while its fixes work, since one mistake may be the cause of the rest.
const FEW_ERRORS: usize = 32;
/// An error that is inside more nodes than this is left alone, since each trial would build them all again.
const DEEPEST: usize = 512;
/// How many tokens before an error a repair is looked for.
const TOKENS_BACK: usize = 3;
/// An error within this many bytes after a fix is a reason to look for a better one.
const NEAR: u32 = 400;
/// How many tokens must fit between two errors for them to be two mistakes.
const TOKENS_BETWEEN: usize = 3;

pub(super) struct Reviewer<'r> {
    first: GreenNode,
    mending: Mending,
    trials: Trials<'r>,
}

/// A proposal that does away with its error, and the tree that it gives.
struct Success {
    proposal: Proposal,
    tree: GreenNode,
}

impl<'r> Reviewer<'r> {
    pub fn new(first: GreenNode, trials: Trials<'r>) -> Self {
        Self { mending: Mending::new(first.clone()), first, trials }
    }

    /// The tree after the review, unless it has nothing to add.
    pub fn run(mut self) -> Result<Option<Tree>, ParseError> {
        // A fix may uncover a mistake that recovery had skipped. It stays only if that one is mended in its turn.
        let mut way_back: Option<Mending> = None;
        while self.mending.count_reviewed() < MOST_REVIEWED
            && self.mending.count_kept() < MOST_UNMENDED
            && !self.trials.are_spent()
            && let Some(mut fault) = self.mending.next_fault()
        {
            let (count, original) = (self.mending.tree.error_count(), fault.clone());
            // If what a fix uncovers is an open bracket, that was the mistake all along.
            let is_believed = |it: &Success| way_back.is_none() || it.proposal.keeps_brackets;
            match self.best_for(&mut fault)?.filter(is_believed) {
                Some(success) => {
                    if success.tree.error_count()
                        < way_back.as_ref().map_or(count, |it| it.tree.error_count())
                    {
                        way_back = None;
                    } else if way_back.is_none() {
                        way_back.insert(self.mending.clone()).keep(original, fault.clone());
                    }
                    self.accept(fault, success)?;
                }
                None if let Some(before) = way_back.take() => self.mending = before,
                None if count > FEW_ERRORS => break,
                None => self.mending.keep(original, fault),
            }
        }
        let mending = way_back.unwrap_or(self.mending);
        let first = &self.first.tree;
        Ok((mending.count_reviewed() > 0).then(|| Tree {
            unit: match &mending.patches[..] {
                [] => Arc::clone(&first.unit),
                patches => transplant(first, &mending.tree.tree, patches),
            },
            findings: Some(Box::new(Findings {
                first_parse: Arc::clone(&first.unit),
                all: mending.into_findings(),
            })),
            language: first.language.clone(),
            origin: Origin { supplied: None, ..first.origin },
        }))
    }

    /// The fix for `fault` that leaves the fewest errors, and of those the likeliest. It also makes what the fault
    /// expects exact.
    fn best_for(&mut self, fault: &mut Fault) -> Result<Option<Success>, ParseError> {
        let tree = self.mending.tree.clone();
        let around = &mut Surroundings::new(&tree.tree);
        around.real_token_before(fault.start);
        if around.cursor.ancestors().nth(DEEPEST).is_some() {
            return Ok(None);
        }
        let mut best = None;
        self.try_all(conflicts::proposal(around, fault), fault, &mut best)?;
        self.try_all(habits::proposals(around, fault), fault, &mut best)?;
        self.try_all(spelling::near(around, fault), fault, &mut best)?;
        if is_about_one_token(&tree, fault)
            || is_perfect(&best) && best.as_ref().is_some_and(|it| it.proposal.fault.is_some())
        {
            return Ok(best);
        }
        self.try_all(spelling::far(around, fault), fault, &mut best)?;
        self.try_all(indentation::proposals(around, fault), fault, &mut best)?;
        let is_elsewhere =
            is_perfect(&best) && best.as_ref().is_some_and(|it| it.proposal.fault.is_some());
        if tree.error_count() > FEW_ERRORS {
            self.try_all(indentation::closer_at_line_end(around, fault), fault, &mut best)?;
        } else if !is_elsewhere {
            self.try_repairs(around, fault, &mut best)?;
        }
        if best.is_none() && tree.error_count() > 1 {
            // Leaving text out loses its nodes, which is worth it only to be rid of further errors.
            self.try_all(lines::proposals(around, fault), fault, &mut best)?;
            best.take_if(|it| it.tree.error_count() + 1 >= tree.error_count());
        }
        Ok(best)
    }

    /// Tries a change of one token at the fault, and failing that, at the places before it where one is often lost.
    fn try_repairs(
        &mut self,
        around: &mut Surroundings<'_>,
        fault: &mut Fault,
        best: &mut Option<Success>,
    ) -> Result<(), ParseError> {
        let first = match fault.problem {
            Problem::WrongNode { .. } => Target::first_from(around, fault.end),
            _ => Target::new(around, fault.start, fault.found),
        };
        let (first, mut known) = self.first_misfit(around, fault, first)?;
        let mut earlier: Vec<u32> = Vec::new();
        while earlier.len() < TOKENS_BACK
            && let Some(token) =
                around.visible_token_before(earlier.last().map_or(first.start, |&it| it))
        {
            earlier.push(token.start);
        }
        let last = earlier.first().map_or(first.start, |&it| it);
        earlier.extend(around.line(last).map(|it| it.start));
        earlier.extend(indentation::start_of_block(around, first.start));

        let mut targets = vec![first];
        for target in earlier.into_iter().map(|it| Target::first_from(around, it)) {
            targets.extend(targets.iter().all(|it| it.start != target.start).then_some(target));
        }
        for (index, target) in targets.into_iter().enumerate() {
            let prospect = match index {
                0 => known.take(),
                _ => self.trials.explore(&self.mending.tree, target)?,
            };
            let Some(prospect) = prospect else { continue };
            if let (0, Problem::Unexpected { expected, .. }) = (index, &mut fault.problem)
                && !prospect.expected.is_empty()
            {
                expected.clone_from(&prospect.expected);
            }
            self.try_all(repairs::proposals(around, fault, target, &prospect), fault, best)?;
            let is_near =
                |start: u32| (fault.start..fault.start.saturating_add(NEAR)).contains(&start);
            if best.as_ref().is_some_and(|it| it.tree.tree.unit.first_fault(is_near).is_none()) {
                break;
            }
        }
        Ok(())
    }

    /// The token at which no way goes on, and what could stand there. A decision that looks several tokens ahead may
    /// have failed short of it, at `first`, and then `fault` moves.
    fn first_misfit(
        &mut self,
        around: &mut Surroundings<'_>,
        fault: &mut Fault,
        first: Target,
    ) -> Result<(Target, Option<Prospect>), ParseError> {
        let at_first = self.trials.explore(&self.mending.tree, first)?;
        let fits = |target: Target, prospect: &Prospect| prospect.expected.contains(target.kind);
        if matches!(fault.problem, Problem::Unexpected { .. })
            && at_first.as_ref().is_some_and(|it| fits(first, it))
        {
            let mut end = fault.end;
            for _ in 1..self.trials.lookahead() {
                let target = Target::first_from(around, end);
                let Some(prospect) = self.trials.explore(&self.mending.tree, target)? else {
                    break;
                };
                end = around.token_at(target.start).map_or(target.start, |it| it.end());
                if !fits(target, &prospect) {
                    (fault.start, fault.end, fault.found) = (target.start, end, target.kind);
                    if let Problem::Unexpected { needed, missing, unclosed, gap, .. } =
                        &mut fault.problem
                    {
                        (*needed, *missing, *unclosed, *gap) = (None, None, None, 0);
                    }
                    return Ok((target, Some(prospect)));
                }
            }
        }
        Ok((first, at_first))
    }

    fn try_all(
        &mut self,
        proposals: impl IntoIterator<Item = Proposal>,
        fault: &Fault,
        best: &mut Option<Success>,
    ) -> Result<(), ParseError> {
        for proposal in proposals {
            if is_perfect(best) {
                break;
            }
            let Some(tree) = self.try_fix(&proposal.fix)? else { continue };
            let is_better =
                best.as_ref().is_none_or(|it| tree.error_count() < it.tree.error_count());
            if is_better && self.does_away_with(fault, &proposal, &tree) {
                *best = Some(Success { proposal, tree });
            }
        }
        Ok(())
    }

    fn try_fix(&mut self, fix: &Fix) -> Result<Option<GreenNode>, ParseError> {
        if self.mending.has_room_for(fix) {
            self.trials.parse(&self.mending.tree, &fix.edits)
        } else {
            Ok(None)
        }
    }

    /// Whether `tree`, which `proposal` gives, is rid of `fault`, and has no new error but one that was hidden before.
    fn does_away_with(&self, fault: &Fault, proposal: &Proposal, tree: &GreenNode) -> bool {
        let (old, edits) = (&self.mending.tree, &proposal.fix.edits);
        let from = fault.start.min(edits[0].range.start().into());
        // How far the text after the edits has moved.
        let shift = u32::from(tree.len()).wrapping_sub(old.len().into());
        let last = fault.start.max(edits[edits.len() - 1].range.end().into());
        let has_fewer = tree.error_count() < old.error_count();
        let Some(next) = tree.tree.unit.first_fault(|start| start >= from) else {
            return has_fewer;
        };
        if next.start <= last.wrapping_add(shift) && last != u32::from(old.len()) {
            return has_fewer
                && (next.start > fault.start.wrapping_add(shift) || next.start == next.end);
        }
        if has_fewer || !proposal.keeps_brackets || next.start <= last.wrapping_add(shift) {
            return has_fewer;
        }
        let (around, next_start) =
            (&mut Surroundings::new(&old.tree), next.start.wrapping_sub(shift));
        let is_comma = proposal.inserts.is_some_and(|it| old.language().literal(it) == Some(","));
        let between = (0..TOKENS_BETWEEN)
            .try_fold(next_start, |at, _| around.real_token_before(at).map(|it| it.start));
        around.token_at(next_start);
        let was_skipped = around.cursor.ancestors().any(|it| it.kind() == Kind::ERROR);
        // In `[1 2 3]` the same mistake is made twice.
        proposal.message.is_some()
            || is_comma && next.found == fault.found
            || was_skipped && between.is_some_and(|it| it >= fault.start)
    }

    fn accept(
        &mut self,
        mut fault: Fault,
        Success { proposal, tree }: Success,
    ) -> Result<(), ParseError> {
        let Proposal { fix, is_offered, rival, message, fault: moved, inserts, .. } = proposal;
        // The grammar has said what gap it wants.
        let message = message
            .filter(|_| moved.is_some() || !matches!(fault.problem, Problem::Spacing { .. }));
        let mut fixes = Vec::from_iter(is_offered.then(|| fix.clone()));
        if let Some(rival) = rival.filter(|_| is_offered)
            && self.try_fix(&rival)?.is_some_and(|it| it.error_count() <= tree.error_count())
        {
            fixes.push(rival);
        }
        fault = moved.unwrap_or(fault);
        if let Problem::Unexpected { expected, needed, missing, unclosed, gap } = &mut fault.problem
        {
            let around = &mut Surroundings::new(&self.mending.tree.tree);
            *needed = needed.filter(|&it| expected.contains(it)).or(inserts.filter(|_| is_offered));
            (*missing, *unclosed) = (None, inserts.filter(|&it| around.tables().is_closer(it)));
            *gap = around
                .visible_token_before(fault.start)
                .map_or(0, |it| fault.start.saturating_sub(it.end()));
        }
        self.mending.mend(fault, Advice { message, fixes }, &fix.edits, tree);
        Ok(())
    }
}

fn is_perfect(best: &Option<Success>) -> bool {
    best.as_ref().is_some_and(|it| !it.tree.has_errors())
}

/// Whether `fault` is one that no change to the tokens around it would mend.
fn is_about_one_token(tree: &GreenNode, fault: &Fault) -> bool {
    match fault.problem {
        Problem::Unexpected { .. } | Problem::WrongNode { .. } | Problem::Spacing { .. } => false,
        Problem::Lexical(LexicalError::Invalid) => {
            tree.language().tables().info(fault.found).stands_for.is_some()
        }
        Problem::Lexical(_) | Problem::Chained | Problem::Custom(_) | Problem::TooLarge => true,
    }
}
