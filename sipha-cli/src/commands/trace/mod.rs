//! `sipha trace`

mod json;
mod text;

use std::path::PathBuf;
use std::str::FromStr;

use sipha::render::visible;
use sipha::syntax::{Columns, GreenNode, Position};
use sipha_backends::inspect::Trace;

use crate::failure::{Failure, Status};
use crate::input::files::{self, Reader};
use crate::input::inspectors::{self, Input};
use crate::input::parsers::ParseArgs;
use crate::output::console::Console;
use crate::output::parts::Names;
use crate::output::table::Format;

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to parse; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// Trace the token at this LINE:COLUMN, or this offset in bytes [default: the first error]
    #[arg(long, value_name = "PLACE")]
    at: Option<Place>,
    /// Leave out no rule, step or alternative
    #[arg(long)]
    all: bool,
    /// How to print the trace
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy)]
enum Place {
    Offset(u32),
    /// Both count from 0.
    Position {
        line: u32,
        column: u32,
    },
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let from_one = |text: &str| text.parse::<u32>().ok()?.checked_sub(1);
        let place = match text.split_once(':') {
            Some((line, column)) => from_one(line)
                .zip(from_one(column))
                .map(|(line, column)| Self::Position { line, column }),
            None => text.parse().ok().map(Self::Offset),
        };
        place.ok_or("write LINE:COLUMN, which count from 1, or an offset in bytes")
    }
}

impl Place {
    /// Its offset in `tree`, or why it has none.
    fn offset(self, tree: &GreenNode) -> Result<u32, String> {
        match self {
            Self::Offset(offset) if offset <= tree.len().into() => Ok(offset),
            Self::Offset(offset) => {
                Err(format!("`--at {offset}` is past the end, at {}", u32::from(tree.len())))
            }
            Self::Position { line, column } => {
                let offset = tree.offset(Position { line, column }, Columns::Chars);
                match tree.position(offset, Columns::Chars) == (Position { line, column }) {
                    true => Ok(offset.into()),
                    false => {
                        Err(format!("there is no line {} with a column {}", line + 1, column + 1))
                    }
                }
            }
        }
    }
}

/// A trace, with all that it takes to show it.
struct Traced<'t> {
    file: &'t str,
    tree: &'t GreenNode,
    trace: &'t Trace,
    names: Names<'t>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, inputs) = inspectors::prepare(&args.parse, &args.files, console)?;
    let mut is_first = true;
    for input in &inputs {
        let file = files::name(&input.path);
        let (tree, trace) = match trace(input, &reader, args.at) {
            Ok((tree, Some(trace))) => (tree, trace),
            Ok((_, None)) => {
                let advice = "`--at` names a place to trace";
                console.note(format_args!("{}: note: it has no error; {advice}", visible(&file)));
                continue;
            }
            Err(failure) => {
                console.report(&failure);
                continue;
            }
        };
        if tree.has_errors() {
            console.raise(Status::BadInput);
        }
        let names = Names { file: &input.subject.name, inspector: &input.subject.inspector };
        let traced = Traced { file: &file, tree: &tree, trace: &trace, names };
        let style = text::Style { palette: console.palette(), is_whole: args.all, is_first };
        console.print(|out| match args.format {
            Format::Text => text::write(&traced, style, out),
            Format::Json => json::write(&traced, out),
        })?;
        is_first = false;
    }
    Ok(())
}

fn trace(
    input: &Input,
    reader: &Reader,
    at: Option<Place>,
) -> Result<(GreenNode, Option<Trace>), Failure> {
    let traced = input.inspect(reader, |inspector, text, options| {
        let offset = match at {
            Some(place) => {
                place.offset(inspector.parser().parse_with(text, options)?.tree()).map(Some)
            }
            None => Ok(None),
        };
        match offset {
            Ok(offset) => inspector.trace(text, offset, options).map(Ok),
            Err(message) => Ok(Err(message)),
        }
    });
    traced?.map_err(|message| Failure::at(files::name(&input.path), message))
}
