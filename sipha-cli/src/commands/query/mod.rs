//! `sipha query`

mod matches;

use std::collections::HashMap;
use std::path::PathBuf;

use sipha::Parser;
use sipha::query::{Query, QueryError};

use self::matches::Format;
use crate::failure::{Failure, Status};
use crate::input::folders::FolderArgs;
use crate::input::parsers::{ParseArgs, Parsers};
use crate::input::{files, folders, in_order};
use crate::output::console::Console;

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
    parse: ParseArgs,
    /// How to print what is found
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Parse N files at a time; 0 is one a core
    #[arg(long, short, value_name = "N", default_value_t = 0)]
    jobs: usize,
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
    let (reader, mut parsers) = args.parse.prepare(inputs.clone().chain(&args.pattern_file))?;
    let (origin, source) = match (&args.pattern_file, args.first.to_str()) {
        (Some(path), _) => {
            (files::name(path), files::instructions(path, reader.encoding, Status::Unusable)?)
        }
        (None, Some(pattern)) => ("<pattern>".into(), pattern.to_owned()),
        (None, None) => return Err(Failure::general("the pattern is not UTF-8")),
    };

    let mut subjects = subjects(inputs, &args.parse.folders, &mut parsers, console);
    let queries = compile(&source, &subjects).map_err(|error| Failure::Query {
        file: origin.into_owned(),
        text: source.clone(),
        error: Box::new(error),
    })?;
    subjects.retain(|it| queries.contains_key(it.parser.language().name()));

    in_order::for_each(
        subjects.iter(),
        args.jobs,
        |subject| files::size(&subject.path),
        |subject| (files::name(&subject.path), reader.parse(&subject.path, &subject.parser)),
        |(file, parsed)| {
            match parsed {
                Ok((parse, _)) => {
                    let tree = parse.tree();
                    let mut found = queries[tree.language().name()].matches(tree.root());
                    console.print_result(&file, tree, |out| {
                        found.try_for_each(|it| args.format.write(&file, tree, &it, out))
                    })?;
                    reader.settings.explain(&file, parse.stats(), console);
                }
                Err(failure) => console.report(&failure),
            }
            Ok(())
        },
    )
}

fn subjects<'a>(
    inputs: impl Iterator<Item = &'a PathBuf>,
    folders: &FolderArgs,
    parsers: &mut Parsers<'_>,
    console: &mut Console,
) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for input in inputs {
        let is_named = !folders::is_folder(input);
        let paths = match is_named {
            true => vec![input.clone()],
            false => folders.files_in(input, &parsers.wanted(), console),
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
