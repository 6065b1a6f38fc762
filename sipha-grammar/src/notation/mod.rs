//! The notation: from text to the model, and back.

use sipha_core::TextRange;

use crate::model::Declarations;
use crate::{GrammarCode, GrammarDiagnostic};

pub(crate) fn read(_text: &str) -> Result<Declarations, Vec<GrammarDiagnostic>> {
    let message = "the notation's parser is not written yet";
    Err(vec![GrammarDiagnostic::new(GrammarCode::Syntax, TextRange::default(), message)])
}
