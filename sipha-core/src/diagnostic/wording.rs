//! The words of a diagnostic. They depend on the grammar and the text, never on the backend.

use super::{Facts, alternatives};
use crate::Kind;
use crate::language::{Gaps, LanguageTables};
use crate::tree::stored::LexicalError;
use crate::tree::stored::Problem;

pub(crate) const CONFLICT: &str =
    "this is a marker of a merge conflict; keep one side, and remove the markers";

/// The message, before control characters are escaped.
pub(super) fn message(tables: &LanguageTables, facts: &Facts) -> String {
    let Facts { fault, excerpt, .. } = facts;
    let found = || match spacing(tables, fault.found) {
        None if is_line_break(facts) => "a line break".to_owned(),
        None if !excerpt.is_empty() => format!("`{excerpt}`"),
        _ => describe(tables, fault.found),
    };
    match &fault.problem {
        _ if let Some(name) = &facts.name => name.clone(),
        _ if facts.is_open_string => "unclosed string".to_owned(),
        Problem::Unexpected { expected, needed, .. } => {
            // A test may have refused the very kind that was expected.
            let others = expected.iter().filter(|&kind| kind != fault.found).collect();
            let listed = alternatives::tokens(tables, &others, *needed);
            let is_wanted = |kind| tables.info(kind).literal.as_ref() == Some(excerpt);
            if !fault.is_unmatched() || is_line_break(facts) {
                mismatch(&listed, &found())
            } else if expected.iter().any(is_wanted) {
                format!("`{excerpt}` would do here, but the lexer is in a mode that lacks it")
            } else {
                let expected = either(&listed).map(|listed| format!("; expected {listed}"));
                stray(excerpt) + &expected.unwrap_or_default()
            }
        }
        Problem::WrongNode { allowed } => mismatch(&alternatives::nodes(tables, allowed), &found()),
        Problem::Spacing { wanted } => {
            match [Gaps::JOINED, Gaps::SPACED, Gaps::NEWLINE].map(|it| wanted.meets(it)) {
                [true, false, false] => {
                    format!("nothing may stand before {} here, not even a space", found())
                }
                [false, true, _] => format!("expected a space before {}", found()),
                [_, false, true] => format!("expected a line break before {}", found()),
                [_, _, _] => format!("a line break may not come before {} here", found()),
            }
        }
        Problem::Chained => format!("`{excerpt}` cannot be chained; add parentheses"),
        Problem::Lexical(error) => lexical(tables, *error, facts),
        Problem::Custom(message) => message.to_string(),
        Problem::TooLarge => "the text is over the size limit, and was not parsed".to_owned(),
    }
}

fn lexical(tables: &LanguageTables, error: LexicalError, facts: &Facts) -> String {
    let (kind, excerpt) = (facts.fault.found, &facts.excerpt);
    let info = tables.info(kind);
    match error {
        LexicalError::Unmatched if kind == Kind::ERROR => stray(excerpt),
        LexicalError::Unmatched if info.literal.is_some() => {
            mismatch(&[describe(tables, kind)], &format!("`{excerpt}`"))
        }
        LexicalError::Unmatched => format!("malformed {}", noun(tables, kind)),
        LexicalError::Unclosed
            if tables.lexer.layout.iter().any(|it| it.continuations.contains(&kind)) =>
        {
            "this continues a line, but the text ends after it".to_owned()
        }
        LexicalError::Unclosed => format!("unclosed {}", noun(tables, kind)),
        LexicalError::Invalid => match (&info.description, info.stands_for) {
            (Some(message), _) => message.clone(),
            (None, Some(intended)) => format!("malformed {}", noun(tables, intended)),
            (None, None) => format!("invalid token `{excerpt}`"),
        },
        LexicalError::Dedent => "this line's indentation matches no enclosing block".to_owned(),
        LexicalError::Tabs => {
            "this line's indentation mixes tabs and spaces ambiguously".to_owned()
        }
    }
}

fn stray(excerpt: &str) -> String {
    let plural = if excerpt.chars().nth(1).is_some() { "s" } else { "" };
    format!("unexpected character{plural} `{excerpt}`")
}

fn mismatch(expected: &[String], found: &str) -> String {
    match either(expected) {
        Some(expected) => format!("expected {expected}, found {found}"),
        None => format!("did not expect {found} here"),
    }
}

fn either(names: &[String]) -> Option<String> {
    let (last, most) = names.split_last()?;
    Some(if most.is_empty() { last.clone() } else { format!("{} or {last}", most.join(", ")) })
}

/// Whether the text at fault is an LF, a CR or both. An excerpt stops before a second break.
fn is_line_break(Facts { fault, excerpt, .. }: &Facts) -> bool {
    matches!((excerpt.as_str(), fault.end - fault.start), ("\n" | "\r", 1) | ("\r…", 2))
}

/// What to call a token whose text would show nothing.
pub(super) fn spacing(tables: &LanguageTables, kind: Kind) -> Option<&'static str> {
    let is_break = matches!(tables.info(kind).literal.as_deref(), Some("\n" | "\r\n" | "\r"));
    match &tables.lexer.layout {
        _ if kind == Kind::END => Some("the end of the text"),
        Some(layout) if kind == layout.newline => Some("a line break"),
        Some(layout) if kind == layout.indent => Some("an indent"),
        Some(layout) if kind == layout.dedent => Some("a dedent"),
        _ => is_break.then_some("a line break"),
    }
}

/// A kind as the object of a sentence: "a number", or a literal in backticks.
pub(super) fn describe(tables: &LanguageTables, kind: Kind) -> String {
    let info = tables.info(kind);
    if let Some(description) = info.description.as_deref().or(spacing(tables, kind)) {
        return description.to_owned();
    }
    if let Some(literal) = &info.literal {
        return format!("`{literal}`");
    }
    let words = words(&info.name);
    let has_vowel_sound = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["una", "uni", "use"].iter().any(|start| words.starts_with(start));
    format!("{} {words}", if has_vowel_sound { "an" } else { "a" })
}

/// A kind without its article: "number".
fn noun(tables: &LanguageTables, kind: Kind) -> String {
    let description = describe(tables, kind);
    let bare = ["a ", "an ", "the "].iter().find_map(|article| description.strip_prefix(article));
    bare.unwrap_or(&description).to_owned()
}

/// A kind as something to point at: its literal in backticks, or else its noun.
pub(super) fn shown(tables: &LanguageTables, kind: Kind) -> String {
    let literal = tables.info(kind).literal.as_ref();
    literal.map_or_else(|| noun(tables, kind), |literal| format!("`{literal}`"))
}

/// `LONG_STRING` or `LongString` as "long string".
fn words(name: &str) -> String {
    let mut words = String::new();
    let mut after_lowercase = false;
    for c in name.trim_matches('_').chars() {
        if c == '_' || c.is_uppercase() && after_lowercase {
            words.push(' ');
        }
        if c != '_' {
            words.extend(c.to_lowercase());
        }
        after_lowercase = c.is_lowercase();
    }
    words
}
