//! One contestant doing one task on one input.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::contestants::{Contestant, FullParse};
use crate::script::{Edit, Script};
use crate::{Input, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Task {
    /// Parse the whole input, and drop the tree.
    FullParse,
    /// Follow one letter typed into a name or a string, a few times at each of `places`. In
    /// Python, those are inside methods.
    Keystroke { places: usize },
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FullParse => "parse",
            Self::Keystroke { .. } => "keystroke",
        })
    }
}

/// Something to time. It costs nothing until it is prepared.
pub struct Trial {
    pub(crate) contestant: &'static dyn Contestant,
    pub(crate) task: Task,
    pub(crate) source: Source,
}

impl Trial {
    /// Loads the input, and sets the contestant up.
    pub fn prepare(&self) -> Result<Workload<'_>> {
        let input = self.source.load()?;
        let work = match self.task {
            Task::FullParse => self.contestant.full_parse(&input).map(Work::Parse),
            Task::Keystroke { places } => Script::keystrokes(&input, places).map(Work::Edit),
        };
        let work = work.with_context(|| self.to_string())?;
        Ok(Workload { trial: self, input, work, checked: false })
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} ({})", self.task, self.source, self.contestant.name())
    }
}

/// A trial that is ready to run.
pub struct Workload<'t> {
    trial: &'t Trial,
    input: Input,
    work: Work,
    checked: bool,
}

enum Work {
    Parse(FullParse),
    Edit(Script),
}

impl Workload<'_> {
    /// The size of the input, if each sample reads all of it.
    pub fn bytes_per_sample(&self) -> Option<usize> {
        matches!(self.work, Work::Parse(_)).then_some(self.input.text.len())
    }

    /// Does the work once, and gives the time of the parse, or of each edit of the script.
    ///
    /// An untimed parse comes first. An allocator puts off some of the work of freeing, so the first
    /// parse after another contestant's pays for that one's tree.
    ///
    /// Every round of edits starts from a fresh tree and so does the same. After the first, the
    /// tree is compared with a fresh parse. Neither step is timed.
    pub fn round(&mut self) -> Result<Vec<Duration>> {
        let trial = self.trial;
        self.samples().with_context(|| trial.to_string())
    }

    fn samples(&mut self) -> Result<Vec<Duration>> {
        match &mut self.work {
            Work::Parse(parse) => {
                parse(black_box(&self.input.text));
                let start = Instant::now();
                parse(black_box(&self.input.text));
                let time = start.elapsed();
                Ok(vec![time])
            }
            Work::Edit(script) => {
                let mut editor = self.trial.contestant.open(&self.input)?;
                let times =
                    script.edits.iter().map(|it| editor.apply(it)).collect::<Result<_>>()?;
                if !self.checked {
                    editor.check(&script.result)?;
                    self.checked = true;
                }
                Ok(times)
            }
        }
    }

    /// Repeats the work for `time`, for a profiler to watch, and counts the parses or edits.
    ///
    /// A script is undone edit by edit before it is repeated, since a fresh parse would drown it.
    pub fn repeat_for(&mut self, time: Duration) -> Result<usize> {
        let start = Instant::now();
        let mut count = 0;
        match &mut self.work {
            Work::Parse(parse) => {
                while start.elapsed() < time {
                    parse(black_box(&self.input.text));
                    count += 1;
                }
            }
            Work::Edit(script) => {
                let undo: Vec<_> = script.edits.iter().rev().map(Edit::inverse).collect();
                let mut editor = self.trial.contestant.open(&self.input)?;
                while start.elapsed() < time {
                    for edit in script.edits.iter().chain(&undo) {
                        editor.apply(edit)?;
                        count += 1;
                    }
                }
                editor.check(&self.input.text)?;
            }
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Language;
    use crate::contestants::TreeSitter;
    use crate::rows::AUTO;

    const CONTESTANTS: [&dyn Contestant; 2] = [AUTO, &TreeSitter];

    #[test]
    fn every_contestant_does_every_task_on_every_generated_input() -> Result<()> {
        use Source::{FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses};
        for source in [FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses] {
            for contestant in CONTESTANTS {
                for (task, samples) in [(Task::FullParse, 1), (Task::Keystroke { places: 8 }, 32)] {
                    let trial = Trial { contestant, task, source: source(4000) };
                    assert_eq!(trial.prepare()?.round()?.len(), samples, "{trial}");
                }
            }
        }
        Ok(())
    }

    #[test]
    fn broken_input_and_stale_trees_are_refused() -> Result<()> {
        let json = |text: &str| Input { language: Language::Json, text: text.to_owned() };
        for contestant in CONTESTANTS {
            assert!(contestant.full_parse(&json("[1,")).is_err());
            assert!(contestant.open(&json("[1,")).is_err());
            assert!(contestant.open(&json("[1, 2]"))?.check("[1,\n2]").is_err());
        }
        Ok(())
    }
}
