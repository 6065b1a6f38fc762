//! The notation: from text to the model, and back.

use sipha_core::TextRange;

use crate::model::Declarations;
use crate::{GrammarCode, GrammarDiagnostic};

pub(crate) fn read(_text: &str) -> Result<Declarations, Vec<GrammarDiagnostic>> {
    let message = "the notation's parser is not written yet";
    Err(vec![GrammarDiagnostic::new(GrammarCode::Syntax, TextRange::default(), message)])
}

mod printer;
mod quoting;
pub(crate) use quoting::Quoted;
pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
pub(crate) fn mention(kind: &sipha_core::language::KindInfo) -> String {
    match &kind.literal {
        Some(text) if *text == kind.name => format!("`{}`", Quoted::literal(text)),
        _ => format!("`{}`", kind.name),
    }
}

/// How a pattern must start if it is to run over several lines.
pub(crate) const MULTI_LINE_PATTERN: &str = "(?x";

/// The refusal of a grammar's text, if it is over the limit.
pub(crate) fn too_long(text: &str) -> Option<GrammarDiagnostic> {
    (text.len() > crate::limits::GRAMMAR_BYTES).then(|| {
        let message = format!("the grammar is longer than {} bytes", crate::limits::GRAMMAR_BYTES);
        GrammarDiagnostic::new(GrammarCode::Limit, TextRange::default(), message)
            .with_help("match long lists of words with one pattern")
    })
}
