//! What the backends are meant to do, written as plainly as possible and sharing no code with them.

pub mod interpret;
pub mod lexer;
pub mod lexicon;
mod lookahead;
pub mod row;

use std::fmt;

use self::lexicon::{Kind, Lexicon, Role};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Token(Kind),
    Call(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    Repeat(Box<Expr>),
    Labelled(&'static str, Box<Expr>),
    Look(bool, Box<Expr>),
    Wrap(&'static str),
    /// The last element must be a `W` node.
    Check,
    Joined,
    Newline,
    End,
    Any,
    /// `@if(f)`, for the one flag.
    If,
    /// With the flag on or off.
    With(bool, Box<Expr>),
    Commit,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub body: Expr,
    /// Each with its fixity, loosest first. `between` is a left one with a tighter operand and a comma in it.
    pub operators: Vec<(&'static str, Kind)>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub lexicon: Lexicon,
    pub rules: Vec<Rule>,
    pub k: usize,
}

impl Rule {
    pub fn makes_node(&self) -> bool {
        self.name.starts_with(char::is_uppercase)
    }
}

impl Grammar {
    /// Whether the engine makes several rules of one. Its follow sets are then not the textbook's.
    pub fn has_copies_of_rules(&self) -> bool {
        let text = self.to_string();
        text.contains("@if") || text.contains("@tighter")
    }

    pub fn print(&self, expr: &Expr) -> String {
        let all = |parts: &[Expr], between| {
            parts.iter().map(|it| self.print(it)).collect::<Vec<_>>().join(between)
        };
        match expr {
            Expr::Token(token) => Role::Token(*token).name(),
            Expr::Call(rule) => self.rules[*rule].name.clone(),
            Expr::Sequence(parts) => format!("({})", all(parts, " ")),
            Expr::Choice(parts) => format!("({})", all(parts, " | ")),
            Expr::Optional(part) => format!("({})?", self.print(part)),
            Expr::Repeat(part) => format!("({})*", self.print(part)),
            Expr::Labelled(label, part) => format!("({label}:({}))", self.print(part)),
            Expr::Look(wanted, part) => {
                format!("({}({}))", if *wanted { '&' } else { '!' }, self.print(part))
            }
            Expr::Wrap(kind) => format!("-> {kind}"),
            Expr::Check => "@is(W)".to_owned(),
            Expr::Joined => "@joined".to_owned(),
            Expr::Newline => "@newline".to_owned(),
            Expr::End => "@end".to_owned(),
            Expr::Any => "@any".to_owned(),
            Expr::If => "@if(f)".to_owned(),
            Expr::With(is_on, part) => {
                format!("({})[{}f]", self.print(part), if *is_on { '+' } else { '-' })
            }
            Expr::Commit => "@commit".to_owned(),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "grammar random; lookahead {}; flag f;", self.k)?;
        write!(f, "{}", self.lexicon)?;
        for Rule { name, body, operators } in &self.rules {
            let levels: String = operators
                .iter()
                .map(|(fixity, token)| match *fixity {
                    "between" => format!("left Op = '{token}' @tighter ','; "),
                    _ => format!("{fixity} Op = '{token}'; "),
                })
                .collect();
            match levels.is_empty() {
                true => writeln!(f, "{name} = {};", self.print(body))?,
                false => writeln!(f, "{name} = operators({}) {{ {levels}}};", self.print(body))?,
            }
        }
        writeln!(f, "@allow(unused-rule) spare = 'z' -> W;")
    }
}
