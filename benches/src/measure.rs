//! Measures a row. Its two trials take turns, so whatever else the machine is doing slows both.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use sipha::backend::Backend;

use crate::contestants::{AUTO, Sipha, command};
use crate::row::{Comparison, Memory, Statistic};
use crate::rows::PLACES;
use crate::script::Script;
use crate::source::MB;
use crate::workload::Amount;
use crate::{Row, Source, Trial, Workload, peak};

/// A row runs until it has had both this many rounds and this much time.
const MIN_ROUNDS: usize = 7;
const MIN_TIME: Duration = Duration::from_secs(1);
/// However few rounds a row has had, none starts after this.
const MAX_TIME: Duration = Duration::from_secs(3);

/// What one side of a row came to.
#[derive(Clone, Copy)]
pub(crate) enum Figure {
    /// The time of a sample, at its task's percentile.
    Time(Duration, Amount),
    Bytes(usize),
}

impl Figure {
    /// In MB/s, if a sample reads the whole input.
    pub fn speed(self) -> Option<f64> {
        let Self::Time(time, Amount::Bytes(bytes)) = self else { return None };
        Some(bytes as f64 / MB as f64 / time.as_secs_f64())
    }

    fn cost(self) -> f64 {
        match self {
            Self::Time(time, _) => time.as_secs_f64(),
            Self::Bytes(bytes) => bytes as f64,
        }
    }

    /// The mean of the times, over the mean of the amounts. Both are geometric, so speeds and
    /// ratios that are worked out from it are geometric means too.
    fn mean(figures: &[Self]) -> Self {
        let time = Duration::from_secs_f64(geometric_mean(figures.iter().map(|it| it.cost())));
        let counts = figures.iter().map(|figure| match *figure {
            Self::Time(_, Amount::Bytes(it) | Amount::Elements(it) | Amount::Edit { text: it })
            | Self::Bytes(it) => it as f64,
        });
        let count = geometric_mean(counts).round() as usize;
        match figures[0] {
            Self::Time(_, Amount::Bytes(_)) => Self::Time(time, Amount::Bytes(count)),
            Self::Time(_, Amount::Elements(_)) => Self::Time(time, Amount::Elements(count)),
            Self::Time(_, Amount::Edit { .. }) => Self::Time(time, Amount::Edit { text: count }),
            Self::Bytes(_) => Self::Bytes(count),
        }
    }
}

/// What a row came to.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub(crate) ours: Figure,
    pub(crate) other: Figure,
}

impl Measurement {
    pub(crate) fn ratio(&self, comparison: &Comparison) -> f64 {
        match comparison {
            Comparison::Faster(_) | Comparison::Mean(_) => self.other.cost() / self.ours.cost(),
            _ => self.ours.cost() / self.other.cost(),
        }
    }

    pub(crate) fn meets(&self, comparison: &Comparison, target: f64) -> bool {
        let ratio = self.ratio(comparison);
        match comparison {
            Comparison::Faster(_) | Comparison::Mean(_) => ratio >= target,
            Comparison::Reuse(..) => ratio > target,
            Comparison::Slower(_) | Comparison::Heap(_) | Comparison::Larger(..) => ratio <= target,
            Comparison::Latency(_) => self.ours.cost() * 1e3 < target,
            Comparison::CommandPeak(_) => self.ours.cost() <= target * MB as f64,
        }
    }
}

/// The rows that have been measured, so that a mean, its parts and the charts agree.
#[derive(Default)]
pub struct Results(HashMap<String, Measurement>);

impl Results {
    /// Runs `row`, unless it has been run. It is an error if an input is refused or an edited tree
    /// is wrong.
    pub fn of(&mut self, row: &Row) -> Result<Measurement> {
        if let Some(&measurement) = self.0.get(&row.name) {
            return Ok(measurement);
        }
        let [ours, other] = self.figures(&row.comparison)?;
        Ok(*self.0.entry(row.name.clone()).or_insert(Measurement { ours, other }))
    }

