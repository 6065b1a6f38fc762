//! What is measured, and the target of each measurement.

use std::collections::HashSet;

use sipha::backend::Backend;

use crate::contestants::{
    AUTO, Command, Contestant, EmmyLua, LanguageServer, Lelwel, LogosRowan, Oxc, Pest, Ruff, Sipha,
    TreeSitter, TunedPest,
};
use crate::row::{Comparison, Memory, Statistic};
use crate::source::{KB, MB};
use crate::trial::Task;
use crate::{Corpus, Row, Source, Trial};

const LL: &Sipha = &Sipha(Backend::Ll);
const PRATT: &Sipha = &Sipha(Backend::Pratt);
const PEG: &Sipha = &Sipha(Backend::Peg);

pub(crate) const PLACES: usize = 64;
const KEYSTROKES: Task = Task::Keystroke { places: PLACES };
/// For long lists, in which a peer takes tens of milliseconds over each edit.
const FEW_KEYSTROKES: Task = Task::Keystroke { places: 12 };

/// Growth is linear if ten times the text costs ten times as much, give or take a fifth.
const LINEAR: f64 = 12.0;

type Pair = [&'static dyn Contestant; 2];

/// Every row, in the order of the table: the main targets, the other targets, and then the rows
/// behind the means and the chart of latency.
pub fn rows(corpus: &Corpus) -> Vec<Row> {
    let [(_, mut rows), (_, lua), (_, python)] = full_parses(corpus);
    rows.extend(backends(corpus).chain(lua).chain(python));
    rows.extend(corpus.scripts.iter().flat_map(scripts));
    rows.extend(edits(corpus));
    rows.push(mean(Task::Walk, [AUTO, &LogosRowan], &corpus.json).target(4.0));
    rows.extend(memory(corpus));
    let jobs: Pair = [&Command { jobs: 2 }, &Command { jobs: 1 }];
    rows.push(race(Task::Folder { files: 1000 }, jobs, &corpus.lua).target(1.7));
    rows.extend(long_lists());
    rows.extend([MB, 10 * MB].into_iter().flat_map(|size| language_server(&corpus.lua_of(size))));
    rows.extend([Statistic::Median, Statistic::Least].map(|it| reuse(it, &corpus.python)));
    for source in [Source::JsonRecords, Source::LuaModules] {
        rows.extend([LL, PRATT, PEG].into_iter().flat_map(|ours| growth(ours, source)));
    }
    let parts: Vec<_> = rows.iter().flat_map(Row::parts).cloned().collect();
    rows.extend(parts.into_iter().chain(latencies(corpus)));
    let mut names = HashSet::new();
    rows.retain(|row| names.insert(row.name.clone()));
    rows
}

/// The title of each language's input, and our full parse of it beside each peer's.
pub(crate) fn full_parses(corpus: &Corpus) -> [(String, Vec<Row>); 3] {
    let Corpus { json, lua, python, .. } = corpus;
    let on_json = |pair, target| mean(Task::FullParse, pair, json).target(target);
    let on = |source, peer, target| race(Task::FullParse, [AUTO, peer], source).target(target);
    let json_rows = vec![
        on_json([AUTO, &TreeSitter], 15.0),
        on_json([AUTO, &LogosRowan], 2.0),
        on_json([AUTO, &Lelwel], 0.8),
        on_json([PEG, &Pest], 5.0),
        on_json([PEG, &TunedPest], 5.0),
    ];
    [
        (mean_title(json), json_rows),
        (lua.to_string(), vec![on(lua, &TreeSitter, 10.0), on(lua, &EmmyLua, 4.0)]),
        (python.to_string(), vec![on(python, &TreeSitter, 6.0), on(python, &Ruff, 0.7)]),
    ]
}

fn scripts(source: &Source) -> [Row; 2] {
    [&TreeSitter as &dyn Contestant, &Oxc].map(|peer| race(Task::FullParse, [AUTO, peer], source))
}

/// A keystroke in Lua of growing size.
pub(crate) fn latencies(corpus: &Corpus) -> [Row; 6] {
    [10 * KB, 100 * KB, 300 * KB, MB, 3 * MB, 10 * MB]
        .map(|size| race(KEYSTROKES, [AUTO, &TreeSitter], &corpus.lua_of(size)))
}

fn backends(Corpus { json, lua, .. }: &Corpus) -> impl Iterator<Item = Row> {
    let on_json = [LL, PEG].map(|ours| mean(Task::FullParse, [ours, PRATT], json));
    let on_lua = [LL, PEG].map(|ours| race(Task::FullParse, [ours, PRATT], lua));
    on_json.into_iter().chain(on_lua).map(|row| row.target(0.6))
}

fn edits(Corpus { lua, python, .. }: &Corpus) -> [Row; 8] {
    let beside_full_parse = |task, comparison: fn([Trial; 2]) -> Comparison| {
        let trial = |task| Trial { contestant: AUTO, task, source: lua.clone() };
        Row::new(format!("{task}: {lua}"), comparison([task, Task::FullParse].map(trial)))
    };
    let rewrite = |least, most| {
        beside_full_parse(Task::Rewrite { least, most, places: 192 }, Comparison::Faster)
    };
    [
        race(KEYSTROKES, [AUTO, &TreeSitter], lua).target(10.0),
        race(KEYSTROKES, [AUTO, &TreeSitter], python).target(50.0),
        race(Task::DeleteEnd { places: 300 }, [AUTO, &TreeSitter], lua).target(20.0),
        scaling(Source::FlatArray).target(2.0),
        rewrite(1, 10).target(300.0),
        rewrite(10, 100).target(200.0),
        rewrite(100, 1000).target(50.0),
        beside_full_parse(Task::EveryLine, Comparison::Slower).target(1.3),
    ]
}

fn memory(corpus: &Corpus) -> Vec<Row> {
    let heap = |it: &Source| Row::new(format!("heap: {it}"), Comparison::Heap(it.clone()));
    let mut rows: Vec<_> = corpus.json.iter().map(|file| heap(file).target(4.0)).collect();
    rows.extend([&corpus.lua, &corpus.python].map(|code| heap(code).target(6.0)));
    if cfg!(target_os = "linux") {
        let source = corpus.lua_of(10 * MB);
        let name = format!("peak memory of the command: {source}");
        rows.push(Row::new(name, Comparison::CommandPeak(source)).target(90.0));
    }
    rows
}

fn long_lists() -> [Row; 3] {
    [
        race(FEW_KEYSTROKES, [AUTO, &TreeSitter], &Source::FlatArray(MB)).target(100.0),
        race(FEW_KEYSTROKES, [AUTO, &TreeSitter], &Source::LuaFunctions(MB)).target(100.0),
        scaling(Source::LuaFunctions).target(3.0),
    ]
}

/// What a client waits for after an edit, beside that edit through the library alone.
fn language_server(source: &Source) -> [Row; 3] {
    let row = |task, ours: &'static LanguageServer| {
        let pair: Pair = [ours, AUTO];
        let trials = pair.map(|contestant| Trial { contestant, task, source: source.clone() });
        Row::new(race_name(task, pair, &source.to_string()), Comparison::Latency(trials))
    };
    [
        row(KEYSTROKES, &LanguageServer::Diagnostics).target(1.0),
        row(KEYSTROKES, &LanguageServer::Tokens).target(1.0),
        row(Task::DeleteEnd { places: 300 }, &LanguageServer::Diagnostics),
    ]
}

