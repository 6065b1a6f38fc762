//! `sipha profile`

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use sipha::render::visible;
use sipha_backends::inspect::{Cost, PartId, Profile};

use crate::failure::{Failure, Status};
use crate::input::inspectors;
use crate::input::parsers::ParseArgs;
use crate::output::console::Console;
use crate::output::parts::Names;
use crate::output::table::{self, Align, Format};
use crate::output::{json, wording};

#[derive(clap::Args)]
pub struct Args {
    /// The files or folders to parse; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    parse: ParseArgs,
    /// List every rule and decision that was reached, not only the worst
    #[arg(long)]
    all: bool,
    /// How to print the costs
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

const MOST_ROWS: usize = 15;

/// The costs of the files of one grammar.
#[derive(Default)]
struct Totals {
    profile: Profile,
    files: usize,
    with_errors: usize,
    bytes: u64,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, inputs) = inspectors::prepare(&args.parse, &args.files, console)?;
    let mut gap = "";
    for (subject, inputs) in inspectors::by_grammar(&inputs) {
        let mut totals = Totals::default();
        for input in inputs {
            let profile = &mut totals.profile;
            match input.inspect(&reader, |it, text, options| it.profile(text, options, profile)) {
                Ok(tree) => {
                    totals.files += 1;
                    totals.with_errors += usize::from(tree.has_errors());
                    totals.bytes += u64::from(u32::from(tree.len()));
                }
                Err(failure) => console.report(&failure),
            }
        }
        if totals.with_errors > 0 {
            console.raise(Status::BadInput);
        }
        let names = Names { file: &subject.name, inspector: &subject.inspector };
        let most = if args.all { usize::MAX } else { MOST_ROWS };
        console.print(|out| match args.format {
            _ if totals.files == 0 => Ok(()),
            Format::Text => {
                write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                write_text(&totals, names, most, out)
            }
            Format::Json => write_json(&totals, names, out),
        })?;
    }
    Ok(())
}

fn reread_bytes(decisions: &[(PartId, Cost)]) -> u64 {
    decisions.iter().map(|(_, cost)| cost.reread_bytes).sum()
}

fn write_text(
    totals: &Totals,
    names: Names<'_>,
    most: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let (Totals { profile, bytes, with_errors, .. }, outline) = (totals, names.inspector.outline());
    let (rules, decisions) = (profile.rules(outline), profile.decisions(outline));
    writeln!(
        out,
        "{} on {}: {} ({with_errors} with errors), {bytes} bytes, {} of them read again, {} ms",
        visible(names.file),
        names.inspector.parser().backend(),
        wording::count(totals.files, "file"),
        reread_bytes(&decisions),
        millis(profile.time),
    )?;
    let rule = |part| names.rule(part).to_owned();
    let decision = |part| format!("{}: {}", names.rule(part), names.text(part));
    let tables: [(_, _, _, &dyn Fn(PartId) -> String); 2] = [
        ("Rules, by their own time:", "rule", rules, &rule),
        (
            "Decisions, by bytes read again, then backtracks, then time:",
            "decision",
            decisions,
            &decision,
        ),
    ];
    for (heading, noun, costs, name) in tables.iter().filter(|it| !it.2.is_empty()) {
        writeln!(out, "\n{heading}")?;
        let header = ["own ms", "total ms", "calls", "backtracks", "read again", "place", noun];
        let rows = costs.iter().take(most).map(|&(part, cost)| {
            let [calls, backtracks, reread] =
                [cost.calls, cost.backtracks, cost.reread_bytes].map(|it| it.to_string());
            let (own, total) = (millis(cost.own_time), millis(cost.time));
            [own, total, calls, backtracks, reread, names.place(part), name(part)]
        });
        let rows: Vec<_> = [header.map(str::to_owned)].into_iter().chain(rows).collect();
        let aligns =
            std::array::from_fn(|column| if column < 5 { Align::Right } else { Align::Left });
        table::write(&rows, aligns, out)?;
        table::write_omitted(costs.len().saturating_sub(most), "more", out)?;
    }
    Ok(())
}

fn millis(time: Duration) -> String {
    format!("{:.2}", time.as_secs_f64() * 1e3)
}

fn write_json(totals: &Totals, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let (Totals { profile, files, with_errors, bytes }, outline) =
        (totals, names.inspector.outline());
    let (rules, decisions) = (profile.rules(outline), profile.decisions(outline));
    let (grammar, backend) = (json::string(names.file), names.inspector.parser().backend());
    write!(out, r#"{{"grammar":{grammar},"backend":"{backend}","files":{files},"#)?;
    let (reread, nanos) = (reread_bytes(&decisions), profile.time.as_nanos());
    write!(
        out,
        r#""failed":{with_errors},"bytes":{bytes},"reread_bytes":{reread},"nanos":{nanos}"#
    )?;
    for (name, costs) in [("rules", &rules), ("decisions", &decisions)] {
        let costs = json::array(
            || costs,
            |f, &(part, Cost { calls, backtracks, reread_bytes, own_time, time })| {
                write!(
                    f,
                    r#"{{"part":{},"calls":{calls},"backtracks":{backtracks},"#,
                    names.json(part)
                )?;
                let (own, all) = (own_time.as_nanos(), time.as_nanos());
                write!(f, r#""reread_bytes":{reread_bytes},"own_nanos":{own},"nanos":{all}}}"#)
            },
        );
        write!(out, r#","{name}":{costs}"#)?;
    }
    writeln!(out, "}}")
}
