//! A recursive-descent parser of JSON, written by hand, that reads logos's tokens on demand and
//! feeds rowan's builder. Its tree has the nodes, tokens and trivia of ours, in the same places.

use std::hint::black_box;

use anyhow::{Result, ensure};
use logos::{Lexer, Logos};
use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind, SyntaxNode, WalkEvent};

use super::lelwel::lexer::Token;
use super::{Contestant, FullParse, Tally, Walk};
use crate::{Input, Language};

pub(crate) struct LogosRowan;

impl Contestant for LogosRowan {
    fn name(&self) -> String {
        "logos + rowan".to_owned()
    }

    fn full_parse(&self, input: &Input) -> Result<FullParse> {
        accept(input)?;
        Ok(Box::new(|text| drop(black_box(parse(text)))))
    }

    fn walk(&self, input: &Input) -> Result<Walk> {
        let root = SyntaxNode::<Json>::new_root(accept(input)?);
        Ok(Box::new(move || {
            let mut tally = Tally::default();
            for event in root.preorder_with_tokens() {
                if let WalkEvent::Enter(element) = event {
                    tally.add(element.kind(), element.text_range().into());
                }
            }
            tally
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Json {}

impl rowan::Language for Json {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: SyntaxKind) -> SyntaxKind {
        raw
    }

    fn kind_to_raw(kind: SyntaxKind) -> SyntaxKind {
        kind
    }
}

/// The kinds of nodes, numbered clear of those of tokens.
enum Node {
    Document = 0x100,
    Object,
    Member,
    Array,
    String,
    Number,
    True,
    False,
    Null,
    Error,
}

fn accept(input: &Input) -> Result<GreenNode> {
    ensure!(input.language == Language::Json, "the parser on rowan is for JSON alone");
    let (tree, errors) = parse(&input.text);
    ensure!(errors.is_empty(), "the input is not accepted at byte {}", errors[0]);
    Ok(tree)
}

/// The tree, and the offset of each error.
fn parse(text: &str) -> (GreenNode, Vec<usize>) {
    let mut parser = Parser {
        lexer: Token::lexer(text),
        next: Token::EOF,
        builder: GreenNodeBuilder::new(),
        errors: Vec::new(),
    };
    parser.lex();
    parser.node(Node::Document, |parser| {
        parser.value();
        while parser.peek() != Token::EOF {
            parser.skip();
        }
    });
    (parser.builder.finish(), parser.errors)
}

struct Parser<'t> {
    lexer: Lexer<'t, Token>,
    next: Token,
    builder: GreenNodeBuilder<'static>,
    errors: Vec<usize>,
}

impl Parser<'_> {
    fn value(&mut self) {
        match self.peek() {
            Token::OpenBrace => self.list(Node::Object, Token::CloseBrace, Self::member),
            Token::OpenBracket => self.list(Node::Array, Token::CloseBracket, Self::value),
            Token::String => self.node(Node::String, Self::bump),
            Token::Number => self.node(Node::Number, Self::bump),
            Token::True => self.node(Node::True, Self::bump),
            Token::False => self.node(Node::False, Self::bump),
            Token::Null => self.node(Node::Null, Self::bump),
            Token::Colon | Token::Error => self.skip(),
            _ => self.error(),
        }
    }

    fn member(&mut self) {
        self.node(Node::Member, |parser| {
            parser.expect(Token::String);
            parser.expect(Token::Colon);
            parser.value();
        });
    }

    fn list(&mut self, kind: Node, closer: Token, item: impl Fn(&mut Self)) {
        self.node(kind, |parser| {
            parser.bump();
            let mut has_item = parser.peek() != closer;
            while has_item {
                parser.peek();
                item(parser);
                has_item = parser.eat(Token::Comma);
            }
            parser.expect(closer);
        });
    }

    fn node(&mut self, kind: Node, children: impl FnOnce(&mut Self)) {
        self.builder.start_node(SyntaxKind(kind as u16));
        children(self);
        self.builder.finish_node();
    }

    /// The next real token. The trivia before it goes to the node that is open.
    fn peek(&mut self) -> Token {
        if self.next == Token::Space {
            self.bump();
        }
        self.next
    }

    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.peek() == token;
        if is_there {
            self.bump();
        }
        is_there
    }

    fn expect(&mut self, token: Token) {
        if !self.eat(token) {
            self.error();
        }
    }

    fn bump(&mut self) {
        self.builder.token(SyntaxKind(self.next as u16), self.lexer.slice());
        self.lex();
    }

    fn lex(&mut self) {
        self.next = self.lexer.next().map_or(Token::EOF, |token| token.unwrap_or(Token::Error));
    }

    fn skip(&mut self) {
        self.error();
        self.node(Node::Error, Self::bump);
    }

    fn error(&mut self) {
        self.errors.push(self.lexer.span().start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;
    use crate::contestants::AUTO;

    #[test]
    fn the_tree_has_the_shape_of_ours() -> Result<()> {
        let text = " [ { } , [ ] , { \"a\" : false , \"b\" : [ null ] } ] ".to_owned();
        for input in [Input { language: Language::Json, text }, Source::JsonRecords(4000).load()?] {
            assert_eq!(LogosRowan.walk(&input)?(), AUTO.walk(&input)?());
        }
        Ok(())
    }
}
