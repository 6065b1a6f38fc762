//! From the notation's tree to the model.
//!
//! What is read has no errors and a bounded depth, so every part that the parser expects is there.

use sipha_core::{Kind, TextRange, TextSize};

use super::kinds::*;
use super::parts::*;
use crate::model::{
    Backend, BaseLines, BaseName, Body, Closer, Declaration, Declarations, Expr, Form, Gap, Item,
    KindRef, Layout, Level, Located, Matcher, Repetition, Role, Rule, Target, Text, Token,
    TokenClass, Trailing,
};
use crate::spelling::unquote;
use crate::suggestion::report_undefined;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// Reads the declarations that none of `faults` is in, unless the header has one, and adds its own.
pub(super) fn file(root: Node<'_>, faults: &mut Vec<GrammarDiagnostic>) -> Option<Declarations> {
    let mut places: Vec<TextSize> = faults.iter().map(|fault| fault.range().start()).collect();
    places.sort_unstable();
    let is_intact = |node: &Node<'_>| {
        // What a declaration lacks at its end is reported at the token after it.
        let mut after = std::iter::successors(node.last_token(), |leaf| leaf.next_token()).skip(1);
        let next = after.find(|leaf| !leaf.is_trivia()).map(|leaf| leaf.range().start());
        let place = places.get(places.partition_point(|&place| place < node.range().start()));
        node.kind() != Kind::ERROR
            && place.is_none_or(|&place| next.is_some_and(|next| place > next))
    };
    let mut nodes = root.children();
    let header = nodes.next().filter(|it| it.first_token().is_some()).filter(is_intact)?;
    let (mut reader, mut items) = (Reader::default(), Vec::new());
    let base = header.children().next().map(|clause| reader.base(clause));
    faults.append(&mut reader.faults);
    for node in nodes.filter(is_intact) {
        let read = reader.items(node);
        items.extend(read.into_iter().filter(|_| reader.faults.is_empty()));
        faults.append(&mut reader.faults);
    }
    Some(Declarations { docs: docs(header), name: name(header), base, items })
}

#[derive(Default)]
struct Reader {
    faults: Vec<GrammarDiagnostic>,
    /// How many tokens have been copied into modes. Each is a pattern, and so has their limit.
    shared_tokens: usize,
}

impl Reader {
    fn base(&mut self, clause: Node<'_>) -> Located<BaseName> {
        match self.kinds(clause, 0).pop().expect(COMPLETE) {
            KindRef::Name(Text { value, range }) => {
                Located { value: BaseName::Bundled(value), range }
            }
            KindRef::Literal(Text { value, range }) => {
                Located { value: BaseName::File(value), range }
            }
        }
    }

    /// The items of `node`, with what stands before its declaration.
    fn prefixed(&mut self, node: Node<'_>) -> Vec<Item> {
        let mut allowed = Vec::new();
        for code in node.children().filter(|child| child.kind() == CODE) {
            allowed.extend(self.warning(code).filter(|it| !allowed.contains(it)));
        }
        let (docs, overrides) = (docs(node), find(node, OVERRIDE_KW).is_some());
        let declaration = node.children().last().expect(COMPLETE);
        let items = self.items(declaration).into_iter().map(|item| Item {
            docs: [docs.as_slice(), &item.docs].concat(),
            allowed: allowed.clone(),
            overrides,
            declaration: Located { range: node.range(), ..item.declaration },
        });
        items.collect()
    }

    fn warning(&mut self, node: Node<'_>) -> Option<GrammarCode> {
        let name = Text { value: leaves(node).map(Leaf::text).collect(), range: node.range() };
        let codes = GrammarCode::ALL.iter().copied();
        match codes.clone().find(|code| code.as_str() == name.value) {
            Some(code) if code.is_warning() => return Some(code),
            Some(code) => self.faults.push(GrammarDiagnostic::not_allowable(code, name.range)),
            None => {
                let known = codes.filter(|code| code.is_warning()).map(GrammarCode::as_str);
                let fix = "write the code that the warning shows, as in `unused-token`";
                report_undefined(&mut self.faults, "warning", &name, known, fix);
            }
        }
        None
    }

