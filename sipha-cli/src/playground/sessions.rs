//! What is kept for each open page, up to a cap.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::limits;

/// A number that a page draws when it loads, so that no two tabs share a session.
pub type SessionId = u64;

/// The sessions, least recently used first. One is taken out while it is in use, so that a slow
/// parse holds no lock.
pub struct Sessions<T>(Mutex<VecDeque<(SessionId, T)>>);

impl<T> Sessions<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn take(&self, id: SessionId) -> Option<T> {
        let mut sessions = self.lock();
        let index = sessions.iter().position(|(it, _)| *it == id)?;
        sessions.remove(index).map(|(_, session)| session)
    }

    pub fn keep(&self, id: SessionId, session: T) {
        let mut sessions = self.lock();
        sessions.retain(|(it, _)| *it != id);
        if sessions.len() == limits::SESSIONS {
            sessions.pop_front();
        }
        sessions.push_back((id, session));
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<(SessionId, T)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
