//! Text to tokens, one at a time, with a stack for modes and brackets and another for blocks.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::lexicon::{
    Action, Condition, DEDENT, Definition, INDENT, Kind, Lexicon, NEWLINE, Pattern, Role, SPACE,
};

/// A token or a piece of trivia. An indent, a dedent and a line break that is implied have no text.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub role: Role,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct Lexed {
    pub lexemes: Vec<Lexeme>,
    pub events: BTreeSet<Event>,
    /// Whether it has stopped at a stray character, a bad indentation or an open comment.
    pub is_broken: bool,
}

/// Something that happened in a text, so that a test can tell that its texts reach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Push,
    Pop,
    Switch,
    /// Text that `main` would read as another token.
    OtherToken,
    /// Text that is trivia here and not in `main`, or the reverse.
    OtherTrivia,
    TriviaChangesMode,
    Indent,
    SeveralDedents,
    BlankLine,
    /// A line break inside brackets or a mode.
    InnerBreak,
    ImpliedBreak,
    Asked,
    AskedChangesMode,
    AtLineStart,
    /// A match that the text after it has ruled out.
    FellBack,
    Nested,
    NestedParts,
}

impl Event {
    pub const ALL: [Self; 17] = [
        Self::Push,
        Self::Pop,
        Self::Switch,
        Self::OtherToken,
        Self::OtherTrivia,
        Self::TriviaChangesMode,
        Self::Indent,
        Self::SeveralDedents,
        Self::BlankLine,
        Self::InnerBreak,
        Self::ImpliedBreak,
        Self::Asked,
        Self::AskedChangesMode,
        Self::AtLineStart,
        Self::FellBack,
        Self::Nested,
        Self::NestedParts,
    ];
}

/// The modes and brackets that are open.
#[derive(Clone)]
pub struct Scopes<'g> {
    lexicon: &'g Lexicon,
    open: Vec<Scope>,
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Mode { mode: usize, is_comment: bool },
    Bracket { closer: char },
}

impl<'g> Scopes<'g> {
    pub fn new(lexicon: &'g Lexicon) -> Self {
        Self { lexicon, open: Vec::new() }
    }

    /// The definitions of the innermost mode.
    pub fn live(&self) -> &'g [Definition] {
        let innermost = self.open.iter().rev().find_map(|scope| match scope {
            Scope::Mode { mode, .. } => Some(*mode),
            Scope::Bracket { .. } => None,
        });
        &self.lexicon.modes[innermost.unwrap_or(self.lexicon.start)]
    }

    pub fn lines_count(&self) -> bool {
        self.lexicon.layout.is_some() && self.open.is_empty()
    }

    /// Whether trivia has pushed a mode that is still open.
    pub fn is_in_comment(&self) -> bool {
        self.open.iter().any(|it| matches!(it, Scope::Mode { is_comment: true, .. }))
    }

    /// Goes past a match of `definition`. Modes and brackets nest in each other, so a token can
    /// close only the innermost.
    pub fn pass(&mut self, &Definition { role, action, .. }: &Definition) -> Option<Event> {
        let is_mode = |scope: &mut Scope| matches!(scope, Scope::Mode { .. });
        match (action, role) {
            (Action::Push(mode), _) => {
                self.open.push(Scope::Mode { mode, is_comment: matches!(role, Role::Trivia(_)) });
                Some(Event::Push)
            }
            (Action::Switch(mode), _) => {
                let left = self.open.pop_if(is_mode);
                self.open.push(Scope::Mode { mode, is_comment: false });
                left.map(|_| Event::Switch)
            }
            (Action::Pop, _) if self.open.pop_if(is_mode).is_some() => Some(Event::Pop),
            (Action::Pop | Action::Stay, Role::Trivia(_)) => None,
            (Action::Pop | Action::Stay, Role::Token(kind)) => {
                self.open.pop_if(|it| *it == Scope::Bracket { closer: kind });
                let brackets = self.lexicon.layout.iter().flat_map(|it| &it.brackets);
                let opened = brackets.filter(|(opener, _)| *opener == kind);
                self.open.extend(opened.map(|&(_, closer)| Scope::Bracket { closer }));
                None
            }
        }
    }
}