    /// The item of `node`, or one for each of the modes that it names.
    fn items(&mut self, node: Node<'_>) -> Vec<Item> {
        if node.kind() == PREFIXED {
            return self.prefixed(node);
        }
        if node.kind() != MODE {
            return vec![self.item(node)];
        }
        let tokens: Vec<Item> = node.children().flat_map(|token| self.items(token)).collect();
        let names = all(node, NAME).count();
        self.shared_tokens += if names > 1 { names * tokens.len().max(1) } else { 0 };
        if self.shared_tokens > limits::PATTERNS {
            let message = format!("modes share more than {} tokens", limits::PATTERNS);
            self.report(GrammarCode::Limit, name(node).range, &message, "name fewer modes");
            return Vec::new();
        }
        let modes = all(node, NAME).map(|name| {
            let value = Declaration::Mode { name: word(name), items: tokens.clone() };
            Item::new(docs(node), Located { value, range: node.range() })
        });
        modes.collect()
    }

    fn item(&mut self, node: Node<'_>) -> Item {
        let declaration = Located { value: self.declaration(node), range: node.range() };
        Item::new(docs(node), declaration)
    }

    fn declaration(&mut self, node: Node<'_>) -> Declaration {
        match node.kind() {
            EXTENSIONS => {
                Declaration::Extensions(all(node, LITERAL).map(|leaf| self.quoted(leaf)).collect())
            }
            FILES => Declaration::Files(all(node, LITERAL).map(|leaf| self.quoted(leaf)).collect()),
            ENCODING => Declaration::Encoding(pattern(one(node, PATTERN))),
            ENTRY => Declaration::Entry(name(node)),
            REMOVE => Declaration::Remove(self.kinds(node, 0)),
            BACKEND => Declaration::Backend(self.backend(name(node))),
            // A number too large for the model is far over the limit, which is reported later.
            LOOKAHEAD => {
                Declaration::Lookahead(one(node, NUMBER).text().parse().unwrap_or(u8::MAX))
            }
            IGNORE_CASE => Declaration::IgnoreCase,
            FLAGS => Declaration::Flags(all(node, NAME).map(word).collect()),
            START => Declaration::Start(name(node)),
            FRAGMENT => {
                Declaration::Fragment { name: name(node), pattern: pattern(one(node, PATTERN)) }
            }
            TOKEN => Declaration::Token(self.token(node)),
            SOFT => Declaration::Soft { token: name(node), keywords: self.kinds(node, 1) },
            MISTAKE => Declaration::Mistake {
                wrong: all(node, LITERAL).map(|leaf| self.quoted(leaf)).collect(),
                message: self.description(node),
                right: node.children().next().map(|meant| self.quoted(one(meant, LITERAL))),
            },
            LAYOUT => Declaration::Layout(self.layout(node)),
            HIGHLIGHT => Declaration::Highlight(self.role(node)),
            SYMBOL => Declaration::Symbol(self.role(node)),
            _ => Declaration::Rule(self.rule(node)),
        }
    }

    fn backend(&mut self, name: Text) -> Backend {
        name.value.parse().unwrap_or_else(|_| {
            let message = format!("there is no backend named `{name}`");
            let help = "write `auto`, `ll`, `pratt` or `peg`";
            self.report(GrammarCode::UndefinedName, name.range, &message, help);
            Backend::Auto
        })
    }

    fn token(&mut self, node: Node<'_>) -> Token {
        let class = match first(node) {
            SKIP_KW => TokenClass::Skip,
            ERROR_KW => TokenClass::Error,
            MORE_KW => TokenClass::More,
            _ => TokenClass::Token,
        };
        let literal = find(node, LITERAL).map(|leaf| Matcher::Literal(self.quoted(leaf)));
        let matcher = literal.or_else(|| find(node, PATTERN).map(pattern).map(Matcher::Pattern));
        let mut token = Token::new(class, matcher);
        token.name = find(node, NAME).map(word);
        token.description = self.description(node);
        for option in node.children() {
            if self.set_option(&mut token, option) {
                let message = "this token already has such an option";
                self.report(GrammarCode::Duplicate, option.range(), message, "remove one of them");
            }
        }
        let has_closer = token.closer.is_some() || token.until_pop;
        if token.name.is_none() && has_closer && class != TokenClass::More {
            let range = token.closer.as_ref().map_or(node.range(), |closer| closer.text.range);
            let help = "write `token NAME = …`";
            self.report(GrammarCode::Syntax, range, "a token with a closer needs a name", help);
        }
        token
    }

