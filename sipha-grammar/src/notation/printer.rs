//! From the model to notation that reads back equal.

use std::fmt::{self, Display, Formatter, Write};

use crate::spelling::Quoted;

use crate::model::{
    BaseLines, BaseName, Body, Declaration, Declarations, Docs, Expr, Fixity, Form, Gap, Item,
    KindRef, Layout, Matcher, Placement, Repetition, Role, Rule, Target, Token, TokenClass,
    Trailing,
};

const INDENT: &str = "    ";

impl Display for Declarations {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_docs(f, &self.docs, "")?;
        write!(f, "grammar {}", self.name)?;
        match self.base.as_ref().map(|base| &base.value) {
            Some(BaseName::File(path)) => writeln!(f, " extends {};", Quoted::literal(path))?,
            Some(BaseName::Bundled(name)) => writeln!(f, " extends {name};")?,
            None => writeln!(f, ";")?,
        }
        let mut previous = None;
        for item in &self.items {
            let sort = Some(std::mem::discriminant(&item.declaration.value));
            if std::mem::replace(&mut previous, sort) != sort || !item.docs.is_empty() {
                writeln!(f)?;
            }
            write_item(f, item, "")?;
        }
        Ok(())
    }
}

fn write_docs(f: &mut Formatter<'_>, docs: &Docs, indent: &str) -> fmt::Result {
    docs.iter().try_for_each(|line| {
        writeln!(f, "{indent}///{}{line}", if line.is_empty() { "" } else { " " })
    })
}

fn write_item(f: &mut Formatter<'_>, item: &Item, indent: &str) -> fmt::Result {
    write_docs(f, &item.docs, indent)?;
    writeln!(f, "{indent}{item}")
}

/// The doc comment is left out.
impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.allowed.is_empty() {
            write!(f, "@allow({}) ", joined(&self.allowed, ", "))?;
        }
        write!(f, "{}{}", if self.overrides { "override " } else { "" }, self.declaration)
    }
}

/// Displays `items` with `separator` between each two.
fn joined<T: Display>(items: impl IntoIterator<Item = T> + Clone, separator: &str) -> impl Display {
    fmt::from_fn(move |f| {
        items.clone().into_iter().enumerate().try_for_each(|(index, item)| {
            f.write_str(if index == 0 { "" } else { separator })?;
            item.fmt(f)
        })
    })
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Extensions(extensions) => {
                let extensions = extensions.iter().map(|text| Quoted::literal(&text.value));
                write!(f, "extensions {};", joined(extensions, ", "))
            }
            Self::Files(patterns) => {
                let patterns = patterns.iter().map(|text| Quoted::literal(&text.value));
                write!(f, "files {};", joined(patterns, ", "))
            }
            Self::Encoding(pattern) => write!(f, "encoding /{pattern}/;"),
            Self::Entry(rule) => write!(f, "entry {rule};"),
            Self::Remove(kinds) => write!(f, "remove {};", joined(kinds, ", ")),
            Self::Backend(backend) => write!(f, "backend {backend};"),
            Self::Lookahead(tokens) => write!(f, "lookahead {tokens};"),
            Self::IgnoreCase => write!(f, "ignore case;"),
            Self::Flags(flags) => write!(f, "flag {};", joined(flags, ", ")),
            Self::Start(mode) => write!(f, "start {mode};"),
            Self::Fragment { name, pattern } => write!(f, "fragment {name} = /{pattern}/;"),
            Self::Token(token) => write!(f, "{token};"),
            Self::Mode { name, items } => {
                writeln!(f, "mode {name} {{")?;
                items.iter().try_for_each(|item| write_item(f, item, INDENT))?;
                f.write_char('}')
            }
            Self::Soft { token, keywords } => {
                write!(f, "soft {token} = {};", joined(keywords, " | "))
            }
            Self::Mistake { wrong, message, right } => {
                write!(
                    f,
                    "mistake {}",
                    joined(wrong.iter().map(|it| Quoted::literal(&it.value)), ", ")
                )?;
                message.iter().try_for_each(|it| write!(f, " {}", Quoted::description(it)))?;
                right.iter().try_for_each(|it| write!(f, " for {}", Quoted::literal(&it.value)))?;
                f.write_char(';')
            }
            Self::Layout(layout) => write!(f, "{layout};"),
            Self::Rule(rule) => write!(f, "{rule};"),
            Self::Highlight(role) => write!(f, "highlight {role};"),
            Self::Symbol(role) => write!(f, "symbol {role};"),
        }
    }
}