/// As much of `text` as can be lexed, with each of the `asked` tokens live at its offset.
pub fn lex(lexicon: &Lexicon, text: &str, asked: &[(usize, Kind)]) -> Lexed {
    let mut lexer = Lexer {
        scopes: Scopes::new(lexicon),
        text,
        rest: text,
        asked,
        empty_line: Some(text),
        blocks: Vec::new(),
        lexed: Lexed::default(),
    };
    lexer.lexed.is_broken = lexer.run().is_none();
    lexer.lexed
}

struct Lexer<'a> {
    scopes: Scopes<'a>,
    text: &'a str,
    rest: &'a str,
    asked: &'a [(usize, Kind)],
    /// The text from the start of the current line, for as long as that line has only trivia.
    empty_line: Option<&'a str>,
    /// The indentation of each open block.
    blocks: Vec<&'a str>,
    lexed: Lexed,
}

impl<'a> Lexer<'a> {
    fn step(&mut self) -> Option<()> {
        let (definition, len) = self.find(self.scopes.live())?;
        self.note_change_of_meaning(definition);
        let (text, rest) = self.rest.split_at(len);
        self.note_options(definition, text);
        let mut role = definition.role;
        match role {
            Role::Trivia(_) => {}
            Role::Token(NEWLINE) if !self.scopes.lines_count() => {
                role = Role::Trivia(SPACE);
                self.lexed.events.insert(Event::InnerBreak);
            }
            Role::Token(NEWLINE) => {
                if self.empty_line.replace(rest).is_some() {
                    role = Role::Trivia(SPACE);
                    self.lexed.events.insert(Event::BlankLine);
                }
            }
            Role::Token(_) => {
                if let Some(line) = self.empty_line.take().filter(|_| self.scopes.lines_count()) {
                    self.align(indentation(line))?;
                }
            }
        }
        self.lexed.events.extend(self.scopes.pass(definition));
        self.add(role, text);
        self.rest = rest;
        Some(())
    }

    fn run(&mut self) -> Option<()> {
        while !self.rest.is_empty() {
            self.step()?;
        }
        if self.scopes.lines_count() {
            if self.empty_line.is_none() {
                self.add(Role::Token(NEWLINE), "");
                self.lexed.events.insert(Event::ImpliedBreak);
            }
            self.align("")?;
        }
        (!self.scopes.is_in_comment()).then_some(())
    }

    /// Opens or closes blocks until the innermost has the indentation `line`.
    fn align(&mut self, line: &'a str) -> Option<()> {
        let mut closed = 0;
        loop {
            match compare(line, self.blocks.last().unwrap_or(&""))? {
                Ordering::Equal => break,
                Ordering::Greater if closed > 0 => return None,
                Ordering::Greater => {
                    self.blocks.push(line);
                    self.add(Role::Token(INDENT), "");
                    self.lexed.events.insert(Event::Indent);
                }
                Ordering::Less => {
                    self.blocks.pop();
                    self.add(Role::Token(DEDENT), "");
                    closed += 1;
                }
            }
        }
        self.lexed.events.extend((closed > 1).then_some(Event::SeveralDedents));
        Some(())
    }

    fn add(&mut self, role: Role, text: &str) {
        self.lexed.lexemes.push(Lexeme { role, text: text.to_owned() });
    }

    /// The definition that matches here, and the length of its match.
    fn find(&self, definitions: &'a [Definition]) -> Option<(&'a Definition, usize)> {
        let before = &self.text[..self.text.len() - self.rest.len()];
        definitions.iter().find_map(|definition| {
            let after = after_match(&definition.pattern, self.rest)?;
            let holds = match definition.condition {
                Condition::None => true,
                Condition::Asked => self
                    .asked
                    .iter()
                    .any(|&(at, kind)| (at, Role::Token(kind)) == (before.len(), definition.role)),
                Condition::AtLineStart => before.is_empty() || before.ends_with(['\r', '\n']),
                Condition::NotBefore(next) => !after.starts_with(next),
            };
            (holds && after.len() < self.rest.len())
                .then_some((definition, self.rest.len() - after.len()))
        })
    }

