//! `sipha test`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use encoding_rs::Encoding;
use similar::{Algorithm, ChangeTag};
use sipha::backend::Backend;
use sipha::render::visible;
use sipha::{Grammar, Parser};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::test_file::{self, Case, Expectation, Replacement};
use crate::{decoding, files, folders, languages, rewriting};

/// How many equal lines a difference shows on each side.
const CONTEXT: usize = 3;
/// After this time, a difference is shown in a form that is right but may not be the shortest.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Args {
    /// The test files, or folders with .siphatest files under them
    #[arg(value_name = "FILE", default_value = ".")]
    files: Vec<PathBuf>,
    /// Run only the tests that have this text in their name
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Make each failing test expect what it gives
    #[arg(long, short)]
    update: bool,
    /// Use the grammar in this file [default: each test file's own]
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,
    /// Run only on this backend: auto, ll, pratt or peg [default: each that takes the grammar]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    /// The encoding of files that are not UTF-8 and have no byte-order mark
    #[arg(long, value_name = "NAME", value_parser = decoding::encoding)]
    encoding: Option<&'static Encoding>,
}

struct Run<'a> {
    args: &'a Args,
    console: &'a mut Console,
    /// The grammar of the last file, which is often that of the next.
    suite: Option<Suite>,
    passed: usize,
    failed: usize,
    updated: usize,
    skipped: usize,
}

/// A grammar, on each backend that is to run.
struct Suite {
    path: PathBuf,
    grammar: Grammar,
    parsers: Vec<Parser>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    files::check_stdin(args.files.iter().chain(&args.grammar).map(PathBuf::as_path))?;
    if args.files.iter().any(|it| files::is_stdin(it)) && (args.update || args.grammar.is_none()) {
        return Err(Failure::general(
            "tests on standard input need `--grammar`, and no `--update`",
        ));
    }
    let paths = folders::expand(&args.files, &[test_file::EXTENSION.into()], console);
    if paths.is_empty() {
        return Ok(());
    }
    let mut run = Run { args, console, suite: None, passed: 0, failed: 0, updated: 0, skipped: 0 };
    let mut unusable = 0;
    for path in &paths {
        match run.file(path) {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => {
                unusable += 1;
                run.console.report(&failure);
            }
        }
    }
    let Run { passed, failed, updated, skipped, .. } = run;
    let mut summary = format!("{passed} passed, {failed} failed");
    let files = if unusable == 1 { "file unusable" } else { "files unusable" };
    for (count, what) in [(updated, "updated"), (skipped, "skipped"), (unusable, files)] {
        summary.extend((count > 0).then(|| format!(", {count} {what}")));
    }
    console.print(|out| writeln!(out, "{summary}"))?;
    match passed + failed + updated + unusable {
        0 => Err(Failure::general("`--filter` and `--backend` leave no test to run")),
        _ => Ok(()),
    }
}

impl Run<'_> {
    fn file(&mut self, path: &Path) -> Result<(), Failure> {
        let Args { filter, grammar, encoding, .. } = self.args;
        let (name, text) =
            (files::name(path), files::instructions(path, *encoding, Status::Unusable)?);
        let file = test_file::read(&name, &text)?;
        let grammar = match (grammar, file.grammar) {
            (Some(grammar), _) => grammar.clone(),
            (None, Some(relative)) => {
                // With no folder before it, `-` would be standard input.
                let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
                folder.unwrap_or(Path::new(".")).join(relative)
            }
            (None, None) => {
                Some(path.with_extension("sipha")).filter(|it| it.exists()).ok_or_else(|| {
                    let advice = "name one in a line `grammar: PATH`, or with `--grammar`";
                    Failure::at(
                        &name,
                        format!("there is no grammar of the same name beside it; {advice}"),
                    )
                })?
            }
        };
        let suite = match self.suite.take().filter(|suite| suite.path == grammar) {
            Some(suite) => self.suite.insert(suite),
            None => self.suite.insert(Suite::load(grammar, self.args)?),
        };
        // A file with a case that cannot run is not run in part.
        let mut planned = Vec::new();
        for case in &file.cases {
            let place = format!("{name}:{}", case.line);
            let parsers = match filter.as_ref().is_none_or(|text| case.name.contains(text)) {
                true => suite.parsers_for(case).map_err(|why| Failure::at(&place, why))?,
                false => Vec::new(),
            };
            planned.push((case, place, parsers));
        }

        let (mut replacements, mut updated) = (Vec::new(), Vec::new());
        for (case, place, parsers) in planned {
            if let Some(update) = self.case(case, &place, &parsers)? {
                replacements.extend(update);
                updated.push(case.name);
            }
        }
        if !updated.is_empty() {
            rewriting::rewrite(
                path,
                (&text, &test_file::replace(&text, &replacements)),
                *encoding,
            )?;
            self.updated += updated.len();
        }
        self.console.print(|out| {
            let mut names = updated.iter().map(|case| visible(case));
            names.try_for_each(|case| writeln!(out, "{}: updated: {case}", visible(&name)))
        })
    }

    /// Runs `case`, and gives its update if it is to have one.
    fn case(
        &mut self,
        case: &Case<'_>,
        place: &str,
        parsers: &[Parser],
    ) -> Result<Option<Vec<Replacement>>, Failure> {
        let mut results: Vec<(Expectation, Vec<String>)> = Vec::new();
        for parser in parsers {
            let result = case.expected.observe(parser.parse(case.input.as_str()).tree());
            match results.iter_mut().find(|(other, _)| *other == result) {
                Some((_, backends)) => backends.push(parser.backend().to_string()),
                None => results.push((result, vec![parser.backend().to_string()])),
            }
        }
        match &results[..] {
            [] => self.skipped += 1,
            [(result, _)] if *result == case.expected => self.passed += 1,
            [(result, _)] if self.args.update => return Ok(Some(case.update(result))),
            _ => {
                self.failed += 1;
                self.console.raise(Status::BadInput);
                let color = self.console.colors_results();
                self.console.print(|out| write_failure(case, place, &results, color, out))?;
            }
        }
        Ok(None)
    }
}

