//! Choosing among the repairs for an error.

use hashbrown::HashSet;
use sipha_core::Kind;
use sipha_core::driver::Repair;

use super::search::{EVIDENCE, Mending, Proposal, Search};
use super::simulation::Simulation;
use crate::program::Algorithm;

/// Repairs that leave different brackets open often look alike for a long way. They are followed
/// this far, a step at a time, until one is left.
const HORIZONS: [usize; 3] = [32, 256, 1024];

impl<A: Algorithm> Search<'_, '_, A> {
    /// The repair that gets furthest, and of those the cheapest. `is_closer` says whether the current
    /// token ends something that is open.
    pub fn choose(&mut self, is_closer: bool) -> Option<Proposal> {
        let mut found = std::mem::take(&mut self.found);
        let Simulation { program, driver, .. } = &self.simulation;
        let (openers, is_stray) =
            (&program.openers, program.closers.contains(driver.tokens.peek()));
        // Of two that cost the same, the one that leaves the brackets as they are is the likelier;
        // and a stray closer is likelier than a lost opener just before it.
        found.sort_by_key(|it| {
            let is_opener = it.gap.token.is_some_and(|token| openers.contains(token));
            (it.cost(), is_opener && is_stray, it.gap.closed + it.gap.opened > 0)
        });
        let drops_bracket = is_stray || openers.contains(driver.tokens.peek());

        // If none works, another mistake is near. One that gets a little way still beats skipping.
        let is_credible =
            |it: &&Proposal| it.opens.is_none() && (it.reach >= 2 || is_closer && it.dropped == 0);
        let best = found.iter().filter(is_credible).rev().max_by_key(|it| it.reach);
        let makeshift = best.filter(|it| it.reach < EVIDENCE).cloned();
        found.retain(|it| it.reach == EVIDENCE);
        if found.is_empty() {
            return makeshift;
        }
        found.splice(..0, makeshift);

        for horizon in HORIZONS {
            for proposal in &mut found {
                self.measure(proposal, horizon - proposal.dropped);
            }
            // An opener that nothing closes was not lost.
            found.retain(|it| {
                let opens = it.opens.is_some() || it.gap.opened > 0;
                !opens
                    || it.end() == horizon
                    || self.simulation.token(it.stream(), it.reach).0 != Kind::END
            });
            let furthest = found.iter().map(Proposal::end).max().unwrap_or(0);
            found.retain(|it| it.end() == furthest);
            keep_true_rivals(&mut found, drops_bracket);
            if furthest < horizon || found.len() == 1 {
                break;
            }
        }
        found.into_iter().next()
    }

    pub fn mending(&mut self, best: Proposal) -> Mending {
        let here = self.simulation.driver.tokens.start();
        let (stop_kind, stop) = self.simulation.token(best.stream(), best.reach);
        // A repair that soon fails again was a guess at the same mistake, unless it has finished the line.
        let tokens = &mut self.simulation.driver.tokens;
        let works = best.reach >= EVIDENCE
            || best.reach >= 2 && (stop_kind == Kind::END || tokens.has_line_break_before(stop));
        let is_one_token = best.cost() == 1 && works;
        Mending {
            dropped: best.dropped,
            missing: best.gap.count - best.inserted.len(),
            opens: best.opens,
            repair: Repair {
                needed: self.needed,
                missing: best.gap.token.filter(|_| is_one_token),
                unclosed: best.gap.unclosed,
            },
            suppress_until: if works { here } else { stop },
            inserted: best.inserted,
        }
    }
}

/// Keeps those of `found`, which are in order of cost, that looking further could tell apart.
/// `drops_bracket` says whether the current token is one.
fn keep_true_rivals(found: &mut Vec<Proposal>, drops_bracket: bool) {
    // Those that leave the same brackets open meet again, so the first of them speaks for all.
    let mut seen = HashSet::new();
    found.retain(|it| {
        let has_dropped_bracket = drops_bracket && it.dropped > 0;
        seen.insert((it.gap.closed, it.gap.opened, has_dropped_bracket, it.opens.map(|it| it.rule)))
    });
    // An inserted opener fits until the text ends, so following it would settle nothing.
    let least = found.first().map_or(0, Proposal::cost);
    found.retain(|it| it.gap.opened == 0 || it.opens.is_some() || it.cost() == least);
}
