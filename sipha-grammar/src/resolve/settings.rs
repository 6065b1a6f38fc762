//! The declarations that speak of the grammar as a whole.

use hashbrown::HashMap;
use regex_automata::nfa::thompson::NFA;

use super::Scope;
use crate::model::{Declaration, Text};
use crate::spelling::Quoted;
use crate::{GrammarCode, limits};

pub(super) fn read(scope: &mut Scope<'_>) {
    let mut seen = HashMap::new();
    for item in &scope.declarations.items {
        let range = item.declaration.range;
        let setting = match &item.declaration.value {
            Declaration::Extensions(extensions) => {
                extensions.iter().for_each(|extension| add_extension(scope, extension));
                continue;
            }
            Declaration::Files(patterns) => {
                patterns.iter().for_each(|pattern| add_files(scope, pattern));
                continue;
            }
            Declaration::Mistake { wrong, message, right } => {
                wrong
                    .iter()
                    .for_each(|wrong| add_mistake(scope, wrong, right.as_ref(), message.clone()));
                continue;
            }
            Declaration::Encoding(pattern) => {
                // Each costs time, and a second is a fault whatever it says.
                if !seen.contains_key("`encoding`") {
                    set_encoding(scope, pattern);
                }
                "`encoding`"
            }
            Declaration::Lookahead(tokens) => {
                if !(1..=limits::LOOKAHEAD).contains(tokens) {
                    let message = format!("the lookahead must be from 1 to {}", limits::LOOKAHEAD);
                    let help = "for a grammar that needs more, write `backend peg;`";
                    scope.report(GrammarCode::Limit, range, message, help);
                }
                "`lookahead`"
            }
            Declaration::Backend(_) => "`backend`",
            Declaration::IgnoreCase => {
                scope.language.ignores_case = true;
                "`ignore case`"
            }
            Declaration::Entry(_) => "`entry`",
            Declaration::Start(_) => "`start`",
            Declaration::Layout(_) => "`layout`",
            _ => continue,
        };
        if let Err(first) = seen.try_insert(setting, range) {
            let first = *first.entry.get();
            scope.report_duplicate(setting, range, first);
        }
    }
}

fn add_mistake(scope: &mut Scope<'_>, wrong: &Text, right: Option<&Text>, message: Option<String>) {
    if wrong.value.is_empty() {
        return scope.report(
            GrammarCode::EmptyToken,
            wrong.range,
            "a mistake cannot be the empty text",
            "write what people type",
        );
    }
    let (wrong, right) = (wrong.value.clone(), right.map(|it| it.value.clone()));
    scope.language.mistakes.push(sipha_core::language::Mistake { wrong, right, message });
}

fn add_extension(scope: &mut Scope<'_>, Text { value, range }: &Text) {
    let is_odd = |character: char| character.is_control() || matches!(character, '/' | '\\' | '*');
    if value.is_empty() || value.starts_with('.') || value.contains(is_odd) {
        let message = format!("`{}` is not a file extension", Quoted::literal(value));
        let help = "write only what follows the dot, as in `'json'`";
        scope.report(GrammarCode::InvalidName, *range, message, help);
    } else {
        scope.language.extensions.push(value.clone());
    }
}

/// The signs that other patterns of files have are refused, so that none is taken for itself in silence.
fn add_files(scope: &mut Scope<'_>, Text { value, range }: &Text) {
    let is_odd = |character: char| character.is_control() || r"\?[]{}".contains(character);
    let is_no_name = |part: &str| ["", ".", ".."].contains(&part) || part.contains("**");
    if value.contains(is_odd) || value.split('/').any(is_no_name) {
        let message = format!("`{}` is not a pattern for files", Quoted::literal(value));
        let help =
            "write the last names of a path, with `/` between them and `*` for any text in one";
        scope.report(GrammarCode::InvalidName, *range, message, help);
    } else {
        scope.language.files.push(value.clone());
    }
}

fn set_encoding(scope: &mut Scope<'_>, Text { value, range }: &Text) {
    let config = NFA::config().nfa_size_limit(Some(limits::ENCODING_NFA_BYTES));
    let (code, message) = match regex_syntax::parse(value) {
        Err(regex_syntax::Error::Parse(error)) => {
            (GrammarCode::InvalidPattern, error.kind().to_string())
        }
        Err(regex_syntax::Error::Translate(error)) => {
            (GrammarCode::InvalidPattern, error.kind().to_string())
        }
        Ok(parsed) if parsed.properties().explicit_captures_len() != 1 => (
            GrammarCode::InvalidPattern,
            "this pattern must have one group that captures".to_owned(),
        ),
        Ok(parsed) if NFA::compiler().configure(config).build_from_hir(&parsed).is_ok() => {
            return scope.language.encoding = Some(value.clone());
        }
        Ok(_) | Err(_) => (GrammarCode::Limit, "this pattern is too large".to_owned()),
    };
    let help = r"put `(…)` around the encoding's name and `(?:…)` around the rest, as in `/#coding=([-\w]+)/`";
    scope.report(code, *range, message, help);
}
