//! Measures a row. Its two trials take turns, so whatever else the machine is doing slows both.

use std::time::{Duration, Instant};

use anyhow::Result;
use sipha::backend::Backend;

use crate::contestants::Sipha;
use crate::rows::{AUTO, Comparison, Memory, PLACES, Statistic};
use crate::script::Script;
use crate::{Row, Source, Trial, peak};

/// A row runs until it has had both this many rounds and this much time.
const MIN_ROUNDS: usize = 3;
const MIN_TIME: Duration = Duration::from_secs(1);
/// However few rounds a row has had, none starts after this.
const MAX_TIME: Duration = Duration::from_secs(3);

/// What one side of a row came to.
#[derive(Clone, Copy)]
pub(crate) enum Figure {
    /// The median time, and the bytes parsed in it if that is the whole input.
    Time(Duration, Option<usize>),
    Bytes(usize),
}

impl Figure {
    fn cost(self) -> f64 {
        match self {
            Self::Time(time, _) => time.as_secs_f64(),
            Self::Bytes(bytes) => bytes as f64,
        }
    }
}

/// What a row came to.
pub struct Measurement {
    pub(crate) ours: Figure,
    pub(crate) other: Figure,
    pub(crate) ratio: f64,
    pub(crate) met: Option<bool>,
}

impl Row {
    /// Runs the row. It is an error if an input is refused or an edited tree is wrong.
    pub fn measure(&self) -> Result<Measurement> {
        let [ours, other] = match &self.comparison {
            Comparison::Faster(trials) | Comparison::Slower(trials) => interleave(trials)?,
            Comparison::Heap(source) => {
                let input = source.load()?;
                [AUTO.heap_bytes(&input)?, input.text.len()].map(Figure::Bytes)
            }
            Comparison::Larger(memory, backend, [large, small]) => {
                [memory.of(*backend, large)?, memory.of(*backend, small)?]
            }
            Comparison::Reuse(statistic, source) => reuse(*statistic, source)?,
        };
        let ratio = match self.comparison {
            Comparison::Faster(_) => other.cost() / ours.cost(),
            _ => ours.cost() / other.cost(),
        };
        let met = self.target.map(|target| match self.comparison {
            Comparison::Faster(_) => ratio >= target,
            Comparison::Reuse(..) => ratio > target,
            Comparison::Slower(_) | Comparison::Heap(_) | Comparison::Larger(..) => ratio <= target,
        });
        Ok(Measurement { ours, other, ratio, met })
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

/// A turn is one timed parse or one whole script. Turns of one edit would time each contestant on
/// the processor caches that the other had just emptied.
fn interleave([ours, other]: &[Trial; 2]) -> Result<[Figure; 2]> {
    let mut sides = [(ours.prepare()?, Vec::new()), (other.prepare()?, Vec::new())];
    let start = Instant::now();
    for rounds in 1.. {
        for (workload, times) in &mut sides {
            times.extend(workload.round()?);
        }
        let limit = if rounds < MIN_ROUNDS { MAX_TIME } else { MIN_TIME };
        if start.elapsed() >= limit {
            break;
        }
    }
    Ok(sides.map(|(workload, times)| Figure::Time(median(times), workload.bytes_per_sample())))
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2
}
