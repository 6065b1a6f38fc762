//! `sipha parse`

mod progress;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sipha::Parser;
use sipha::incremental::IncrementalStats;
use sipha::render::visible;
use sipha::syntax::GreenNode;

use self::progress::Progress;
use crate::failure::Failure;
use crate::input::files::{self, Reader};
use crate::input::parsers::ParseArgs;
use crate::input::{folders, in_order};
use crate::output::console::Console;
use crate::output::json;
use crate::output::tree::Format;

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to parse; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// How to print each tree
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// After each file, print a line of JSON with its size, time, memory and errors
    #[arg(long)]
    stats: bool,
    /// Parse N files at a time; 0 is one a core
    #[arg(long, short, value_name = "N", default_value_t = 0)]
    jobs: usize,
}

/// The output for a text of up to this many bytes is made on the thread that parsed it.
const SMALL_TEXT: u32 = 256 << 10;

struct Parsed<'a> {
    path: &'a Path,
    stats: IncrementalStats,
    outcome: Outcome,
}

enum Outcome {
    /// A text with no errors, whose tree is gone: freeing it on another thread would hold up both.
    Written(Vec<u8>),
    Tree(GreenNode, Duration),
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, mut parsers) = args.parse.prepare(&args.files)?;
    let paths = args.parse.folders.expand(&args.files, &parsers.wanted(), console);
    let has_folder = args.files.iter().any(|path| folders::is_folder(path));

    let has_headings = args.format == Format::Tree && (has_folder || paths.len() > 1);
    let mut progress = Progress::new(paths.len());
    in_order::for_each(
        paths.iter().map(|path| (path, parsers.for_file(path))),
        args.jobs,
        |(path, _)| files::size(path),
        |(path, parser)| parse_file(path, &parser?, &reader, args),
        |result| match result {
            Ok(parsed) => {
                progress.with_errors += usize::from(parsed.has_errors());
                progress.advance(|| {
                    let file = files::name(parsed.path);
                    let heading = has_headings.then(|| format!("{}:\n", visible(&file)));
                    show(&file, &heading.unwrap_or_default(), &parsed.outcome, args, console)?;
                    reader.settings.explain(&file, &parsed.stats, console);
                    Ok(())
                })
            }
            Err(failure) => {
                progress.not_parsed += 1;
                progress.advance(|| console.report(&failure));
                Ok(())
            }
        },
    )?;
    let summary = progress.finish();
    if has_folder {
        console.note(summary);
    }
    Ok(())
}

fn parse_file<'a>(
    path: &'a Path,
    parser: &Parser,
    reader: &Reader,
    args: &Args,
) -> Result<Parsed<'a>, Failure> {
    let (parse, time) = reader.parse(path, parser)?;
    let (file, (tree, stats)) = (files::name(path), parse.into_parts());
    let is_small = u32::from(tree.len()) <= SMALL_TEXT || args.format == Format::None;
    let outcome = if is_small && tree.error_count() == 0 {
        let mut out = Vec::new();
        write_result(&file, &tree, time, args, &mut out).map_err(Failure::output)?;
        Outcome::Written(out)
    } else {
        Outcome::Tree(tree, time)
    };
    Ok(Parsed { path, stats, outcome })
}

impl Parsed<'_> {
    fn has_errors(&self) -> bool {
        matches!(&self.outcome, Outcome::Tree(tree, _) if tree.error_count() > 0)
    }
}

fn show(
    file: &str,
    heading: &str,
    outcome: &Outcome,
    args: &Args,
    console: &mut Console,
) -> Result<(), Failure> {
    match outcome {
        Outcome::Written(bytes) => console.print(|out| {
            out.write_all(heading.as_bytes())?;
            out.write_all(bytes)?;
            out.flush()
        }),
        Outcome::Tree(tree, time) => console.print_result(file, tree, |out| {
            out.write_all(heading.as_bytes())?;
            write_result(file, tree, *time, args, out)
        }),
    }
}

fn write_result(
    file: &str,
    tree: &GreenNode,
    time: Duration,
    args: &Args,
    out: &mut impl Write,
) -> io::Result<()> {
    // Measured first, because asking for a line or a column adds an index to the tree.
    let tree_bytes = args.stats.then(|| tree.heap_bytes());
    args.format.write(file, tree, out)?;
    if let Some(tree_bytes) = tree_bytes {
        if args.format.leaves_line_open(tree) {
            writeln!(out)?;
        }
        writeln!(
            out,
            r#"{{"file":{},"bytes":{},"nanos":{},"tree_bytes":{tree_bytes},"errors":{}}}"#,
            json::string(file),
            u32::from(tree.len()),
            time.as_nanos(),
            tree.error_count(),
        )?;
    }
    Ok(())
}