    fn note_options(&mut self, definition: &Definition, text: &str) {
        let is_ruled_out =
            |it: &Definition| match (it.condition, after_match(&it.pattern, self.rest)) {
                (Condition::NotBefore(next), Some(after)) => after.starts_with(next),
                _ => false,
            };
        self.lexed.events.extend(match (definition.condition, &definition.pattern) {
            (Condition::Asked, _) if definition.action != Action::Stay => {
                Some(Event::AskedChangesMode)
            }
            (Condition::Asked, _) => Some(Event::Asked),
            (Condition::AtLineStart, _) => Some(Event::AtLineStart),
            (_, Pattern::Nested) if text.matches('«').count() > 1 => Some(Event::Nested),
            (_, Pattern::Parts) if text.matches('"').count() > 2 => Some(Event::NestedParts),
            _ => self.scopes.live().iter().any(is_ruled_out).then_some(Event::FellBack),
        });
    }

    fn note_change_of_meaning(&mut self, definition: &Definition) {
        let in_main = self.find(&self.scopes.lexicon.modes[0]).map(|it| it.0.role);
        self.lexed.events.extend(match (definition.role, in_main) {
            (Role::Trivia(_), _) if definition.action != Action::Stay => {
                Some(Event::TriviaChangesMode)
            }
            (Role::Token(here), Some(Role::Token(there))) => {
                (here != there).then_some(Event::OtherToken)
            }
            (Role::Token(_), Some(Role::Trivia(_))) => Some(Event::OtherTrivia),
            (Role::Trivia(_), Some(Role::Token(_))) if !self.scopes.is_in_comment() => {
                Some(Event::OtherTrivia)
            }
            _ => None,
        });
    }
}

/// What is left of `text` after `pattern`.
fn after_match<'t>(pattern: &Pattern, text: &'t str) -> Option<&'t str> {
    let is_in_line = |it: char| it != '\r' && it != '\n';
    match *pattern {
        Pattern::Literal(character) => text.strip_prefix(character),
        Pattern::Run(ref characters) => Some(text.trim_start_matches(|it| characters.contains(it))),
        Pattern::RestOfLine(opener) => {
            Some(text.strip_prefix(opener)?.trim_start_matches(is_in_line))
        }
        Pattern::LineBreak => text.strip_prefix("\r\n").or(text.strip_prefix(['\r', '\n'])),
        Pattern::Double(character) => text.strip_prefix(character)?.strip_prefix(character),
        Pattern::Quoted(quote) => {
            let inside = text.strip_prefix(quote)?;
            inside.trim_start_matches(|it| it != quote && is_in_line(it)).strip_prefix(quote)
        }
        Pattern::Nested => {
            let mut rest = text.strip_prefix('«')?;
            loop {
                rest = rest.trim_start_matches(|it| it != '«' && it != '»');
                match rest.strip_prefix('»') {
                    Some(after) => return Some(after),
                    None => rest = after_match(pattern, rest)?,
                }
            }
        }
        Pattern::Parts => {
            let mut rest = text.strip_prefix('"')?;
            loop {
                rest = rest.trim_start_matches(|it| it != '"' && it != '‹');
                let Some(mut field) = rest.strip_prefix('‹') else {
                    return rest.strip_prefix('"');
                };
                while !field.starts_with('›') {
                    field = field.strip_prefix('a').or_else(|| after_match(pattern, field))?;
                }
                rest = field.strip_prefix('›')?;
            }
        }
    }
}

/// The blanks that `line` starts with, after the last form feed among them.
fn indentation(line: &str) -> &str {
    let blanks = line.split(|it| !" \t\x0c".contains(it)).next().unwrap();
    blanks.rsplit('\x0c').next().unwrap()
}

/// Which indentation is deeper, unless that depends on the width of a tab.
fn compare(line: &str, block: &str) -> Option<Ordering> {
    let width = |blanks: &str, tab: usize| {
        blanks.chars().fold(0, |at, it| if it == '\t' { (at / tab + 1) * tab } else { at + 1 })
    };
    let [wide, narrow] = [8, 1].map(|tab| width(line, tab).cmp(&width(block, tab)));
    (wide == narrow).then_some(wide)
}
