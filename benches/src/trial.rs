//! One contestant doing one task on one input.

use std::fmt;
use std::hint::black_box;

use anyhow::{Context, Result};

use crate::contestants::Contestant;
use crate::script::Script;
use crate::workload::{Amount, Work};
use crate::{Source, Workload};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Task {
    /// Parse the whole input, and drop the tree.
    FullParse,
    /// Visit every node and token of a tree, and read its kind and range.
    Walk,
    /// Parse a folder of this many `files`, made from the modules of a Lua input.
    Folder { files: usize },
    /// Follow one letter typed into a name or a string, a few times at each of `places`. In
    /// Python, those are inside methods.
    Keystroke { places: usize },
    /// Follow the deletion of an `end` from Lua, at each of `places`.
    DeleteEnd { places: usize },
    /// Follow an edit of `least` to `most` bytes that keeps Lua valid, at each of `places`.
    Rewrite { least: usize, most: usize, places: usize },
    /// Follow one batch that changes every line of Lua.
    EveryLine,
}

impl Task {
    /// The percentile of its samples that stands for them all.
    pub fn percentile(self) -> usize {
        match self {
            Self::DeleteEnd { .. } => 99,
            _ => 50,
        }
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FullParse => f.write_str("parse"),
            Self::Walk => f.write_str("walk"),
            Self::Folder { files } => write!(f, "the command on {files} files"),
            Self::Keystroke { .. } => f.write_str("keystroke"),
            Self::DeleteEnd { .. } => f.write_str("deleting an `end`"),
            Self::Rewrite { least, most, .. } => write!(f, "edit of {least}–{most} bytes"),
            Self::EveryLine => f.write_str("batch that changes every line"),
        }
    }
}

/// Something to time. It costs nothing until it is prepared.
#[derive(Clone)]
pub struct Trial {
    pub(crate) contestant: &'static dyn Contestant,
    pub(crate) task: Task,
    pub(crate) source: Source,
}

impl Trial {
    /// Loads the input, and sets the contestant up.
    pub fn prepare(&self) -> Result<Workload<'_>> {
        self.workload().with_context(|| self.to_string())
    }

    fn workload(&self) -> Result<Workload<'_>> {
        let input = self.source.load()?;
        let bytes = input.text.len();
        let edits = |script, input| (Work::edits(script, input), Amount::Edit { text: bytes });
        let (work, amount) = match self.task {
            Task::FullParse => {
                let mut parse = self.contestant.full_parse(&input)?;
                (Work::repeat(move || parse(black_box(&input.text))), Amount::Bytes(bytes))
            }
            Task::Walk => {
                let walk = self.contestant.walk(&input)?;
                let amount = Amount::Elements(walk().elements);
                (Work::repeat(move || _ = black_box(walk())), amount)
            }
            Task::Folder { files } => {
                let files = input.modules(files)?;
                let amount = Amount::Bytes(files.iter().map(|file| file.text.len()).sum());
                (Work::Repeat(self.contestant.folder(&files)?), amount)
            }
            Task::Keystroke { places } => edits(Script::keystrokes(&input, places)?, input),
            Task::DeleteEnd { places } => edits(Script::deleted_ends(&input, places)?, input),
            Task::Rewrite { least, most, places } => {
                edits(Script::rewrites(&input, least..most, places)?, input)
            }
            Task::EveryLine => edits(Script::every_line(&input), input),
        };
        Ok(Workload { name: self, contestant: self.contestant, work, amount })
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} ({})", self.task, self.source, self.contestant.name())
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::contestants::{AUTO, LanguageServer, TreeSitter};
    use crate::{Input, Language};

    const CONTESTANTS: [&dyn Contestant; 2] = [AUTO, &TreeSitter];

    fn check(task: Task, source: &Source, samples: usize) -> Result<()> {
        for contestant in CONTESTANTS {
            let trial = Trial { contestant, task, source: source.clone() };
            let mut workload = trial.prepare()?;
            for _ in 0..2 {
                assert_eq!(workload.round()?.len(), samples, "{trial}");
            }
            assert!(workload.repeat_for(Duration::from_millis(1))? >= samples, "{trial}");
        }
        Ok(())
    }

    #[test]
    fn every_generated_input_is_parsed_and_typed_into() -> Result<()> {
        use Source::{FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses};
        for source in [FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses] {
            check(Task::FullParse, &source(4000), 1)?;
            check(Task::Keystroke { places: 8 }, &source(4000), 32)?;
        }
        Ok(())
    }

    #[test]
    fn edits_of_lua_are_followed() -> Result<()> {
        let source = Source::LuaModules(4000);
        check(Task::DeleteEnd { places: 20 }, &source, 20)?;
        check(Task::Rewrite { least: 10, most: 100, places: 9 }, &source, 9)?;
        check(Task::EveryLine, &source, 1)
    }

    #[test]
    fn the_language_server_follows_edits() -> Result<()> {
        for contestant in [&LanguageServer::Diagnostics, &LanguageServer::Tokens] {
            for task in [Task::Keystroke { places: 5 }, Task::DeleteEnd { places: 20 }] {
                let trial = Trial { contestant, task, source: Source::LuaModules(4000) };
                assert_eq!(trial.prepare()?.round()?.len(), 20, "{trial}");
            }
            let input = Input { language: Language::Json, text: "[1, 2]".to_owned() };
            assert!(contestant.open(&input)?.check("[1,\n2]").is_err());
        }
        Ok(())
    }

    #[test]
    fn broken_input_and_stale_trees_are_refused() -> Result<()> {
        let json = |text: &str| Input { language: Language::Json, text: text.to_owned() };
        for contestant in CONTESTANTS {
            assert!(contestant.open(&json("[1,")).is_err());
            assert!(contestant.open(&json("[1, 2]"))?.check("[1,\n2]").is_err());
        }
        Ok(())
    }
}
