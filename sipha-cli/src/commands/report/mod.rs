//! `sipha report`

mod causes;

use std::io::{self, Write};
use std::path::PathBuf;

use sipha::render::visible;
use sipha_backends::inspect::{Coverage, Inspector, PartId};

use self::causes::{Cause, Causes, Example, Group};
use crate::failure::{Failure, Status};
use crate::input::parsers::ParseArgs;
use crate::input::{files, in_order, inspectors};
use crate::output::console::Console;
use crate::output::parts::Names;
use crate::output::table::{self, Align, Format};
use crate::output::{excerpt, json, wording};

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to parse; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// List every cause and every alternative, not only the first
    #[arg(long)]
    all: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Parse N files at a time; 0 is one a core
    #[arg(long, short, value_name = "N", default_value_t = 0)]
    jobs: usize,
}

const MOST_CAUSES: usize = 20;
const MOST_ALTERNATIVES: usize = 40;

/// What the files of one grammar show.
struct Report<'r> {
    names: Names<'r>,
    files: usize,
    groups: Vec<Group>,
    /// Each with whether it was tried.
    never_taken: Vec<(PartId, bool)>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, inputs) = inspectors::prepare(&args.parse, &args.files, console)?;
    let mut gap = "";
    for (subject, inputs) in inspectors::by_grammar(&inputs) {
        let (mut causes, mut coverage, mut count) = (Causes::default(), Coverage::default(), 0);
        in_order::for_each(
            inputs.into_iter(),
            args.jobs,
            |input| files::size(&input.path),
            |input| {
                let (tree, survey) = input.inspect(&reader, Inspector::survey)?;
                let file = files::name(&input.path).into_owned();
                Ok((
                    survey.coverage,
                    survey.first_error.map(|it| causes::describe(file, &tree, it)),
                ))
            },
            |result: Result<_, Failure>| {
                match result {
                    Ok((used, error)) => {
                        count += 1;
                        coverage.add(&used);
                        if let Some((cause, example)) = error {
                            console.raise(Status::BadInput);
                            causes.add(cause, example);
                        }
                    }
                    Err(failure) => console.report(&failure),
                }
                Ok(())
            },
        )?;
        let never_taken = subject.inspector.never_taken(&coverage).into_iter();
        let report = Report {
            names: Names { file: &subject.name, inspector: &subject.inspector },
            files: count,
            groups: causes.into_groups(),
            never_taken: never_taken.map(|it| (it, coverage.has_tried(it))).collect(),
        };
        console.print(|out| match args.format {
            _ if count == 0 => Ok(()),
            Format::Text => {
                write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                report.write_text(args.all, out)
            }
            Format::Json => report.write_json(out),
        })?;
    }
    Ok(())
}

impl Report<'_> {
    fn failed(&self) -> usize {
        self.groups.iter().map(|it| it.files.len()).sum()
    }

    fn write_text(&self, is_whole: bool, out: &mut impl Write) -> io::Result<()> {
        let (names, limit) = (self.names, |most| if is_whole { usize::MAX } else { most });
        let (files, causes) =
            (wording::count(self.files, "file"), wording::count(self.groups.len(), "cause"));
        match self.failed() {
            0 => writeln!(out, "{}: {files}, none with errors", visible(names.file))?,
            failed => {
                writeln!(out, "{}: {files}, {failed} with errors, {causes}", visible(names.file))?
            }
        }
        for Group { cause, files, example } in self.groups.iter().take(limit(MOST_CAUSES)) {
            write!(out, "\n{}", wording::count(files.len(), "file"))?;
            match cause.rule {
                Some(rule) => write!(out, " in {} ({})", names.rule(rule), names.place(rule))?,
                None if cause.is_lexical() => write!(out, " in the lexer")?,
                None => write!(out, " after the end of the entry rule")?,
            }
            if let Some(node) = cause.node.filter(|_| cause.node != cause.rule) {
                write!(out, ", within {}", names.rule(node))?;
            }
            let Example { file, line, column, diagnostic, excerpt, .. } = example;
            writeln!(out, "\n  {}:{line}:{column}: {diagnostic}", visible(file))?;
            excerpt::write_parts(excerpt, out)?;
        }
        table::write_omitted(
            self.groups.len().saturating_sub(limit(MOST_CAUSES)),
            "more causes",
            out,
        )?;

        if self.never_taken.is_empty() {
            return writeln!(out, "\nEvery alternative was taken.");
        }
        writeln!(out, "\nAlternatives that were never taken:")?;
        let rows =
            self.never_taken.iter().take(limit(MOST_ALTERNATIVES)).map(|&(part, was_tried)| {
                let text =
                    names.text(part) + if was_tried { "  (tried, but never matched)" } else { "" };
                [names.place(part), names.rule(part).to_owned(), text]
            });
        table::write(&rows.collect::<Vec<_>>(), [Align::Left; 3], out)?;
        table::write_omitted(
            self.never_taken.len().saturating_sub(limit(MOST_ALTERNATIVES)),
            "more",
            out,
        )
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let (names, files, failed) = (self.names, self.files, self.failed());
        let causes = json::array(|| &self.groups, |f, group| f.write_str(&self.group_json(group)));
        let never_taken = json::array(
            || &self.never_taken,
            |f, &(part, was_tried)| {
                write!(f, r#"{{"part":{},"tried":{was_tried}}}"#, names.json(part))
            },
        );
        write!(
            out,
            r#"{{"grammar":{},"files":{files},"failed":{failed},"#,
            json::string(names.file)
        )?;
        writeln!(out, r#""causes":{causes},"never_taken":{never_taken}}}"#)
    }

    fn group_json(&self, Group { cause, files, example }: &Group) -> String {
        let (Cause { code, expected, .. }, names) = (cause, self.names);
        let [rule, node] =
            [cause.rule, cause.node].map(|it| it.map_or("null".to_owned(), |it| names.json(it)));
        let found = names.token_json(cause.found);
        let expected = json::array(|| expected, |f, &it| f.write_str(&names.token_json(it)));
        let files = json::array(|| files, |f, it| write!(f, "{}", json::string(it)));

        let Example { file, diagnostic, line, column, excerpt, .. } = example;
        let (start, end) =
            (u32::from(diagnostic.range().start()), u32::from(diagnostic.range().end()));
        let [file, message, text] =
            [file, &diagnostic.message(), &excerpt.concat()].map(|it| json::string(it).to_string());
        let place = format!(r#""range":[{start},{end}],"line":{line},"column":{column}"#);
        let example = format!(r#"{{"file":{file},{place},"message":{message},"text":{text}}}"#);
        let cause = format!(
            r#""rule":{rule},"node":{node},"code":"{code}","found":{found},"expected":{expected}"#
        );
        format!(r#"{{{cause},"files":{files},"example":{example}}}"#)
    }
}
