//! A language with indentation, and a lexer for it that no grammar could describe.

use std::collections::HashSet;

use sipha::backend::{Backend, Token};
use sipha::syntax::{Kind, Language};
use sipha::{Grammar, Parser};

const RULES: &str = r#"
    grammar outline;
    skip SPACE;
    token NAME; token TYPE; token NUMBER; token STRING;
    error BAD_NUMBER "malformed number" as NUMBER;

    File = statement*;
    statement = Alias | Declaration | Section | expr NEWLINE -> Line;
    Alias = 'type' TYPE NEWLINE;
    Declaration = TYPE '*'? NAME NEWLINE;
    Section = 'in' expr NEWLINE (INDENT statement+ DEDENT)?;
    expr = operators(atom) { left Sum = '+'; left Product = '*'; postfix Call = '(' expr? ')'; };
    atom = NAME -> Name | NUMBER -> Number | STRING -> String | '(' expr ')' -> Group;
"#;

/// The two ways to declare the tokens of lines. With tokens of one's own, `layout` does nothing.
const LINES: [&str; 2] = [
    "token NEWLINE; token INDENT; token DEDENT;",
    r"token NEWLINE = /\n/; layout NEWLINE INDENT DEDENT { '(' ')' };",
];

/// Each form of the grammar, on each backend.
pub fn parsers() -> Vec<(Grammar, Parser)> {
    let on_all = |lines| {
        let grammar = Grammar::parse(&format!("{RULES}{lines}")).unwrap();
        [Backend::Ll, Backend::Pratt, Backend::Peg]
            .map(|backend| (grammar.clone(), Parser::with_backend(&grammar, backend).unwrap()))
    };
    LINES.into_iter().flat_map(on_all).collect()
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

impl Token for Word<'_> {
    type Kind = Kind;

    fn kind(&self) -> Kind {
        self.kind
    }

    fn text(&self) -> &str {
        self.text
    }
}

/// As in C, a name is a `TYPE` if a line declares it one, and here that line may be anywhere.
/// A string may span lines, so one quote turns the rest of the text inside out.
pub fn lex<'a>(language: &Language, text: &'a str) -> Vec<Word<'a>> {
    let types: HashSet<&str> = text.lines().filter_map(|line| line.strip_prefix("type ")).collect();
    let word = |name, text| Word { kind: language.kind(name).unwrap_or(Kind::ERROR), text };
    let (mut words, mut indents, mut rest) = (Vec::new(), Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let run = |goes_on: fn(char) -> bool| rest.find(|it| !goes_on(it)).unwrap_or(rest.len());
        let (text, after) = rest.split_at(match first {
            ' ' => run(|it| it == ' '),
            '"' => rest[1..].find('"').map_or(1, |closer| closer + 2),
            _ if first.is_alphanumeric() => run(char::is_alphanumeric),
            _ => first.len_utf8(),
        });
        let name = match first {
            ' ' => "SPACE",
            '\n' => "NEWLINE",
            '"' if text.len() > 1 => "STRING",
            '0'..='9' if text.bytes().all(|it| it.is_ascii_digit()) => "NUMBER",
            '0'..='9' => "BAD_NUMBER",
            _ if !first.is_alphabetic() || ["type", "in"].contains(&text) => text,
            _ if types.contains(text) => "TYPE",
            _ => "NAME",
        };
        words.push(word(name, text));
        rest = after;
        if first == '\n' {
            let width = rest.bytes().take_while(|&it| it == b' ').count();
            while indents.pop_if(|open| *open > width).is_some() {
                words.push(word("DEDENT", ""));
            }
            if indents.last().map_or(0, |&open| open) < width {
                indents.push(width);
                words.push(word("INDENT", ""));
            }
        }
    }
    words.extend(indents.iter().map(|_| word("DEDENT", "")));
    words
}

/// A few lines that use every rule but `Alias`.
pub fn section(n: usize) -> String {
    format!(
        "in s{n}\n  a{n} * b\n  in f(1 + {n})\n    \"é\" + (c)\n    in d\n      e()\nsize * x\n"
    )
}
