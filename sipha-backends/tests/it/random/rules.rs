//! The rules of small grammars.

use std::ops::Range;

use fastrand::Rng;

use super::Family;
use super::lexicons::{BRACKETS, CONTEXT_WORDS, OPERATORS, words};
use crate::reference::lexicon::{DEDENT, INDENT, NEWLINE};
use crate::reference::{Expr, Rule};

/// With `layout`, the first rule is a list of lines and the second is a line.
const LINE: usize = 1;

pub fn rules(family: Family, rng: &mut Rng) -> Vec<Rule> {
    let first_free = if family.has_layout { LINE + 1 } else { 0 };
    let count = rng.usize(first_free + 1..5);
    let has_lookaheads = rng.u8(..4) == 0;
    let has_flag = family.has_context && rng.u8(..4) == 0;
    let rules = (0..count).map(|index| {
        let name = format!("{}{index}", if index == 0 || rng.bool() { 'R' } else { 'r' });
        let mut maker =
            Maker { rng, family, callable: first_free..count, has_lookaheads, has_flag };
        if index < first_free {
            let body = if index == LINE { maker.line() } else { lines() };
            return Rule { name, body, operators: Vec::new() };
        }
        let (mut body, mut operators) = (maker.expr(3, true), Vec::new());
        match maker.rng.u8(..10) {
            0 | 1 => {
                body = Expr::Choice(vec![maker.token(), Expr::Sequence(vec![maker.token(), body])]);
                let fixities =
                    ["left", "right", "none", "prefix", "postfix", "trailing", "between"];
                let count = if family.has_context { 7 } else { 5 };
                for token in OPERATORS.into_iter().take(maker.rng.usize(1..6)) {
                    operators.push((fixities[maker.rng.usize(..count)], token));
                }
                operators.extend(family.has_context.then_some(("left", '/')));
            }
            2 => {
                let tail = vec![
                    Expr::Labelled("x", Box::new(Expr::Call(index))),
                    maker.token(),
                    maker.expr(1, true),
                ];
                body = Expr::Choice(vec![Expr::Sequence(tail), body]);
            }
            3 | 4 => body = Expr::Repeat(Box::new(body)),
            _ => {}
        }
        Rule { name, body, operators }
    });
    rules.collect()
}

fn lines() -> Expr {
    Expr::Repeat(Box::new(Expr::Call(LINE)))
}

fn block() -> Expr {
    Expr::Sequence(vec![Expr::Token(INDENT), Expr::Call(LINE), lines(), Expr::Token(DEDENT)])
}

struct Maker<'r> {
    rng: &'r mut Rng,
    family: Family,
    callable: Range<usize>,
    has_lookaheads: bool,
    has_flag: bool,
}

