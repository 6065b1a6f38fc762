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

#[cfg(feature = "macros")]
#[doc(hidden)]
#[path = "macro_support.rs"]
pub mod __private;
mod document;
mod incremental_parser;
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

/// Trees, their nodes and tokens, and their diagnostics.
pub mod syntax {
    pub use sipha_core::{
        Columns, Diagnostic, DiagnosticCode, DiagnosticLabel, GreenNode, Kind, Language, Position,
        SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize, Walk, WalkEvent,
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

    pub use crate::document::{Document, EditOutcome};
    pub use crate::incremental_parser::IncrementalParser;
}

/// Grammars as values: building them, and finding their faults.
pub mod grammar {
    pub use sipha_backends::{Report, check};
    #[doc(no_inline)]
    pub use sipha_grammar::Grammar;
    pub use sipha_grammar::builder::*;
    pub use sipha_grammar::{GrammarCode, GrammarDiagnostic, GrammarError, Severity};
}

/// The choice of a backend, and what it takes to bring a parser or a lexer of your own.
pub mod backend {
    pub use sipha_core::{Driver, Input, Mark, ParserBackend, Token, TokenSet};
    pub use sipha_grammar::{Backend, UnknownBackend};
}