impl Suite {
    fn load(path: PathBuf, args: &Args) -> Result<Self, Failure> {
        let text = files::instructions(&path, args.encoding, Status::Unusable)?;
        let unusable = |error| Failure::Grammar { file: files::name(&path).into(), error };
        let grammar = Grammar::parse(&text).map_err(unusable)?;
        let chosen = Parser::with_backend(&grammar, args.backend.unwrap_or(Backend::Auto));
        let chosen = chosen.map_err(unusable)?;
        let compile = |backend| match backend == chosen.backend() {
            true => Some(chosen.clone()),
            false if args.backend.is_some() => None,
            false => Parser::with_backend(&grammar, backend).ok(),
        };
        let parsers = languages::BACKENDS.into_iter().filter_map(compile);
        Ok(Self { parsers: parsers.collect(), path, grammar })
    }

    fn parsers_for(&self, case: &Case<'_>) -> Result<Vec<Parser>, String> {
        let mut named = Vec::new();
        for &backend in &case.backends {
            // One that is not loaded is `auto`, is left out of this run, or refuses the grammar.
            named.push(match self.parsers.iter().any(|it| it.backend() == backend) {
                true => backend,
                false => Parser::with_backend(&self.grammar, backend)
                    .map_err(|_| {
                        format!("`{backend}` does not take the grammar; `sipha check` says why")
                    })?
                    .backend(),
            });
        }
        let enter = |parser: &Parser| match case.entry {
            Some(rule) => {
                parser.with_entry(languages::entry_kind(parser, rule)?).map_err(|it| it.to_string())
            }
            None => Ok(parser.clone()),
        };
        let is_wanted = |parser: &&Parser| named.is_empty() || named.contains(&parser.backend());
        self.parsers.iter().filter(is_wanted).map(enter).collect()
    }
}

fn write_failure(
    case: &Case<'_>,
    place: &str,
    results: &[(Expectation, Vec<String>)],
    color: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let (place, name, expected) = (visible(place), visible(case.name), case.expected.lines());
    for (result, backends) in results.iter().filter(|(result, _)| *result != case.expected) {
        writeln!(out, "{place}: failed on {}: {name}", backends.join(", "))?;
        write_diff(&expected, &result.lines(), color, out)?;
    }
    if results.len() > 1 {
        writeln!(out, "note: the backends differ, so `--update` needs a `backend:` line here")?;
    } else if expected.is_empty() {
        writeln!(out, "note: this test expects nothing yet; `--update` fills it in")?;
    }
    writeln!(out)
}

fn write_diff(old: &[String], new: &[String], color: bool, out: &mut impl Write) -> io::Result<()> {
    let deadline = Some(Instant::now() + DIFF_PATIENCE);
    let steps = similar::capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline);
    for (index, group) in similar::group_diff_ops(steps, CONTEXT).iter().enumerate() {
        if index > 0 {
            writeln!(out, "  …")?;
        }
        for change in group.iter().flat_map(|step| step.iter_changes(old, new)) {
            let line = visible(change.value_ref());
            match change.tag() {
                ChangeTag::Delete if color => writeln!(out, "\x1b[31m- {line}\x1b[0m"),
                ChangeTag::Insert if color => writeln!(out, "\x1b[32m+ {line}\x1b[0m"),
                sign => writeln!(out, "{sign} {line}"),
            }?;
        }
    }
    Ok(())
}
