//! A trace as a line of JSON.

use std::fmt::{self, Display};
use std::io::{self, Write};

use sipha_backends::inspect::{Action, Failure, PartId, Reason, Seen, Step, Verdict};

use super::Traced;
use crate::output::json;
use crate::output::tree::line_and_column;

pub fn write(traced: &Traced<'_>, out: &mut impl Write) -> io::Result<()> {
    let Traced { file, trace, names, .. } = *traced;
    let open = json::array(
        || &trace.open,
        |f, it| write!(f, r#"{{{},"part":{}}}"#, place(traced, it.start), names.json(it.rule)),
    );
    let steps = json::array(|| &trace.steps, |f, step| write_step(traced, step, f));
    let (file, place) = (json::string(file), place(traced, trace.start));
    writeln!(out, r#"{{"file":{file},{place},"open":{open},"steps":{steps}}}"#)
}

fn write_step(traced: &Traced<'_>, step: &Step, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Step { depth, start, ref action, .. } = *step;
    let (place, part) = (place(traced, start), part(traced, step.part));
    write!(f, r#"{{"depth":{depth},{place},"part":{part},"action":"#)?;
    match action {
        Action::Decide(seen) => {
            let tokens = json::array(|| seen, |f, &it| write!(f, "{}", token(traced, it)));
            write!(f, r#""decide","tokens":{tokens}"#)
        }
        Action::RuleOut => write!(f, r#""ruled-out""#),
        Action::Try(Verdict::Open) => write!(f, r#""entered""#),
        Action::Try(Verdict::Matched) => write!(f, r#""matched""#),
        Action::Try(Verdict::Declined) => write!(f, r#""left-to-caller""#),
        Action::Try(Verdict::Failed(it)) => {
            write!(f, r#""failed","failure":{}"#, failure(traced, it))
        }
        Action::Take(it) => write!(f, r#""take","tokens":[{}]"#, token(traced, *it)),
        Action::Recall => write!(f, r#""remembered""#),
        Action::Error(it) => write!(f, r#""error","failure":{}"#, failure(traced, it)),
    }?;
    write!(f, "}}")
}

fn failure(traced: &Traced<'_>, failure: &Failure) -> String {
    let reason = match failure.reason {
        Reason::Expected(kind) => {
            &format!(r#""wrong-token","expected":{}"#, traced.names.token_json(kind))
        }
        Reason::NoAlternative => r#""no-alternative""#,
        Reason::NothingFollows => r#""nothing-follows""#,
        Reason::Test => r#""test""#,
        Reason::WrongNode => r#""wrong-node""#,
        Reason::Chained => r#""chained""#,
        Reason::Forbidden => r#""forbidden""#,
        Reason::Remembered => r#""remembered""#,
        Reason::BadToken => r#""bad-token""#,
    };
    let (found, part) = (token(traced, failure.found), part(traced, failure.part));
    format!(r#"{{"found":{found},"part":{part},"reason":{reason}}}"#)
}

fn part(traced: &Traced<'_>, part: Option<PartId>) -> String {
    part.map_or("null".to_owned(), |it| traced.names.json(it))
}

fn token(traced: &Traced<'_>, token: Seen) -> impl Display {
    format!(r#"{{"kind":{},{}}}"#, traced.names.token_json(token.kind), place(traced, token.start))
}

fn place(traced: &Traced<'_>, offset: u32) -> String {
    let (line, column) = line_and_column(traced.tree, offset.into());
    format!(r#""offset":{offset},"line":{line},"column":{column}"#)
}
