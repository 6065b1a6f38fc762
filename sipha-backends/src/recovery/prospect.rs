//! What could stand at a token, and which changes there let the parse go on.
//!
//! By the time that the machine fails at a token, it has decided things by that very token, and on `peg` it has settled
//! for one alternative. So this parses again, stops a few tokens short, and follows every way from there.

use sipha_core::driver::RawDriver;
use sipha_core::language::Gaps;
use sipha_core::review::{Change, Prospect, Target};
use sipha_core::{Kind, TokenSet};

use super::simulation::{Config, Simulation, Stream};
use crate::program::{Algorithm, Pc, Program};

/// How many of the ways that come to the token are followed.
const MOST_WAYS: usize = 32;

/// Adds to `prospect` all that the machine could do at `target`, if it went on from `pc`. Says whether any way gets there.
pub(crate) fn look<A: Algorithm>(
    program: &Program<A>,
    driver: &mut RawDriver<'_>,
    pc: Pc,
    target: Target,
    prospect: &mut Prospect,
) -> bool {
    let last = driver.last_kind();
    let mut simulation = Simulation::new(program, driver);
    let mut start = simulation.at(pc);
    start.last = last;
    let Some((ways, text)) = simulation.ways_to(start, target) else { return false };
    let gap = simulation.gap(text);
    for &config in ways.iter().take(MOST_WAYS) {
        let mut look = Look { simulation: &mut simulation, config, text, prospect };
        look.try_change(
            Change::Break,
            Stream { gaps: [Some(Gaps::NEWLINE & !Gaps::END), None], ..text },
        );
        look.try_change(
            Change::Join,
            Stream { gaps: [Some(Gaps::SPACED & !Gaps::END), None], ..text },
        );
        if target.kind != Kind::END {
            look.try_change(
                Change::Delete,
                Stream { dropped: text.dropped + 1, gaps: [Some(gap), None], ..text },
            );
        }
        for kind in candidates(&mut simulation, config).iter() {
            Look { simulation: &mut simulation, config, text, prospect }
                .try_token(kind, gap, target);
        }
    }
    !ways.is_empty()
}

fn candidates<A: Algorithm>(simulation: &mut Simulation<'_, '_, A>, config: Config) -> TokenSet {
    let mut tokens = simulation.next_tokens(config);
    tokens.insert(Kind::END);
    tokens
}

/// One way that has come to the token.
struct Look<'l, 's, 'a, A: Algorithm> {
    simulation: &'l mut Simulation<'s, 'a, A>,
    config: Config,
    /// The text from that token on.
    text: Stream<'static>,
    prospect: &'l mut Prospect,
}

impl<A: Algorithm> Look<'_, '_, '_, A> {
    fn try_token(&mut self, kind: Kind, gap: Gaps, target: Target) {
        let inserted = Stream { inserted: &[kind], ..self.text };
        // It may come straight after the last token, or where the target stands.
        let side = if kind == Kind::END { Gaps::END } else { !Gaps::END };
        let gaps = [Gaps::JOINED & side, gap.at_either_end() & side];
        let mut fits = |gap| {
            self.simulation.takes(
                self.config,
                Stream { gaps: [Some(gap), None], unknown_from: target.start, ..inserted },
            )
        };
        if !gaps.into_iter().any(&mut fits) {
            return;
        }
        self.prospect.expected.insert(kind);
        if kind == Kind::END {
            return;
        }
        let spaced = Some(Gaps::SPACED & !Gaps::END);
        if target.starts_line && target.kind != Kind::END {
            self.try_change(Change::Insert(kind), inserted);
            self.try_change(
                Change::StartWith(kind),
                Stream { gaps: [Some(gaps[1]), spaced], ..inserted },
            );
        } else {
            gaps.into_iter().for_each(|gap| {
                self.try_change(
                    Change::Insert(kind),
                    Stream { gaps: [Some(gap), None], ..inserted },
                )
            });
        }
        if target.kind != Kind::END {
            self.try_change(
                Change::Replace(kind),
                Stream { dropped: self.text.dropped + 1, gaps: [Some(gaps[1]), None], ..inserted },
            );
        }
    }

    fn try_change(&mut self, change: Change, stream: Stream<'_>) {
        let known = self.prospect.changes.iter().position(|it| it.0 == change);
        if known.is_some_and(|it| self.prospect.changes[it].1 == Prospect::HORIZON) {
            return;
        }
        let dropped = stream.dropped - self.text.dropped;
        let reach = self.simulation.reach(self.config, stream, Prospect::HORIZON - dropped);
        match known {
            _ if reach == 0 => {}
            Some(index) => {
                self.prospect.changes[index].1 = self.prospect.changes[index].1.max(dropped + reach)
            }
            None => self.prospect.changes.push((change, dropped + reach)),
        }
    }
}
