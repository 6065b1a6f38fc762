//! What a line of the table compares.

use sipha::backend::Backend;

use crate::{Source, Trial};

/// One line of the table.
#[derive(Clone)]
pub struct Row {
    /// The work, by which a filter picks the row. No two rows have the same name.
    pub name: String,
    pub(crate) comparison: Comparison,
    /// The figure to reach, or not to pass. A row without one is for information.
    pub(crate) target: Option<f64>,
}

/// The two figures that make a row's ratio.
#[derive(Clone)]
pub(crate) enum Comparison {
    /// How many times faster the first trial is than the second: at least the target.
    Faster([Trial; 2]),
    /// The geometric mean of one or more rows that are `Faster`: at least the target.
    Mean(Vec<Row>),
    /// How many times slower the first trial is than the second: at most the target.
    Slower([Trial; 2]),
    /// The time of the first trial, beside the second's: under the target, which is in ms.
    Latency([Trial; 2]),
    /// The bytes of heap in our tree for each byte of this input: at most the target.
    Heap(Source),
    /// The peak memory of the command on this input: at most the target, which is in MB.
    CommandPeak(Source),
    /// How many times more memory the first input takes than the second: at most the target.
    Larger(Memory, Backend, [Source; 2]),
    /// The share of this input's bytes that a keystroke reuses: over the target.
    Reuse(Statistic, Source),
}

#[derive(Clone, Copy)]
pub(crate) enum Memory {
    /// The heap that the tree holds.
    Tree,
    /// The most that the parse takes at any moment, the tree included.
    Peak,
}

/// Which of a script's edits stands for them all.
#[derive(Clone, Copy)]
pub(crate) enum Statistic {
    Median,
    Least,
}

impl Row {
    pub(crate) fn new(name: String, comparison: Comparison) -> Self {
        Self { name, comparison, target: None }
    }

    pub(crate) fn target(self, target: f64) -> Self {
        Self { target: Some(target), ..self }
    }

    /// What it times, with ours first. A mean times nothing of its own.
    pub fn trials(&self) -> &[Trial] {
        match &self.comparison {
            Comparison::Faster(trials)
            | Comparison::Slower(trials)
            | Comparison::Latency(trials) => trials,
            _ => &[],
        }
    }

    /// The rows of which it is the mean.
    pub(crate) fn parts(&self) -> &[Self] {
        match &self.comparison {
            Comparison::Mean(parts) => parts,
            _ => &[],
        }
    }

    /// The names of its two sides.
    pub(crate) fn sides(&self) -> [String; 2] {
        match &self.comparison {
            Comparison::Faster([ours, other])
            | Comparison::Slower([ours, other])
            | Comparison::Latency([ours, other]) => {
                let name = other.contestant.name();
                let is_same_task = ours.task == other.task;
                let other = if is_same_task { name } else { format!("{name}'s full parse") };
                [ours.contestant.name(), other]
            }
            Comparison::Mean(parts) => parts[0].sides(),
            Comparison::Larger(_, backend, _) => [(); 2].map(|()| format!("sipha {backend}")),
            Comparison::Heap(_) | Comparison::CommandPeak(_) | Comparison::Reuse(..) => {
                ["sipha", "the text"].map(str::to_owned)
            }
        }
    }
}
