//! A trial that is ready to run, in turns that are short enough to alternate with another's.

use std::fmt::Display;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::Input;
use crate::contestants::{Contestant, Editor, Run};
use crate::script::{Script, Step};

/// Turns of one edit would time each contestant on the processor caches that the other had just
/// emptied.
const STEPS_PER_TURN: usize = 16;

/// A trial that is ready to run.
pub struct Workload<'t> {
    /// What an error calls it.
    pub(crate) name: &'t dyn Display,
    pub(crate) contestant: &'static dyn Contestant,
    pub(crate) work: Work,
    pub(crate) amount: Amount,
}

/// What one sample covers.
#[derive(Clone, Copy)]
pub(crate) enum Amount {
    Bytes(usize),
    /// Nodes and tokens.
    Elements(usize),
    /// One batch of edits, in a text of this many bytes.
    Edit {
        text: usize,
    },
}

pub(crate) enum Work {
    /// The same every time. A round is one turn.
    Repeat(Run),
    /// A round is the whole script.
    Edits(Replay),
}

impl Work {
    pub fn repeat(mut work: impl FnMut() + 'static) -> Self {
        Self::Repeat(Box::new(move || {
            work();
            Ok(())
        }))
    }

    pub fn edits(script: Script, input: Input) -> Self {
        Self::Edits(Replay { script, input, paused: None, checked: false })
    }
}

impl Workload<'_> {
    /// Does all of the work once, and gives the time of each sample.
    pub fn round(&mut self) -> Result<Vec<Duration>> {
        let mut times = Vec::new();
        for _ in 0..self.turns_per_round() {
            times.extend(self.turn()?);
        }
        Ok(times)
    }

    pub(crate) fn turns_per_round(&self) -> usize {
        match &self.work {
            Work::Repeat(_) => 1,
            Work::Edits(replay) => replay.script.steps.len().div_ceil(STEPS_PER_TURN),
        }
    }

    /// Takes one sample, or one for each of the next few edits.
    ///
    /// Repeated work is first done untimed. An allocator puts off some of the work of freeing, so
    /// the first parse after another contestant's pays for that one's tree.
    pub(crate) fn turn(&mut self) -> Result<Vec<Duration>> {
        let times = match &mut self.work {
            Work::Repeat(run) => run().and_then(|()| {
                let start = Instant::now();
                run()?;
                let time = start.elapsed();
                Ok(vec![time])
            }),
            Work::Edits(replay) => replay.turn(self.contestant),
        };
        times.with_context(|| self.name.to_string())
    }

    /// Repeats the work for `time`, for a profiler to watch, and counts the runs or batches.
    ///
    /// A script is undone edit by edit before it is repeated, since a fresh parse would drown it.
    pub fn repeat_for(&mut self, time: Duration) -> Result<usize> {
        let mut count = 0;
        match &mut self.work {
            Work::Repeat(run) => {
                let start = Instant::now();
                while count == 0 || start.elapsed() < time {
                    run()?;
                    count += 1;
                }
            }
            Work::Edits(Replay { script, input, .. }) => {
                let mut editor = self.contestant.open(input)?;
                let start = Instant::now();
                while count == 0 || start.elapsed() < time {
                    for step in script.steps.iter().chain(&script.undo) {
                        editor.apply(step.batch())?;
                        count += 1;
                    }
                }
                editor.check(&input.text)?;
            }
        }
        Ok(count)
    }
}

/// A script, played over and over.
///
/// Every round starts from a fresh tree and so does the same. After the first, the tree is compared
/// with a fresh parse. Neither is timed.
pub(crate) struct Replay {
    script: Script,
    input: Input,
    /// In the middle of a round, the editor and the number of steps that it has taken.
    paused: Option<(Box<dyn Editor>, usize)>,
    checked: bool,
}

impl Replay {
    fn turn(&mut self, contestant: &dyn Contestant) -> Result<Vec<Duration>> {
        let (mut editor, taken) = match self.paused.take() {
            Some(paused) => paused,
            None => (contestant.open(&self.input)?, 0),
        };
        settle_allocator();
        let mut times = Vec::new();
        for step in self.script.steps[taken..].iter().take(STEPS_PER_TURN) {
            let time = editor.apply(step.batch())?;
            if let Step::Timed(_) = step {
                times.push(time);
            }
        }
        if taken + STEPS_PER_TURN < self.script.steps.len() {
            self.paused = Some((editor, taken + STEPS_PER_TURN));
        } else if !self.checked {
            editor.check(&self.script.result)?;
            self.checked = true;
        }
        Ok(times)
    }
}

/// Has the allocator do the work of freeing that it has put off, which glibc's does at the next
/// large requests. Otherwise the first edit of a turn pays for what the other contestant freed.
fn settle_allocator() {
    let blocks: Vec<Vec<u8>> = (0..64).map(|_| Vec::with_capacity(4096)).collect();
    std::hint::black_box(blocks);
}
