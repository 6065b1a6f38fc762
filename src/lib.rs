//! One grammar gives a parser that turns any text into a lossless tree with good errors, and that
//! reparses after an edit in microseconds, with exactly the result of a fresh parse.
//!
//! ```
//! use sipha::incremental::TextEdit;
//! use sipha::{Document, Grammar, Parser};
//!
//! let grammar = Grammar::parse(r"
//!     grammar sum;
//!     skip  SPACE  = /\s+/;
//!     token NUMBER = /[0-9]+/;
//!     Sum = NUMBER ('+' NUMBER)*;
//! ")?;
//! let mut document = Document::new(Parser::new(&grammar)?, "1 + 2")?;
//! document.edit(&[TextEdit::insert(5.into(), " + 3".into())])?;
//! assert_eq!(document.tree().sexp().to_string(), r#"(Sum "1" "+" "2" "+" "3")"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The types that every program needs are here at the top. The modules hold the rest, by topic.

mod document;
pub mod editor;
mod incremental_parser;
#[cfg(feature = "macros")]
#[doc(hidden)]
mod macro_support;
#[cfg(feature = "query")]
pub mod query;
#[cfg(feature = "render")]
pub mod render;
pub mod testing;
mod typed_node;

pub use document::Document;
pub use sipha_backends::Parser;
pub use sipha_core::{Cancellation, Parse, ParseError, ParseOptions, SettingError};
#[cfg(feature = "macros")]
pub use sipha_derive::{Grammar, SyntaxKind, include_grammar};
pub use sipha_grammar::Grammar;

/// What the command, and the code that the macros write, call. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "macros")]
    pub use crate::macro_support::*;
    pub use crate::testing::edit_check::check_edits_unreviewed;
    pub use crate::testing::fuzzing::{Script, fuzz_announced};
    pub use crate::testing::sentences::generate_judged;
    pub use sipha_core::without_review;
}

/// Trees, their nodes and tokens, and their diagnostics.
///
/// A [`GreenNode`](syntax::GreenNode) owns a tree, a [`SyntaxNode`](syntax::SyntaxNode) is borrowed
/// from it, and a [`Walk`](syntax::Walk) visits all that is under one.
///
/// ```
/// use sipha::syntax::{GreenNode, SyntaxNode, WalkEvent};
/// use sipha::{Grammar, Parser};
///
/// let grammar = Grammar::parse("grammar g; token N = /[0-9]/; List = '(' (item:N | List)* ')';")?;
/// let tree: GreenNode = Parser::new(&grammar)?.parse("(1(2)3)").into_tree();
/// assert_eq!(tree.text(), "(1(2)3)");
///
/// let inner: SyntaxNode<'_> = tree.root().children().next().unwrap();
/// assert_eq!(inner.field("item").unwrap().text(), "2");
/// assert_eq!(inner.parent(), Some(tree.root()));
///
/// let (mut walk, mut outside) = (tree.root().walk(), String::new());
/// while let Some(event) = walk.next() {
///     match event {
///         WalkEvent::Enter(node) if node == inner => walk.skip_subtree(),
///         WalkEvent::Token(token) => outside += token.text(),
///         _ => {}
///     }
/// }
/// assert_eq!(outside, "(13)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod syntax {
    pub use sipha_core::{
        Columns, Diagnostic, DiagnosticCode, DiagnosticLabel, Fix, GreenNode, Kind, Language,
        Position, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize, Walk,
        WalkEvent,
    };

    pub use crate::typed_node::TypedNode;
}

/// Edits, and the reuse of old trees. [`Document`] does all of this for you.
pub mod incremental {
    pub use sipha_core::{
        AffectedRegion, CacheKey, CursorStats, EditError, FullParseReason, IncrementalSession,
        IncrementalStats, ParseCache, ParserBackend, ReusableNode, ReuseBudget, ReuseCandidate,
        RuleName, Strategy, TextEdit, TraceEvent, Verdict, find_reusable_nodes,
    };

    #[doc(no_inline)]
    pub use crate::Document;
    pub use crate::document::EditOutcome;
    pub use crate::incremental_parser::IncrementalParser;
}

/// Grammars as values: building them, finding their faults, and reading their rules.
pub mod grammar {
    pub use sipha_backends::{Report, check};
    #[doc(no_inline)]
    pub use sipha_grammar::Grammar;
    pub use sipha_grammar::builder::*;
    pub use sipha_grammar::{Base, GrammarCode, GrammarDiagnostic, GrammarError, view};
}

/// The choice of a backend, and what it takes to bring a parser or a lexer of your own.
///
/// A parser written by hand works a [`Driver`](backend::Driver), and takes only the kinds and the
/// lexer from a grammar.
///
/// ```
/// use sipha::backend::Driver;
/// use sipha::incremental::IncrementalSession;
/// use sipha::{Grammar, Parser};
///
/// let parser = Parser::new(&Grammar::parse("grammar g; token N = /[0-9]+/; Sum = N '+';")?)?;
/// let language = parser.language();
/// let [sum, number, plus] = ["Sum", "N", "+"].map(|name| language.kind(name).unwrap());
///
/// let session = IncrementalSession::new(None, &[]);
/// let mut driver = Driver::new(language, "sums", "1+2".into(), sum, &session)?;
/// driver.node(sum, |driver| {
///     driver.expect(number);
///     driver.repeat(0, |driver| driver.eat(plus) && driver.expect(number));
/// });
/// assert_eq!(driver.finish()?.tree().sexp().to_string(), r#"(Sum "1" "+" "2")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod backend {
    pub use sipha_backends::{LlParser, PegParser, PrattParser};
    pub use sipha_core::{Driver, Input, Mark, Token};
    pub use sipha_grammar::{Backend, UnknownBackend};

    #[doc(no_inline)]
    pub use crate::incremental::ParserBackend;
}
