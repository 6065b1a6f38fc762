//! `sipha fuzz`

use std::io::Write;
use std::panic;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use sipha::backend::Backend;
use sipha::render::visible;
use sipha::{Parser, testing};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::languages::{self, GrammarArgs, Loaded};
use crate::reproduction;

const DEFAULT_CASES: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Check only this backend: ll, pratt or peg [default: each that takes the grammar]
    #[arg(long, value_name = "NAME")]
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
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = languages::sentence_size())]
    size: usize,
    /// Where to save a failing case
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    out: PathBuf,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let loaded = args.grammar.load()?;
    let mut parsers = parsers(&loaded, args.backend)?;
    let backends: Vec<_> = parsers.iter().map(Parser::backend).collect();
    let entry = loaded.sentences.parser().entry();
    let cases = args.cases.unwrap_or(if args.seconds.is_some() { u64::MAX } else { DEFAULT_CASES });

    let (start, mut passed) = (Instant::now(), 0);
    while passed < cases && (passed == 0 || args.seconds.is_none_or(|it| start.elapsed() < it)) {
        let seed = args.seed.wrapping_add(passed);
        // Small texts are quick, and large ones span several blocks.
        let text = loaded.sentence(seed, args.size >> (seed % 5))?;
        if let Err(finding) = quietly(|| testing::fuzz(&mut parsers, entry, &text, seed)) {
            let failed: Vec<_> = finding.backends().iter().map(|&index| backends[index]).collect();
            let message = format!("seed {seed} fails on {}: {finding}", list(&failed));
            console.report(&Failure::new(Status::BadInput, &loaded.file, message));
            let case = reproduction::Case { finding: &finding, backends: &failed, seed };
            let commands = case.save(&args.out, &args.grammar, &loaded)?;
            console.note("the case is shrunk and saved; to see it, run:");
            return console.print(|out| {
                commands.iter().try_for_each(|command| writeln!(out, "{}", visible(command)))
            });
        }
        passed += 1;
    }
    let (file, noun) = (visible(&loaded.file), if passed == 1 { "case" } else { "cases" });
    console
        .print(|out| writeln!(out, "{file}: no failure in {passed} {noun} on {}", list(&backends)))
}

fn parsers(loaded: &Loaded, only: Option<Backend>) -> Result<Vec<Parser>, Failure> {
    let compile = |backend| Parser::with_backend(&loaded.grammar, backend);
    let Some(backend) = only else {
        return Ok(languages::BACKENDS.into_iter().flat_map(compile).collect());
    };
    let parser = compile(backend);
    Ok(vec![parser.map_err(|error| Failure::Grammar { file: loaded.file.clone(), error })?])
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

fn list(backends: &[Backend]) -> String {
    backends.iter().map(Backend::to_string).collect::<Vec<_>>().join(", ")
}
