//! How well a parser contains the mistakes that people make, and how often its fix is right.

mod bystanders;
mod mistakes;
mod ours;
mod sources;
mod tree_sitter;

use anyhow::{Context, Result};
use sipha::backend::Backend;
use sipha::{Grammar, Parser};

use self::mistakes::Mistake;
use self::tree_sitter::TreeSitter;
use crate::table::verdict;

/// The first two lines of the recovery table.
pub const RECOVERY_HEAD: &str = "\
| language | backend | mistake | cases | contained | tree-sitter | mended | result |
| --- | --- | --- | ---: | ---: | ---: | ---: | --- |";

/// The lines of the table for `grammar`, from about `count` cases of each mistake in the files that end in `extension`.
pub fn recovery_lines(
    grammar: &Grammar,
    extension: Option<&str>,
    count: usize,
) -> Result<Vec<String>> {
    let parser = Parser::new(grammar)?;
    let extension = extension
        .or(parser.language().extensions().next())
        .context("the grammar has no `extensions`")?;
    lines(grammar, &sources::texts(grammar, extension)?, TreeSitter::new(extension)?, count)
}

fn lines(
    grammar: &Grammar,
    files: &[String],
    mut peer: Option<TreeSitter>,
    count: usize,
) -> Result<Vec<String>> {
    let mut parsers = vec![Parser::new(grammar)?];
    if parsers[0].backend() != Backend::Peg {
        parsers.push(Parser::with_backend(grammar, Backend::Peg)?);
    }
    let mut lines = Vec::new();
    for mistake in Mistake::ALL {
        let cases = mistake.draw(&parsers[0], files, count);
        let theirs = peer.iter_mut().flat_map(|peer| {
            cases.iter().filter_map(|it| peer.contains(&files[it.file], &it.edits))
        });
        let theirs = share(theirs).map_or_else(String::new, |it| format!("{it:.1}%"));
        for parser in &parsers {
            let outcomes: Vec<_> =
                cases.iter().map(|it| ours::outcome(parser, &files[it.file], &it.edits)).collect();
            let Some(contained) = share(outcomes.iter().map(|it| it.is_contained)) else {
                continue;
            };
            let mended = share(outcomes.iter().map(|it| it.is_mended)).unwrap_or_default();
            let (mended, result) = match mistake {
                Mistake::LostToken => (format!("{mended:.1}%"), verdict(contained >= 95.0)),
                Mistake::LostCloser | Mistake::SwappedLetters => {
                    (format!("{mended:.1}%"), verdict(contained >= 95.0 && mended >= 90.0))
                }
                Mistake::ThreeLostTokens | Mistake::PartOfLine => (String::new(), ""),
            };
            let (language, backend, mistake, count) =
                (grammar.name(), parser.backend(), mistake.name(), cases.len());
            lines.push(format!("| {language} | {backend} | {mistake} | {count} | {contained:.1}% | {theirs} | {mended} | {result} |"));
        }
    }
    Ok(lines)
}

/// The percentage of `outcomes` that are true, if there are any.
fn share(outcomes: impl Iterator<Item = bool>) -> Option<f64> {
    let (held, all) = outcomes.fold((0, 0), |(held, all), it| (held + u32::from(it), all + 1));
    (all > 0).then(|| 100.0 * f64::from(held) / f64::from(all))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_a_line_for_each_backend_and_mistake() -> Result<()> {
        let file = "function f()\n  if a then\n    b(1, 2)\n  end\n  c()\nend\n".repeat(6);
        let lines = lines(&sipha_languages::lua::grammar(), &[file], TreeSitter::new("lua")?, 10)?;
        assert_eq!(lines.len(), 2 * Mistake::ALL.len());
        assert!(
            lines[2].starts_with("| lua | pratt | a lost closer | 10 | 100.0% |")
                && lines[2].contains("% | 100.0% |"),
            "{}",
            lines[2]
        );
        Ok(())
    }
}
