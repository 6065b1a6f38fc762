//! `sipha test`

mod report;
mod rewriting;
mod suite;

use std::io::Write;
use std::path::{Path, PathBuf};

use sipha::Parser;
use sipha::backend::Backend;
use sipha::render::visible;

use self::report::{Observation, Totals};
use self::suite::Suite;
use crate::failure::{Failure, Status};
use crate::formats::test_file::{self, Replacement, Test};
use crate::input::grammars::{self, GrammarArgs};
use crate::input::{files, folders};
use crate::output::console::Console;

#[derive(clap::Args)]
#[command(
    after_help = "With neither --grammar nor --language, each test file has its own grammar."
)]
pub struct Args {
    /// The test files, or folders with .siphatest files under them; `-` is standard input
    #[arg(value_name = "FILE", default_value = ".")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    folders: folders::FolderArgs,
    /// Run only on this backend [default: each that takes the grammar]
    #[arg(long, value_name = "NAME", value_parser = grammars::backend())]
    backend: Option<Backend>,
    /// Run only the tests that have this text in their name
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Make each failing test expect what it gives
    #[arg(long, short)]
    update: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    files::check_stdin(args.files.iter().chain(&args.grammar.grammar))?;
    let reads_stdin = args.files.iter().any(|path| files::is_stdin(path));
    if reads_stdin && (args.update || args.grammar.source().is_none()) {
        let reason = "tests on standard input need `--grammar` or `--language`, and no `--update`";
        return Err(Failure::general(reason));
    }
    let paths = args.folders.expand(
        &args.files,
        &folders::Wanted::Extension(test_file::EXTENSION),
        console,
    );
    if paths.is_empty() {
        return Ok(());
    }
    let mut runner = Runner { args, console, suite: None, totals: Totals::default() };
    for path in &paths {
        match runner.file(path) {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => {
                runner.totals.unusable_files += 1;
                runner.console.report(&failure);
            }
        }
    }
    let totals = runner.totals;
    console.print(|out| writeln!(out, "{totals}"))?;
    if totals.are_all_skipped() {
        return Err(Failure::general("`--filter` and `--backend` leave no test to run"));
    }
    Ok(())
}

struct Runner<'a> {
    args: &'a Args,
    console: &'a mut Console,
    /// The grammar of the last file, which is often that of the next.
    suite: Option<Suite>,
    totals: Totals,
}

impl Runner<'_> {
    fn file(&mut self, path: &Path) -> Result<(), Failure> {
        let Args { grammar, backend, filter, .. } = self.args;
        let name = files::name(path);
        let text = files::instructions(path, grammar.encoding, Status::Unusable)?;
        let file = test_file::read(&name, &text)?;
        let source = suite::source(path, &file, grammar)?;
        let suite = match self.suite.take().filter(|suite| suite.source == source) {
            Some(suite) => self.suite.insert(suite),
            None => self.suite.insert(Suite::load(source, *backend)?),
        };
        // A file with a test that cannot run is not run in part.
        let mut planned = Vec::new();
        for test in &file.tests {
            let place = format!("{name}:{}", test.line);
            let parsers = match filter.as_ref().is_none_or(|text| test.name.contains(text)) {
                true => suite.parsers_for(test).map_err(|why| Failure::at(&place, why))?,
                false => Vec::new(),
            };
            planned.push((test, place, parsers));
        }

        let (mut replacements, mut updated) = (Vec::new(), Vec::new());
        for (test, place, parsers) in planned {
            if let Some(update) = self.test(test, &place, &parsers)? {
                replacements.extend(update);
                updated.push(test.name);
            }
        }
        if !updated.is_empty() {
            let new = test_file::replace(&text, &replacements);
            rewriting::rewrite(path, &text, &new, grammar.encoding)?;
            self.totals.updated += updated.len();
        }
        self.console.print(|out| {
            let mut names = updated.iter().map(|test| visible(test));
            names.try_for_each(|test| writeln!(out, "{}: updated: {test}", visible(&name)))
        })
    }

    /// Runs `test`, and gives its update if it is to have one.
    fn test(
        &mut self,
        test: &Test<'_>,
        place: &str,
        parsers: &[Parser],
    ) -> Result<Option<Vec<Replacement>>, Failure> {
        let observations = observe(test, parsers);
        match &observations[..] {
            [] => self.totals.skipped += 1,
            [only] if only.result == test.expected => self.totals.passed += 1,
            [only] if self.args.update => return Ok(Some(test.update(&only.result))),
            _ => {
                self.totals.failed += 1;
                self.console.raise(Status::BadInput);
                let palette = self.console.palette();
                self.console
                    .print(|out| report::write_failure(test, place, &observations, palette, out))?;
            }
        }
        Ok(None)
    }
}

/// Each different result that `parsers` give for `test`.
fn observe(test: &Test<'_>, parsers: &[Parser]) -> Vec<Observation> {
    let mut observations: Vec<Observation> = Vec::new();
    for parser in parsers {
        let result = test.expected.observe(parser.parse(test.input.as_str()).tree());
        match observations.iter_mut().find(|other| other.result == result) {
            Some(same) => same.backends.push(parser.backend()),
            None => observations.push(Observation { result, backends: vec![parser.backend()] }),
        }
    }
    observations
}