    /// Says whether the option was set before.
    fn set_option(&mut self, token: &mut Token, option: Node<'_>) -> bool {
        match option.kind() {
            UNTIL if find(option, POP_KW).is_some() => {
                std::mem::replace(&mut token.until_pop, true) || token.closer.is_some()
            }
            UNTIL => {
                let text = self.quoted(one(option, LITERAL));
                let whole_line = find(option, LINE_KW).is_some();
                token.closer.replace(Closer { text, whole_line }).is_some() || token.until_pop
            }
            NESTED => std::mem::replace(&mut token.nested, true),
            CONTINUES_LINE => std::mem::replace(&mut token.continues_line, true),
            ASKED => std::mem::replace(&mut token.asked, true),
            NOT_BEFORE => token.not_before.replace(pattern(one(option, PATTERN))).is_some(),
            AT_START if find(option, LINE_KW).is_some() => {
                std::mem::replace(&mut token.at_line_start, true)
            }
            AT_START => std::mem::replace(&mut token.at_start, true),
            MODE_CHANGE => match find(option, NAME) {
                Some(mode) => token.pushes.replace(word(mode)).is_some(),
                None => std::mem::replace(&mut token.pops, true),
            },
            _ => token.stands_for.replace(name(option)).is_some(),
        }
    }

    fn layout(&mut self, node: Node<'_>) -> Layout {
        let mut names = all(node, NAME).map(word);
        let [newline, indent, dedent] = std::array::from_fn(|_| names.next().expect(COMPLETE));
        let mut kinds = self.kinds(node, 3).into_iter();
        let brackets = std::iter::from_fn(|| kinds.next().zip(kinds.next())).collect();
        Layout { newline, indent, dedent, brackets }
    }

    fn role(&mut self, node: Node<'_>) -> Role {
        let targets = node.children().map(|target| match all(target, NAME).nth(1) {
            Some(label) => Target::Field { node: name(target), label: word(label) },
            None => Target::Kind(self.kinds(target, 0).pop().expect(COMPLETE)),
        });
        Role { class: name(node), targets: targets.collect() }
    }

    /// The names and literals of `node`, after the first `skipped`.
    fn kinds(&mut self, node: Node<'_>, skipped: usize) -> Vec<KindRef> {
        let mentions = leaves(node).filter(|leaf| matches!(leaf.kind(), NAME | LITERAL));
        let kinds = mentions.skip(skipped).map(|leaf| match leaf.kind() {
            NAME => KindRef::Name(word(leaf)),
            _ => KindRef::Literal(self.quoted(leaf)),
        });
        kinds.collect()
    }

    fn rule(&mut self, node: Node<'_>) -> Rule {
        let body = match node.children().nth(1) {
            Some(levels) => self.operators(child(node, 0), levels),
            None => Body::Plain(self.outermost(child(node, 0))),
        };
        Rule {
            name: name(node),
            parameters: all(node, NAME).skip(1).map(word).collect(),
            description: self.description(node),
            volatile: first(node) == VOLATILE_KW,
            body,
            base_lines: node.children().nth(1).map_or_else(Vec::new, |it| self.base_lines(it)),
        }
    }

    fn base_lines(&mut self, levels: Node<'_>) -> Vec<Located<BaseLines>> {
        let mut lines = Vec::new();
        for (index, line) in levels.children().enumerate().filter(|it| it.1.kind() == BASE_LINES) {
            let (position, through) = (index - lines.len(), self.kinds(line, 0).pop());
            lines.push(Located { value: BaseLines { position, through }, range: line.range() });
        }
        lines
    }