impl Maker<'_> {
    fn token(&mut self) -> Expr {
        match self.family.has_context && self.rng.u8(..3) == 0 {
            true => Expr::Token(self.rng.choice(CONTEXT_WORDS).unwrap()),
            false => Expr::Token(self.rng.choice(words(self.family)).unwrap()),
        }
    }

    /// Something that every backend can test.
    fn test(&mut self) -> Expr {
        let small = match self.rng.u8(..9) {
            0 | 1 => Expr::Joined,
            2 | 3 => Expr::Newline,
            4 => Expr::End,
            5 if self.has_flag => Expr::If,
            5 | 6 => return Expr::Look(self.rng.bool(), Box::new(self.token())),
            7 => {
                return Expr::Look(
                    self.rng.bool(),
                    Box::new(Expr::Choice(vec![self.test(), self.token()])),
                );
            }
            _ => {
                return Expr::Look(
                    self.rng.bool(),
                    Box::new(Expr::Sequence(vec![self.test(), self.token()])),
                );
            }
        };
        if self.rng.u8(..3) == 0 { Expr::Look(false, Box::new(small)) } else { small }
    }

    fn with_context(&mut self, depth: usize, may_wrap: bool) -> Expr {
        let inner = self.expr(depth.saturating_sub(1), may_wrap);
        match self.rng.u8(..11) {
            0 | 1 if self.has_flag => Expr::With(self.rng.u8(..4) > 0, Box::new(inner)),
            2 if self.has_flag => {
                Expr::Choice(vec![Expr::Sequence(vec![Expr::If, self.token()]), inner])
            }
            0..4 => Expr::Sequence(vec![self.test(), inner]),
            4 | 5 => Expr::Sequence(vec![inner, self.test()]),
            6 => Expr::Choice(vec![self.token(), self.test(), self.test()]),
            7 => Expr::Sequence(vec![self.test(), Expr::Any]),
            8 => Expr::Sequence(vec![Expr::Token('.'), Expr::Joined, Expr::Token('F')]),
            _ => Expr::Choice(vec![
                Expr::Sequence(vec![self.token(), Expr::Commit, inner]),
                self.token(),
            ]),
        }
    }

    /// A line and the block under it. Rules that were wholly random would almost never put the
    /// tokens of `layout` where a text can have them.
    fn line(&mut self) -> Expr {
        let mut head = vec![self.token(), self.expr(2, true)];
        let end = Expr::Token(NEWLINE);
        match self.rng.u8(..4) {
            0 => {
                let opener = Expr::Sequence(vec![self.token(), end.clone(), block()]);
                head.push(Expr::Choice(vec![opener, end]));
            }
            // The alternatives differ only after the line, so `peg` goes back over its break.
            1 => {
                head.push(end);
                let with_block = [head.clone(), vec![block(), Expr::Wrap("V")]].concat();
                return Expr::Choice(vec![Expr::Sequence(with_block), Expr::Sequence(head)]);
            }
            _ => head.extend([end, Expr::Optional(Box::new(block()))]),
        }
        Expr::Sequence(head)
    }

    fn expr(&mut self, depth: usize, may_wrap: bool) -> Expr {
        if self.family.has_context && self.rng.u8(..6) == 0 {
            return self.with_context(depth, may_wrap);
        }
        let inner = |maker: &mut Self| Box::new(maker.expr(depth - 1, may_wrap));
        match self.rng.u8(..if depth == 0 { 5 } else { 22 }) {
            0..3 => self.token(),
            3 | 4 => Expr::Call(self.rng.usize(self.callable.clone())),
            5..11 => {
                let mut parts = Vec::from_iter(self.rng.bool().then(|| self.token()));
                parts.extend((0..self.rng.usize(1..4)).map(|_| *inner(self)));
                parts.extend((self.rng.u8(..16) == 0).then_some(Expr::Check));
                parts.extend(
                    (may_wrap && self.rng.u8(..3) == 0)
                        .then(|| Expr::Wrap(["V", "W"][self.rng.usize(..2)])),
                );
                Expr::Sequence(parts)
            }
            11..14 => Expr::Choice((0..self.rng.usize(2..4)).map(|_| *inner(self)).collect()),
            14 | 15 => Expr::Optional(inner(self)),
            16 | 17 => Expr::Repeat(inner(self)),
            18 => Expr::Labelled(["x", "y"][self.rng.usize(..2)], inner(self)),
            19 if self.has_lookaheads => {
                Expr::Look(self.rng.bool(), Box::new(self.expr(depth - 1, false)))
            }
            20 if self.family.has_layout && self.rng.bool() => match self.rng.u8(..3) {
                0 => Expr::Token(NEWLINE),
                1 => Expr::Sequence(vec![Expr::Token(NEWLINE), block()]),
                _ => Expr::Token(self.rng.choice([INDENT, DEDENT]).unwrap()),
            },
            _ => {
                let (opener, closer) = self.rng.choice(BRACKETS).unwrap();
                Expr::Sequence(vec![Expr::Token(opener), *inner(self), Expr::Token(closer)])
            }
        }
    }
}
