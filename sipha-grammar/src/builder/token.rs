//! Tokens with their options, before they have names.

use crate::model::{Closer, Declaration, Matcher, Text, Token, TokenClass};
use crate::notation::MULTI_LINE_PATTERN;

/// What a token matches, and what it does. Of two options that set the same thing, the later
/// counts.
///
/// ```
/// # use sipha_grammar::{Grammar, builder::TokenDef};
/// let comment = TokenDef::literal("/*").until("*/");
/// let grammar = Grammar::builder("c").skip("COMMENT", comment).build()?;
/// assert!(grammar.to_string().contains("skip COMMENT = '/*' until '*/';"));
/// # Ok::<(), sipha_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct TokenDef(Token);

impl TokenDef {
    /// `/pattern/`, in the syntax of the regex crate. A slash needs no escape.
    pub fn pattern(pattern: &str) -> Self {
        Self(Token::new(TokenClass::Token, Some(Matcher::Pattern(delimitable(pattern)))))
    }

    /// `'text'`
    pub fn literal(text: &str) -> Self {
        Self(Token::new(TokenClass::Token, Some(Matcher::Literal(Text::nowhere(text)))))
    }

    /// A token with no pattern, which comes from `layout` or from your own lexer.
    pub fn external() -> Self {
        Self(Token::new(TokenClass::Token, None))
    }

    /// What messages call it.
    pub fn description(self, description: &str) -> Self {
        Self(Token { description: Some(description.to_owned()), ..self.0 })
    }

    /// `until 'closer'`: what it matches is only its opener. In the closer, `$1` repeats the
    /// opener's first group and `$$` is a dollar sign.
    pub fn until(self, closer: &str) -> Self {
        let closer = Closer { text: Text::nowhere(closer), whole_line: false };
        Self(Token { closer: Some(closer), until_pop: false, ..self.0 })
    }

    /// `until line 'closer'`: like [`until`](Self::until), but the closer must be a whole line.
    pub fn until_line(self, closer: &str) -> Self {
        let closer = Closer { text: Text::nowhere(closer), whole_line: true };
        Self(Token { closer: Some(closer), until_pop: false, ..self.0 })
    }

    /// `nested`: with [`until`](Self::until), each opener inside the token needs a closer of its own.
    pub fn nested(self) -> Self {
        Self(Token { nested: true, ..self.0 })
    }

    /// `until pop`: it runs on until the mode that it [pushes](Self::push) is left again.
    pub fn until_pop(self) -> Self {
        Self(Token { closer: None, until_pop: true, ..self.0 })
    }

    /// `not before /pattern/`: it matches only if `pattern` does not match straight after it.
    pub fn not_before(self, pattern: &str) -> Self {
        Self(Token { not_before: Some(delimitable(pattern)), ..self.0 })
    }

    /// `asked`: the lexer makes it only where a rule asks for it.
    pub fn asked(self) -> Self {
        Self(Token { asked: true, ..self.0 })
    }

    /// `at line start`: it matches only at the start of the text, or straight after a line break.
    pub fn at_line_start(self) -> Self {
        Self(Token { at_line_start: true, ..self.0 })
    }

    /// `continues line`: this trivia joins two lines into one, for `layout`.
    pub fn continues_line(self) -> Self {
        Self(Token { continues_line: true, ..self.0 })
    }

    /// `at start`: it matches only at the start of the text.
    pub fn at_start(self) -> Self {
        Self(Token { at_start: true, ..self.0 })
    }

    /// `push mode`: it enters a mode of the lexer.
    pub fn push(self, mode: &str) -> Self {
        Self(Token { pushes: Some(Text::nowhere(mode)), ..self.0 })
    }

    /// `pop`: it goes back to the mode before. With [`push`](Self::push), it trades one for another.
    pub fn pop(self) -> Self {
        Self(Token { pops: true, ..self.0 })
    }

    /// `as TOKEN`: once this error token is reported, rules take it for `token`.
    pub fn stands_for(self, token: &str) -> Self {
        Self(Token { stands_for: Some(Text::nowhere(token)), ..self.0 })
    }

    pub(super) fn declare(self, class: TokenClass, name: Option<&str>) -> Declaration {
        Declaration::Token(Token { class, name: name.map(Text::nowhere), ..self.0 })
    }
}

/// `pattern`, with the same meaning, in a spelling that can stand between slashes.
///
/// Two things have no such spelling, and are left for `build` to refuse: a backslash at the end,
/// and a line break where a flag in the middle of the pattern may have made it white space.
pub(super) fn delimitable(pattern: &str) -> Text {
    let keeps_breaks = pattern.starts_with(MULTI_LINE_PATTERN) || may_ignore_space(pattern);
    let mut spelled = String::new();
    let mut characters = pattern.chars();
    while let Some(first) = characters.next() {
        let escaped = if first == '\\' { characters.next() } else { None };
        match escaped.unwrap_or(first) {
            '/' => spelled.push_str(r"\/"),
            '\n' if !keeps_breaks => spelled.push_str(r"\n"),
            '\r' if !keeps_breaks => spelled.push_str(r"\r"),
            control if control.is_ascii_control() && !control.is_whitespace() => {
                spelled.push_str(&format!(r"\x{:02X}", u32::from(control)));
            }
            _ => spelled.extend([first].into_iter().chain(escaped)),
        }
    }
    Text::nowhere(if spelled.is_empty() { "(?:)".to_owned() } else { spelled })
}

fn may_ignore_space(pattern: &str) -> bool {
    let mut after_flags = pattern.split("(?").skip(1);
    after_flags
        .any(|rest| rest.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x'))
}
