//! `sipha highlight`

use std::io::Write;
use std::path::PathBuf;

use sipha::render::visible;

use crate::failure::Failure;
use crate::input::files;
use crate::input::parsers::ParseArgs;
use crate::output::console::Console;
use crate::output::highlight::{self, Markup};
use crate::output::{html, wording};

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to show; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// What to write for
    #[arg(long, value_enum, default_value_t = Format::Terminal)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Text, in colour as `--color` says
    Terminal,
    /// One page, with its style
    Html,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, mut parsers) = args.parse.prepare(&args.files)?;
    let paths = args.parse.folders.expand(&args.files, &parsers.wanted(), console);
    let palette = console.palette();
    if args.format == Format::Html {
        let title = wording::list(args.files.iter().map(|path| files::name(path)));
        console.print(|out| html::open_page(out, &title, highlight::STYLE))?;
    }

    for path in &paths {
        let parse = match parsers.for_file(path).and_then(|parser| reader.parse(path, &parser)) {
            Ok((parse, _)) => parse,
            Err(failure) => {
                console.report(&failure);
                continue;
            }
        };
        let (file, tree) = (files::name(path), parse.tree());
        console.print_result(&file, tree, |out| match args.format {
            Format::Terminal => {
                if paths.len() > 1 {
                    writeln!(out, "{}:", visible(&file))?;
                }
                highlight::write(tree, Markup::Terminal(palette), out)
            }
            Format::Html => {
                // A browser drops the first line break in a `pre`, so the text must not supply it.
                writeln!(out, "<h2>{}</h2>\n<pre>", html::escaped(&file))?;
                highlight::write(tree, Markup::Html, out)?;
                writeln!(out, "</pre>")
            }
        })?;
        reader.settings.explain(&file, parse.stats(), console);
    }
    Ok(())
}
