//! `sipha parse`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sipha::incremental::IncrementalStats;
use sipha::render::visible;
use sipha::syntax::GreenNode;
use sipha::{ParseOptions, Parser};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::files::{self, Reader};
use crate::format::{Format, json_string};
use crate::languages::{LanguageArgs, Parsers};
use crate::progress::Progress;
use crate::settings::Settings;
use crate::{folders, in_order};

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to parse; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    reader: Reader,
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
    result: Outcome,
}

enum Outcome {
    /// A text with no errors, whose tree is gone: freeing it on another thread would hold up both.
    Written(Vec<u8>),
    Tree(GreenNode, Duration),
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    files::check_stdin(args.files.iter().chain(&args.language.grammar).map(PathBuf::as_path))?;
    let mut settings = Settings::from_env()?;
    settings.options.max_text_size = args.reader.max_size;
    let mut parsers = Parsers::new(&args.language, &args.reader)?;
    let paths = folders::expand(&args.files, &parsers.extensions(), console);
    let has_folder = args.files.iter().any(|path| folders::is_folder(path));

    let has_headings = args.format == Format::Tree && (has_folder || paths.len() > 1);
    let mut progress = Progress::new(paths.len());
    in_order::for_each(
        paths.iter().map(|path| (path, parsers.for_file(path))),
        args.jobs,
        |(path, _)| path.metadata().map_or(0, |it| it.len()),
        |(path, parser)| parse_file(path, &parser?, args, &settings.options),
        |result| match result {
            Ok(parsed) => {
                progress.with_errors += usize::from(parsed.broken_tree().is_some());
                progress.advance(|| show(&parsed, has_headings, args, &settings, console))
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
    args: &Args,
    options: &ParseOptions,
) -> Result<Parsed<'a>, Failure> {
    let (parse, time) = args.reader.parse(path, parser, options)?;
    let (file, (tree, stats)) = (files::name(path), parse.into_parts());
    let is_small = u32::from(tree.len()) <= SMALL_TEXT || args.format == Format::None;
    let result = if is_small && tree.error_count() == 0 {
        let mut out = Vec::new();
        write_result(&file, &tree, time, args, &mut out).map_err(Failure::output)?;
        Outcome::Written(out)
    } else {
        Outcome::Tree(tree, time)
    };
    Ok(Parsed { path, stats, result })
}

impl Parsed<'_> {
    fn broken_tree(&self) -> Option<&GreenNode> {
        match &self.result {
            Outcome::Tree(tree, _) if tree.error_count() > 0 => Some(tree),
            _ => None,
        }
    }
}

fn show(
    parsed: &Parsed<'_>,
    has_heading: bool,
    args: &Args,
    settings: &Settings,
    console: &mut Console,
) -> Result<(), Failure> {
    let file = files::name(parsed.path);
    if parsed.broken_tree().is_some() {
        console.raise(Status::BadInput);
    }
    if has_heading {
        console.print(|out| writeln!(out, "{}:", visible(&file)))?;
    }
    console.print(|out| match &parsed.result {
        Outcome::Written(bytes) => out.write_all(bytes).and_then(|()| out.flush()),
        Outcome::Tree(tree, time) => write_result(&file, tree, *time, args, out),
    })?;
    if let Some(tree) = parsed.broken_tree() {
        console.diagnostics(&file, tree);
    }
    settings.explain(&file, &parsed.stats, console);
    Ok(())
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
            json_string(file),
            u32::from(tree.len()),
            time.as_nanos(),
            tree.error_count(),
        )?;
    }
    out.flush()
}