    fn operators(&mut self, head: Node<'_>, levels: Node<'_>) -> Body {
        let atom = match *head.children().collect::<Vec<_>>() {
            [word, atom]
                if (head.kind(), atom.kind()) == (SEQUENCE, GROUP)
                    && word.text() == "operators" =>
            {
                atom
            }
            _ => {
                let message =
                    "only `operators(…)` can stand before `{`, as the whole body of a rule";
                let help = "give the operators a rule of their own, and call that";
                self.report(GrammarCode::Syntax, one(levels, OPEN_BRACE).range(), message, help);
                head
            }
        };
        let atom = self.outermost(atom);
        let levels = levels.children().filter(|line| line.kind() == LEVEL).map(|level| {
            let placement = placement(first(level)).expect(COMPLETE);
            let operator = self.outermost(child(level, 0));
            Level { docs: docs(level), placement, node: name(level), operator }
        });
        Body::Operators { atom, levels: levels.collect() }
    }

    fn outermost(&mut self, node: Node<'_>) -> Expr {
        let expr = self.expr(node);
        if matches!(expr.form(), Form::TooDeep) {
            self.faults.push(GrammarDiagnostic::too_deep(node.range()));
        }
        expr
    }

    /// Reads the parts before the whole, in a frame that is small enough to recurse on.
    fn expr(&mut self, node: Node<'_>) -> Expr {
        let mut parts = Vec::new();
        for part in node.children() {
            parts.push(self.expr(part));
        }
        self.assemble(node, parts)
    }

    fn assemble(&mut self, node: Node<'_>, mut parts: Vec<Expr>) -> Expr {
        let mut last = || Box::new(parts.pop().expect(COMPLETE));
        let form = match (node.kind(), first_if_any(node)) {
            (GROUP, _) => return *last(),
            (CHOICE, _) => Form::Choice(parts),
            (WRAP, _) => Form::Wrap(last(), name(node)),
            (SEPARATED, sign) => {
                let trailing =
                    if sign == Some(PERCENT) { Trailing::Forbidden } else { Trailing::Allowed };
                let separator = last();
                Form::Separated(last(), separator, trailing)
            }
            (LABELLED, _) => Form::Labelled(name(node), last()),
            (AHEAD, Some(AMPERSAND)) => Form::Ahead(last()),
            (AHEAD, _) => Form::NotAhead(last()),
            (REPEAT, Some(QUESTION)) => Form::Repeat(last(), Repetition::Optional),
            (REPEAT, Some(STAR)) => Form::Repeat(last(), Repetition::ZeroOrMore),
            (REPEAT, _) => Form::Repeat(last(), Repetition::OneOrMore),
            (REFERENCE, _) => Form::Name(name(node), parts),
            (TEXT, _) => Form::Literal(self.quoted(one(node, LITERAL))),
            (CHECK, _) => Form::Check(self.kinds(node, 0)),
            (WORD, Some(AT_JOINED)) => Form::Gap(Gap::Joined),
            (WORD, Some(AT_NEWLINE)) => Form::Gap(Gap::Newline),
            (WORD, Some(AT_END)) => Form::Gap(Gap::End),
            (WORD, Some(AT_ANY)) => Form::Any,
            (WORD, Some(AT_COMMIT)) => Form::Commit,
            (WORD, Some(AT_BASE)) => Form::Base,
            (WORD, _) => Form::Tighter,
            (IF, _) => Form::If(name(node)),
            (WITH, _) => {
                let signs = leaves(node).filter(|leaf| matches!(leaf.kind(), PLUS | MINUS));
                let flags = all(node, NAME).map(word).zip(signs.map(|sign| sign.kind() == PLUS));
                Form::With(last(), flags.collect())
            }
            _ => Form::Sequence(parts),
        };
        Expr::new(form, node.range())
    }

    fn description(&mut self, node: Node<'_>) -> Option<String> {
        find(node, DESCRIPTION).map(|leaf| self.quoted(leaf).value)
    }

    fn quoted(&mut self, leaf: Leaf<'_>) -> Text {
        let value = unquote(leaf.text()).unwrap_or_else(|escape| {
            let [start, end] = [escape.start, escape.end].map(|at| TextSize::new(at as u32));
            let range = TextRange::new(start, end) + leaf.range().start();
            let help = r#"the escapes are \n, \r, \t, \0, \\, \', \", \x7F and \u{…}"#;
            self.report(GrammarCode::Syntax, range, "this is not an escape", help);
            String::new()
        });
        Text { value, range: leaf.range() }
    }

    fn report(&mut self, code: GrammarCode, range: TextRange, message: &str, help: &str) {
        self.faults.push(code.at(range, message, help));
    }
}