impl Display for Token {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self.class {
            TokenClass::Token => "token",
            TokenClass::Skip => "skip",
            TokenClass::Error => "error",
            TokenClass::More => "more",
        })?;
        if let Some(name) = &self.name {
            write!(f, " {name}")?;
        }
        if let Some(description) = &self.description {
            write!(f, " {}", Quoted::description(description))?;
        }
        let equals = if self.name.is_some() { " =" } else { "" };
        match &self.matcher {
            Some(Matcher::Literal(text)) => write!(f, "{equals} {}", Quoted::literal(&text.value))?,
            Some(Matcher::Pattern(pattern)) => write!(f, "{equals} /{pattern}/")?,
            None => {}
        }
        if let Some(closer) = &self.closer {
            let line = if closer.whole_line { " line" } else { "" };
            write!(f, " until{line} {}", Quoted::literal(&closer.text.value))?;
        }
        self.not_before.iter().try_for_each(|pattern| write!(f, " not before /{pattern}/"))?;
        let words = [
            (self.nested, " nested"),
            (self.until_pop, " until pop"),
            (self.at_start, " at start"),
            (self.at_line_start, " at line start"),
            (self.continues_line, " continues line"),
            (self.asked, " asked"),
            (self.pops, " pop"),
        ];
        words.iter().filter(|(is_set, _)| *is_set).try_for_each(|(_, word)| f.write_str(word))?;
        self.pushes.iter().try_for_each(|mode| write!(f, " push {mode}"))?;
        self.stands_for.iter().try_for_each(|token| write!(f, " as {token}"))
    }
}

impl Display for Layout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "layout {} {} {}", self.newline, self.indent, self.dedent)?;
        if self.brackets.is_empty() {
            return Ok(());
        }
        let pairs = self.brackets.iter().map(|(opener, closer)| format!("{opener} {closer}"));
        write!(f, " {{ {} }}", joined(pairs, ", "))
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.volatile { "volatile " } else { "" }, self.name)?;
        if !self.parameters.is_empty() {
            write!(f, "<{}>", joined(&self.parameters, ", "))?;
        }
        if let Some(description) = &self.description {
            write!(f, " {}", Quoted::description(description))?;
        }
        match &self.body {
            Body::Plain(expr) => write!(f, " = {expr}"),
            Body::Operators { atom, levels } => {
                writeln!(f, " = operators({atom}) {{")?;
                let mut inherited = self.base_lines.iter().peekable();
                for (position, level) in levels.iter().enumerate() {
                    while let Some(line) = inherited.next_if(|it| it.value.position == position) {
                        writeln!(f, "{INDENT}{line};")?;
                    }
                    write_docs(f, &level.docs, INDENT)?;
                    writeln!(
                        f,
                        "{INDENT}{} {} = {};",
                        level.placement, level.node, level.operator
                    )?;
                }
                inherited.try_for_each(|line| writeln!(f, "{INDENT}{line};"))?;
                f.write_char('}')
            }
        }
    }
}

impl Display for BaseLines {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("@base")?;
        self.through.iter().try_for_each(|last| write!(f, " through {last}"))
    }
}

