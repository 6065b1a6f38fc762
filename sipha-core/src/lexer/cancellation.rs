//! Stopping a parse from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// When a parse should give up. The default never does.
///
/// A parse that is cancelled ends with [`ParseError::Cancelled`](crate::ParseError::Cancelled), and
/// changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Cancellation {
    flag: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
}

impl Cancellation {
    /// Also gives up once `flag` is true.
    #[must_use]
    pub fn with_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { flag: Some(flag), ..self }
    }

    /// Also gives up at `deadline`.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    fn is_due(&self) -> bool {
        self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Looks at a [`Cancellation`] now and then.
pub(crate) struct Watch<'a> {
    cancellation: &'a Cancellation,
    polls: u32,
    cancelled: bool,
}

impl<'a> Watch<'a> {
    /// A poll stands for some microseconds of work at most, and reading the clock is not free.
    const POLLS_PER_LOOK: u32 = 16;

    pub fn new(cancellation: &'a Cancellation) -> Self {
        Self { cancellation, polls: 0, cancelled: cancellation.is_due() }
    }

    /// Notes that a little work was done, and says whether to give up.
    #[inline]
    pub fn poll(&mut self) -> bool {
        self.polls = self.polls.wrapping_add(1);
        if self.polls.is_multiple_of(Self::POLLS_PER_LOOK) {
            self.cancelled |= self.cancellation.is_due();
        }
        self.cancelled
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled
    }
}
