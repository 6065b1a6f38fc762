//! The results, as Markdown.

use std::fmt;

use crate::input::MB;
use crate::measure::Figure;
use crate::rows::Comparison;
use crate::{Measurement, Row};

/// The first two lines of the table.
pub const TABLE_HEAD: &str = "\
| work | sipha | against | its figure | ratio | target | result |
| --- | ---: | --- | ---: | ---: | --- | --- |";

/// The line of the table for `row`.
pub fn table_line(row: &Row, measurement: &Measurement) -> String {
    let Row { name, comparison, target } = row;
    let Measurement { ours, other, ratio, met } = measurement;
    let against = match comparison {
        Comparison::Faster([_, it]) | Comparison::Slower([_, it]) => it.contestant.name(),
        Comparison::Larger(_, backend, _) => format!("sipha {backend}"),
        Comparison::Heap(_) | Comparison::Reuse(..) => "the text".to_owned(),
    };
    let ratio = match comparison {
        Comparison::Reuse(..) => format!("{:.2}%", 100.0 * ratio),
        _ => format!("{ratio:.2}×"),
    };
    let target = target.map_or("none".to_owned(), |target| match comparison {
        Comparison::Faster(_) => format!("≥ {target}× faster"),
        Comparison::Slower(_) => format!("≤ {target}× slower"),
        Comparison::Heap(_) => format!("≤ {target}× its size"),
        Comparison::Larger(..) => format!("≤ {target}× larger"),
        Comparison::Reuse(..) => format!("> {}%", 100.0 * target),
    });
    let (name, result) = (name.replace('|', "\\|"), met.map_or("", verdict));
    format!("| {name} | {ours} | {against} | {other} | {ratio} | {target} | {result} |")
}

pub(crate) fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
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
