//! Edits as JSON Lines, a batch to a line.

use sipha::incremental::TextEdit;

use crate::failure::Failure;

/// The lines that are not blank, each with its number.
pub fn batch_lines(script: &str) -> impl Iterator<Item = (u64, &str)> {
    let script = script.strip_prefix('\u{feff}').unwrap_or(script);
    let lines = script.lines().flat_map(|line| line.split('\r'));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

#[derive(serde::Deserialize, serde::Serialize)]
#[serde(expecting = "an edit")]
struct Edit {
    start: u64,
    end: u64,
    text: String,
}

pub fn read_batch(line: &str, place: &str) -> Result<Vec<TextEdit>, Failure> {
    let edits: Vec<Edit> = serde_json::from_str(line).map_err(|error| {
        // serde_json ends its message with a place of its own, in bytes of this one line.
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let column = line[..line.ceil_char_boundary(error.column())].chars().count().max(1);
        let example = r#"[{"start": 10, "end": 12, "text": "x"}]"#;
        Failure::at(format!("{place}:{column}"), format!("{cause}; a batch looks like {example}"))
    })?;
    let edits = edits.into_iter().map(|edit| TextEdit::checked(edit.start, edit.end, edit.text));
    edits.collect::<Result<_, _>>().map_err(|error| Failure::at(place, error))
}

pub fn write(batches: &[Vec<TextEdit>]) -> serde_json::Result<String> {
    let edit = |edit: &TextEdit| Edit {
        start: u32::from(edit.range.start()).into(),
        end: u32::from(edit.range.end()).into(),
        text: edit.text.clone(),
    };
    let edits = batches.iter().map(|batch| batch.iter().map(edit).collect::<Vec<_>>());
    edits.map(|batch| Ok(serde_json::to_string(&batch)? + "\n")).collect()
}
