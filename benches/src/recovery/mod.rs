//! How well a parser contains one mistake: a token deleted from a real file.
//!
//! A deletion counts only if the language's own parser, the judge, refuses the text that it leaves.

mod bystanders;
mod deletions;
mod judge;
mod report;
mod sipha;
mod tree_sitter;

use std::env;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};

use self::deletions::{Deletion, Sample};
use self::judge::Judge;
pub use self::report::RECOVERY_HEAD;
use self::sipha::Sipha;
use self::tree_sitter::TreeSitter;
use crate::{Language, files};

/// A parser that gives a tree for broken text.
trait Recoverer {
    fn name(&self) -> String;

    /// Makes each deletion alone in `text`, which it accepts.
    fn outcomes(&mut self, text: &str, deletions: &[Deletion]) -> Result<Vec<Outcome>>;
}

/// What a parser made of one deletion.
#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    diagnostics: usize,
    /// The lines, from 1, of the first diagnostic and of its label on an opener.
    lines: Vec<usize>,
    /// The first bystander that lost its kind or range, by its range before the deletion.
    lost: Option<Range<usize>>,
}

#[derive(Clone, Copy)]
enum Measure {
    OneDiagnostic,
    Bystanders,
    Line,
}

impl Measure {
    const ALL: [Self; 3] = [Self::OneDiagnostic, Self::Bystanders, Self::Line];

    fn holds(self, deletion: &Deletion, outcome: &Outcome) -> bool {
        match self {
            Self::OneDiagnostic => outcome.diagnostics == 1,
            Self::Bystanders => outcome.lost.is_none(),
            Self::Line => outcome.lines.iter().any(|it| it.abs_diff(deletion.judged_line) <= 1),
        }
    }

    /// The percentage of deletions for which it must hold.
    fn target(self, language: Language) -> usize {
        match (self, language) {
            (Self::OneDiagnostic, Language::Json | Language::Lua) => 90,
            (Self::OneDiagnostic, _) => 85,
            (Self::Bystanders, Language::Json | Language::Lua) => 98,
            (Self::Bystanders, _) => 95,
            (Self::Line, Language::Json | Language::Lua) => 95,
            (Self::Line, _) => 90,
        }
    }
}

/// What each parser made of the same deletions in one language.
pub struct Recovery {
    language: Language,
    sample: Sample,
    /// One for each backend that takes the grammar.
    ours: Vec<Outcomes>,
    peer: Outcomes,
}

struct Outcomes {
    parser: String,
    /// In the order of [`Sample::deletions`].
    each: Vec<Outcome>,
}

impl Recovery {
    /// Tries `count` seeded deletions in the real files that the environment names for `language`.
    pub fn measure(language: Language, count: usize) -> Result<Self> {
        let variable = |name| {
            env::var_os(name)
                .with_context(|| format!("{name} is not set, and real files are needed"))
        };
        let (paths, mut judge) = match language {
            Language::Json => {
                let folder = Path::new(&variable("SIPHA_CORPUS")?).join("json/real");
                (files::under(&folder, "json")?, Judge::SerdeJson)
            }
            Language::Lua => {
                (files::under(variable("SIPHA_LUA_DIR")?.as_ref(), "lua")?, Judge::Luac)
            }
            Language::Python => {
                let interpreter = variable("SIPHA_PYTHON")?;
                (files::python_library(&interpreter)?, Judge::python(&interpreter)?)
            }
            Language::JavaScript | Language::TypeScript => {
                anyhow::bail!("recovery is not measured in {}", language.name())
            }
        };
        let files = files::distinct(paths).collect::<Result<_>>()?;
        Self::of(language, Sample::draw(language, files, &mut judge, count)?)
    }

    fn of(language: Language, sample: Sample) -> Result<Self> {
        let run = |parser: &mut dyn Recoverer| {
            let mut each = Vec::new();
            for file in &sample.files {
                let outcomes = parser.outcomes(&file.text, &file.deletions);
                each.extend(
                    outcomes
                        .with_context(|| format!("{} on {}", parser.name(), file.path.display()))?,
                );
            }
            Ok(Outcomes { parser: parser.name(), each })
        };
        let ours = Sipha::all(language).map(|mut it| run(&mut it)).collect::<Result<_>>()?;
        let peer = run(&mut TreeSitter::new(language)?)?;
        Ok(Self { language, sample, ours, peer })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate;
    use crate::script::Edit;

    /// Checks what every parser makes of deleting the one-byte token after `before`.
    fn check(language: Language, before: &str, rest: &str, expected: &Outcome) -> Result<()> {
        let text = format!("{before}{rest}");
        let edit = || Edit::new(&text, before.len()..before.len() + 1, " ");
        // Twice, to show that a deletion is undone.
        let deletions = [(); 2].map(|()| Deletion { edit: edit(), judged_line: 1 });
        let mut parsers: Vec<Box<dyn Recoverer>> = vec![Box::new(TreeSitter::new(language)?)];
        parsers.extend(Sipha::all(language).map(|it| Box::new(it) as _));
        for mut parser in parsers {
            for mut outcome in parser.outcomes(&text, &deletions)? {
                outcome.lines.truncate(1);
                assert_eq!(&outcome, expected, "{}: {text}", parser.name());
            }
        }
        Ok(())
    }

    #[test]
    fn a_small_mistake_is_contained() -> Result<()> {
        let contained = Outcome { diagnostics: 1, lines: vec![3], lost: None };
        check(Language::Json, "[1,\n2,\n{\"a\": [3", "]},\n4,\n5]", &contained)?;
        check(Language::Lua, "a()\nb()\nc = {(1", ")}\nd()\ne()", &contained)?;
        check(Language::Python, "a()\nb()\nc = [1, 2", ", 3]\nd()\ne()\n", &contained)
    }

    #[test]
    fn a_bystander_that_a_comment_swallows_is_lost() -> Result<()> {
        // `a()` is swallowed too, but is a neighbour.
        let lost = Outcome { diagnostics: 0, lines: vec![], lost: Some(16..19) };
        check(Language::Lua, "z() -- note", "\na() c() d()", &lost)
    }

    #[test]
    fn the_table_has_a_line_for_each_parser_and_measure() -> Result<()> {
        let files = vec![("records.json".into(), generate::json_records(2000))];
        let sample = Sample::draw(Language::Json, files, &mut Judge::SerdeJson, 20)?;
        assert_eq!(sample.deletions().count(), 20);
        let recovery = Recovery::of(Language::Json, sample)?;
        assert_eq!(recovery.table_lines().len(), 3 * Measure::ALL.len());
        Ok(())
    }
}
