//! A trace for people. It keeps to about a screen, and to what is nearest the token.

use std::collections::HashSet;
use std::io::{self, Write};

use sipha::render::visible;
use sipha::syntax::Diagnostic;
use sipha_backends::inspect::{Action, Failure, Reason, Sort, Step, Verdict};

use super::Traced;
use crate::output::excerpt;
use crate::output::palette::{Color, Palette};
use crate::output::table::{self, Align};
use crate::output::tree::line_and_column;

const MOST_RULES: usize = 12;
const MOST_LINES: usize = 60;
/// How many of the alternatives that a prediction rules out are listed: as a rule, and if that is all
/// of them.
const MOST_RULED_OUT: usize = 3;
const MOST_RULED_OUT_AT_ERROR: usize = 20;
/// Deeper steps are indented no further.
const DEEPEST: usize = 16;

#[derive(Clone, Copy)]
pub struct Style {
    pub palette: Palette,
    /// Whether nothing is to be left out.
    pub is_whole: bool,
    pub is_first: bool,
}

impl Style {
    fn limit(self, most: usize) -> usize {
        if self.is_whole { usize::MAX } else { most }
    }
}

/// What goes on a line.
#[derive(Clone, Copy)]
enum Line<'t> {
    Step(&'t Step),
    /// An alternative that has failed, and is entered once more so that recovery can work in it.
    Again(&'t Step),
    /// This many more alternatives are ruled out, at this depth.
    More(usize, usize),
    /// Why an attempt has failed, at this depth.
    Cause(&'t Failure, usize),
}

impl Line<'_> {
    fn depth(self) -> usize {
        match self {
            Self::Step(step) | Self::Again(step) => step.depth,
            Self::More(_, depth) | Self::Cause(_, depth) => depth,
        }
    }
}

pub fn write(traced: &Traced<'_>, style: Style, out: &mut impl Write) -> io::Result<()> {
    let Traced { file, tree, trace, names } = *traced;
    let gap = if style.is_first { "" } else { "\n" };
    write!(out, "{gap}{}:{}", visible(file), position(traced, trace.start))?;
    let is_here = |it: &Diagnostic| it.range().start() == trace.start.into();
    match trace.error.clone().or_else(|| tree.diagnostics().find(is_here)) {
        Some(error) => writeln!(out, ": {}: {error}", style.palette.error())?,
        None => writeln!(out)?,
    }
    excerpt::write(tree, trace.start.into(), out)?;

    if !trace.open.is_empty() {
        writeln!(out, "\nOpen rules, outermost first:")?;
        let omitted = trace.open.len().saturating_sub(style.limit(MOST_RULES));
        table::write_omitted(omitted, "further out", out)?;
        let rows = trace.open[omitted..].iter().map(|it| {
            [position(traced, it.start), names.place(it.rule), names.rule(it.rule).to_owned()]
        });
        table::write(&rows.collect::<Vec<_>>(), [Align::Left; 3], out)?;
    }

    if trace.steps.is_empty() {
        return writeln!(
            out,
            "\nNo rule looked at this token: recovery from an earlier error passed over it."
        );
    }
    writeln!(out, "\nSteps:")?;
    let lines = lines(traced, style);
    let omitted = lines.len().saturating_sub(style.limit(MOST_LINES));
    table::write_omitted(omitted, "earlier lines", out)?;
    let least = lines[omitted..].iter().map(|it| it.depth()).min().unwrap_or(0);
    let rows = lines[omitted..].iter().map(|&line| {
        let [position, place, text] = row(traced, line, style.palette);
        [position, place, "  ".repeat((line.depth() - least).min(DEEPEST)) + &text]
    });
    table::write(&rows.collect::<Vec<_>>(), [Align::Left; 3], out)
}

fn lines<'t>(traced: &Traced<'t>, style: Style) -> Vec<Line<'t>> {
    let is_ruled_out = |step: &Step| step.action == Action::RuleOut;
    let steps = &traced.trace.steps;
    let mut runs = steps.chunk_by(|a, b| is_ruled_out(a) && is_ruled_out(b)).peekable();
    let mut given_up = HashSet::new();
    // The cause of a failure comes after the steps of its attempt.
    let (mut lines, mut failed) = (Vec::new(), Vec::new());
    while let Some(run) = runs.next() {
        let is_error = runs.peek().is_some_and(|it| matches!(it[0].action, Action::Error(_)));
        let most = style.limit(if is_error { MOST_RULED_OUT_AT_ERROR } else { MOST_RULED_OUT });
        // One more takes no more room than the line that would stand for it.
        let shown = if run.len() - 1 <= most { run.len() } else { most };
        let attempt = (run[0].part, run[0].start);
        match run[0].action == Action::Try(Verdict::Open) && given_up.contains(&attempt) {
            true => lines.push(Line::Again(&run[0])),
            false => lines.extend(run[..shown].iter().map(Line::Step)),
        }
        if shown < run.len() {
            lines.push(Line::More(run.len() - shown, run[0].depth));
        }
        if let Action::Try(Verdict::Failed(failure)) = &run[0].action {
            given_up.insert(attempt);
            failed.push((failure, run[0].depth + 1));
        }
        let next_depth = runs.peek().map_or(0, |it| it[0].depth);
        while let Some((failure, depth)) = failed.pop_if(|it| it.1 > next_depth) {
            // An attempt that ends with one inside it has the same cause.
            if !matches!(lines.last(), Some(Line::Cause(last, _)) if *last == failure) {
                lines.push(Line::Cause(failure, depth));
            }
        }
    }
    lines
}

