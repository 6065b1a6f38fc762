//! The tokens ahead as they would be otherwise: lexed in another state, or with some asked for.
//!
//! Asking changes nothing until the token is taken. Each decision gets its own view of the text, so what
//! a rule matches never depends on what was asked before it was entered.

use super::reads::{Read, Reads};
use super::tokens::TokenStream;
use crate::language::Gaps;
use crate::language::codec::codec;
use crate::lexer::lexeme::{Lexeme, Lexemes, Shape};
use crate::lexer::state::LexerState;
use crate::{Kind, TokenSet};

/// A row of tokens beside the stream's own.
pub struct Preview(Lexemes);

impl Preview {
    /// The state that it starts in.
    pub fn state(&self) -> LexerState {
        self.0.tokens[0].state
    }

    /// Whether the lexer found something wrong with the token of [`first`](Self::first).
    pub fn has_error(&self) -> bool {
        self.0.tokens[1].error.is_some()
    }

    /// The kind of its first token, for one that [`Reader::ask`] gave.
    pub fn first(&self) -> Kind {
        self.0.tokens[1].kind
    }
}

/// The asked tokens that are live at one place.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ask {
    /// Those that are live if the ordinary token there is one of `taken`.
    pub always: TokenSet,
    /// Those that are live if it is not. The others among them lie beyond a loop, which would take an
    /// ordinary token first: after the `a` of `a / b / c`, a pattern could start the next statement.
    pub otherwise: TokenSet,
    /// The ordinary tokens that have a use there.
    pub taken: TokenSet,
}

impl Ask {
    /// The one in which `live` are live whatever the ordinary token is, unless there are none.
    pub fn for_all(live: TokenSet) -> Option<Self> {
        (!live.is_empty()).then(|| Self { otherwise: live, ..Self::default() })
    }
}

codec!(struct Ask { always, otherwise, taken });

/// Reads the stream from its current token, or else a preview from its first.
pub struct Reader<'r, 'a> {
    /// The stream.
    pub tokens: &'r mut TokenStream<'a>,
    /// Where to note what is read.
    pub reads: &'r mut Reads,
    /// What to read instead of the stream.
    pub preview: Option<&'r mut Preview>,
}

impl Reader<'_, '_> {
    /// The kind and start of the token at `index`. Past the end of the text, the end.
    #[inline]
    pub fn token(&mut self, index: usize) -> (Kind, u32) {
        if self.preview.is_none() {
            return self.tokens.peek_with_start(index);
        }
        let [_, token] = self.pair(index);
        (token.kind, token.start)
    }

    /// The sort of the gap before the token at `index`. An inserted one stands straight after the last.
    pub fn gap(&mut self, index: usize) -> Gaps {
        let [last, token] = self.pair(index);
        if token.shape == Shape::Inserted {
            return Gaps::JOINED & !Gaps::END;
        }
        self.reads.push(Read::Gap(last.end));
        let TokenStream { gaps, lexer, .. } = self.tokens;
        let is_end = token.kind == Kind::END
            || token.shape == Shape::Virtual && token.start == lexer.source.len();
        gaps.between(last.end, token.start, &mut lexer.source)
            & if is_end { Gaps::END } else { !Gaps::END }
    }

    /// Scans the text at `index` again for `ask`. If an asked token wins, gives the tokens from it on.
    pub fn ask(&mut self, index: usize, ask: &Ask) -> Option<Preview> {
        let is_taken = ask.taken.contains(self.token(index).0);
        self.ask_for(index, if is_taken { &ask.always } else { &ask.otherwise })
    }

    /// Whether asking may change the token at `index`.
    pub fn is_contested(&mut self, index: usize) -> bool {
        self.pair(index)[1].is_contested()
    }

    /// The same as [`ask`](Self::ask), with the asked tokens among `live`.
    pub fn ask_for(&mut self, index: usize, live: &TokenSet) -> Option<Preview> {
        let [last, token] = self.pair(index);
        let lexer = &self.tokens.lexer;
        if !token.is_contested() || !lexer.may_ask(live) {
            return None;
        }
        let mut row = Lexemes::starting_at(last.end, last.state, 4);
        let is_asked = self.tokens.lexer.lex_one(&mut row, last.end, Some(live));
        self.reads.push(Read::Text(row.last().examined));
        // An indent or a dedent before it would have been there already, had it started elsewhere.
        (is_asked && row.tokens.len() == 2).then_some(Preview(row))
    }

    /// The lexeme at `index`, and the one before it.
    fn pair(&mut self, index: usize) -> [Lexeme; 2] {
        let Some(Preview(row)) = &mut self.preview else { return self.tokens.pair_ahead(index) };
        while row.tokens.len() <= index + 1
            && (row.tokens.len() == 1 || row.last().kind != Kind::END)
        {
            let (from, lexer) = (row.last().end, &mut self.tokens.lexer);
            lexer.fill(row, 0, 0);
            lexer.expect_rescans(from, row.last().examined);
            self.reads.push(Read::Text(row.last().examined));
        }
        let index = (index + 1).min(row.tokens.len() - 1);
        [row.tokens[index - 1], row.tokens[index]]
    }

    /// Starts to look at the text after the last token consumed, lexed from `state`.
    pub fn preview(&mut self, state: LexerState) -> Preview {
        // It starts in the trivia before the current token, which is no part of a unit from there.
        self.reads.before(self.tokens.offset());
        Preview(Lexemes::starting_at(self.tokens.offset(), state, 16))
    }

    /// Makes the first token of `asked`, which [`ask`](Self::ask) gave for index 0 of the stream, the
    /// current one. It has to be consumed next.
    pub fn take(&mut self, asked: &Preview) {
        self.tokens.replace_current(&asked.0, self.reads);
    }
}
