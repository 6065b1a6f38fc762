//! The time of a keystroke against the size of the text, with both axes logarithmic.

use std::ops::RangeInclusive;

use anyhow::{Result, bail};

use super::svg::{OURS, PEER, Style, Svg, WIDTH};
use crate::measure::Figure;
use crate::rows::latencies;
use crate::workload::Amount;
use crate::{Corpus, Results};

const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 150.0;
const TOP: f64 = 56.0;
const BOTTOM: f64 = 350.0;

pub(super) fn chart(corpus: &Corpus, results: &mut Results) -> Result<String> {
    let rows = latencies(corpus);
    // The powers of ten of the bytes and of the nanoseconds, for us and for the peer.
    let mut series = [Vec::new(), Vec::new()];
    for row in &rows {
        let measurement = results.of(row)?;
        for (points, figure) in series.iter_mut().zip([measurement.ours, measurement.other]) {
            let Figure::Time(time, Amount::Edit { text }) = figure else {
                bail!("{} is not an edit", row.name);
            };
            points.push(((text as f64).log10(), (time.as_nanos().max(1) as f64).log10()));
        }
    }
    let (smallest, largest) = bounds(series.iter().flatten().map(|point| point.0));
    let (least, most) = bounds(series.iter().flatten().map(|point| point.1));
    let (smallest, least, most) = (smallest.floor(), least.floor(), most.floor() + 1.0);
    let x = |power: f64| LEFT + (RIGHT - LEFT) * (power - smallest) / (largest - smallest);
    let y = |power: f64| BOTTOM - (BOTTOM - TOP) * (power - least) / (most - least);

    let mut svg = Svg::new("Time to follow a keystroke in Lua, by size of file", BOTTOM + 62.0);
    for power in whole(smallest, largest) {
        let x = x(power.into());
        svg.grid_line((x, TOP), (x, BOTTOM));
        svg.text((x, BOTTOM + 16.0), Style::Middle, &label(power, ["B", "KB", "MB", "GB"]));
    }
    for power in whole(least, most) {
        let y = y(power.into());
        svg.grid_line((LEFT, y), (RIGHT, y));
        svg.text((LEFT - 8.0, y), Style::End, &label(power, ["ns", "µs", "ms", "s"]));
    }
    svg.text((LEFT.midpoint(RIGHT), BOTTOM + 40.0), Style::Middle, "Size of the file (log scale)");
    let time = "Median time (log scale; lower is better)";
    svg.text((26.0, TOP.midpoint(BOTTOM)), Style::Upright, time);
    for ((powers, name), colour) in series.iter().zip(rows[0].sides()).zip([OURS, PEER]) {
        let points: Vec<_> = powers.iter().map(|&(size, time)| (x(size), y(time))).collect();
        svg.series(&points, colour);
        if let Some(&(x, y)) = points.last() {
            svg.text((x + 12.0, y), Style::Heading, &name);
        }
    }
    Ok(svg.finish())
}

fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), it| (least.min(it), most.max(it)))
}

fn whole(least: f64, most: f64) -> RangeInclusive<u8> {
    least as u8..=most as u8
}

/// Ten to the `power`, in `units` that are each a thousand times the one before.
fn label(power: u8, units: [&str; 4]) -> String {
    let unit = (power / 3).min(3);
    format!("{} {}", 10u64.pow((power - 3 * unit).into()), units[usize::from(unit)])
}
