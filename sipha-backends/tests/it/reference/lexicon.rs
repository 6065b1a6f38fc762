//! A grammar's tokens, modes and layout, and how the notation writes them.

use std::fmt;

/// The kind of a token that rules see. A capital is a token of that name, the three constants below
/// belong to `layout`, and any other character is that literal.
pub type Kind = char;

pub const NEWLINE: Kind = '↵';
pub const INDENT: Kind = '→';
pub const DEDENT: Kind = '←';

/// The first `skip` token of every grammar. A line break that does not count has this kind too.
pub const SPACE: &str = "SPACE";

#[derive(Clone, Debug)]
pub struct Lexicon {
    /// The first is `main`. Of two definitions that match at one place, the earlier is the longer or is asked.
    pub modes: Vec<Vec<Definition>>,
    pub start: usize,
    pub layout: Option<Layout>,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub brackets: Vec<(Kind, Kind)>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub role: Role,
    pub pattern: Pattern,
    pub action: Action,
    pub condition: Condition,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    None,
    Asked,
    AtLineStart,
    NotBefore(char),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Token(Kind),
    Trivia(&'static str),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Literal(char),
    /// One or more of these characters.
    Run(String),
    /// This character and the rest of its line.
    RestOfLine(char),
    LineBreak,
    /// This character twice.
    Double(char),
    /// From this character to the next of its like on the line.
    Quoted(char),
    /// From `«` to its `»`.
    Nested,
    /// From `"` to `"`, with such strings again between `‹` and `›`. It is a token of several parts.
    Parts,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Stay,
    Push(usize),
    Pop,
    Switch(usize),
}

impl Role {
    /// What a rule writes for it.
    pub fn name(self) -> String {
        match self {
            Self::Trivia(name) => name.to_owned(),
            Self::Token(NEWLINE) => "NEWLINE".to_owned(),
            Self::Token(INDENT) => "INDENT".to_owned(),
            Self::Token(DEDENT) => "DEDENT".to_owned(),
            Self::Token(name @ 'A'..='Z') => name.to_string(),
            Self::Token(literal) => format!("{literal:?}"),
        }
    }

    /// What a tree calls it.
    pub fn kind_name(self) -> String {
        self.name().trim_matches('\'').to_owned()
    }

    fn is_literal(self) -> bool {
        self.name().starts_with('\'')
    }
}

fn mode_name(mode: usize) -> String {
    if mode == 0 { "main".to_owned() } else { format!("m{mode}") }
}

impl fmt::Display for Lexicon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (mode, definitions) in self.modes.iter().enumerate() {
            let declarations: String = definitions.iter().map(|it| format!("{it} ")).collect();
            match mode {
                0 => writeln!(f, "{declarations}")?,
                _ => writeln!(f, "mode {} {{ {declarations}}}", mode_name(mode))?,
            }
        }
        if self.modes[0].iter().any(|it| matches!(it.pattern, Pattern::Parts)) {
            writeln!(f, r#"mode text {{ more /[^"‹]+/; more '‹' push field; more '"' pop; }}"#)?;
            writeln!(f, r#"mode field {{ more 'a'; more '"' push text; more '›' pop; }}"#)?;
        }
        if self.start != 0 {
            writeln!(f, "start {};", mode_name(self.start))?;
        }
        if let Some(Layout { brackets }) = &self.layout {
            let pairs: Vec<_> =
                brackets.iter().map(|it| format!("{:?} {:?}", it.0, it.1)).collect();
            writeln!(f, "layout NEWLINE INDENT DEDENT {{ {} }};", pairs.join(", "))?;
        }
        Ok(())
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { role, pattern, action, condition } = self;
        match role {
            Role::Trivia(name) => write!(f, "skip {name} = {pattern}")?,
            Role::Token(_) if role.is_literal() => write!(f, "token {pattern}")?,
            Role::Token(_) => write!(f, "token {} = {pattern}", role.name())?,
        }
        match condition {
            Condition::None => {}
            Condition::Asked => write!(f, " asked")?,
            Condition::AtLineStart => write!(f, " at line start")?,
            Condition::NotBefore(next) => write!(f, " not before /[{next}]/")?,
        }
        match *action {
            Action::Stay => write!(f, ";"),
            Action::Push(mode) => write!(f, " push {};", mode_name(mode)),
            Action::Pop => write!(f, " pop;"),
            Action::Switch(mode) => write!(f, " pop push {};", mode_name(mode)),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(character) => write!(f, "{character:?}"),
            Self::Run(characters) => write!(f, "/[{}]+/", characters.escape_default()),
            Self::RestOfLine(opener) => write!(f, r"/[{opener}][^\r\n]*/"),
            Self::LineBreak => write!(f, r"/\r\n?|\n/"),
            Self::Double(character) => write!(f, "'{character}{character}'"),
            Self::Quoted(quote) => write!(f, r"/\{quote}[^\{quote}\r\n]*\{quote}/"),
            Self::Nested => write!(f, "'«' until '»' nested"),
            Self::Parts => write!(f, r#"'"' push text until pop"#),
        }
    }
}
