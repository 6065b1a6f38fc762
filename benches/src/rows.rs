//! What is measured, and the target of each measurement.

use sipha::backend::Backend;

use crate::contestants::{Contestant, Pest, Sipha, TreeSitter, TunedPest};
use crate::input::{KB, MB};
use crate::trial::Task;
use crate::{Corpus, Source, Trial};

const LL: &Sipha = &Sipha(Backend::Ll);
const PRATT: &Sipha = &Sipha(Backend::Pratt);
const PEG: &Sipha = &Sipha(Backend::Peg);
/// The backend that a user gets by default: `pratt` for JSON and Lua, and `peg` for Python.
pub(crate) const AUTO: &Sipha = &Sipha(Backend::Auto);

pub(crate) const PLACES: usize = 64;
const KEYSTROKES: Task = Task::Keystroke { places: PLACES };
/// For long lists, in which a peer takes tens of milliseconds over each edit.
const FEW_KEYSTROKES: Task = Task::Keystroke { places: 12 };

/// Growth is linear if ten times the text costs ten times as much, give or take a fifth.
const LINEAR: f64 = 12.0;

/// Every row, in the order of the table.
pub fn rows(corpus: &Corpus) -> Vec<Row> {
    let Corpus { json, lua, python, .. } = corpus;
    let mut rows = Vec::new();
    rows.extend(json.iter().map(|file| faster(Task::FullParse, file, Some(8.0))));
    rows.extend([
        faster(Task::FullParse, lua, Some(5.0)),
        faster(Task::FullParse, python, Some(3.0)),
    ]);
    rows.extend(json.iter().map(|file| peg_beside(&Pest, file, 3.0)));
    rows.extend(json.iter().map(|file| peg_beside(&TunedPest, file, 3.0)));
    rows.extend([
        faster(KEYSTROKES, lua, Some(5.0)),
        faster(KEYSTROKES, python, None),
        faster(FEW_KEYSTROKES, &Source::FlatArray(MB), Some(100.0)),
        faster(FEW_KEYSTROKES, &Source::LuaFunctions(MB), Some(100.0)),
        scaling(KEYSTROKES, Source::FlatArray, 3.0),
        scaling(KEYSTROKES, Source::LuaFunctions, 3.0),
        reuse(Statistic::Median, python, 0.99),
        reuse(Statistic::Least, python, 0.99),
    ]);
    rows.extend(json.iter().map(|file| heap(file, Some(5.0))));
    rows.extend([heap(lua, Some(7.0)), heap(python, None)]);
    for source in [Source::JsonRecords, Source::LuaModules] {
        rows.extend([LL, PRATT, PEG].into_iter().flat_map(|ours| growth(ours, source)));
    }
    rows
}

/// One line of the table.
pub struct Row {
    /// The work, by which a filter picks the row.
    pub name: String,
    pub(crate) comparison: Comparison,
    /// The ratio to reach, or not to pass. A row without one is for information.
    pub(crate) target: Option<f64>,
}

/// The two figures that make a row's ratio.
pub(crate) enum Comparison {
    /// How many times faster the first trial is than the second: at least the target.
    Faster([Trial; 2]),
    /// How many times slower the first trial is than the second: at most the target.
    Slower([Trial; 2]),
    /// The bytes of heap in our tree for each byte of this input: at most the target.
    Heap(Source),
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
    /// What it times, with ours first.
    pub fn trials(&self) -> &[Trial] {
        match &self.comparison {
            Comparison::Faster(trials) | Comparison::Slower(trials) => trials,
            Comparison::Heap(_) | Comparison::Larger(..) | Comparison::Reuse(..) => &[],
        }
    }
}

fn faster(task: Task, source: &Source, target: Option<f64>) -> Row {
    let comparison = race([AUTO, &TreeSitter], task, source);
    Row { name: format!("{task}: {source}"), comparison, target }
}

fn peg_beside(peer: &'static dyn Contestant, source: &Source, target: f64) -> Row {
    let comparison = race([PEG, peer], Task::FullParse, source);
    Row { name: format!("peg beside {}: {source}", peer.name()), comparison, target: Some(target) }
}

fn race(contestants: [&'static dyn Contestant; 2], task: Task, source: &Source) -> Comparison {
    let trial = |contestant| Trial { contestant, task, source: source.clone() };
    Comparison::Faster(contestants.map(trial))
}

fn scaling(task: Task, source: fn(usize) -> Source, target: f64) -> Row {
    let trials = [10 * MB, 100 * KB].map(|it| Trial { contestant: AUTO, task, source: source(it) });
    let name = format!("{task} scaling: {} against 100 KB", trials[0].source);
    Row { name, comparison: Comparison::Slower(trials), target: Some(target) }
}

fn reuse(statistic: Statistic, source: &Source, target: f64) -> Row {
    let name = match statistic {
        Statistic::Median => format!("median reuse by a keystroke: {source}"),
        Statistic::Least => format!("least reuse by a keystroke: {source}"),
    };
    Row { name, comparison: Comparison::Reuse(statistic, source.clone()), target: Some(target) }
}

fn heap(source: &Source, target: Option<f64>) -> Row {
    Row { name: format!("heap: {source}"), comparison: Comparison::Heap(source.clone()), target }
}

/// The time and the memory of a parse of 10 MB, against those of 1 MB.
fn growth(ours: &'static Sipha, source: fn(usize) -> Source) -> Vec<Row> {
    let (backend, sources) = (ours.0, || [10 * MB, MB].map(source));
    let row = |what, comparison| Row {
        name: format!("growth of {what} on {backend}: {} against 1 MB", source(10 * MB)),
        comparison,
        target: Some(LINEAR),
    };
    let trials = sources().map(|source| Trial { contestant: ours, task: Task::FullParse, source });
    let mut rows = vec![
        row("time", Comparison::Slower(trials)),
        row("the tree", Comparison::Larger(Memory::Tree, backend, sources())),
    ];
    if cfg!(target_os = "linux") {
        rows.push(row("peak memory", Comparison::Larger(Memory::Peak, backend, sources())));
    }
    rows
}
