//! `sipha tokens`

use std::io::{self, Write};
use std::path::PathBuf;

use sipha::render::visible;
use sipha::syntax::GreenNode;
use sipha_backends::inspect::{Inspector, Token};

use crate::failure::Failure;
use crate::input::parsers::ParseArgs;
use crate::input::{files, inspectors};
use crate::output::console::Console;
use crate::output::json;
use crate::output::palette::{Color, Palette};
use crate::output::parts::Names;
use crate::output::table::Format;
use crate::output::tree::line_and_column;

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to read; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

/// How many characters of a token are shown to people.
const LONGEST_TEXT: usize = 60;
/// A longer name of a kind or a mode does not widen its column.
const WIDEST_COLUMN: usize = 24;

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, inputs) = inspectors::prepare(&args.parse, &args.files, console)?;
    for input in &inputs {
        let (tree, tokens) = match input.inspect(&reader, Inspector::tokens) {
            Ok(result) => result,
            Err(failure) => {
                console.report(&failure);
                continue;
            }
        };
        let (file, palette) = (files::name(&input.path), console.palette());
        let names = Names { file: &input.subject.name, inspector: &input.subject.inspector };
        console.print_result(&file, &tree, |out| match args.format {
            Format::Text => {
                if inputs.len() > 1 {
                    writeln!(out, "{}:", visible(&file))?;
                }
                write_text(&tree, &tokens, names, palette, out)
            }
            Format::Json => write_json(&file, &tree, &tokens, names, out),
        })?;
    }
    Ok(())
}

fn write_text(
    tree: &GreenNode,
    tokens: &[Token],
    names: Names<'_>,
    palette: Palette,
    out: &mut impl Write,
) -> io::Result<()> {
    let mode = |token: &Token| names.inspector.outline().mode_name(token.mode);
    let widest = |len: &dyn Fn(&Token) -> usize| {
        tokens.iter().map(len).max().unwrap_or(0).min(WIDEST_COLUMN)
    };
    let modes = widest(&|it| mode(it).len());
    let kinds = widest(&|it| names.token(it.kind).chars().count());
    let places = tree.line_count().to_string().len() + ":100".len();
    for token in tokens {
        let (line, column) = line_and_column(tree, token.range.start());
        let (place, mode, kind) =
            (format!("{line}:{column}"), mode(token), names.token(token.kind));
        let mut characters = tree.chunks(token.range).flat_map(str::chars);
        let text: String = characters.by_ref().take(LONGEST_TEXT).collect();
        let (text, more) = (json::string(&text), characters.next().map_or("", |_| "…"));
        write!(out, "{place:<places$}  {mode:<modes$}  {kind:<kinds$}  {text}{more}")?;
        if tree.language().is_trivia(token.kind) {
            write!(out, "  {}", palette.paint(Color::Faint, "trivia"))?;
        }
        if token.is_asked {
            write!(out, "  {}", palette.paint(Color::Cyan, "asked"))?;
        }
        if let Some(code) = token.error {
            write!(out, "  {}: {code}", palette.error())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_json(
    file: &str,
    tree: &GreenNode,
    tokens: &[Token],
    names: Names<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let file = json::string(file).to_string();
    for token in tokens {
        let (kind, place) = (names.token_json(token.kind), json::place(tree, token.range));
        let (text, mode) =
            (tree.slice(token.range), names.inspector.outline().mode_name(token.mode));
        let (text, mode) = (json::string(&text), json::string(mode));
        write!(out, r#"{{"file":{file},"kind":{kind},{place},"text":{text},"mode":{mode}"#)?;
        if tree.language().is_trivia(token.kind) {
            write!(out, r#","trivia":true"#)?;
        }
        if token.is_asked {
            write!(out, r#","asked":true"#)?;
        }
        if let Some(code) = token.error {
            write!(out, r#","error":"{code}""#)?;
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}
