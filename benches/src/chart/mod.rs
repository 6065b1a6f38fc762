//! The charts, drawn from the same measurements as the table.

mod latency;
mod speed;
mod svg;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::{Corpus, Results};

/// Writes `parse-speed.svg` and `edit-latency.svg` into `folder`, and measures any row that they
/// need and `results` lacks.
pub fn draw_charts(corpus: &Corpus, results: &mut Results, folder: &Path) -> Result<()> {
    let charts = [
        ("parse-speed.svg", speed::chart(corpus, results)?),
        ("edit-latency.svg", latency::chart(corpus, results)?),
    ];
    for (name, svg) in charts {
        let path = folder.join(name);
        fs::write(&path, svg).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
