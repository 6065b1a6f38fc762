//! Small grammars, and texts that are theirs or nearly so.

use fastrand::Rng;

use super::{Expr, Grammar, Rule};

const TOKENS: [char; 6] = ['a', 'b', 'c', 'd', 'e', ','];

pub fn grammar(rng: &mut Rng) -> Grammar {
    let count = rng.usize(1..5);
    let has_lookaheads = rng.u8(..4) == 0;
    let rules = (0..count).map(|index| {
        let name = format!("{}{index}", if index == 0 || rng.bool() { 'R' } else { 'r' });
        let mut maker = Maker { rng, count, has_lookaheads };
        let (mut body, mut operators) = (maker.expr(3, true), Vec::new());
        match maker.rng.u8(..10) {
            0 | 1 => {
                body = Expr::Choice(vec![maker.token(), Expr::Sequence(vec![maker.token(), body])]);
                for token in ['+', '*', '!', '<', '^'].into_iter().take(maker.rng.usize(1..6)) {
                    operators.push((
                        ["left", "right", "none", "prefix", "postfix"][maker.rng.usize(..5)],
                        token,
                    ));
                }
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
    Grammar { rules: rules.collect(), k: rng.usize(1..4) }
}

struct Maker<'r> {
    rng: &'r mut Rng,
    count: usize,
    has_lookaheads: bool,
}

impl Maker<'_> {
    fn token(&mut self) -> Expr {
        Expr::Token(TOKENS[self.rng.usize(..TOKENS.len())])
    }

    fn expr(&mut self, depth: usize, may_wrap: bool) -> Expr {
        let inner = |maker: &mut Self| Box::new(maker.expr(depth - 1, may_wrap));
        match self.rng.u8(..if depth == 0 { 5 } else { 22 }) {
            0..3 => self.token(),
            3 | 4 => Expr::Call(self.rng.usize(..self.count)),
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
            _ => Expr::Sequence(vec![Expr::Token('('), *inner(self), Expr::Token(')')]),
        }
    }
}

/// A text that the rules could give if every choice were free, now and then with a mistake.
pub fn text(grammar: &Grammar, rng: &mut Rng) -> String {
    let mut tokens = Vec::new();
    derive(grammar, &Expr::Call(0), rng, &mut 120, &mut tokens);
    if rng.u8(..3) == 0 {
        let at = rng.usize(..=tokens.len());
        let end = tokens.len().min(at + rng.usize(..2));
        tokens.splice(at..end, rng.bool().then(|| TOKENS[rng.usize(..TOKENS.len())]));
    }
    tokens
        .into_iter()
        .flat_map(|token| rng.bool().then_some(' ').into_iter().chain([token]))
        .collect()
}

fn derive(grammar: &Grammar, expr: &Expr, rng: &mut Rng, fuel: &mut usize, out: &mut Vec<char>) {
    *fuel = fuel.saturating_sub(1);
    match expr {
        Expr::Token(token) => out.push(*token),
        Expr::Call(_) if *fuel == 0 => {}
        Expr::Call(rule) => {
            let Rule { body, operators, .. } = &grammar.rules[*rule];
            let mut needs_operand = true;
            loop {
                let operator =
                    operators.get(rng.usize(..operators.len() + 1)).filter(|_| *fuel > 0);
                match (operator, needs_operand) {
                    (Some(("prefix", token)), true) | (Some(("postfix", token)), false) => {
                        out.push(*token)
                    }
                    (None | Some(("prefix", _)), false) => break,
                    (Some((_, token)), false) => {
                        out.push(*token);
                        needs_operand = true;
                    }
                    (_, true) => {
                        derive(grammar, body, rng, fuel, out);
                        needs_operand = false;
                    }
                }
            }
        }
        Expr::Sequence(parts) => parts.iter().for_each(|it| derive(grammar, it, rng, fuel, out)),
        Expr::Choice(parts) => derive(grammar, &parts[rng.usize(..parts.len())], rng, fuel, out),
        Expr::Optional(part) | Expr::Repeat(part) => {
            let most = if matches!(expr, Expr::Repeat(_)) { [2, 3, 12][rng.usize(..3)] } else { 1 };
            for _ in 0..rng.usize(..=most).min(*fuel) {
                derive(grammar, part, rng, fuel, out);
            }
        }
        Expr::Labelled(_, part) => derive(grammar, part, rng, fuel, out),
        Expr::Look(..) | Expr::Wrap(_) | Expr::Check => {}
    }
}
