//! A language's own parser, as another process.
//!
//! Each line that it reads is the JSON of `[path, text]`. It answers with a line: `false` for a syntax error, `null` if it stops
//! for another reason, or else a list of `[kind, start, end]`, in bytes and with the names that our grammar uses. The kind
//! `more` says that the list leaves some out.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

/// The kind, start and end of a node.
pub type Span = (String, u32, u32);

pub enum Verdict {
    Accepted(BTreeSet<Span>),
    Refused,
    Undecided,
}

pub struct Judge {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Judge {
    pub fn start(command: &mut Command) -> Self {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = started.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Self { answers: BufReader::new(process.stdout.take().unwrap()), process }
    }

    pub fn ask(&mut self, path: &Path, text: &str) -> Verdict {
        let question = serde_json::to_string(&(path, text)).unwrap() + "\n";
        self.process.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        match answer.trim_end() {
            "" => panic!("the judge has stopped at {}", path.display()),
            "false" => Verdict::Refused,
            "null" => Verdict::Undecided,
            spans => Verdict::Accepted(serde_json::from_str(spans).unwrap()),
        }
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        // This closes its input, at the end of which it stops.
        _ = self.process.wait();
    }
}
