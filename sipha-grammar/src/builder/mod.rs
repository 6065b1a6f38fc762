//! Grammars as ordinary Rust values, for those that are made at run time.

mod check;
mod expr;
mod rule;
mod token;

pub use crate::model::Fixity;
pub use expr::{Expr, call, choice, is, literal, name, sequence};
pub use rule::RuleDef;
pub use token::TokenDef;

use crate::bases::Texts;
use crate::diagnostic::refusal;
use crate::model::{
    BaseName, Declaration, Declarations, Docs, Item, Layout, Located, Role, Target, Text,
    TokenClass,
};
use crate::{Backend, Grammar, GrammarCode, GrammarError};
use expr::kind_ref;

impl Grammar {
    /// Starts a grammar with this name.
    pub fn builder(name: &str) -> GrammarBuilder {
        let name = Text::nowhere(name);
        let own = Declarations { docs: Docs::new(), name, base: None, items: Vec::new() };
        GrammarBuilder(Draft { own, base: None, has_stray_prefix: false })
    }
}

/// A grammar in the making. Order counts as it does in the notation: the first rule is the entry,
/// and an earlier pattern beats a later one.
///
/// Each method stands for one form of the notation, and a grammar prints as that notation.
///
/// ```
/// # mod sipha { pub use sipha_grammar::{Grammar, builder as grammar}; }
/// use sipha::Grammar;
/// use sipha::grammar::{Fixity, RuleDef, TokenDef, literal, name};
///
/// let sum = RuleDef::new(name("NUMBER").wrap("Number"))
///     .operator(Fixity::Left, "Binary", literal("+").or(literal("-")))
///     .operator(Fixity::Prefix, "Unary", literal("-"));
/// let calc = Grammar::builder("calc")
///     .skip("SPACE", TokenDef::pattern(r"\s+"))
///     .token("NUMBER", TokenDef::pattern("[0-9]+").description("a number"))
///     .rule("Program", name("sum").separated_by(literal(";")))
///     .rule("sum", sum)
///     .build()?;
///
/// assert!(calc.to_string().contains("Program = sum % ';';"));
/// # Ok::<(), sipha_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GrammarBuilder(Draft);

/// What a builder has been told so far.
#[derive(Clone, Debug)]
struct Draft {
    own: Declarations,
    base: Option<Grammar>,
    /// Whether `allow` or `overriding` came before any declaration.
    has_stray_prefix: bool,
}

impl GrammarBuilder {
    /// Documents what was declared last, or the grammar if nothing has been yet.
    pub fn doc(mut self, text: &str) -> Self {
        let docs = self.0.own.items.last_mut().map_or(&mut self.0.own.docs, |item| &mut item.docs);
        add_docs(docs, text);
        self
    }

    /// `@allow(code)` silences a warning in what was declared last.
    pub fn allow(self, code: GrammarCode) -> Self {
        self.prefix(|item| item.allowed.extend((!item.allowed.contains(&code)).then_some(code)))
    }

    /// `extends …` gives the grammar all that `base` has, but its name and the files that it is for.
    pub fn extends(mut self, base: &Grammar) -> Self {
        self.0.own.base = Some(Located::nowhere(BaseName::Bundled(base.name().to_owned())));
        Self(Draft { base: Some(base.clone()), ..self.0 })
    }

    /// `override …` makes the rule, token or fragment that was declared last replace the base's.
    pub fn overriding(self) -> Self {
        self.prefix(|item| item.overrides = true)
    }

    /// `remove …;` takes rules and tokens of the base away. Each is a [`name`] or a [`literal`].
    pub fn remove(self, kinds: impl IntoIterator<Item = Expr>) -> Self {
        self.declare(Declaration::Remove(kinds.into_iter().map(kind_ref).collect()))
    }

    /// `entry Rule;` sets the rule at which a parse starts.
    pub fn entry(self, rule: &str) -> Self {
        self.declare(Declaration::Entry(Text::nowhere(rule)))
    }

    /// `extensions 'a', 'b';` claims file extensions, written without the dot.
    pub fn extensions(self, extensions: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let extensions = extensions.into_iter().map(|text| Text::nowhere(text.as_ref()));
        self.declare(Declaration::Extensions(extensions.collect()))
    }