    fn figures(&mut self, comparison: &Comparison) -> Result<[Figure; 2]> {
        Ok(match comparison {
            Comparison::Faster(trials)
            | Comparison::Slower(trials)
            | Comparison::Latency(trials) => interleave(trials)?,
            Comparison::Mean(parts) => {
                let parts = parts.iter().map(|part| self.of(part).map(|it| (it.ours, it.other)));
                let (ours, other): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
                [Figure::mean(&ours), Figure::mean(&other)]
            }
            Comparison::Heap(source) => {
                let input = source.load()?;
                [AUTO.heap_bytes(&input)?, input.text.len()].map(Figure::Bytes)
            }
            Comparison::CommandPeak(source) => {
                let input = source.load()?;
                [command::peak_bytes(&input)?, input.text.len()].map(Figure::Bytes)
            }
            Comparison::Larger(memory, backend, [large, small]) => {
                [memory.of(*backend, large)?, memory.of(*backend, small)?]
            }
            Comparison::Reuse(statistic, source) => reuse(*statistic, source)?,
        })
    }
}

impl Memory {
    fn of(self, backend: Backend, source: &Source) -> Result<Figure> {
        let input = source.load()?;
        Ok(Figure::Bytes(match self {
            Self::Tree => Sipha(backend).heap_bytes(&input)?,
            Self::Peak => peak::in_new_process(backend, &input)?,
        }))
    }
}

/// The bytes that one keystroke reused, and the bytes of the text that it left.
fn reuse(statistic: Statistic, source: &Source) -> Result<[Figure; 2]> {
    let input = source.load()?;
    let mut edits = AUTO.reuse(&input, &Script::keystrokes(&input, PLACES)?)?;
    edits.sort_by_key(|edit| edit.total_bytes - edit.reused_bytes);
    let edit = match statistic {
        Statistic::Median => &edits[edits.len() / 2],
        Statistic::Least => &edits[edits.len() - 1],
    };
    Ok([edit.reused_bytes, edit.total_bytes].map(Figure::Bytes))
}

/// Alternates the turns of two trials. A round is the longer of theirs, so that every edit of a
/// script counts as often as any other.
fn interleave(trials: &[Trial; 2]) -> Result<[Figure; 2]> {
    let (ours, other) = (trials[0].prepare()?, trials[1].prepare()?);
    let turns = ours.turns_per_round().max(other.turns_per_round());
    let mut sides = [(ours, Vec::new()), (other, Vec::new())];
    let start = Instant::now();
    for rounds in 1.. {
        for _ in 0..turns {
            for (workload, times) in &mut sides {
                times.extend(workload.turn()?);
            }
        }
        let limit = if rounds < MIN_ROUNDS { MAX_TIME } else { MIN_TIME };
        if start.elapsed() >= limit {
            break;
        }
    }
    let figure = |(workload, times): (Workload<'_>, _), trial: &Trial| {
        Figure::Time(percentile(times, trial.task.percentile()), workload.amount)
    };
    let [ours, other] = sides;
    Ok([figure(ours, &trials[0]), figure(other, &trials[1])])
}

/// The least of `times` that `percent` of them do not exceed.
fn percentile(mut times: Vec<Duration>, percent: usize) -> Duration {
    times.sort_unstable();
    times[(times.len() * percent).div_ceil(100) - 1]
}

pub(crate) fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_by_rank() {
        let of = |count, percent| {
            percentile((1..=count).rev().map(Duration::from_secs).collect(), percent).as_secs()
        };
        assert_eq!([of(1, 50), of(5, 50), of(100, 99), of(300, 99)], [1, 3, 99, 297]);
    }

    #[test]
    fn the_speed_of_a_mean_is_the_mean_of_the_speeds() {
        let parse = |seconds, size| Figure::Time(Duration::from_secs(seconds), Amount::Bytes(size));
        let speed = Figure::mean(&[parse(1, 2 * MB), parse(2, 16 * MB)]).speed();
        assert!(speed.is_some_and(|it| (it - 4.0).abs() < 1e-3), "{speed:?}");
    }
}
