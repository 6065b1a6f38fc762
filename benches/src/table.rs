//! The results, as Markdown.

use std::fmt;

use crate::input::MB;
use crate::measure::Figure;
use crate::{Comparison, Measurement, Row};

/// The first two lines of the table.
pub const TABLE_HEAD: &str = "\
| work | sipha | against | its figure | ratio | target | result |
| --- | ---: | --- | ---: | ---: | --- | --- |";

/// The line of the table for `row`.
pub fn table_line(row: &Row, measurement: &Measurement) -> String {
    let Row { name, comparison, target } = row;
    let Measurement { ours, other, ratio, met } = measurement;
    let (against, target) = match comparison {
        Comparison::Faster([_, it]) => (it.contestant.name(), format!("≥ {target}× faster")),
        Comparison::Slower([_, it]) => (it.contestant.name(), format!("≤ {target}× slower")),
        Comparison::Heap(_) => ("the text".to_owned(), format!("≤ {target}× its size")),
    };
    let result = if *met { "met" } else { "**missed**" };
    let name = name.replace('|', "\\|");
    format!("| {name} | {ours} | {against} | {other} | {ratio:.2}× | {target} | {result} |")
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let megabytes = |bytes| bytes as f64 / MB as f64;
        match *self {
            Self::Time(time, None) => write!(f, "{time:.2?}"),
            Self::Time(time, Some(bytes)) => {
                write!(f, "{time:.2?}, {:.1} MB/s", megabytes(bytes) / time.as_secs_f64())
            }
            Self::Bytes(bytes) => write!(f, "{:.2} MB", megabytes(bytes)),
        }
    }
}
