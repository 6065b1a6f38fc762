//! Edits as JSON Lines, a batch to a line.
//!
//! A line that is not an array is refused, so a later version is free to give it a meaning.

use serde::de::IgnoredAny;
use sipha::incremental::TextEdit;

use crate::failure::Failure;
use crate::output::json;

/// The lines that are not blank, each with its number.
pub fn batch_lines(script: &str) -> impl Iterator<Item = (u64, &str)> {
    let script = script.strip_prefix('\u{feff}').unwrap_or(script);
    let lines = script.lines().flat_map(|line| line.split('\r'));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

#[derive(serde::Deserialize)]
#[serde(expecting = "an edit")]
struct Edit {
    start: u64,
    end: u64,
    text: String,
    /// Without this, serde would take `[10, 12, "x"]` for an edit too.
    #[serde(flatten)]
    _others: IgnoredAny,
}

pub fn read_batch(line: &str, place: &str) -> Result<Vec<TextEdit>, Failure> {
    let edits: Vec<Edit> = serde_json::from_str(line).map_err(|error| {
        // serde_json ends its message with a place of its own, in bytes of this one line.
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column = line[..line.ceil_char_boundary(error.column())].chars().count().max(1);
        let example = r#"[{"start": 10, "end": 12, "text": "x"}]"#;
        // Pretty-printed JSON has a first line that opens a list and ends.
        let advice = if error.is_eof() {
            "a batch takes one line, and looks like"
        } else {
            "a batch looks like"
        };
        Failure::at(format!("{place}:{column}"), format!("{cause}; {advice} {example}"))
    })?;
    let edits = edits.into_iter().map(|edit| TextEdit::checked(edit.start, edit.end, edit.text));
    edits.collect::<Result<_, _>>().map_err(|error| Failure::at(place, error))
}

pub fn write(batches: &[Vec<TextEdit>]) -> String {
    batches.iter().map(|batch| format!("{}\n", json::edits(batch))).collect()
}
