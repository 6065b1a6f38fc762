//! What an editor shows of a tree: highlights, symbols and folds.
//!
//! All three come from the grammar. Its `highlight` and `symbol` declarations add to defaults that
//! need none.
//!
//! ```
//! use sipha::editor::Roles;
//! use sipha::{Grammar, Parser};
//!
//! let parser = Parser::new(&Grammar::parse(r"
//!     grammar functions;
//!     skip  SPACE = /\s+/;
//!     token NAME  = /[a-z]+/;
//!     File     = Function*;
//!     Function = 'fn' name:NAME '{' Function* '}';
//!     highlight function = Function.name;
//!     symbol function = Function.name;
//! ")?)?;
//! let tree = parser.parse("fn main {\n  fn inner {}\n}").into_tree();
//! let roles = Roles::new(parser.language());
//!
//! let classes = roles.highlights(&tree, tree.root().range()).map(|it| it.class);
//! assert_eq!(classes.take(3).collect::<Vec<_>>(), ["keyword", "function", "bracket"]);
//! let symbols = roles.symbols(&tree).map(|it| (it.name.text(), it.depth));
//! assert_eq!(symbols.collect::<Vec<_>>(), [("main".into(), 0), ("inner".into(), 1)]);
//! assert_eq!(roles.folds(&tree)[0].lines, 0..2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod folds;
mod highlights;
mod symbols;

use std::collections::HashMap;

pub use self::folds::Fold;
pub use self::highlights::Highlight;
pub use self::symbols::Symbol;
use sipha_core::language::{Class, LanguageTables};
use sipha_core::{Kind, Label, Language, SyntaxKind, SyntaxToken, TokenSet};

/// The editor roles of a language, made ready for any number of its trees.
#[derive(Clone, Debug)]
pub struct Roles {
    language: Language,
    /// By kind, the index in [`Roles::classes`] of its class, declared or by default.
    by_kind: Vec<Option<usize>>,
    /// The same for the labelled children of a kind.
    by_field: HashMap<(Kind, Label), usize>,
    classes: Vec<String>,
    /// The tokens at which a fold can start, and those that a fold leaves in sight.
    openers: TokenSet,
    closers: TokenSet,
}

/// The classes that need no declaration, in the order of [`DEFAULT_CLASSES`].
#[derive(Clone, Copy)]
enum DefaultClass {
    Keyword,
    Comment,
    Bracket,
    Operator,
    Punctuation,
}

const DEFAULT_CLASSES: [&str; 5] = ["keyword", "comment", "bracket", "operator", "punctuation"];

impl Roles {
    /// The roles that `language` declares, over the defaults.
    pub fn new(language: &Language) -> Self {
        let tables = LanguageTables::of(language);
        let closers: TokenSet = language.kinds().filter(|&kind| tables.is_closer(kind)).collect();
        let pairs = language.brackets().filter(|&(_, closer)| closers.contains(closer));
        let mut openers: TokenSet = pairs.map(|(opener, _)| opener).collect();
        let mut by_kind = vec![None; tables.kinds.len()];
        for kind in language.kinds() {
            let class =
                default_class(tables, kind, openers.contains(kind) || closers.contains(kind));
            if matches!(class, Some(DefaultClass::Keyword)) {
                openers.insert(kind);
            }
            by_kind[kind.index()] = class.map(|class| class as usize);
        }

        let mut classes = DEFAULT_CLASSES.map(String::from).to_vec();
        let mut by_field = HashMap::new();
        for role in &tables.highlights {
            let class = classes.iter().position(|it| *it == role.class).unwrap_or_else(|| {
                classes.push(role.class.clone());
                classes.len() - 1
            });
            if role.label == Label::NONE {
                by_kind[role.kind.index()] = Some(class);
            } else {
                by_field.insert((role.kind, role.label), class);
            }
        }
        // A malformed string is still shown as a string.
        for (index, info) in tables.kinds.iter().enumerate() {
            if let (Class::Invalid, Some(intended)) = (info.class, info.stands_for) {
                by_kind[index] = by_kind[index].or(by_kind[intended.index()]);
            }
        }
        Self { language: language.clone(), by_kind, by_field, classes, openers, closers }
    }

    /// Every class that a [`Highlight`] can have: the defaults, and then those declared.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.classes.iter().map(String::as_str)
    }

    fn class_of(&self, kind: Kind) -> Option<usize> {
        self.by_kind.get(kind.index()).copied().flatten()
    }
}

fn default_class(tables: &LanguageTables, kind: Kind, is_bracket: bool) -> Option<DefaultClass> {
    Some(match tables.info(kind).literal.as_deref()? {
        _ if tables.info(kind).class != Class::Token => return None,
        blank if blank.trim().is_empty() => return None,
        word if word.contains(char::is_alphabetic) || word == "_" => DefaultClass::Keyword,
        _ if is_bracket => DefaultClass::Bracket,
        "," | ";" | ":" | "." => DefaultClass::Punctuation,
        _ => DefaultClass::Operator,
    })
}

/// Whether `token` is trivia that says something: not blanks, a byte-order mark or a joined line.
fn is_comment<K: SyntaxKind>(token: SyntaxToken<'_, K>) -> bool {
    let says_something = |it: char| !it.is_whitespace() && !matches!(it, '\\' | '\u{feff}');
    token.is_trivia() && token.text().contains(says_something)
}
