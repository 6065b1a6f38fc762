//! Alternatives that ordered choice or greed would keep from matching.

use sipha_core::Kind;

use super::decision::{Decision, Opening};
use super::explorer::{Exhausted, Explorer, Frontier, Stage, Step, Thread, alternatives_of};
use super::{AlternativeId, Analysis};
use crate::{Backend, GrammarCode, GrammarDiagnostic, limits};

/// How many tokens deep the search goes.
const DEPTH: usize = 4;
/// The same where it goes on into every caller, which is dearer.
const DEPTH_IN_CALLERS: usize = 2;
/// The work allowed for one decision. A warning that is missed does no harm.
const STEPS: usize = 100_000;

pub(super) fn warnings(analysis: &Analysis, backend: Backend) -> Vec<GrammarDiagnostic> {
    let mut explorer = Explorer::new(analysis, 0);
    let mut steps_left = limits::LOOKAHEAD_STEPS;
    let mut warnings = Vec::new();
    for decision in &analysis.network.decisions {
        let allowed = steps_left.min(STEPS);
        explorer.steps_left = allowed;
        let count = decision.alternatives.len();
        let mut search = Search {
            explorer: &mut explorer,
            decision,
            path: Vec::new(),
            cut_short: None,
            beaten: vec![None; count],
            wins: vec![false; count],
        };
        let is_complete = search.run(analysis).is_ok();
        // A grammar that names a predictive backend may well rely on it to leave a loop.
        let may_run_on_peg = matches!(backend, Backend::Auto | Backend::Peg);
        let is_within_rule = search.cut_short.is_some();
        if is_complete
            && may_run_on_peg
            && let Some(exit) = decision.exit()
        {
            _ = search.run_into_callers(analysis, exit);
        }
        let help = match is_within_rule || search.cut_short.is_none() {
            true => "put the part that is always there first, as in `a a*`, or add a lookahead",
            false => "make it match more than that, add a lookahead, or declare `backend pratt;`",
        };
        let always_beaten =
            search.beaten.into_iter().zip(search.wins).filter(|&(_, wins)| is_complete && !wins);
        let hidden = search.cut_short.or(always_beaten.filter_map(|(hiding, _)| hiding).next());
        warnings.extend(hidden.map(|hiding| hiding.warning(analysis, decision, help)));
        steps_left -= allowed - explorer.steps_left;
    }
    warnings
}

/// On `input`, `winner` succeeds, so `hidden` is not tried.
#[derive(Clone)]
struct Hiding {
    winner: AlternativeId,
    hidden: AlternativeId,
    input: Vec<Kind>,
}

struct Search<'s, 'a> {
    explorer: &'s mut Explorer<'a>,
    decision: &'s Decision,
    path: Vec<Kind>,
    /// An alternative that would have matched more than an earlier one that succeeds.
    cut_short: Option<Hiding>,
    /// By alternative: an input that it and an earlier one both match whole; and whether there is
    /// any input that it gets.
    beaten: Vec<Option<Hiding>>,
    wins: Vec<bool>,
}

impl Search<'_, '_> {
    fn run(&mut self, analysis: &Analysis) -> Result<(), Exhausted> {
        let mut from_sure =
            self.decision.numbered().skip_while(|(_, it)| !it.facts.is_infallible || it.is_guarded);
        if let (Some((winner, _)), Some((hidden, _))) = (from_sure.next(), from_sure.next())
            && !self.decision.is_greedy()
        {
            self.cut_short = Some(Hiding { winner, hidden, input: Vec::new() });
            return Ok(());
        }
        for (Opening { viable, gaps, .. }, tokens) in self.decision.openings(analysis) {
            if viable.len() < 2 {
                viable.iter().for_each(|only| self.wins[only.index()] = true);
                continue;
            }
            for Step { tokens, threads, .. } in
                self.explorer.first_steps(self.decision, &tokens, gaps)?
            {
                self.follow(tokens.iter().next(), threads)?;
            }
        }
        Ok(())
    }