fn row(traced: &Traced<'_>, line: Line<'_>, palette: Palette) -> [String; 3] {
    let names = traced.names;
    let place = |part: Option<_>| part.map(|it| names.place(it)).unwrap_or_default();
    let step = match line {
        Line::Step(step) | Line::Again(step) => step,
        Line::More(count, _) => {
            let text = palette.paint(Color::Faint, format!("and {count} more ruled out"));
            return [String::new(), String::new(), text.to_string()];
        }
        Line::Cause(failure, _) => {
            let text = format!("because {}", cause(traced, failure));
            return [position(traced, failure.found.start), place(failure.part), text];
        }
    };
    let text = step.part.map(|it| names.text(it)).unwrap_or_default();
    let rule = step.part.map_or("", |it| names.rule(it));
    let is_lookahead =
        step.part.is_some_and(|it| names.inspector.outline().sort(it) == Sort::Lookahead);
    let marked = |color, word: &str| format!("{} {text}", palette.paint(color, word));
    let text = match &step.action {
        Action::Decide(seen) => {
            let tokens: Vec<String> = seen.iter().map(|it| names.token(it.kind)).collect();
            format!("{rule} sees {} at {text}", tokens.join(" "))
        }
        Action::RuleOut => {
            return [String::new(), place(step.part), marked(Color::Faint, "ruled out:")];
        }
        Action::Try(_) if matches!(line, Line::Again(_)) => marked(Color::Cyan, "entered again:"),
        Action::Try(Verdict::Open) => marked(Color::Cyan, "entered:"),
        Action::Try(Verdict::Matched) if is_lookahead => marked(Color::Green, "passed:"),
        Action::Try(Verdict::Matched) => marked(Color::Green, "matched:"),
        Action::Try(Verdict::Failed(_)) => marked(Color::Yellow, "failed:"),
        Action::Try(Verdict::Declined) => marked(Color::Faint, "left to a looser level:"),
        Action::Take(token) => format!("{rule} takes {}", names.token(token.kind)),
        Action::Recall => format!("{rule} matches as it did before"),
        Action::Error(failure) => format!("{}: {}", palette.error(), cause(traced, failure)),
    };
    [position(traced, step.start), place(step.part), text]
}

fn cause(traced: &Traced<'_>, failure: &Failure) -> String {
    let names = traced.names;
    let found = names.token(failure.found.kind);
    let text = failure.part.map(|it| names.text(it)).unwrap_or_default();
    let rule = failure.part.map_or("the entry rule", |it| names.rule(it));
    match failure.reason {
        Reason::Expected(kind) => format!("{rule} needs {}, not {found}", names.token(kind)),
        Reason::NoAlternative => format!("no alternative in {rule} fits {found}"),
        Reason::NothingFollows => {
            format!("neither {text} in {rule} nor what follows it takes {found}")
        }
        Reason::Test => format!("{text} in {rule} does not pass before {found}"),
        Reason::WrongNode => format!("{text} in {rule} refuses what was just matched"),
        Reason::Chained => format!("{found} may not follow the last operator in {rule}"),
        Reason::Forbidden => format!("what {text} in {rule} forbids is there"),
        Reason::Remembered => format!("{rule} has failed here before"),
        Reason::BadToken => "the lexer found this token wrong; see `sipha tokens`".to_owned(),
    }
}

fn position(traced: &Traced<'_>, offset: u32) -> String {
    let (line, column) = line_and_column(traced.tree, offset.into());
    format!("{line}:{column}")
}
