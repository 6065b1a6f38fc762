//! `sipha highlight`

use std::io::Write;
use std::path::{Path, PathBuf};

use sipha::ParseOptions;
use sipha::render::visible;
use sipha::syntax::GreenNode;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::files::{self, Reader};
use crate::highlight::{self, Markup};
use crate::languages::{LanguageArgs, Parsers};
use crate::{folders, html};

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to show; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    reader: Reader,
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
    files::check_stdin(args.files.iter().chain(&args.language.grammar).map(PathBuf::as_path))?;
    let mut parsers = Parsers::new(&args.language, &args.reader)?;
    let paths = folders::expand(&args.files, &parsers.extensions(), console);
    let markup = match args.format {
        Format::Html => Markup::Html,
        Format::Terminal if console.colors_results() => Markup::Terminal,
        Format::Terminal => Markup::Plain,
    };
    if markup == Markup::Html {
        let title = args.files.iter().map(|path| files::name(path)).collect::<Vec<_>>().join(", ");
        console.print(|out| html::open_page(out, &title, highlight::STYLE))?;
    }

    for path in &paths {
        let tree = match parse(path, &mut parsers, &args.reader) {
            Ok(tree) => tree,
            Err(failure) => {
                console.report(&failure);
                continue;
            }
        };
        let file = files::name(path);
        console.print(|out| {
            match markup {
                // A browser drops the first line break in a `pre`, so the text must not supply it.
                Markup::Html => writeln!(out, "<h2>{}</h2>\n<pre>", html::escaped(&file))?,
                _ if paths.len() > 1 => writeln!(out, "{}:", visible(&file))?,
                _ => {}
            }
            highlight::write(&tree, markup, out)?;
            if markup == Markup::Html { writeln!(out, "</pre>") } else { Ok(()) }
        })?;
        if tree.error_count() > 0 {
            console.raise(Status::BadInput);
            console.diagnostics(&file, &tree);
        }
    }
    Ok(())
}

fn parse(path: &Path, parsers: &mut Parsers<'_>, reader: &Reader) -> Result<GreenNode, Failure> {
    let (parser, mut options) = (parsers.for_file(path)?, ParseOptions::default());
    options.max_text_size = reader.max_size;
    Ok(reader.parse(path, &parser, &options)?.0.into_tree())
}
