//! What a diagnostic expects, against brute force on small random grammars.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use sipha::backend::Backend;
use sipha::{Grammar, Parser};

const TOKENS: [u8; 3] = *b"abc";

enum Expr {
    Token(u8),
    /// Of the one rule beside the entry, so that what follows it differs from caller to caller.
    Call,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    Repeated(Box<Expr>),
}

impl Expr {
    /// It starts with a token or a call, so it is never empty.
    fn random(rng: &mut Rng, depth: usize, has_calls: bool) -> Self {
        let leaf = |rng: &mut Rng| match has_calls && rng.u8(..3) == 0 {
            true => Self::Call,
            false => Self::Token(rng.choice(TOKENS).unwrap()),
        };
        let mut items = vec![leaf(rng)];
        for _ in 0..rng.usize(..3) {
            let inner = |rng: &mut Rng| Self::random(rng, depth - 1, has_calls);
            items.push(match if depth == 0 { 0 } else { rng.u8(..5) } {
                0 | 1 => leaf(rng),
                2 => Self::Choice(vec![inner(rng), inner(rng)]),
                3 => Self::Optional(inner(rng).into()),
                _ => Self::Repeated(inner(rng).into()),
            });
        }
        Self::Sequence(items)
    }

    /// Where it can end if it starts at any of `starts`. One past the end of `text` stands for all that is further.
    fn ends(&self, rule: &Self, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Token(token) => {
                let fits = |&at: &usize| text.get(at).is_none_or(|it| it == token);
                starts.into_iter().filter(fits).map(|at| at.min(text.len()) + 1).collect()
            }
            Self::Call => rule.ends(rule, text, starts),
            Self::Sequence(items) => items.iter().fold(starts, |at, it| it.ends(rule, text, at)),
            Self::Choice(items) => {
                items.iter().flat_map(|it| it.ends(rule, text, starts.clone())).collect()
            }
            Self::Optional(item) => &item.ends(rule, text, starts.clone()) | &starts,
            Self::Repeated(item) => {
                (0..=text.len()).fold(starts, |at, _| &item.ends(rule, text, at.clone()) | &at)
            }
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |items: &[Self], by| items.iter().map(Self::to_string).collect::<Vec<_>>().join(by);
        match self {
            Self::Token(token) => write!(f, "'{}'", char::from(*token)),
            Self::Call => write!(f, "Inner"),
            Self::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Self::Choice(items) => write!(f, "({})", joined(items, " | ")),
            Self::Optional(item) => write!(f, "{item}?"),
            Self::Repeated(item) => write!(f, "{item}*"),
        }
    }
}

fn texts_up_to(len: usize) -> Vec<Vec<u8>> {
    let longer = |texts: &Vec<Vec<u8>>| {
        Some(texts.iter().flat_map(|it| TOKENS.map(|token| [it, &[token][..]].concat())).collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(len + 1).flatten().collect()
}

#[test]
fn the_first_error_expects_all_that_can_stand_there_and_nothing_else() {
    let (mut compared, texts, longer_texts) = ([0; 3], texts_up_to(4), texts_up_to(5));
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let file = Expr::Choice(vec![Expr::random(rng, 1, true), Expr::random(rng, 1, true)]);
        let inner = Expr::random(rng, 1, false);
        let source =
            format!("grammar g; token 'a'; token 'b'; token 'c'; File = {file}; Inner = {inner};");
        let grammar = Grammar::parse(&source).unwrap();
        let ends = |text: &[u8]| file.ends(&inner, text, [0].into());
        let (is_whole, is_a_start) = (
            |text: &[u8]| ends(text).contains(&text.len()),
            |text: &[u8]| ends(text).last() >= Some(&text.len()),
        );

        for (backend, compared) in
            [Backend::Ll, Backend::Pratt, Backend::Peg].into_iter().zip(&mut compared)
        {
            // Where greed or order hides a way, the grammar does not mean what brute force takes it to.
            let report = sipha::grammar::check(&grammar, backend);
            let hides =
                report.diagnostics().iter().any(|it| it.code().as_str() == "hidden-alternative");
            let Some(parser) = Parser::with_backend(&grammar, backend).ok().filter(|_| !hides)
            else {
                continue;
            };
            let parses: Vec<_> =
                texts.iter().map(|it| parser.parse(str::from_utf8(it).unwrap())).collect();
            let differs = |it: &Vec<u8>| {
                is_a_start(it)
                    && parser.parse(str::from_utf8(it).unwrap()).has_errors() == is_whole(it)
            };
            if longer_texts.iter().any(differs) {
                continue;
            }
            for (text, parse) in texts.iter().zip(parses) {
                let Some(error) = parse.diagnostics().next() else { continue };
                let good =
                    &text[..(0..=text.len()).rfind(|&len| is_a_start(&text[..len])).unwrap()];
                let possible =
                    TOKENS.into_iter().filter(|&token| is_a_start(&[good, &[token]].concat()));
                let expected =
                    error.expected().map(|it| parser.language().kind_name(it).as_bytes()[0]);
                assert_eq!(
                    (
                        usize::from(error.range().start()),
                        String::from_iter(expected.map(char::from)),
                        error.expects_end()
                    ),
                    (good.len(), possible.map(char::from).collect(), is_whole(good)),
                    "{backend}, {:?}, {source}",
                    parse.tree().text(),
                );
                *compared += 1;
            }
        }
    }
    assert!(compared.iter().all(|&it| it > 2500), "{compared:?}");
}
