//! What a parse needs at run time: text, trees, the lexer, diagnostics, the driver and reuse.
//!
//! This crate is a part of `sipha`. Depend on that one: only what it exports is stable.

pub mod codec;
mod diagnostic;
mod kind;
pub mod language;
pub mod lexer;
#[cfg(feature = "serde")]
mod serialize;
#[cfg(test)]
mod tests;
mod text;
mod token_set;
mod tree;

pub use diagnostic::{Diagnostic, DiagnosticCode, DiagnosticLabel};
pub use kind::{Kind, Label, SyntaxKind};
pub use language::Language;
pub use text::edit::{EditError, TextEdit};
pub use text_size::{TextRange, TextSize};
pub use token_set::TokenSet;
pub use tree::element::SyntaxElement;
pub use tree::green::GreenNode;
pub use tree::lines::{Columns, Position};
pub use tree::node::SyntaxNode;
pub use tree::token::SyntaxToken;
pub use tree::walk::{Walk, WalkEvent};
