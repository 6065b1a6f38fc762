//! A limit on the time of each parse.
//!
//! A parse that hangs may never look at its `Cancellation`. So the work has a thread of its own,
//! which is left behind, to end with the process.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use sipha::__private::Script;
use sipha::backend::{Backend, Input, ParserBackend};
use sipha::incremental::IncrementalSession;
use sipha::{Parse, ParseError};

use crate::failure::Failure;

/// What the work is doing.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    script: Script,
    /// The backend and the start of the parse that is under way.
    parse: Option<(Backend, Instant)>,
}

impl Progress {
    /// Notes what the next parses are of.
    pub fn announce(&self, script: &Script) {
        self.lock().script.clone_from(script);
    }

    /// `parser`, held to the limit under the name of `backend`.
    pub fn watch<B>(&self, (backend, parser): (Backend, B)) -> Watched<B> {
        Watched { backend, parser, progress: self.clone() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A parser that says when it is at work.
pub struct Watched<B> {
    backend: Backend,
    parser: B,
    progress: Progress,
}

impl<B: ParserBackend> ParserBackend for Watched<B> {
    type Kind = B::Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: B::Kind,
        session: &IncrementalSession<'_, B::Kind>,
    ) -> Result<Parse<B::Kind>, ParseError> {
        self.progress.lock().parse = Some((self.backend, Instant::now()));
        let parse = self.parser.parse_with_session(input, entry, session);
        self.progress.lock().parse = None;
        parse
    }
}

/// A parse that is over the limit.
#[derive(Debug, PartialEq)]
pub struct Hang {
    pub backend: Backend,
    pub script: Script,
}

/// What `work` gives, unless a parse that it watches takes `limit`.
pub fn run<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce(&Progress) -> T + Send + 'static,
) -> Result<Result<T, Hang>, Failure> {
    let (progress, (sender, receiver)) = (Progress::default(), mpsc::channel());
    let shared = progress.clone();
    // Sending fails only if the work has been left behind.
    thread::Builder::new()
        .spawn(move || drop(sender.send(work(&shared))))
        .map_err(|error| Failure::general(format_args!("cannot start a thread: {error}")))?;
    loop {
        let state = progress.lock();
        let left = match state.parse.map(|(backend, start)| (backend, start.elapsed())) {
            Some((backend, spent)) if spent >= limit => {
                return Ok(Err(Hang { backend, script: state.script.clone() }));
            }
            Some((_, spent)) => limit - spent,
            None => limit,
        };
        drop(state);
        match receiver.recv_timeout(left) {
            Ok(result) => return Ok(Ok(result)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::general("the checks themselves panicked"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_parse_is_held_to_the_limit() {
        let limit = Duration::from_millis(10);
        assert_eq!(run(limit, move |_| thread::sleep(3 * limit)).unwrap(), Ok(()));
    }
}
