//! The timed rows under criterion, which keeps baselines and tells a change from noise.
//!
//! For edits, criterion estimates the mean where the table gives the median.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::Result;
use criterion::{Criterion, SamplingMode};
use sipha_benches::{Corpus, rows};

fn main() -> Result<()> {
    let corpus = Corpus::from_env()?;
    for note in &corpus.notes {
        eprintln!("{note}");
    }
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("rows");
    group.sampling_mode(SamplingMode::Flat);
    let mut seen = HashSet::new();
    for row in rows(&corpus) {
        for trial in row.trials().iter().filter(|trial| seen.insert(trial.to_string())) {
            // Prepared on first use, so that a trial that is filtered out costs nothing.
            let mut workload = None;
            group.bench_function(trial.to_string(), |bencher| {
                let workload = workload.get_or_insert_with(|| trial.prepare().unwrap());
                // An iteration is a whole round, so that every sample covers the same edits.
                bencher.iter_custom(|rounds| {
                    let means = (0..rounds).map(|_| mean(&workload.round().unwrap()));
                    means.sum()
                });
            });
        }
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}

fn mean(times: &[Duration]) -> Duration {
    times.iter().sum::<Duration>().div_f64(times.len() as f64)
}
