//! The parser that lelwel generates, and the callbacks that it needs.

#![allow(clippy::all, reason = "the generated code is lelwel's")]

use logos::Logos;

use super::lexer::Token;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

/// A guess that spares the lists of tokens from growing on most JSON.
const BYTES_PER_TOKEN: usize = 4;

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = (Span, String);
    type Context = ();

    fn create_tokens(
        _: &mut (),
        text: &'a str,
        diagnostics: &mut Vec<Self::Diagnostic>,
    ) -> (Vec<Token>, Vec<Span>) {
        let capacity = text.len() / BYTES_PER_TOKEN;
        let (mut tokens, mut spans) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        for (token, span) in Token::lexer(text).spanned() {
            tokens.push(token.unwrap_or_else(|()| {
                diagnostics.push((span.clone(), "not a token".to_owned()));
                Token::Error
            }));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, span: Span, message: String) -> Self::Diagnostic {
        (span, message)
    }
}
