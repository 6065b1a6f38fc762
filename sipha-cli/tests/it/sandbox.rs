//! A folder of files to run the binary in.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path().join(name), contents).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// `line` is split at spaces, and its leading `NAME=value` words are the only settings.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sipha"));
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("SIPHA_") {
                command.env_remove(name);
            }
        }
        let words = line.split(' ');
        command.envs(words.clone().map_while(|word| word.split_once('=')));
        command.args(words.skip_while(|word| word.contains('='))).current_dir(self.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> Run {
        self.pipe("", line, status)
    }

    #[track_caller]
    pub fn pipe(&self, input: &str, line: &str, status: i32) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(output.status.code(), Some(status), "sipha {line}\n{err}");
        Run { out, err }
    }
}

pub struct Run {
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        assert!(self.err.contains(part), "no {part:?} in:\n{}", self.err);
        self
    }
}
