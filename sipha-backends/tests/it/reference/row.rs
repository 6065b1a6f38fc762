//! The tokens that rules see, with the gap before each.

use std::rc::Rc;

use super::lexer::{Lexed, lex};
use super::lexicon::{Condition, DEDENT, INDENT, Kind, Lexicon, Role};

pub const END: Kind = '$';
/// What stands where the lexer has stopped.
const BROKEN: Kind = '✗';

/// One way to read a text. Asking for a token gives another, which is the same up to that token.
pub struct Row<'g> {
    lexicon: &'g Lexicon,
    text: &'g str,
    asked: Vec<(usize, Kind)>,
    pub lexed: Lexed,
    /// The last is the end, or is broken.
    tokens: Vec<Token>,
}

pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub start: usize,
    /// All that lies between the last real token and the next.
    pub gap: String,
    /// Whether no real token is left.
    pub is_at_end: bool,
}

impl<'g> Row<'g> {
    pub fn new(lexicon: &'g Lexicon, text: &'g str, asked: Vec<(usize, Kind)>) -> Rc<Self> {
        let lexed = lex(lexicon, text, &asked);
        let (mut tokens, mut offset, mut spans) = (Vec::new(), 0, Vec::new());
        for lexeme in &lexed.lexemes {
            if let Role::Token(kind) = lexeme.role {
                tokens.push((kind, lexeme.text.clone(), offset));
                spans.extend(
                    (!lexeme.text.is_empty()).then_some(offset..offset + lexeme.text.len()),
                );
            }
            offset += lexeme.text.len();
        }
        tokens.push((if lexed.is_broken { BROKEN } else { END }, String::new(), offset));
        let tokens = tokens.into_iter().map(|(kind, own, start)| {
            let last = spans.iter().rfind(|it| it.end <= start).map_or(0, |it| it.end);
            let next = spans.iter().find(|it| it.start >= start).map(|it| it.start);
            let gap = text[last..next.unwrap_or(offset)].to_owned();
            Token { kind, text: own, start, gap, is_at_end: next.is_none() }
        });
        Rc::new(Self { lexicon, text, asked, tokens: tokens.collect(), lexed })
    }

    /// Past the last token, that one.
    pub fn at(&self, index: usize) -> &Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    /// The row in which a token of `kind` is at `index`, by asking for it if need be.
    pub fn with(self: &Rc<Self>, kind: Kind, index: usize) -> Option<Rc<Self>> {
        let token = self.at(index);
        if token.kind == kind {
            return Some(Rc::clone(self));
        }
        let asked = || [&self.asked[..], &[(token.start, kind)]].concat();
        let row = self.is_asked(kind).then(|| Self::new(self.lexicon, self.text, asked()))?;
        (row.at(index).kind == kind).then_some(row)
    }

    /// Whether some asked token would win at `index`.
    pub fn is_contested(self: &Rc<Self>, index: usize) -> bool {
        let asked = self.lexicon.modes[0].iter().filter(|it| it.condition == Condition::Asked);
        asked
            .into_iter()
            .any(|it| matches!(it.role, Role::Token(kind) if self.with(kind, index).is_some()))
    }

    /// Whether `@any` matches at `index`.
    pub fn has_real_token(&self, index: usize) -> bool {
        let token = self.at(index);
        !token.text.is_empty() && ![INDENT, DEDENT].contains(&token.kind)
    }

    pub fn is_asked(&self, kind: Kind) -> bool {
        let mut definitions = self.lexicon.modes[0].iter();
        definitions.any(|it| (it.role, it.condition) == (Role::Token(kind), Condition::Asked))
    }
}