fn race(task: Task, pair: Pair, source: &Source) -> Row {
    let trials = pair.map(|contestant| Trial { contestant, task, source: source.clone() });
    Row::new(race_name(task, pair, &source.to_string()), Comparison::Faster(trials))
}

fn mean(task: Task, pair: Pair, json: &[Source]) -> Row {
    let parts = json.iter().map(|source| race(task, pair, source)).collect();
    Row::new(race_name(task, pair, &mean_title(json)), Comparison::Mean(parts))
}

fn mean_title(json: &[Source]) -> String {
    format!("json, geometric mean of {}", json.len())
}

fn race_name(task: Task, [ours, other]: Pair, input: &str) -> String {
    let work = match task.percentile() {
        50 => task.to_string(),
        percentile => format!("{task}, {percentile}th percentile"),
    };
    format!("{work}: {input} ({} beside {})", ours.name(), other.name())
}

fn scaling(source: fn(usize) -> Source) -> Row {
    let trial = |size| Trial { contestant: AUTO, task: KEYSTROKES, source: source(size) };
    let name = format!("keystroke scaling: {} against 100 KB", source(10 * MB));
    Row::new(name, Comparison::Slower([10 * MB, 100 * KB].map(trial)))
}

fn reuse(statistic: Statistic, source: &Source) -> Row {
    let name = match statistic {
        Statistic::Median => format!("median reuse by a keystroke: {source}"),
        Statistic::Least => format!("least reuse by a keystroke: {source}"),
    };
    Row::new(name, Comparison::Reuse(statistic, source.clone())).target(0.99)
}

/// The time and the memory of a parse of 10 MB, against those of 1 MB.
fn growth(ours: &'static Sipha, source: fn(usize) -> Source) -> Vec<Row> {
    let (backend, sources) = (ours.0, || [10 * MB, MB].map(source));
    let row = |what, comparison| {
        let name = format!("growth of {what} on {backend}: {} against 1 MB", source(10 * MB));
        Row::new(name, comparison).target(LINEAR)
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