    /// `files 'tsconfig*.json';` claims the files whose paths end so.
    pub fn files(self, patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let patterns = patterns.into_iter().map(|text| Text::nowhere(text.as_ref()));
        self.declare(Declaration::Files(patterns.collect()))
    }

    /// `encoding /…/;` says how a file declares its encoding: `pattern` matches at its start, and has
    /// one group, which is the name.
    pub fn encoding(self, pattern: &str) -> Self {
        self.declare(Declaration::Encoding(token::delimitable(pattern)))
    }

    /// `backend peg;` pins the backend.
    pub fn backend(self, backend: Backend) -> Self {
        self.declare(Declaration::Backend(backend))
    }

    /// `lookahead 2;` sets how many tokens a prediction may look at.
    pub fn lookahead(self, tokens: u8) -> Self {
        self.declare(Declaration::Lookahead(tokens))
    }

    /// `ignore case;` makes every literal match in any ASCII case.
    pub fn ignore_case(self) -> Self {
        self.declare(Declaration::IgnoreCase)
    }

    /// `flag a, b;` declares flags, which [`Expr::with_flag`] changes and [`Expr::flag`] tests.
    pub fn flags(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = names.into_iter().map(|name| Text::nowhere(name.as_ref()));
        self.declare(Declaration::Flags(names.collect()))
    }

    /// `fragment NAME = /…/;` names a pattern, which others use as `{NAME}`.
    pub fn fragment(self, name: &str, pattern: &str) -> Self {
        let (name, pattern) = (Text::nowhere(name), token::delimitable(pattern));
        self.declare(Declaration::Fragment { name, pattern })
    }

