//! What a language is made of, for the crates that make one or run on one.

use super::Language;
use super::lexer_tables::LexerTables;
use crate::language::codec::codec;
use crate::{Kind, Label, TokenSet};

/// The contents of a [`Language`].
#[derive(Clone, Debug)]
pub struct LanguageTables {
    /// The grammar's name.
    pub name: String,
    /// File extensions, without the dot.
    pub extensions: Vec<String>,
    /// Patterns for the ends of the paths of its files.
    pub files: Vec<String>,
    /// The pattern whose group finds the name of a file's encoding at its start.
    pub encoding: Option<String>,
    /// By [`Kind::index`]. The first two are [`Kind::END`] and [`Kind::ERROR`].
    pub kinds: Vec<KindInfo>,
    /// By [`Label::index`].
    pub labels: Vec<String>,
    /// What messages call a rule ("an expression"), with the tokens that start it, or the nodes
    /// that its last check allows.
    pub phrases: Vec<(String, TokenSet)>,
    /// Tokens that can extend an operand, which a message leaves out of a long list.
    pub operators: TokenSet,
    /// Openers with their closers.
    pub brackets: Vec<(Kind, Kind)>,
    /// Whether literals match in any letter case.
    pub ignores_case: bool,
    /// What people write in this language out of another's habits.
    pub mistakes: Vec<Mistake>,
    /// What an editor highlights, and as what.
    pub highlights: Vec<Role>,
    /// The nodes that an editor lists as symbols, each with the label of its name.
    pub symbols: Vec<Role>,
    /// The lexer.
    pub lexer: LexerTables,
}

impl LanguageTables {
    /// A language with no lexer, whose own kinds are `kinds`, numbered from 2.
    pub fn new(name: &str, kinds: impl IntoIterator<Item = KindInfo>) -> Self {
        let fixed = [KindInfo::new("End", Class::Token), KindInfo::new("Error", Class::Token)];
        Self {
            name: name.to_owned(),
            extensions: Vec::new(),
            files: Vec::new(),
            encoding: None,
            kinds: fixed.into_iter().chain(kinds).collect(),
            labels: Vec::new(),
            phrases: Vec::new(),
            operators: TokenSet::new(),
            brackets: Vec::new(),
            ignores_case: false,
            mistakes: Vec::new(),
            highlights: Vec::new(),
            symbols: Vec::new(),
            lexer: LexerTables::default(),
        }
    }

    /// The contents of `language`.
    #[inline]
    pub fn of(language: &Language) -> &Self {
        language.tables()
    }

    /// The language that has these contents.
    pub fn into_language(self) -> Language {
        Language::new(self)
    }

    /// What is known of `kind`, or of the error kind if it is not of this language.
    #[inline]
    pub fn info(&self, kind: Kind) -> &KindInfo {
        self.kinds.get(kind.index()).unwrap_or(&self.kinds[Kind::ERROR.index()])
    }

    /// Whether `found` is a `kind`, or a soft keyword that stands for one.
    #[inline]
    pub fn matches(&self, found: Kind, kind: Kind) -> bool {
        let stands_for =
            |info: &KindInfo| info.stands_for == Some(kind) && info.class == Class::Token;
        found == kind || stands_for(self.info(found))
    }

    /// Whether `kind` closes a bracket. A `>` that is also an operator is not taken to.
    pub fn is_closer(&self, kind: Kind) -> bool {
        self.brackets.iter().any(|&(_, closer)| closer == kind) && !self.operators.contains(kind)
    }

    /// The token whose text is `literal`.
    pub fn with_literal(&self, literal: &str) -> Option<Kind> {
        let index = self
            .kinds
            .iter()
            .position(|it| it.class == Class::Token && it.literal.as_deref() == Some(literal));
        index.map(|it| Kind::new(it as u16))
    }

    /// The label with this name.
    pub fn label(&self, name: &str) -> Option<Label> {
        self.labels.iter().position(|label| label == name).map(Label::from_index)
    }

    /// The name of `label`.
    pub fn label_name(&self, label: Label) -> Option<&str> {
        self.labels.get(label.index()?).map(String::as_str)
    }
}

/// What is known of one kind.
#[derive(Clone, Debug)]
pub struct KindInfo {
    /// Its name in the grammar, or the text of a literal that has none.
    pub name: String,
    /// What sort of thing it is.
    pub class: Class,
    /// Its text, if that is fixed.
    pub literal: Option<String>,
    /// What messages call it. For [`Class::Invalid`], the whole message.
    pub description: Option<String>,
    /// The token that this one may stand for: a soft keyword for a name, or an invalid token for
    /// the one that it is a broken form of.
    pub stands_for: Option<Kind>,
}

impl KindInfo {
    /// A kind with a name and nothing else.
    pub fn new(name: &str, class: Class) -> Self {
        Self { name: name.to_owned(), class, literal: None, description: None, stands_for: None }
    }
}

/// A text that is a known mistake where it makes a parse fail. It has a cure, a message, or both.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// What is written.
    pub wrong: String,
    /// What is meant.
    pub right: Option<String>,
    /// What to say.
    pub message: Option<String>,
}

/// What an editor is to make of a kind, or of a labelled child of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Role {
    /// The grammar's word for it, such as `function`.
    pub class: String,
    /// The token or node.
    pub kind: Kind,
    /// The label of the child, or [`Label::NONE`] for the kind itself.
    pub label: Label,
}

/// The sorts of kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A token that rules match.
    Token,
    /// A token that rules never see.
    Trivia,
    /// A token that is always an error.
    Invalid,
    /// A node.
    Node,
}

codec!(struct LanguageTables {
    name, extensions, files, encoding, kinds, labels, phrases, operators, brackets, ignores_case, mistakes, highlights,
    symbols, lexer
});
codec!(struct KindInfo { name, class, literal, description, stands_for });
codec!(struct Mistake { wrong, right, message });
codec!(struct Role { class, kind, label });
codec!(enum Class { 0 Token, 1 Trivia, 2 Invalid, 3 Node });