impl Display for Placement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tighter(Fixity::Left) => "left",
            Self::Tighter(Fixity::Right) => "right",
            Self::Tighter(Fixity::None) => "none",
            Self::Tighter(Fixity::Prefix) => "prefix",
            Self::Tighter(Fixity::Postfix) => "postfix",
            Self::Tighter(Fixity::Trailing) => "trailing",
            Self::Also => "also",
        })
    }
}

impl Display for Role {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.class, joined(&self.targets, " | "))
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kind(kind) => kind.fmt(f),
            Self::Field { node, label } => write!(f, "{node}.{label}"),
        }
    }
}

impl Display for KindRef {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Literal(text) => Quoted::literal(&text.value).fmt(f),
        }
    }
}

/// How tightly a form holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Wrap,
    Sequence,
    Separated,
    Prefix,
    Postfix,
}

/// An expression in a place that needs at least this binding, or else parentheses.
struct Part<'a>(&'a Expr, Binding);

impl Display for Part<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(expr, needed) = self;
        let binding = match expr.form() {
            Form::Choice(_) => Binding::Choice,
            Form::Wrap(..) => Binding::Wrap,
            Form::Sequence(parts) if !parts.is_empty() => Binding::Sequence,
            Form::Separated(..) => Binding::Separated,
            Form::Labelled(..) | Form::Ahead(_) | Form::NotAhead(_) => Binding::Prefix,
            _ => Binding::Postfix,
        };
        if binding < *needed { write!(f, "({expr})") } else { expr.fmt(f) }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.form() {
            Form::Name(name, arguments) if arguments.is_empty() => name.fmt(f),
            Form::Name(name, arguments) => write!(f, "{name}<{}>", joined(arguments, ", ")),
            Form::Literal(text) => Quoted::literal(&text.value).fmt(f),
            Form::Sequence(parts) if parts.is_empty() => f.write_str("()"),
            Form::Sequence(parts) => {
                joined(parts.iter().map(|part| Part(part, Binding::Separated)), " ").fmt(f)
            }
            Form::Choice(parts) => {
                joined(parts.iter().map(|part| Part(part, Binding::Wrap)), " | ").fmt(f)
            }
            Form::Repeat(part, repetition) => {
                Part(part, Binding::Postfix).fmt(f)?;
                f.write_char(match repetition {
                    Repetition::Optional => '?',
                    Repetition::ZeroOrMore => '*',
                    Repetition::OneOrMore => '+',
                })
            }
            Form::Separated(item, separator, trailing) => {
                let sign = if *trailing == Trailing::Allowed { "%%" } else { "%" };
                let separator = Part(separator, Binding::Prefix);
                write!(f, "{} {sign} {separator}", Part(item, Binding::Separated))
            }
            Form::Labelled(label, part) => write!(f, "{label}:{}", Part(part, Binding::Prefix)),
            Form::Ahead(part) => write!(f, "&{}", Part(part, Binding::Prefix)),
            Form::NotAhead(part) => write!(f, "!{}", Part(part, Binding::Prefix)),
            Form::Wrap(part, node) => write!(f, "{} -> {node}", Part(part, Binding::Wrap)),
            Form::Check(kinds) => write!(f, "@is({})", joined(kinds, " | ")),
            Form::Gap(Gap::Joined) => f.write_str("@joined"),
            Form::Gap(Gap::Newline) => f.write_str("@newline"),
            Form::Gap(Gap::End) => f.write_str("@end"),
            Form::Any => f.write_str("@any"),
            Form::Tighter => f.write_str("@tighter"),
            Form::Commit => f.write_str("@commit"),
            Form::Base => f.write_str("@base"),
            Form::If(flag) => write!(f, "@if({flag})"),
            Form::With(part, flags) => {
                let change = |(flag, is_set): &(_, bool)| {
                    format!("{}{flag}", if *is_set { '+' } else { '-' })
                };
                write!(
                    f,
                    "{}[{}]",
                    Part(part, Binding::Postfix),
                    joined(flags.iter().map(change), ", ")
                )
            }
            Form::TooDeep => f.write_char('…'),
        }
    }
}