    /// `token NAME = …;` declares a token that rules match. A literal needs no name.
    pub fn token<'a>(self, name: impl Into<Option<&'a str>>, token: TokenDef) -> Self {
        self.declare(token.declare(TokenClass::Token, name.into()))
    }

    /// `skip NAME = …;` declares trivia.
    pub fn skip<'a>(self, name: impl Into<Option<&'a str>>, token: TokenDef) -> Self {
        self.declare(token.declare(TokenClass::Skip, name.into()))
    }

    /// `error NAME = …;` declares a token that is always an error. Its description is the message.
    pub fn error<'a>(self, name: impl Into<Option<&'a str>>, token: TokenDef) -> Self {
        self.declare(token.declare(TokenClass::Error, name.into()))
    }

    /// `more …;` declares a match that is no token, but a part of one.
    pub fn more(self, part: TokenDef) -> Self {
        self.declare(part.declare(TokenClass::More, None))
    }

    /// `mode name { … }` gives a mode of the lexer the tokens that `tokens` declares, after any others.
    pub fn mode(mut self, name: &str, tokens: impl FnOnce(Self) -> Self) -> Self {
        let Self(inner) = tokens(Grammar::builder(name));
        self.0.has_stray_prefix |= inner.has_stray_prefix;
        let Declarations { docs, name, mut items, .. } = inner.own;
        // `build` refuses a mode within a mode. Emptying it now keeps the model shallow.
        for item in &mut items {
            if let Declaration::Mode { items, .. } = &mut item.declaration.value {
                items.clear();
            }
        }
        self.add(docs, Declaration::Mode { name, items })
    }

    /// `start mode;` sets the mode in which a text starts.
    pub fn start(self, mode: &str) -> Self {
        self.declare(Declaration::Start(Text::nowhere(mode)))
    }

    /// `soft NAME = …;` lets keywords, each a [`literal`] or a [`name`], stand for another token.
    pub fn soft(self, token: &str, keywords: impl IntoIterator<Item = Expr>) -> Self {
        let keywords = keywords.into_iter().map(kind_ref).collect();
        self.declare(Declaration::Soft { token: Text::nowhere(token), keywords })
    }

    /// `mistake 'wrong' for 'right';` names the cure for a text that people write out of habit.
    pub fn mistake_for(self, wrong: &str, right: &str) -> Self {
        self.declare(Declaration::Mistake {
            wrong: vec![Text::nowhere(wrong)],
            message: None,
            right: Some(Text::nowhere(right)),
        })
    }

    /// `mistake 'wrong' "message";` gives the message for such a text, where no one edit mends it.
    pub fn mistake(self, wrong: &str, message: &str) -> Self {
        self.declare(Declaration::Mistake {
            wrong: vec![Text::nowhere(wrong)],
            message: Some(message.to_owned()),
            right: None,
        })
    }

    /// `layout NEWLINE INDENT DEDENT { … };` makes indentation count, except between `brackets`.
    /// Each of those is a [`literal`] or a [`name`].
    pub fn layout(
        self,
        newline: &str,
        indent: &str,
        dedent: &str,
        brackets: impl IntoIterator<Item = (Expr, Expr)>,
    ) -> Self {
        let [newline, indent, dedent] = [newline, indent, dedent].map(Text::nowhere);
        let brackets = brackets.into_iter().map(|(open, close)| (kind_ref(open), kind_ref(close)));
        let brackets = brackets.collect();
        self.declare(Declaration::Layout(Layout { newline, indent, dedent, brackets }))
    }

    /// `name = …;` declares a rule, from an [`Expr`] or a [`RuleDef`]. It makes a node if its name
    /// starts with a capital.
    pub fn rule(self, name: &str, rule: impl Into<RuleDef>) -> Self {
        let (docs, rule) = rule.into().declare(name);
        self.add(docs, rule)
    }

    /// `highlight class = …;` gives a class to kinds, each a [`literal`] or a [`name`].
    pub fn highlight(self, class: &str, kinds: impl IntoIterator<Item = Expr>) -> Self {
        let targets = kinds.into_iter().map(kind_ref).map(Target::Kind).collect();
        self.declare(Declaration::Highlight(Role { class: Text::nowhere(class), targets }))
    }

    /// `highlight class = Node.label;` gives a class to a labelled child.
    pub fn highlight_field(self, class: &str, node: &str, label: &str) -> Self {
        self.declare(Declaration::Highlight(field_role(class, node, label)))
    }

    /// `symbol class = Node.label;` makes a node a symbol, which the labelled child names.
    pub fn symbol(self, class: &str, node: &str, label: &str) -> Self {
        self.declare(Declaration::Symbol(field_role(class, node, label)))
    }

    /// Gives the grammar. Like [`Grammar::parse`], this does not resolve names.
    ///
    /// # Errors
    ///
    /// If the notation could not say it: a name is not a word, a list is empty, a mode holds more
    /// than tokens, an override or a removal does not fit the base, or the grammar is over a limit.
    pub fn build(self) -> Result<Grammar, GrammarError> {
        let mut faults = check::faults(&self.0.own);
        faults.extend(self.0.has_stray_prefix.then(check::stray_prefix));
        if !faults.is_empty() {
            return Err(refusal(faults, None));
        }
        // A warning is traced to a base or an `@allow` by its range, and only a text gives ranges.
        if self.0.base.is_some() || self.0.own.all_items().any(|item| !item.allowed.is_empty()) {
            let base = self.0.base.as_ref().map(Grammar::to_string).unwrap_or_default();
            return Grammar::read(Texts::printed(&self.0.own.to_string()), &mut |_| {
                Ok(base.clone())
            });
        }
        Grammar::of_layers(vec![self.0.own], Texts::printed(""))
    }

    fn prefix(mut self, change: impl FnOnce(&mut Item)) -> Self {
        self.0.has_stray_prefix |= self.0.own.items.last_mut().map(change).is_none();
        self
    }

    fn declare(self, declaration: Declaration) -> Self {
        self.add(Docs::new(), declaration)
    }

    fn add(mut self, docs: Docs, declaration: Declaration) -> Self {
        self.0.own.items.push(Item::new(docs, Located::nowhere(declaration)));
        self
    }
}

fn field_role(class: &str, node: &str, label: &str) -> Role {
    let [class, node, label] = [class, node, label].map(Text::nowhere);
    Role { class, targets: vec![Target::Field { node, label }] }
}

/// No line of a doc comment holds a line break, which would end the comment when it is printed.
fn add_docs(docs: &mut Docs, text: &str) {
    docs.extend(text.lines().flat_map(|line| line.split('\r')).map(str::to_owned));
}
