//! The encoding that a file declares at its start, in the way that its grammar's `encoding` says.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};

use super::decoding::BadBytes;
use super::encodings::{Encoding, UTF_16BE, UTF_16LE};

/// How far into a file its declaration can be.
const SEARCHED_BYTES: usize = 4096;

/// Each pattern is compiled once, when a file first needs it.
#[derive(Default)]
pub struct DeclaredEncodings(Mutex<HashMap<String, Option<Arc<Regex>>>>);

impl DeclaredEncodings {
    /// The encoding that `pattern` finds in `bytes`, which have no byte-order mark.
    pub fn find(&self, pattern: &str, bytes: &[u8]) -> Result<Option<Encoding>, BadBytes> {
        // The encoding is not known yet, so each byte counts as one character.
        let start: String = bytes.iter().take(SEARCHED_BYTES).copied().map(char::from).collect();
        let Some(regex) = self.compiled(pattern) else { return Ok(None) };
        let mut groups = regex.create_captures();
        regex.search_captures(&Input::new(&start).anchored(Anchored::Yes), &mut groups);
        let Some(place) = groups.get_group(1) else { return Ok(None) };
        let name = &start[place.range()];
        // A declaration that was read as ASCII cannot be in UTF-16.
        let known = Encoding::named(name).ok().filter(|it| ![UTF_16LE, UTF_16BE].contains(it));
        let readable = known.filter(|&it| it != Encoding::Ascii || bytes.is_ascii());
        readable.map(Some).ok_or_else(|| BadBytes::undeclarable(&start[..place.start], name))
    }

    fn compiled(&self, pattern: &str) -> Option<Arc<Regex>> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(pattern.to_owned())
            .or_insert_with(|| Regex::new(pattern).ok().map(Arc::new))
            .clone()
    }
}
