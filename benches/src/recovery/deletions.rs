//! Draws the deletions: a file at random, and then one of its real tokens.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fastrand::Rng;
use sipha::backend::Backend;

use super::judge::{Judge, Verdict};
use crate::contestants::{Contestant, TreeSitter};
use crate::script::Edit;
use crate::{Input, Language};

const SEED: u64 = 3;
/// Drawing gives up after this many tries for each deletion that is wanted.
const PATIENCE: usize = 100;

pub(super) struct Deletion {
    pub edit: Edit,
    /// The line, from 1, at which the judge refuses the text.
    pub judged_line: usize,
}

pub(super) struct File {
    pub path: PathBuf,
    pub text: String,
    pub deletions: Vec<Deletion>,
}

/// Deletions that the judge refuses. A smaller sample is part of a larger one.
pub(super) struct Sample {
    /// Each has at least one deletion.
    pub files: Vec<File>,
    /// How many deletions were judged to find them.
    pub judged: usize,
    /// How many files were drawn and left out, because a parser refuses them as they are.
    pub refused_files: usize,
}

impl Sample {
    pub fn draw(
        language: Language,
        files: Vec<(PathBuf, String)>,
        judge: &mut Judge,
        count: usize,
    ) -> Result<Self> {
        ensure!(!files.is_empty(), "no {} file is UTF-8", language.name());
        let files =
            files.into_iter().map(|(path, text)| File { path, text, deletions: Vec::new() });
        let mut sample = Self { files: files.collect(), judged: 0, refused_files: 0 };
        // A file is parsed when it is first drawn.
        let mut tokens = vec![None; sample.files.len()];
        let (mut rng, mut found) = (Rng::with_seed(SEED), 0);
        for _ in 0..count.saturating_mul(PATIENCE) {
            let index = rng.usize(..sample.files.len());
            let file = &mut sample.files[index];
            if tokens[index].is_none() {
                let accepted = real_tokens(language, &file.text, judge)?;
                sample.refused_files += usize::from(accepted.is_none());
                tokens[index] = Some(accepted.unwrap_or_default());
            }
            let Some(token) = tokens[index].as_ref().and_then(|it| rng.choice(it)) else {
                continue;
            };

            let edit = delete(&file.text, token.clone());
            sample.judged += 1;
            if let Verdict::Refused { line } = judge.verdict(&edit.applied_to(&file.text))? {
                file.deletions.push(Deletion { edit, judged_line: line });
                found += 1;
            }
            if found == count {
                break;
            }
        }
        ensure!(found == count, "the files give {found} deletions that are refused, not {count}");
        sample.files.retain(|file| !file.deletions.is_empty());
        Ok(sample)
    }

    pub fn deletions(&self) -> impl Iterator<Item = (&File, &Deletion)> {
        self.files.iter().flat_map(|file| file.deletions.iter().map(move |it| (file, it)))
    }
}

/// The tokens of `text` that are not trivia, if we, tree-sitter and the judge all accept it.
fn real_tokens(
    language: Language,
    text: &str,
    judge: &mut Judge,
) -> Result<Option<Vec<Range<usize>>>> {
    let parse = language.parser(Backend::Auto)?.parse(text);
    let accepted = !parse.has_errors()
        && judge.verdict(text)? == Verdict::Accepted
        && TreeSitter.full_parse(&Input { language, text: text.to_owned() }).is_ok();
    let tokens = parse.root().tokens().filter(|token| !token.is_trivia());
    Ok(accepted.then(|| tokens.map(|token| token.range().into()).collect()))
}

/// A token leaves a space, so that its neighbours stay apart. The first of a line leaves nothing,
/// since a space would add to the indentation.
fn delete(text: &str, token: Range<usize>) -> Edit {
    let before = text[..token.start].trim_end_matches([' ', '\t']);
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    Edit::new(text, token, if starts_line { "" } else { " " })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_leaves_a_space_unless_it_starts_a_line() {
        let left = [0, 1, 6, 7].map(|at| delete("a(\n\t  b)", at..at + 1).inserted);
        assert_eq!(left, ["", " ", "", " "]);
    }
}
