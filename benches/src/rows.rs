//! What is measured, and the target of each measurement.

use sipha::backend::Backend;

use crate::contestants::{Contestant, Sipha, TreeSitter};
use crate::input::{KB, MB};
use crate::trial::Task;
use crate::{Corpus, Source, Trial};

pub(crate) const PRATT: &Sipha = &Sipha(Backend::Pratt);

const KEYSTROKES: Task = Task::Keystroke { places: 64 };
/// For long lists, in which a peer takes tens of milliseconds over each edit.
const FEW_KEYSTROKES: Task = Task::Keystroke { places: 12 };

/// Every row, in the order of the table.
pub fn rows(corpus: &Corpus) -> Vec<Row> {
    let Corpus { json, lua, .. } = corpus;
    let mut rows = Vec::new();
    rows.extend(json.iter().map(|file| faster(Task::FullParse, file, &TreeSitter, 8.0)));
    rows.extend([
        faster(Task::FullParse, lua, &TreeSitter, 5.0),
        faster(KEYSTROKES, lua, &TreeSitter, 5.0),
        faster(FEW_KEYSTROKES, &Source::FlatArray(MB), &TreeSitter, 100.0),
        faster(FEW_KEYSTROKES, &Source::LuaFunctions(MB), &TreeSitter, 100.0),
        scaling(KEYSTROKES, Source::FlatArray, 3.0),
        scaling(KEYSTROKES, Source::LuaFunctions, 3.0),
    ]);
    rows.extend(json.iter().map(|file| heap(file, 5.0)));
    rows.push(heap(lua, 7.0));
    rows
}

/// One line of the table.
pub struct Row {
    /// The work, by which a filter picks the row.
    pub name: String,
    /// What our figure is held against.
    pub comparison: Comparison,
    /// The ratio to reach, or not to pass.
    pub target: f64,
}

/// The two figures that make a row's ratio.
pub enum Comparison {
    /// How many times faster the first trial is than the second: at least the target.
    Faster([Trial; 2]),
    /// How many times slower the first trial is than the second: at most the target.
    Slower([Trial; 2]),
    /// The bytes of heap in our tree for each byte of this input: at most the target.
    Heap(Source),
}

impl Row {
    /// What it times, with ours first.
    pub fn trials(&self) -> &[Trial] {
        match &self.comparison {
            Comparison::Faster(trials) | Comparison::Slower(trials) => trials,
            Comparison::Heap(_) => &[],
        }
    }
}

fn faster(task: Task, source: &Source, peer: &'static dyn Contestant, target: f64) -> Row {
    let trials = [PRATT, peer].map(|contestant| Trial { contestant, task, source: source.clone() });
    Row { name: format!("{task}: {source}"), comparison: Comparison::Faster(trials), target }
}

fn scaling(task: Task, source: fn(usize) -> Source, target: f64) -> Row {
    let trials =
        [10 * MB, 100 * KB].map(|it| Trial { contestant: PRATT, task, source: source(it) });
    let name = format!("{task} scaling: {} against 100 KB", trials[0].source);
    Row { name, comparison: Comparison::Slower(trials), target }
}

fn heap(source: &Source, target: f64) -> Row {
    Row { name: format!("heap: {source}"), comparison: Comparison::Heap(source.clone()), target }
}
