//! Listing the repairs for an error.

use sipha_core::Kind;
use sipha_core::driver::{RawDriver, Repair};
use sipha_core::language::LanguageTables;
use smallvec::{SmallVec, smallvec};

use super::simulation::{Config, Simulation, Stream};
use super::unwinding::Gap;
use crate::program::{Algorithm, Pc, Program, Routine};

/// How many tokens a repair has to get through to count as having worked.
pub(super) const EVIDENCE: usize = 4;
/// The most things that one repair takes as missing.
pub(super) const MOST_MISSING: usize = 24;
/// The most that may be missing before an inserted token.
const MOST_BEFORE_INSERTION: usize = 2;
const MOST_DROPPED: usize = 2;
/// What it costs to suppose a lost opener, where a missing or dropped token costs 1. It wins only
/// by getting further than the others.
const LOST_OPENER: usize = 100;

pub(super) enum Plan {
    Mend(Mending),
    /// The token belongs to a rule too far out to simulate.
    Unwind(Repair),
    GiveUp(Repair),
}

/// In order: drop tokens, take things as missing, insert tokens, and enter a bracketed node.
pub(super) struct Mending {
    pub dropped: usize,
    pub missing: usize,
    pub inserted: SmallVec<[Kind; 2]>,
    pub opens: Option<Routine>,
    pub repair: Repair,
    /// The start of the last token at which another error is still this mistake.
    pub suppress_until: u32,
}

/// A repair that is being weighed.
#[derive(Clone)]
pub(super) struct Proposal {
    /// The machine after the missing things; and one thing later, where a lost opener's node may
    /// have stood for that thing.
    configs: SmallVec<[Config; 2]>,
    /// With the inserted tokens in it.
    pub gap: Gap,
    pub dropped: usize,
    pub inserted: SmallVec<[Kind; 2]>,
    pub opens: Option<Routine>,
    pub reach: usize,
}

impl Proposal {
    pub fn cost(&self) -> usize {
        self.dropped + self.gap.count + if self.opens.is_some() { LOST_OPENER } else { 0 }
    }

    pub fn stream(&self) -> Stream<'_> {
        Stream { inserted: &self.inserted, dropped: self.dropped, ..Stream::of(self.gap.state) }
    }

    /// The index in the text of the token at which it stops.
    pub fn end(&self) -> usize {
        self.dropped + self.reach
    }
}

/// What to do about the current token, which the instruction at `pc` cannot take.
pub(super) fn plan<A: Algorithm>(program: &Program<A>, driver: &mut RawDriver<'_>, pc: Pc) -> Plan {
    let token = driver.tokens.peek();
    let mut wanted = driver.recovery_set();
    wanted.union_with(program.set(program.resumes[pc.index()]));
    let is_closer = token == Kind::END || program.closers.contains(token) && wanted.contains(token);
    driver.report().rule_out(&program.closers.iter().filter(|&it| !wanted.contains(it)).collect());
    let last = driver.last_kind();

    let simulation = Simulation::new(program, driver);
    let mut start = simulation.at(pc);
    start.last = last;
    let mut search = Search { simulation, found: Vec::new(), needed: None, unclosed: None };
    search.list(start, wanted.contains(token));
    let repair = Repair { needed: search.needed, ..Repair::default() };
    match search.choose(is_closer) {
        Some(best) => Plan::Mend(search.mending(best)),
        None if is_closer => Plan::Unwind(Repair { unclosed: search.unclosed, ..repair }),
        None => Plan::GiveUp(repair),
    }
}

pub(super) struct Search<'s, 'a, A: Algorithm> {
    pub simulation: Simulation<'s, 'a, A>,
    /// Those that get anywhere, the likeliest first among any that cost the same.
    pub found: Vec<Proposal>,
    /// The first token that the open rules need.
    pub needed: Option<Kind>,
    /// The first closer that they need.
    unclosed: Option<Kind>,
}

