//! Edits, worked out before any timing so that every contestant is given the same ones.

mod lua;

use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;
use sipha::backend::Backend;
use sipha::syntax::SyntaxToken;

use crate::{Input, Language};

const SEED: u64 = 2;
/// No keyword has a `q`, so a name stays a name.
const TYPED: [&str; 4] = ["q", "x", "z", "j"];

/// A line and a column in bytes, both from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub line: usize,
    pub column: usize,
}

impl Point {
    fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((lines, last)) => {
                let breaks = 1 + lines.bytes().filter(|&byte| byte == b'\n').count();
                Self { line: self.line + breaks, column: last.len() }
            }
            None => Self { column: self.column + text.len(), ..self },
        }
    }
}

/// One change, placed in the text that the step before it left.
pub(crate) struct Edit {
    pub offset: usize,
    pub start: Point,
    pub removed: String,
    pub inserted: String,
}

impl Edit {
    pub fn new(text: &str, range: Range<usize>, inserted: &str) -> Self {
        Self {
            offset: range.start,
            start: Point::default().after(&text[..range.start]),
            removed: text[range].to_owned(),
            inserted: inserted.to_owned(),
        }
    }

    #[cfg(test)]
    pub fn applied_to(&self, text: &str) -> String {
        [&text[..self.offset], &self.inserted, &text[self.range().end..]].concat()
    }

    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.removed.len()
    }

    pub fn old_end(&self) -> Point {
        self.start.after(&self.removed)
    }

    pub fn new_end(&self) -> Point {
        self.start.after(&self.inserted)
    }

    pub fn inverse(&self) -> Self {
        Self { removed: self.inserted.clone(), inserted: self.removed.clone(), ..*self }
    }
}

/// One batch of edits, in the order of their offsets.
pub(crate) enum Step {
    Timed(Vec<Edit>),
    /// It only makes the text ready for the next.
    Untimed(Vec<Edit>),
}

impl Step {
    pub fn batch(&self) -> &[Edit] {
        let (Self::Timed(batch) | Self::Untimed(batch)) = self;
        batch
    }
}

/// Steps in order, and the text that they lead to.
pub(crate) struct Script {
    pub steps: Vec<Step>,
    /// The steps that lead from the result back to the input.
    pub undo: Vec<Step>,
    pub result: String,
}

impl Script {
    /// Jumps to `count` names or strings all over the input, and types a few letters into each.
    pub fn keystrokes(input: &Input, count: usize) -> Result<Self> {
        let mut places = words(input)?;
        Rng::with_seed(SEED).shuffle(&mut places);
        places.truncate(count);

        let typed = |place| TYPED.map(|letter| (place..place, letter.to_owned()));
        let changes: Vec<_> = places.into_iter().flat_map(typed).collect();
        Ok(Self::one_by_one(&input.text, &changes))
    }

    /// Makes each change a step. Their ranges are in `text`, and do not overlap.
    fn one_by_one(text: &str, changes: &[(Range<usize>, String)]) -> Self {
        let (mut steps, mut undo, mut result) = (Vec::new(), Vec::new(), text.to_owned());
        for (done, (range, inserted)) in changes.iter().enumerate() {
            let before = changes[..done].iter().filter(|(it, _)| it.end <= range.start);
            let start = before.fold(range.start, |start, (old, new)| start + new.len() - old.len());
            let edit = Edit::new(&result, start..start + range.len(), inserted);
            result.replace_range(edit.range(), inserted);
            undo.push(Step::Untimed(vec![edit.inverse()]));
            steps.push(Step::Timed(vec![edit]));
        }
        undo.reverse();
        Self { steps, undo, result }
    }
}

/// The offset after the first character of each string in JSON, each name in Lua, and each name in
/// the body of a method in Python.
fn words(input: &Input) -> Result<Vec<usize>> {
    let parser = input.language.parser(Backend::Auto)?;
    let parse = parser.parse(input.text.as_str());
    let name = |kind| parser.language().kind_name(kind);
    let is_in_method = |token: &SyntaxToken<'_>| {
        let around: Vec<_> = token.ancestors().map(|node| name(node.kind())).collect();
        around.windows(4).any(|kinds| kinds == ["Block", "Function", "Block", "Class"])
    };
    let words = parse.root().tokens().filter(|token| match input.language {
        Language::Json => name(token.kind()) == "STRING",
        Language::Lua | Language::JavaScript | Language::TypeScript => name(token.kind()) == "NAME",
        Language::Python => name(token.kind()) == "NAME" && is_in_method(token),
    });
    let places: Vec<_> = words
        .map(|word| usize::from(word.range().start()) + word.text().ceil_char_boundary(1))
        .collect();
    ensure!(!places.is_empty(), "the input has nothing to type into");
    Ok(places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_count_lines_and_bytes() {
        let script = Script::one_by_one("a\né = 1\nbc", &[(7..10, "22".to_owned())]);
        let edit = &script.steps[0].batch()[0];
        assert_eq!(script.result, "a\né = 22c");
        assert_eq!(edit.start, Point { line: 1, column: 5 });
        assert_eq!(edit.old_end(), Point { line: 2, column: 1 });
        assert_eq!(edit.new_end(), Point { line: 1, column: 7 });
    }
}
