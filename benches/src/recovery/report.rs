//! The results as Markdown, and each miss as a line.

use super::deletions::{Deletion, File};
use super::{Measure, Outcome, Outcomes, Recovery};
use crate::table::verdict;

/// The first two lines of the recovery table.
pub const RECOVERY_HEAD: &str = "\
| language | measure | backend | sipha | tree-sitter | target | result |
| --- | --- | --- | ---: | ---: | --- | --- |";

/// How many bytes of a long line are shown on each side of a deletion.
const CONTEXT: usize = 60;

impl Recovery {
    /// A line of the table for each measure on each backend.
    pub fn table_lines(&self) -> Vec<String> {
        let (language, count) = (self.language.name(), self.peer.each.len());
        let percent = |held: usize| format!("{:.1}%", 100.0 * held as f64 / count as f64);
        let mut lines = Vec::new();
        for measure in Measure::ALL {
            let (name, target) = (measure.name(), measure.target(self.language));
            let peer = percent(self.held(measure, &self.peer));
            for outcomes in &self.ours {
                let (backend, held) = (&outcomes.parser, self.held(measure, outcomes));
                let (ours, result) = (percent(held), verdict(100 * held >= target * count));
                lines.push(format!(
                    "| {language} | {name} | {backend} | {ours} | {peer} | ≥ {target}% | {result} |"
                ));
            }
        }
        lines
    }

    /// What the figures are drawn from, as an item of a list.
    pub fn note(&self) -> String {
        let (language, count) = (self.language.name(), self.peer.each.len());
        let (files, judged) = (self.sample.files.len(), self.sample.judged);
        format!(
            "- {language}: {count} deletions refused, of {judged} judged, in {files} files. \
             Files left out because a parser refuses them whole: {}.",
            self.sample.refused_files
        )
    }

    /// A line for each miss of ours. Backends that miss in the same way share one.
    pub fn failures(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, (file, deletion)) in self.sample.deletions().enumerate() {
            for measure in Measure::ALL {
                let misses: Vec<_> = (self.ours.iter())
                    .filter(|it| !measure.holds(deletion, &it.each[index]))
                    .map(|it| (measure.miss(file, deletion, &it.each[index]), it.parser.as_str()))
                    .collect();
                for same in misses.chunk_by(|a, b| a.0 == b.0) {
                    let backends = same.iter().map(|it| it.1).collect::<Vec<_>>().join(", ");
                    let line = format!("{}: {} ({backends})", place(file, deletion), same[0].0);
                    lines.push(without_controls(&line));
                }
            }
        }
        lines
    }

    fn held(&self, measure: Measure, outcomes: &Outcomes) -> usize {
        let pairs = self.sample.deletions().zip(&outcomes.each);
        pairs.filter(|((_, deletion), outcome)| measure.holds(deletion, outcome)).count()
    }
}

impl Measure {
    fn name(self) -> &'static str {
        match self {
            Self::OneDiagnostic => "exactly one diagnostic",
            Self::Bystanders => "every bystander kept",
            Self::Line => "within a line of its own parser",
        }
    }

    fn miss(self, file: &File, deletion: &Deletion, outcome: &Outcome) -> String {
        match self {
            Self::OneDiagnostic => format!("count: {} diagnostics", outcome.diagnostics),
            Self::Bystanders => {
                let start = outcome.lost.as_ref().map_or(0, |range| range.start);
                let line = file.text[..start].matches('\n').count() + 1;
                format!("bystanders: lost the one at line {line}, byte {start}")
            }
            Self::Line => format!("line: at {:?}, not {}", outcome.lines, deletion.judged_line),
        }
    }
}

/// The place of a deletion, its token, and its line with the token between `«` and `»`.
fn place(file: &File, Deletion { edit, .. }: &Deletion) -> String {
    let (before, after) = (&file.text[..edit.offset], &file.text[edit.range().end..]);
    let before =
        &before[before.ceil_char_boundary(before.len() - edit.start.column.min(CONTEXT))..];
    let after = after[..after.floor_char_boundary(CONTEXT)].lines().next().unwrap_or_default();
    let token = &edit.removed[..edit.removed.floor_char_boundary(CONTEXT)];
    let (path, line, column) = (file.path.display(), edit.start.line + 1, edit.start.column + 1);
    format!("{path}:{line}:{column}: `{token}` from `{}«{token}»{after}`", before.trim_start())
}

fn without_controls(text: &str) -> String {
    let shown = |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.into() };
    text.chars().map(shown).collect()
}
