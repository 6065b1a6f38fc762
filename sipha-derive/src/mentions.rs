//! Where a grammar first mentions each of its words, and what its doc comments say of them.

use std::collections::{HashMap, HashSet};
use std::fmt;

use sipha_core::{Kind, Language, TextRange};
use sipha_grammar::model::{Declaration, Declarations, Expr, Form, Text};
use sipha_grammar::spelling::Quoted;

/// A word of a grammar.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Word<'a> {
    /// The name of a token, a rule or a node.
    Name(&'a str),
    /// The text of a literal.
    Literal(&'a str),
    Label(&'a str),
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(f, "`{name}`"),
            Self::Literal(text) => write!(f, "the literal `{}`", Quoted::literal(text)),
            Self::Label(label) => write!(f, "the label `{label}`"),
        }
    }
}

#[derive(Default)]
pub(crate) struct Mentions<'a> {
    words: HashMap<Word<'a>, (TextRange, Vec<String>)>,
    /// The literals that have their own text for a name, as in `token nil = 'nil';`.
    self_named: HashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    pub fn new(declarations: &'a Declarations) -> Self {
        let mut mentions = Self::default();
        for (token, docs, _) in declarations.tokens() {
            match (&token.name, token.literal()) {
                (Some(name), literal) => {
                    mentions.add(Word::Name, name, docs);
                    mentions.self_named.extend(
                        literal
                            .filter(|text| text.value == name.value)
                            .map(|text| text.value.as_str()),
                    );
                }
                (None, Some(text)) => mentions.add(Word::Literal, text, docs),
                (None, None) => {}
            }
        }
        for (rule, docs) in declarations.rules() {
            mentions.add(Word::Name, &rule.name, docs);
            for level in rule.body.levels() {
                mentions.add(Word::Name, &level.node, &level.docs);
            }
            for expr in rule.body.expressions().flat_map(Expr::descendants) {
                match expr.form() {
                    Form::Wrap(_, node) => mentions.add(Word::Name, node, &[]),
                    Form::Labelled(label, _) => mentions.add(Word::Label, label, &[]),
                    _ => {}
                }
            }
        }
        for declaration in declarations.iter() {
            for text in declaration.literals() {
                mentions.add(Word::Literal, text, &[]);
            }
            if let Declaration::Layout(layout) = declaration {
                mentions.add(Word::Name, &layout.indent, &[]);
                mentions.add(Word::Name, &layout.dedent, &[]);
            }
        }
        mentions
    }

    fn add(&mut self, word: fn(&'a str) -> Word<'a>, text: &'a Text, docs: &[String]) {
        let (_, all) = self.words.entry(word(&text.value)).or_insert((text.range, Vec::new()));
        if !all.is_empty() && !docs.is_empty() {
            all.push(String::new());
        }
        all.extend_from_slice(docs);
    }

    /// How the grammar writes `kind`: by its text if it is a literal that has no name.
    pub fn word(&self, language: &'a Language, kind: Kind) -> Word<'a> {
        let name = language.kind_name(kind);
        if language.literal(kind) == Some(name) && !self.self_named.contains(name) {
            Word::Literal(name)
        } else {
            Word::Name(name)
        }
    }

    /// Where `word` is first mentioned, or the start of the text if the grammar only implies it.
    pub fn place(&self, word: Word<'a>) -> TextRange {
        self.words.get(&word).map(|(place, _)| *place).unwrap_or_default()
    }

    /// Every doc comment on `word`, each a paragraph.
    pub fn docs(&self, word: Word<'a>) -> &[String] {
        self.words.get(&word).map_or(&[], |(_, docs)| docs)
    }
}
