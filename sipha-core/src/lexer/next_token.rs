//! The token after a unit, kept so that it need not be lexed again when the unit is reused.

use super::lexeme::{Lexeme, Lexemes, Shape};
use crate::tree::stored::{NextToken, Trivia};

impl NextToken {
    /// More trivia than this is not copied: many units can end at one token.
    const MOST_TRIVIA: usize = 32;

    /// The lexeme at `index` of `row`, if it is simple enough.
    pub fn of(row: &Lexemes, index: usize) -> Option<Self> {
        let [last, next] = [&row.tokens[index - 1], &row.tokens[index]];
        let is_sound = next.is_real() && next.error.is_none() && next.examined == next.end + 1;
        if !is_sound
            || next.is_contested()
            || (next.entry, next.state) != (Some(last.state), last.state)
        {
            return None;
        }
        let trivia = &row.trivia[last.trivia_end as usize..next.trivia_end as usize];
        (trivia.len() <= Self::MOST_TRIVIA).then(|| Self {
            kind: next.kind,
            space: next.space,
            start: next.start - last.end,
            end: next.end - last.end,
            trivia: trivia.iter().map(|it| Trivia { end: it.end - last.end, ..*it }).collect(),
        })
    }

    /// Adds the lexeme again, after the last of `row`.
    pub fn add_to(&self, row: &mut Lexemes) {
        let (last, kind, space) = (*row.last(), self.kind, self.space);
        row.trivia.extend(self.trivia.iter().map(|it| Trivia { end: last.end + it.end, ..*it }));
        row.tokens.push(Lexeme {
            kind,
            shown: kind,
            shape: if self.trivia.is_empty() { Shape::Plain } else { Shape::Unusual },
            error: None,
            start: last.end + self.start,
            end: last.end + self.end,
            examined: last.end + self.end + 1,
            entry: Some(last.state),
            state: last.state,
            space,
            trivia_end: row.trivia.len() as u32,
        });
    }
}