    fn follow(&mut self, token: Option<Kind>, mut threads: Vec<Thread>) -> Result<(), Exhausted> {
        // What comes after a `?` or `*` is its rival as far as the end of the rule.
        let exit = self.decision.exit();
        threads.retain(|it| {
            it.stage == Stage::InAlternative
                || (Some(it.alternative), it.stage) == (exit, Stage::InRule)
        });
        let alive = alternatives_of(&threads);
        // The error kind stands for every undefined name, so agreeing on it shows nothing.
        let is_undefined = token == Some(Kind::ERROR);
        if alive.len() < 2 || is_undefined || self.path.len() == DEPTH || self.cut_short.is_some() {
            alive.iter().for_each(|&it| self.wins[it.index()] = true);
            return Ok(());
        }

        self.path.extend(token);
        let frontier = self.explorer.advance(self.decision, threads)?;
        let sure = frontier.finished.iter().filter(|it| it.is_sure);
        let winner = sure.map(|it| it.alternative).min();
        self.judge(&frontier, winner, exit.filter(|it| alive.contains(it)));
        if winner.is_none_or(|winner| winner > alive[0]) {
            for Step { tokens, threads, .. } in self.explorer.next_steps(&frontier) {
                self.follow(tokens.iter().next(), threads)?;
            }
        }
        self.path.pop();
        Ok(())
    }

    /// Looks for a text on which a `?` or `*` takes what only a caller can go on with. The other
    /// backends see that in the next token, and leave.
    fn run_into_callers(
        &mut self,
        analysis: &Analysis,
        exit: AlternativeId,
    ) -> Result<(), Exhausted> {
        for (Opening { viable, gaps, .. }, tokens) in self.decision.openings(analysis) {
            if viable.len() > 1 && viable.contains(&exit) {
                for Step { tokens, threads, .. } in
                    self.explorer.first_steps(self.decision, &tokens, gaps)?
                {
                    self.follow_into_callers(tokens.iter().next(), threads, exit)?;
                }
            }
        }
        Ok(())
    }

    fn follow_into_callers(
        &mut self,
        token: Option<Kind>,
        threads: Vec<Thread>,
        exit: AlternativeId,
    ) -> Result<(), Exhausted> {
        let is_open = matches!(alternatives_of(&threads)[..], [_, .., last] if last == exit);
        let is_too_deep = self.path.len() == DEPTH_IN_CALLERS;
        if !is_open || token == Some(Kind::ERROR) || is_too_deep || self.cut_short.is_some() {
            return Ok(());
        }
        self.path.extend(token);
        let frontier = self.explorer.advance(self.decision, threads)?;
        let winner = frontier.finished.iter().find(|it| it.is_sure).map(|it| it.alternative);
        for Step { tokens, threads, .. } in self.explorer.next_steps(&frontier) {
            match winner {
                None => self.follow_into_callers(tokens.iter().next(), threads, exit)?,
                Some(winner)
                    if threads.iter().all(|it| it.alternative == exit && !it.is_tested) =>
                {
                    self.cut_short =
                        Some(Hiding { winner, hidden: exit, input: self.path.clone() });
                }
                Some(_) => {}
            }
        }
        self.path.pop();
        Ok(())
    }

    fn judge(
        &mut self,
        frontier: &Frontier,
        winner: Option<AlternativeId>,
        exit: Option<AlternativeId>,
    ) {
        let hiding = |hidden: AlternativeId| {
            let winner = winner.filter(|&it| it < hidden)?;
            Some(Hiding { winner, hidden, input: self.path.clone() })
        };
        for finished in frontier.finished.iter().map(|it| it.alternative) {
            match hiding(finished) {
                Some(hiding) => self.beaten[finished.index()] = Some(hiding),
                None => self.wins[finished.index()] = true,
            }
        }
        let unfinished = frontier.threads.iter().filter(|it| it.stage == Stage::InAlternative);
        self.cut_short = unfinished.map(|it| it.alternative).chain(exit).find_map(hiding);
    }
}

impl Hiding {
    /// `help` is for greed.
    fn warning(&self, analysis: &Analysis, decision: &Decision, help: &str) -> GrammarDiagnostic {
        let [winner, hidden] = [self.winner, self.hidden].map(|it| decision.range_of(it));
        let example = analysis.example(&self.input);
        if decision.exit() == Some(self.hidden) {
            let message = format!(
                "on `peg`, this takes {example} from what follows it, and never gives it back"
            );
            return GrammarCode::HiddenAlternative.at(decision.range, message, help);
        }
        let message = format!("on `peg`, this alternative is not tried on {example}");
        GrammarCode::HiddenAlternative
            .at(
                hidden,
                message,
                "put the longer alternative first, or remove the one that is never taken",
            )
            .with_label(winner, "this one succeeds first")
    }
}
