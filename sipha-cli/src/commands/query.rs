//! `sipha query`

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sipha::Parser;
use sipha::query::{Match, Query, QueryError};
use sipha::render::visible;
use sipha::syntax::{Columns, GreenNode, SyntaxElement};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::files::{self, Reader};
use crate::format::json_string;
use crate::languages::{LanguageArgs, Parsers};
use crate::settings::Settings;
use crate::{folders, in_order};

/// `text` shows this many characters of an element, so that nested captures stay readable.
const SHOWN_CHARACTERS: usize = 120;

#[derive(clap::Args)]
#[command(override_usage = "sipha query [OPTIONS] <PATTERN> <FILE>...\n       \
                            sipha query [OPTIONS] --pattern-file <QUERY> <FILE>...")]
pub struct Args {
    /// One or more patterns, such as '(Call operand: _ @callee)'
    #[arg(value_name = "PATTERN")]
    first: PathBuf,
    /// The files or folders to search; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "pattern_file")]
    rest: Vec<PathBuf>,
    /// Read the patterns from this file, and take every argument as a FILE
    #[arg(long, short = 'f', value_name = "QUERY")]
    pattern_file: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    reader: Reader,
    /// How to print what is found
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Parse N files at a time; 0 is one a core
    #[arg(long, short, value_name = "N", default_value_t = 0)]
    jobs: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One line a capture, for people
    Text,
    /// One line a match
    Json,
}

/// A file to search.
struct Subject {
    path: PathBuf,
    parser: Parser,
    /// Whether the user gave its name, and not only its folder's.
    is_named: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let inputs = args.pattern_file.as_ref().map(|_| &args.first).into_iter().chain(&args.rest);
    let all = inputs.clone().chain(&args.pattern_file).chain(&args.language.grammar);
    files::check_stdin(all.map(PathBuf::as_path))?;
    let (origin, source) = match (&args.pattern_file, args.first.to_str()) {
        (Some(path), _) => (files::name(path), args.reader.instructions(path)?),
        (None, Some(pattern)) => ("<pattern>".into(), pattern.to_owned()),
        (None, None) => return Err(Failure::general("the pattern is not UTF-8")),
    };
    let mut options = Settings::from_env()?.options;
    options.max_text_size = args.reader.max_size;

    let mut subjects = subjects(inputs, &mut Parsers::new(&args.language, &args.reader)?, console);
    let queries = compile(&source, &subjects).map_err(|error| Failure::Query {
        file: origin.into_owned(),
        text: source.clone(),
        error: Box::new(error),
    })?;
    subjects.retain(|it| queries.contains_key(it.parser.language().name()));

    in_order::for_each(
        subjects.iter(),
        args.jobs,
        |subject| subject.path.metadata().map_or(0, |it| it.len()),
        |subject| {
            let (parse, _) = args.reader.parse(&subject.path, &subject.parser, &options)?;
            Ok((&subject.path, parse.into_tree()))
        },
        |parsed| match parsed {
            Ok((path, tree)) => {
                search(path, &tree, &queries[tree.language().name()], args.format, console)
            }
            Err(failure) => {
                console.report(&failure);
                Ok(())
            }
        },
    )
}

fn subjects<'a>(
    inputs: impl Iterator<Item = &'a PathBuf>,
    parsers: &mut Parsers<'_>,
    console: &mut Console,
) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for input in inputs {
        let is_named = !folders::is_folder(input);
        let paths = match is_named {
            true => vec![input.clone()],
            false => folders::files_in(input, &parsers.extensions(), console),
        };
        for path in paths {
            match parsers.for_file(&path) {
                Ok(parser) => subjects.push(Subject { path, parser, is_named }),
                Err(failure) => console.report(&failure),
            }
        }
    }
    subjects
}

/// The query in each language that takes it, by name. A folder may hold several languages, and it
/// is enough that one does. If none does, the error is that of the one that read furthest.
fn compile(source: &str, subjects: &[Subject]) -> Result<HashMap<String, Query>, QueryError> {
    let mut tried = HashMap::new();
    let mut furthest: Option<QueryError> = None;
    for Subject { parser, is_named, .. } in subjects {
        let language = parser.language();
        match tried.entry(language.name()).or_insert_with(|| Query::new(language, source)) {
            Err(error) if *is_named => return Err(error.clone()),
            Err(error)
                if furthest.as_ref().is_none_or(|it| it.range().end() < error.range().end()) =>
            {
                furthest = Some(error.clone());
            }
            _ => {}
        }
    }
    let queries: HashMap<_, _> = tried
        .into_iter()
        .filter_map(|(name, query)| Some((name.to_owned(), query.ok()?)))
        .collect();
    furthest.filter(|_| queries.is_empty()).map_or(Ok(queries), Err)
}

fn search(
    path: &Path,
    tree: &GreenNode,
    query: &Query,
    format: Format,
    console: &mut Console,
) -> Result<(), Failure> {
    let file = files::name(path);
    if tree.error_count() > 0 {
        console.raise(Status::BadInput);
    }
    console.print(|out| {
        query.matches(tree.root()).try_for_each(|found| match format {
            Format::Text => write_text(&file, tree, &found, out),
            Format::Json => write_json(&file, tree, &found, out),
        })?;
        out.flush()
    })?;
    console.diagnostics(&file, tree);
    Ok(())
}

fn write_text(
    file: &str,
    tree: &GreenNode,
    found: &Match<'_, '_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut line = |title: &str, element: SyntaxElement<'_>| {
        let (line, column) = place(tree, element);
        let mut text = tree.chunks(element.range()).flat_map(str::chars);
        let shown: String = text.by_ref().take(SHOWN_CHARACTERS).collect();
        let more = if text.next().is_some() { "…" } else { "" };
        let (file, title, shown) = (visible(file), visible(title), visible(&shown));
        writeln!(out, "{file}:{line}:{column}: {title}: {shown}{more}")
    };
    if found.captures.is_empty() {
        return line(found.element.kind_name(), found.element);
    }
    found.captures.iter().try_for_each(|it| line(&format!("@{}", it.name), it.element))
}

fn write_json(
    file: &str,
    tree: &GreenNode,
    found: &Match<'_, '_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let members = |element: SyntaxElement<'_>| {
        let (kind, (line, column)) = (json_string(element.kind_name()), place(tree, element));
        let (start, end) = (u32::from(element.range().start()), u32::from(element.range().end()));
        format!(r#""kind":{kind},"range":[{start},{end}],"line":{line},"column":{column}"#)
    };
    let (file, pattern, whole) = (json_string(file), found.pattern, members(found.element));
    write!(out, r#"{{"file":{file},"pattern":{pattern},{whole},"captures":["#)?;
    for (index, capture) in found.captures.iter().enumerate() {
        write!(
            out,
            r#"{}{{"name":{},{},"text":{}}}"#,
            if index == 0 { "" } else { "," },
            json_string(capture.name),
            members(capture.element),
            json_string(&capture.element.text()),
        )?;
    }
    writeln!(out, "]}}")
}

fn place(tree: &GreenNode, element: SyntaxElement<'_>) -> (u32, u32) {
    let position = tree.position(element.range().start(), Columns::Chars);
    (position.line + 1, position.column + 1)
}
