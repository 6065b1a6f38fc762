//! The speed of a full parse: a bar for each parser, in a group for each language.

use anyhow::{Context, Result};

use super::svg::{OURS, PEER, Style, Svg, WIDTH};
use crate::measure::geometric_mean;
use crate::rows::full_parses;
use crate::{Corpus, Results, Row};

const LEFT: f64 = 170.0;
const RIGHT: f64 = WIDTH - 60.0;
const TOP: f64 = 48.0;
const LINE: f64 = 24.0;
const BAR: f64 = 16.0;
const MOST_TICKS: f64 = 8.0;

struct Bar {
    name: String,
    colour: &'static str,
    /// In MB/s, from each row that the parser is in.
    speeds: Vec<f64>,
}

impl Bar {
    fn speed(&self) -> f64 {
        geometric_mean(self.speeds.iter().copied())
    }
}

pub(super) fn chart(corpus: &Corpus, results: &mut Results) -> Result<String> {
    let mut groups = Vec::new();
    for (title, rows) in full_parses(corpus) {
        groups.push((title, bars(&rows, results)?));
    }
    let fastest = groups.iter().flat_map(|(_, bars)| bars).map(Bar::speed).fold(0.0, f64::max);
    let step = tick_step(fastest);
    let ticks = (fastest / step).ceil() as u32;
    let x = |speed: f64| LEFT + (RIGHT - LEFT) * speed / (step * f64::from(ticks));

    let lines: usize = groups.iter().map(|(_, bars)| 1 + bars.len()).sum();
    let bottom = TOP + LINE * lines as f64;
    let mut svg = Svg::new("Speed of a full parse, by parser", bottom + 60.0);
    let ticks = (0..=ticks).map(|tick| step * f64::from(tick));
    let mut y = TOP + LINE / 2.0;
    for (title, bars) in &groups {
        svg.text((20.0, y), Style::Heading, title);
        let (from, to) = (y + LINE / 2.0, y + LINE * (0.5 + bars.len() as f64));
        ticks.clone().for_each(|tick| svg.grid_line((x(tick), from), (x(tick), to)));
        for bar in bars {
            y += LINE;
            let end = x(bar.speed());
            svg.text((LEFT - 8.0, y), Style::End, &bar.name);
            svg.bar((LEFT, y - BAR / 2.0), end - LEFT, BAR, bar.colour);
            svg.text((end + 6.0, y), Style::Start, &format!("{:.1}", bar.speed()));
        }
        y += LINE;
    }
    ticks.for_each(|tick| svg.text((x(tick), bottom + 14.0), Style::Middle, &tick.to_string()));
    let middle = LEFT.midpoint(RIGHT);
    svg.text((middle, bottom + 38.0), Style::Middle, "MB/s on one thread (higher is better)");
    Ok(svg.finish())
}

/// A bar for each parser in `rows`, with the fastest first.
fn bars(rows: &[Row], results: &mut Results) -> Result<Vec<Bar>> {
    let mut bars: Vec<Bar> = Vec::new();
    for row in rows {
        let measurement = results.of(row)?;
        let sides = [(measurement.ours, OURS), (measurement.other, PEER)];
        for (name, (figure, colour)) in row.sides().into_iter().zip(sides) {
            let speed = figure.speed().context("the row is not a full parse")?;
            match bars.iter_mut().find(|bar| bar.name == name) {
                Some(bar) => bar.speeds.push(speed),
                None => bars.push(Bar { name, colour, speeds: vec![speed] }),
            }
        }
    }
    bars.sort_by(|a, b| b.speed().total_cmp(&a.speed()));
    Ok(bars)
}

/// The least whole step of 1, 2 or 5 times a power of ten that reaches `most` in a few ticks.
fn tick_step(most: f64) -> f64 {
    let mut steps =
        (0..f64::MAX_10_EXP).flat_map(|power| [1., 2., 5.].map(|it| it * 10f64.powi(power)));
    steps.find(|step| step * MOST_TICKS >= most).unwrap_or(most)
}
