//! What a parse needs at run time. Each module uses only those before it in this list:
//!
//! - `text`: edits, and text made safe to show;
//! - [`language`]: the kinds, labels and lexer tables of a grammar;
//! - `tree`: how a tree is stored and read;
//! - `lexer`: from text to tokens;
//! - `diagnostic`: errors as a person reads them;
//! - `reuse`: what an edit leaves of an old tree;
//! - [`driver`]: what a backend reads tokens and makes nodes through;
//! - [`review`]: a second look at the errors of a parse.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable. A type
//! that it exports has no method for the other crates alone. What they need is a method of a type
//! that it does not export, such as [`LanguageTables::of`](language::LanguageTables::of).

mod diagnostic;
pub mod driver;
pub mod language;
mod lexer;
mod reuse;
pub mod review;
#[cfg(test)]
mod tests;
mod text;
mod tree;

pub use diagnostic::parse_error::ParseError;
pub use diagnostic::{Diagnostic, DiagnosticCode, DiagnosticLabel, diagnostic_label};
pub use driver::handwritten::{Driver, Mark};
pub use driver::parse::{Parse, ParserBackend};
pub use language::Language;
pub use language::kind::{Kind, SyntaxKind};
pub use language::label::Label;
pub use language::token_set::{SetId, TokenSet};
pub use lexer::cancellation::Cancellation;
pub use lexer::input::{Input, Token};
pub use reuse::budget::ReuseBudget;
pub use reuse::cache::ParseCache;
pub use reuse::candidate::{ReusableNode, ReuseCandidate, find_reusable_nodes};
pub use reuse::environment::SettingError;
pub use reuse::options::{ParseOptions, without_fast_paths, without_review};
pub use reuse::region::AffectedRegion;
pub use reuse::session::IncrementalSession;
pub use reuse::stats::{
    CursorStats, FullParseReason, IncrementalStats, Strategy, TraceEvent, Verdict,
};
pub use reuse::version::{CacheKey, RuleName};
pub use text::batch::Batch;
pub use text::edit::{EditError, TextEdit};
pub use text::escape::Visible;
pub use text::fix::Fix;
pub use text_size::{TextRange, TextSize};
pub use tree::element::SyntaxElement;
pub use tree::green::GreenNode;
pub use tree::lines::{Columns, Position};
pub use tree::node::SyntaxNode;
pub use tree::token::SyntaxToken;
pub use tree::walk::{Walk, WalkEvent};
