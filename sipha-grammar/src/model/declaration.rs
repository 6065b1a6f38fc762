//! The declarations of a grammar, one type for each form in the notation.

use super::{Backend, BaseLines, Expr, Form, Located, Text};
use crate::GrammarCode;

/// The lines of a doc comment, without `///` and the space after it.
pub type Docs = Vec<String>;

/// A declaration with its place and its doc comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// The doc comment before it.
    pub docs: Docs,
    /// The warnings that `@allow` silences in it.
    pub allowed: Vec<GrammarCode>,
    /// Whether it has `override`.
    pub overrides: bool,
    /// What it declares.
    pub declaration: Located<Declaration>,
}

impl Item {
    /// An item with no `@allow` and no `override`.
    pub(crate) fn new(docs: Docs, declaration: Located<Declaration>) -> Self {
        Self { docs, allowed: Vec::new(), overrides: false, declaration }
    }
}

/// The forms of declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// `extensions 'lua', 'luau';`
    Extensions(Vec<Text>),
    /// `files 'tsconfig*.json';`
    Files(Vec<Text>),
    /// `encoding /…/;`
    Encoding(Text),
    /// `entry Module;`
    Entry(Text),
    /// `remove Print, 'goto';`
    Remove(Vec<KindRef>),
    /// `backend peg;`
    Backend(Backend),
    /// `lookahead 2;`
    Lookahead(u8),
    /// `ignore case;`
    IgnoreCase,
    /// `flag a, b;`
    Flags(Vec<Text>),
    /// `start mode;`
    Start(Text),
    /// `fragment NAME = /…/;`
    Fragment {
        /// What patterns call it.
        name: Text,
        /// What it stands for.
        pattern: Text,
    },
    /// `token`, `skip`, `error` or `more`.
    Token(Token),
    /// `mode name { … }`. One mode may have several, and `mode a, b { … }` is one for each name.
    Mode {
        /// What `push` and `start` call it.
        name: Text,
        /// Each is a [`Declaration::Token`].
        items: Vec<Item>,
    },
    /// `soft NAME = 'a' | 'b';`
    Soft {
        /// The token that the keywords may stand for.
        token: Text,
        /// The keywords.
        keywords: Vec<KindRef>,
    },
    /// `layout NEWLINE INDENT DEDENT { … };`
    Layout(Layout),
    /// `mistake '!=' "…" for '~=';`
    Mistake {
        /// What people write.
        wrong: Vec<Text>,
        /// What to tell them.
        message: Option<String>,
        /// What they mean.
        right: Option<Text>,
    },
    /// A rule.
    Rule(Rule),
    /// `highlight class = …;`
    Highlight(Role),
    /// `symbol class = …;`
    Symbol(Role),
}

impl Declaration {
    /// The literals that it uses as tokens.
    pub fn literals(&self) -> Vec<&Text> {
        fn literal(mentioned: &KindRef) -> Option<&Text> {
            matches!(mentioned, KindRef::Literal(_)).then(|| mentioned.text())
        }
        match self {
            Self::Rule(rule) => {
                let forms = rule.body.expressions().flat_map(Expr::descendants).map(Expr::form);
                let texts = forms.filter_map(|form| match form {
                    Form::Literal(text) => Some(text),
                    _ => None,
                });
                texts.collect()
            }
            Self::Soft { keywords, .. } => keywords.iter().filter_map(literal).collect(),
            Self::Layout(layout) => {
                let brackets = layout.brackets.iter().flat_map(|(opener, closer)| [opener, closer]);
                brackets.filter_map(literal).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// One way to match a token. It has a name, or else its matcher is a literal or it is a part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// The word that declares it.
    pub class: TokenClass,
    /// The name of its kind.
    pub name: Option<Text>,
    /// What messages call it.
    pub description: Option<String>,
    /// What it matches, unless it comes from `layout` or from the user's lexer.
    pub matcher: Option<Matcher>,
    /// `until …`
    pub closer: Option<Closer>,
    /// `nested`
    pub nested: bool,
    /// `until pop`
    pub until_pop: bool,
    /// `at start`
    pub at_start: bool,
    /// `at line start`
    pub at_line_start: bool,
    /// `continues line`
    pub continues_line: bool,
    /// `not before /…/`
    pub not_before: Option<Text>,
    /// `asked`
    pub asked: bool,
    /// `pop`
    pub pops: bool,
    /// `push …`, which comes after any `pop`.
    pub pushes: Option<Text>,
    /// `as …`
    pub stands_for: Option<Text>,
}

impl Token {
    /// A token with no name and no option.
    pub(crate) fn new(class: TokenClass, matcher: Option<Matcher>) -> Self {
        Self {
            class,
            name: None,
            description: None,
            matcher,
            closer: None,
            nested: false,
            until_pop: false,
            at_start: false,
            at_line_start: false,
            continues_line: false,
            not_before: None,
            asked: false,
            pops: false,
            pushes: None,
            stands_for: None,
        }
    }

    /// All that it matches, if that is one literal.
    pub fn literal(&self) -> Option<&Text> {
        match (&self.matcher, &self.closer) {
            _ if self.until_pop || self.class == TokenClass::More => None,
            (Some(Matcher::Literal(text)), None) => Some(text),
            _ => None,
        }
    }
}

/// The words that declare a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    /// `token`
    Token,
    /// `skip`
    Skip,
    /// `error`
    Error,
    /// `more`: no token, but a part of one.
    More,
}

/// What a token, or its opener, matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    /// `'text'`
    Literal(Text),
    /// `/pattern/`
    Pattern(Text),
}

impl Matcher {
    /// The literal or the pattern.
    pub(crate) fn text(&self) -> &Text {
        let (Self::Literal(text) | Self::Pattern(text)) = self;
        text
    }
}

/// The text that ends a token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closer {
    /// With `$1` and `$$` as they were written.
    pub text: Text,
    /// `until line`
    pub whole_line: bool,
}

