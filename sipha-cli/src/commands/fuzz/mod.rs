//! `sipha fuzz`

mod case;
mod reproduction;
mod watchdog;

use std::io::Write;
use std::panic;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use sipha::Parser;
use sipha::backend::Backend;
use sipha::render::visible;

use self::case::Cases;
use crate::failure::{Failure, Status};
use crate::input::grammars;
use crate::input::sentences::{self, Generator, SentenceArgs};
use crate::output::console::Console;
use crate::output::wording;

const DEFAULT_CASES: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sentences: SentenceArgs,
    /// Check only this backend [default: each that takes the grammar]
    #[arg(long, value_name = "NAME", value_parser = grammars::backend())]
    backend: Option<Backend>,
    /// The seed of the first case; each later one has the next
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this many cases [default: 1000, or no limit with --seconds]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// Start no case after this time
    #[arg(long, value_name = "N", value_parser = seconds)]
    seconds: Option<Duration>,
    /// About how many tokens the largest texts have
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = sentences::size())]
    size: usize,
    /// Give up a parse after this many milliseconds, and count that as a failure
    #[arg(long, value_name = "N", default_value_t = 30_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_millis: u32,
    /// Where to save a failing case
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    out: PathBuf,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let generator = Arc::new(Generator::new(&args.sentences)?);
    let Generator { source, grammar, sentences } = &*generator;
    let own = sentences.parser();
    let parsers = match args.backend {
        None => grammars::with_others(grammar, own),
        Some(only) if only == Backend::Auto || only == own.backend() => vec![own.clone()],
        Some(only) => vec![Parser::with_backend(grammar, only).map_err(|it| source.unusable(it))?],
    };
    let (file, backends) = (source.name(), wording::list(parsers.iter().map(Parser::backend)));
    let named = |parser: &Parser| (parser.backend(), parser.clone());
    let (judge, checked) = (named(own), parsers.iter().map(named).collect());
    let cases = Cases { args, generator: generator.clone(), judge, checked };
    let most = args.cases.unwrap_or(if args.seconds.is_some() { u64::MAX } else { DEFAULT_CASES });

    let (start, mut passed) = (Instant::now(), 0);
    while passed < most && (passed == 0 || args.seconds.is_none_or(|it| start.elapsed() < it)) {
        let Some(report) = quietly(|| cases.run(args.seed.wrapping_add(passed)))? else {
            passed += 1;
            continue;
        };
        console.report(&Failure::new(Status::BadInput, &file, report.message));
        report.input.iter().for_each(|input| console.note(input));
        console.note("to see it, run:");
        return console.print(|out| {
            report.commands.iter().try_for_each(|command| writeln!(out, "{}", visible(command)))
        });
    }
    let cases = wording::count(passed as usize, "case");
    console.print(|out| writeln!(out, "{}: no failure in {cases} on {backends}", visible(&file)))
}

/// Runs `body`, which catches its panics, without printing each: shrinking repeats one many times.
fn quietly<T>(body: impl FnOnce() -> T) -> T {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = body();
    panic::set_hook(hook);
    result
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("it must be a number of seconds, such as 10 or 0.5")
}
