//! The results, as Markdown.

use std::fmt;

use crate::measure::Figure;
use crate::row::Comparison;
use crate::source::MB;
use crate::workload::Amount;
use crate::{Measurement, Row};

/// The first two lines of the table.
pub const TABLE_HEAD: &str = "\
| work | sipha | against | its figure | ratio | target | result |
| --- | ---: | --- | ---: | ---: | --- | --- |";

/// The line of the table for `row`.
pub fn table_line(row: &Row, measurement: &Measurement) -> String {
    let Row { name, comparison, target } = row;
    let Measurement { ours, other } = measurement;
    let ([_, against], ratio) = (row.sides(), measurement.ratio(comparison));
    let met = target.map(|target| measurement.meets(comparison, target));
    let ratio = match comparison {
        Comparison::Reuse(..) => format!("{:.2}%", 100.0 * ratio),
        _ => format!("{ratio:.2}×"),
    };
    let target = target.map_or("none".to_owned(), |target| match comparison {
        Comparison::Faster(_) | Comparison::Mean(_) => format!("≥ {target}× as fast"),
        Comparison::CommandPeak(_) => format!("≤ {target} MB"),
        Comparison::Slower(_) => format!("≤ {target}× slower"),
        Comparison::Latency(_) => format!("< {target} ms"),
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
            Self::Time(time, Amount::Edit { .. }) => write!(f, "{time:.2?}"),
            Self::Time(time, Amount::Bytes(bytes)) => {
                write!(f, "{time:.2?}, {:.1} MB/s", megabytes(bytes) / time.as_secs_f64())
            }
            Self::Time(time, Amount::Elements(count)) => {
                write!(f, "{:.1} ns each", time.as_nanos() as f64 / count as f64)
            }
            Self::Bytes(bytes) => write!(f, "{:.2} MB", megabytes(bytes)),
        }
    }
}