/// A mention of a token outside a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum KindRef {
    /// By its name.
    Name(Text),
    /// By its text.
    Literal(Text),
}

impl KindRef {
    /// The name or the literal.
    pub(crate) fn text(&self) -> &Text {
        let (Self::Name(text) | Self::Literal(text)) = self;
        text
    }
}

/// The tokens of indentation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The token that ends a line.
    pub newline: Text,
    /// The token that starts a block.
    pub indent: Text,
    /// The token that ends a block.
    pub dedent: Text,
    /// Openers with their closers, between which lines do not count.
    pub brackets: Vec<(KindRef, KindRef)>,
}

/// A rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// It makes a node if this starts with a capital.
    pub name: Text,
    /// The names between `<` and `>`.
    pub parameters: Vec<Text>,
    /// What messages call it.
    pub description: Option<String>,
    /// Whether it is never reused.
    pub volatile: bool,
    /// What it matches.
    pub body: Body,
    /// The lines of its `operators` that stand for the base's.
    pub base_lines: Vec<Located<BaseLines>>,
}

impl Rule {
    /// Whether it makes a node around all that it matched.
    pub fn makes_node(&self) -> bool {
        self.name.value.starts_with(char::is_uppercase)
    }
}

/// What a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// An expression.
    Plain(Expr),
    /// `operators(atom) { … }`
    Operators {
        /// The operand that has no operator.
        atom: Expr,
        /// Loosest first.
        levels: Vec<Level>,
    },
}

impl Body {
    /// The lines of `operators`, if it has any.
    pub fn levels(&self) -> &[Level] {
        match self {
            Self::Plain(_) => &[],
            Self::Operators { levels, .. } => levels,
        }
    }

    /// The whole body, or the atom of `operators`.
    pub(crate) fn main(&self) -> &Expr {
        let (Self::Plain(expr) | Self::Operators { atom: expr, .. }) = self;
        expr
    }

    /// Each outermost expression.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(self.main()).chain(self.levels().iter().map(|level| &level.operator))
    }
}

/// One line of `operators`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// The doc comment before it.
    pub docs: Docs,
    /// Where its operators stand.
    pub placement: Placement,
    /// The node that they make.
    pub node: Text,
    /// What they match.
    pub operator: Expr,
}

/// The word that starts a line of `operators`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// On a new level, tighter than those before it.
    Tighter(Fixity),
    /// `also`: as the line before, and on its level.
    Also,
}

/// Where an operator stands, and how it chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fixity {
    /// Between operands; `a - b - c` is `(a - b) - c`.
    Left,
    /// Between operands; `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// Between operands; `a < b < c` is an error.
    None,
    /// Before its operand.
    Prefix,
    /// After its operand. Only an operator of its own level or a looser one may follow.
    Postfix,
    /// After its operand, and any operator may follow; `a as T + b` is `(a as T) + b`.
    Trailing,
}

/// What an editor is to make of some tokens or nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Role {
    /// Any word, such as `function`.
    pub class: Text,
    /// What has the role.
    pub targets: Vec<Target>,
}

/// Something that has a role.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// Every token or node of a kind.
    Kind(KindRef),
    /// `Node.label`
    Field {
        /// The kind of the parent.
        node: Text,
        /// The label of the child.
        label: Text,
    },
}
