//! Refuses what the notation could not say, so that every grammar prints as text that reads back.

use sipha_core::TextRange;

use crate::model::{
    Declaration, Declarations, Expr, Form, KindRef, Matcher, Role, Rule, Target, Text, Token,
    TokenClass,
};
use crate::notation::{MULTI_LINE_PATTERN, too_long};
use crate::spelling::{Quoted, is_word};
use crate::{GrammarCode, GrammarDiagnostic};

pub(super) fn faults(declarations: &Declarations) -> Vec<GrammarDiagnostic> {
    let mut faults = Faults(Vec::new());
    faults.word(&declarations.name);
    declarations.iter().for_each(|declaration| faults.declaration(declaration));
    let allowed = declarations.all_items().flat_map(|item| &item.allowed);
    for &code in allowed.filter(|code| !code.is_warning()) {
        faults.0.push(GrammarDiagnostic::not_allowable(code, TextRange::default()));
    }
    faults.0.extend(too_long(&declarations.to_string()));
    faults.0
}

pub(super) fn stray_prefix() -> GrammarDiagnostic {
    let message = "`allow` and `overriding` apply to what was declared last, and nothing was";
    GrammarCode::Misplaced.at(TextRange::default(), message, "call it after the declaration")
}

struct Faults(Vec<GrammarDiagnostic>);

impl Faults {
    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Extensions(extensions) => self.not_empty("`extensions`", extensions),
            Declaration::Files(patterns) => self.not_empty("`files`", patterns),
            Declaration::Mistake { .. } => {}
            Declaration::Encoding(pattern) => self.pattern(pattern),
            Declaration::Entry(rule) => self.word(rule),
            Declaration::Remove(kinds) => self.kinds("`remove`", kinds),
            Declaration::Backend(_) | Declaration::Lookahead(_) | Declaration::IgnoreCase => {}
            Declaration::Flags(flags) => {
                self.not_empty("`flag`", flags);
                self.words(flags);
            }
            Declaration::Start(mode) => self.word(mode),
            Declaration::Fragment { name, pattern } => {
                self.word(name);
                self.pattern(pattern);
            }
            Declaration::Token(token) => self.token(token),
            Declaration::Mode { name, items } => {
                self.word(name);
                for item in items {
                    if let Declaration::Token(token) = &item.declaration.value {
                        self.token(token);
                    } else {
                        let message = format!("the mode `{}` holds more than tokens", shown(name));
                        self.report(GrammarCode::Misplaced, message, "declare the rest outside it");
                    }
                }
            }
            Declaration::Soft { token, keywords } => {
                self.word(token);
                self.kinds("`soft`", keywords);
            }
            Declaration::Layout(layout) => {
                self.words([&layout.newline, &layout.indent, &layout.dedent]);
                for (opener, closer) in &layout.brackets {
                    self.kind(opener);
                    self.kind(closer);
                }
            }
            Declaration::Rule(rule) => self.rule(rule),
            Declaration::Highlight(role) | Declaration::Symbol(role) => self.role(role),
        }
    }

    fn token(&mut self, token: &Token) {
        self.words(token.name.iter().chain(&token.stands_for).chain(&token.pushes));
        if let Some(Matcher::Pattern(pattern)) = &token.matcher {
            self.pattern(pattern);
        }
        token.not_before.iter().for_each(|pattern| self.pattern(pattern));
        if token.class == TokenClass::More {
            if token.matcher.is_none() || token.description.is_some() {
                let message = "`more` needs a literal or a pattern, and has no description";
                self.report(GrammarCode::Syntax, message.to_owned(), "declare a token instead");
            }
        } else if token.name.is_none() && (token.literal().is_none() || token.description.is_some())
        {
            let message = "only a literal with no closer and no description can go without a name";
            self.report(GrammarCode::InvalidName, message.to_owned(), "give the token a name");
        }
    }

    fn rule(&mut self, rule: &Rule) {
        self.word(&rule.name);
        self.words(&rule.parameters);
        self.words(rule.body.levels().iter().map(|level| &level.node));
        rule.base_lines.iter().flat_map(|it| &it.value.through).for_each(|last| self.kind(last));
        for expr in rule.body.expressions().flat_map(Expr::descendants) {
            match expr.form() {
                Form::Name(name, _)
                | Form::Labelled(name, _)
                | Form::Wrap(_, name)
                | Form::If(name) => self.word(name),
                Form::With(_, flags) => self.words(flags.iter().map(|(flag, _)| flag)),
                Form::Choice(alternatives) => self.not_empty("a choice", alternatives),
                Form::Check(kinds) => self.kinds("`is`", kinds),
                Form::TooDeep => {
                    let help =
                        format!("move the inner part of `{}` into a rule", shown(&rule.name));
                    self.0.push(GrammarDiagnostic::too_deep(expr.range()).with_help(help));
                }
                _ => {}
            }
        }
    }

    fn role(&mut self, role: &Role) {
        self.word(&role.class);
        self.not_empty("`highlight`", &role.targets);
        for target in &role.targets {
            match target {
                Target::Kind(kind) => self.kind(kind),
                Target::Field { node, label } => self.words([node, label]),
            }
        }
    }

    fn pattern(&mut self, pattern: &Text) {
        let text = &pattern.value;
        let (fault, help) = if (text.len() - text.trim_end_matches('\\').len()) % 2 == 1 {
            ("ends in a backslash", r"write `\\` to match one")
        } else if text.contains(['\n', '\r']) && !text.starts_with(MULTI_LINE_PATTERN) {
            ("has several lines", "start it with `(?x)`")
        } else {
            return;
        };
        self.report(
            GrammarCode::InvalidPattern,
            format!("the pattern `{}` {fault}", shown(pattern)),
            help,
        );
    }

    fn kinds(&mut self, what: &str, kinds: &[KindRef]) {
        self.not_empty(what, kinds);
        kinds.iter().for_each(|kind| self.kind(kind));
    }

    fn kind(&mut self, kind: &KindRef) {
        if let KindRef::Name(name) = kind {
            self.word(name);
        }
    }

    fn words<'a>(&mut self, names: impl IntoIterator<Item = &'a Text>) {
        names.into_iter().for_each(|name| self.word(name));
    }

    fn word(&mut self, name: &Text) {
        if !is_word(&name.value) {
            let message = format!("{} is not a name", Quoted::description(&name.value));
            let help = "a name is ASCII letters, digits and `_`, and does not start with a digit";
            self.report(GrammarCode::InvalidName, message, help);
        }
    }

    fn not_empty<T>(&mut self, what: &str, list: &[T]) {
        if list.is_empty() {
            let message = format!("{what} has an empty list");
            self.report(GrammarCode::Syntax, message, "give it at least one item, or leave it out");
        }
    }

    fn report(&mut self, code: GrammarCode, message: String, help: &str) {
        self.0.push(code.at(TextRange::default(), message, help));
    }
}

fn shown(text: &Text) -> impl std::fmt::Display {
    text.value.escape_debug()
}
