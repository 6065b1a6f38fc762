//! Prints a table of results, or repeats one workload for a profiler.

use std::fs;
use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use sipha::Grammar;
use sipha_benches::{
    Corpus, RECOVERY_HEAD, Results, Row, TABLE_HEAD, draw_charts, peak_bytes, recovery_lines, rows,
    table_line,
};

const USAGE: &str = "\
Usage: sipha-benches [--charts FOLDER] [FILTER]...
                                                  Measure the rows, print a Markdown table, and
                                                  draw both charts into FOLDER
       sipha-benches list [FILTER]...             Name the rows
       sipha-benches profile SECONDS FILTER...    Repeat our side of one row
       sipha-benches peak BACKEND LANGUAGE FILE   Print the peak memory of one parse, in bytes
       sipha-benches recovery [COUNT] [LANGUAGE | GRAMMAR EXTENSION]...
                                                  Make COUNT mistakes (1000) of each sort in real
                                                  files, and print how each parser recovers

A row is picked if its name holds every FILTER, in any case.
Real input comes from $SIPHA_CORPUS/json/real, $SIPHA_LUA_DIR and the standard library of the
interpreter $SIPHA_PYTHON. Without them, the rows use generated input. `recovery` needs
real input, with $SIPHA_RUST_SRC and the program $SIPHA_GO too. The rows on JavaScript and TypeScript need $SIPHA_NPM_DIR.
The rows on the command build it with Cargo, unless $SIPHA_COMMAND names a build of it. Its peak
memory needs GNU time.";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let out = &mut io::stdout();
    if arguments.iter().any(|it| matches!(*it, "-h" | "--help")) {
        return Ok(writeln!(out, "{USAGE}")?);
    }
    if let ["peak", rest @ ..] = arguments.as_slice() {
        let [backend, language, file] = rest else {
            bail!("`peak` takes three arguments\n\n{USAGE}")
        };
        let bytes = peak_bytes(backend.parse()?, language.parse()?, file.as_ref())?;
        return Ok(writeln!(out, "{bytes}")?);
    }
    if let ["recovery", rest @ ..] = arguments.as_slice() {
        return recovery(out, rest);
    }
    if cfg!(debug_assertions) {
        writeln!(out, "This is a debug build: measure with --release.\n")?;
    }
    let corpus = Corpus::from_env()?;
    for note in &corpus.notes {
        writeln!(out, "{note}\n")?;
    }
    match arguments.as_slice() {
        ["list", filters @ ..] => Ok(writeln!(out, "{}", names(&pick(&corpus, filters)?))?),
        ["profile"] => bail!("`profile` needs a number of seconds\n\n{USAGE}"),
        ["profile", seconds, filters @ ..] => profile(out, &pick(&corpus, filters)?, seconds),
        arguments => report(out, &corpus, arguments),
    }
}

fn pick(corpus: &Corpus, filters: &[&str]) -> Result<Vec<Row>> {
    let (picked, rest): (Vec<_>, Vec<_>) = rows(corpus).into_iter().partition(|row| {
        filters.iter().all(|filter| row.name.to_lowercase().contains(&filter.to_lowercase()))
    });
    ensure!(!picked.is_empty(), "no row matches {filters:?}. The rows are:\n{}", names(&rest));
    Ok(picked)
}

fn names(rows: &[Row]) -> String {
    rows.iter().map(|row| row.name.as_str()).collect::<Vec<_>>().join("\n")
}

fn report(out: &mut impl Write, corpus: &Corpus, arguments: &[&str]) -> Result<()> {
    let (mut filters, mut charts) = (Vec::new(), None);
    let mut arguments = arguments.iter();
    while let Some(&argument) = arguments.next() {
        match argument {
            "--charts" => charts = Some(arguments.next().context("`--charts` needs a folder")?),
            filter => filters.push(filter),
        }
    }
    let rows = pick(corpus, &filters)?;
    if let Some(folder) = charts {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {folder}"))?;
    }
    let mut results = Results::default();
    writeln!(out, "{TABLE_HEAD}")?;
    for row in &rows {
        writeln!(out, "{}", table_line(row, &results.of(row)?))?;
    }
    charts.map_or(Ok(()), |folder| draw_charts(corpus, &mut results, folder.as_ref()))
}

fn recovery(out: &mut impl Write, arguments: &[&str]) -> Result<()> {
    let (mut count, mut grammars, mut arguments) = (1000, Vec::new(), arguments.iter().copied());
    while let Some(argument) = arguments.next() {
        match (argument.parse(), sipha_languages::by_name(argument)) {
            (Ok(number), _) => count = number,
            (_, Some(bundled)) => grammars.push((Grammar::parse(bundled.source())?, None)),
            (_, None) => grammars.push((Grammar::from_file(argument)?, arguments.next())),
        }
    }
    if grammars.is_empty() {
        for bundled in sipha_languages::all() {
            grammars.push((Grammar::parse(bundled.source())?, None));
        }
    }
    writeln!(out, "{RECOVERY_HEAD}")?;
    for (grammar, extension) in grammars {
        recovery_lines(&grammar, extension, count)?
            .iter()
            .try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}

fn profile(out: &mut impl Write, rows: &[Row], seconds: &str) -> Result<()> {
    let time = seconds.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    let time = time.with_context(|| format!("{seconds:?} is not a number of seconds"))?;
    let ours: Vec<_> = rows.iter().filter_map(|row| row.trials().first()).collect();
    let [trial] = ours[..] else {
        bail!("`profile` takes one timed row, and the filter picks:\n{}", names(rows));
    };
    let count = trial.prepare()?.repeat_for(time)?;
    Ok(writeln!(out, "{trial}: {count} times in {time:?}")?)
}