impl<A: Algorithm> Search<'_, '_, A> {
    /// `is_wanted` says whether some open rule can go on with the current token.
    fn list(&mut self, start: Config, is_wanted: bool) {
        let text = self.simulation.text();
        let mut gaps = vec![(start, Gap::new(text.state))];
        let (mut config, mut gap) = gaps[0];
        self.needed = self.simulation.needed(config);
        let may_be_wanted = is_wanted || self.simulation.driver.tokens.is_in_mode();
        let mut worked = 0;
        while worked < 2
            && gap.count < if may_be_wanted { MOST_MISSING } else { MOST_BEFORE_INSERTION + 1 }
            && self.simulation.miss_one(&mut config, &mut gap)
        {
            self.unclosed = gap.unclosed;
            gaps.push((config, gap));
            if gap.is_whole() && self.consider(plain(config, gap, 0)) {
                worked += 1;
            }
        }
        for &(config, gap) in
            gaps.iter().take(MOST_BEFORE_INSERTION + 1).filter(|it| it.1.is_whole())
        {
            self.with_each_insertion(plain(config, gap, 0));
        }

        let layout = &self.simulation.driver.tokens.language().lexer.layout;
        for dropped in 1..=MOST_DROPPED {
            let kind = self.simulation.token(text, dropped - 1).0;
            if kind == Kind::END || layout.as_ref().is_some_and(|it| it.dedent == kind) {
                break;
            }
            let mut unchanged = plain(start, gaps[0].1, dropped);
            unchanged.gap.state = text.state;
            self.consider(unchanged.clone());
            if dropped == 1 {
                gaps.get(1)
                    .filter(|it| it.1.is_whole())
                    .map(|&(config, gap)| self.consider(plain(config, gap, 1)));
                self.with_each_insertion(unchanged);
            }
        }
        self.with_each_lost_opener(&gaps, is_wanted);
    }

    /// Keeps `proposal` if it gets anywhere, and says whether it works.
    fn consider(&mut self, mut proposal: Proposal) -> bool {
        self.measure(&mut proposal, EVIDENCE);
        let works = proposal.reach == EVIDENCE;
        self.found.extend((proposal.reach > 0).then_some(proposal));
        works
    }

    pub fn measure(&mut self, proposal: &mut Proposal, horizon: usize) {
        let reaches = proposal.configs.iter().map(|&config| {
            let start =
                proposal.opens.map_or(config, |it| self.simulation.calling(config, it.target, 0));
            self.simulation.reach(start, proposal.stream(), horizon)
        });
        proposal.reach = reaches.max().unwrap_or(0);
    }

    fn with_each_insertion(&mut self, base: Proposal) {
        let tables = self.simulation.driver.tokens.language();
        let is_layout = |kind| {
            tables.lexer.layout.as_ref().is_some_and(|it| [it.indent, it.dedent].contains(&kind))
        };
        let tokens = self.simulation.next_tokens(base.configs[0]);
        let mut kinds: Vec<Kind> =
            tokens.iter().filter(|&it| it != Kind::END && !is_layout(it)).collect();
        // A separator is left out most often, a mark more often than a word, and an operator seldom.
        kinds.sort_by_key(|&kind| {
            let is_word = is_word(tables, kind);
            let is_separator = matches!(tables.info(kind).literal.as_deref(), Some("," | ";"));
            (
                !is_separator,
                tables.operators.contains(kind),
                is_word == Some(true),
                is_word.is_none(),
            )
        });
        for kind in kinds {
            let proposal = self.with_inserted(base.clone(), &[kind]);
            self.consider(proposal);
        }
    }

    fn with_inserted(&mut self, mut proposal: Proposal, kinds: &[Kind]) -> Proposal {
        let Simulation { program, driver, .. } = &mut self.simulation;
        for &kind in kinds {
            proposal.gap.add(kind, program, &mut driver.tokens);
            proposal.inserted.push(kind);
        }
        proposal
    }

    /// The error may be the first sign that an opener is missing a little way back. The rest of its
    /// node is then parsed within an error node, from the opener, or from that and one name or value.
    fn with_each_lost_opener(&mut self, gaps: &[(Config, Gap)], is_wanted: bool) {
        let program = self.simulation.program;
        let tables = self.simulation.driver.tokens.language();
        for &(routine, inside) in &program.bracketed {
            // After a word such as `do`, any statement fits for ever; that is no sign of anything.
            if is_wanted && is_word(tables, routine.kind) == Some(true) {
                continue;
            }
            let mut base = plain(gaps[0].0, gaps[0].1, 0);
            base.configs
                .extend(gaps.get(1).filter(|it| it.1.closed + it.1.opened == 0).map(|it| it.0));
            base.opens = Some(routine);
            let inside = program.set(inside).iter().filter(|&it| tables.info(it).literal.is_none());
            for filler in [None].into_iter().chain(inside.take(2).map(Some)) {
                let kinds: SmallVec<[Kind; 2]> = [routine.kind].into_iter().chain(filler).collect();
                let proposal = self.with_inserted(base.clone(), &kinds);
                if self.consider(proposal) {
                    break;
                }
            }
        }
    }
}

fn plain(config: Config, gap: Gap, dropped: usize) -> Proposal {
    Proposal {
        configs: smallvec![config],
        gap,
        dropped,
        inserted: SmallVec::new(),
        opens: None,
        reach: 0,
    }
}

/// Whether `kind` is a word and not a mark, if it is a literal.
fn is_word(tables: &LanguageTables, kind: Kind) -> Option<bool> {
    tables.info(kind).literal.as_ref().map(|it| it.starts_with(char::is_alphabetic))
}
