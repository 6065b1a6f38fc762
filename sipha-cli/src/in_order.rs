//! Work on many files at once, with results in the order of the files.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc;
use std::thread;

use crate::failure::Failure;

/// How many results each thread may have waiting. It bounds memory when the output is slow.
const BACKLOG: usize = 4;

/// Runs `work` on `jobs` threads (0 is one a core), and gives each result to `finish` on this one.
pub fn for_each<T: Send, R: Send>(
    mut items: impl ExactSizeIterator<Item = T>,
    jobs: usize,
    work: impl Fn(T) -> R + Sync,
    mut finish: impl FnMut(R) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let threads = NonZero::new(jobs).map_or_else(cores, NonZero::get).min(items.len());
    if threads <= 1 {
        return items.map(work).try_for_each(finish);
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .map_err(|error| Failure::general(format!("cannot start {threads} threads: {error}")))?;
    pool.in_place_scope_fifo(|scope| {
        let mut pending = VecDeque::new();
        loop {
            for item in items.by_ref().take(threads * BACKLOG - pending.len()) {
                let ((sender, receiver), work) = (mpsc::channel(), &work);
                // Sending fails only if `finish` has ended the run.
                scope.spawn_fifo(move |_| drop(sender.send(work(item))));
                pending.push_back(receiver);
            }
            // Receiving fails only if `work` panicked, which the scope passes on.
            match pending.pop_front().and_then(|receiver| receiver.recv().ok()) {
                Some(result) => finish(result)?,
                None => return Ok(()),
            }
        }
    })
}
