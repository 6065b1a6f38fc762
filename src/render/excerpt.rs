//! The parts of a text that a diagnostic shows: short, and safe to print.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use sipha_core::TextRange;

use super::lines::Lines;
use super::visible;

/// A line of up to this many bytes is shown whole.
const WHOLE_LINE: u32 = 120;
/// In a longer line, how many bytes of a mark are shown, and how many on each side of it.
const REACH: u32 = 40;
/// Marks more lines apart than this get a snippet each, since a snippet pays for the lines between.
const NEAR_LINES: u32 = 1000;
const ELLIPSIS: &str = "...";

/// Why a place is shown.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Fault,
    Context,
}

/// A range to underline, with a remark that may be empty.
pub(super) struct Mark {
    role: Role,
    range: Range<u32>,
    remark: String,
}

impl Mark {
    pub fn new(role: Role, range: TextRange, remark: &str) -> Self {
        let range = range.start().into()..range.end().into();
        Self { role, range, remark: visible(remark).to_string() }
    }

    /// Cuts it to what is shown of its first line, and gives that line's number.
    fn clip(mut self, text: &impl Lines) -> (u32, Self) {
        let number = text.position(self.range.start).line;
        let line = text.line(number);
        let start = self.range.start.clamp(line.start, line.end);
        let last =
            if is_short(&line) { line.end } else { line.end.min(start.saturating_add(REACH)) };
        self.range = start..self.range.end.clamp(start, last);
        (number, self)
    }

    fn annotation(&self, span: Range<usize>) -> Annotation<'static> {
        let kind = match self.role {
            Role::Fault => AnnotationKind::Primary,
            Role::Context => AnnotationKind::Context,
        };
        kind.span(span).label(Some(self.remark.clone()).filter(|remark| !remark.is_empty()))
    }
}

/// The lines of `text` that hold `marks`, in order.
pub(super) fn snippets(
    text: &impl Lines,
    mut marks: Vec<Mark>,
) -> Vec<Snippet<'static, Annotation<'static>>> {
    marks.sort_by_key(|mark| mark.range.start);
    let marks: Vec<_> = marks.into_iter().map(|mark| mark.clip(text)).collect();
    marks.chunk_by(|a, b| b.0 - a.0 <= NEAR_LINES).map(|near| snippet(text, near)).collect()
}

fn snippet(text: &impl Lines, marks: &[(u32, Mark)]) -> Snippet<'static, Annotation<'static>> {
    let first = marks[0].0;
    let (mut shown, mut annotations, mut next) = (String::new(), Vec::new(), first);
    for row in marks.chunk_by(|a, b| a.0 == b.0) {
        let number = row[0].0;
        // A gap of one line is printed. A longer one is folded, so only its length matters.
        match number - next {
            1 => drop(push_line(text, next, &[], &mut shown)),
            gap => shown.extend((0..gap).map(|_| '\n')),
        }
        let ranges: Vec<_> = row.iter().map(|(_, mark)| mark.range.clone()).collect();
        let spans = push_line(text, number, &ranges, &mut shown);
        annotations.extend(row.iter().zip(spans).map(|((_, mark), span)| mark.annotation(span)));
        next = number + 1;
    }
    Snippet::source(shown).line_start(first as usize + 1).annotations(annotations)
}

/// Appends what is near `ranges` in a line, and gives where each of them lies in `shown`.
fn push_line(
    text: &impl Lines,
    number: u32,
    ranges: &[Range<u32>],
    shown: &mut String,
) -> Vec<Range<usize>> {
    let line = text.line(number);
    let mut cuts: Vec<u32> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
    cuts.sort_unstable();

    // The line goes in pieces, from each cut to the next. Marks are short, so none is elided.
    let reach = if is_short(&line) { WHOLE_LINE } else { REACH };
    let mut from = line.start.max(cuts.first().map_or(0, |first| first.saturating_sub(reach)));
    if from > line.start {
        shown.push_str(ELLIPSIS);
    }
    let mut places = Vec::with_capacity(cuts.len());
    for &cut in &cuts {
        if cut - from > 2 * reach {
            push_text(&text.slice(from..from + reach), shown);
            shown.push_str(ELLIPSIS);
            from = cut - reach;
        }
        push_text(&text.slice(from..cut), shown);
        places.push(shown.len());
        from = cut;
    }
    let end = line.end.min(from.saturating_add(reach));
    push_text(&text.slice(from..end), shown);
    if end < line.end {
        shown.push_str(ELLIPSIS);
    }
    shown.push('\n');

    let place = |offset| places[cuts.partition_point(|&cut| cut < offset)];
    ranges.iter().map(|range| place(range.start)..place(range.end)).collect()
}

fn push_text(text: &str, shown: &mut String) {
    shown.push_str(&visible(&text.replace('\t', "    ")).to_string());
}

fn is_short(line: &Range<u32>) -> bool {
    line.end - line.start <= WHOLE_LINE
}
