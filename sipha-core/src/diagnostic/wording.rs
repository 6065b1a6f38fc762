//! The words of a diagnostic. They depend on the grammar and the text, never on the backend.

use std::cmp::Reverse;

use super::Facts;
use super::fault::{Flaw, Problem};
use crate::language::LanguageTables;
use crate::{Kind, TokenSet};

/// The most alternatives that a message lists.
const LONGEST_LIST: usize = 4;

/// The message, before control characters are escaped.
pub(super) fn message(tables: &LanguageTables, facts: &Facts) -> String {
    let Facts { fault, excerpt, .. } = facts;
    match &fault.problem {
        Problem::Unexpected { expected, missing, unclosed } => {
            let hint = missing.or(unclosed.filter(|&closer| expected.contains(closer)));
            let found = match spacing(tables, fault.found) {
                None if !excerpt.is_empty() => format!("`{excerpt}`"),
                _ => describe(tables, fault.found),
            };
            mismatch(&alternatives(tables, expected, hint), &found)
        }
        Problem::WrongNode { allowed } => {
            let allowed = allowed.iter().map(|kind| describe(tables, kind)).collect();
            mismatch(&shortened(allowed), &describe(tables, fault.found))
        }
        Problem::Chained => format!("`{excerpt}` cannot be chained; add parentheses"),
        Problem::Lexical(flaw) => lexical(tables, *flaw, facts),
        Problem::Custom(message) => message.to_string(),
        Problem::TooLarge => "the text is over the size limit, and was not parsed".to_owned(),
    }
}

fn lexical(tables: &LanguageTables, flaw: Flaw, facts: &Facts) -> String {
    let (kind, excerpt) = (facts.fault.found, &facts.excerpt);
    let info = tables.info(kind);
    match flaw {
        Flaw::Unmatched if facts.is_open_string => "unclosed string".to_owned(),
        Flaw::Unmatched if kind == Kind::ERROR => {
            let plural = if excerpt.chars().nth(1).is_some() { "s" } else { "" };
            format!("unexpected character{plural} `{excerpt}`")
        }
        Flaw::Unmatched if info.literal.is_some() => {
            mismatch(&[describe(tables, kind)], &format!("`{excerpt}`"))
        }
        Flaw::Unmatched => format!("malformed {}", noun(tables, kind)),
        Flaw::Unclosed => format!("unclosed {}", noun(tables, kind)),
        Flaw::Invalid => match (&info.description, info.stands_for) {
            (Some(message), _) => message.clone(),
            (None, Some(spoiled)) => format!("malformed {}", noun(tables, spoiled)),
            (None, None) => format!("invalid token `{excerpt}`"),
        },
        Flaw::Dedent => "this line's indentation matches no enclosing block".to_owned(),
        Flaw::Tabs => "this line's indentation mixes tabs and spaces ambiguously".to_owned(),
    }
}

fn mismatch(expected: &[String], found: &str) -> String {
    match expected {
        [] => format!("did not expect {found}"),
        [only] => format!("expected {only}, found {found}"),
        [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
    }
}

/// A short list that stands for `expected`. `hint` is the token that recovery would put here.
fn alternatives(tables: &LanguageTables, expected: &TokenSet, hint: Option<Kind>) -> Vec<String> {
    let (phrases, mut tokens) = phrases(tables, expected);
    // A soft keyword goes without saying where a name would do.
    tokens.retain(|&kind| {
        Some(kind) == hint || tables.info(kind).stands_for.is_none_or(|it| !expected.contains(it))
    });
    tokens.sort_by_key(|&kind| kind == Kind::END);

    let is_long = |tokens: &[Kind]| phrases.len() + tokens.len() > LONGEST_LIST;
    if is_long(&tokens) {
        tokens.retain(|&kind| Some(kind) == hint || !tables.operators.contains(kind));
        if tokens.is_empty() && phrases.is_empty() {
            return vec!["an operator".to_owned()];
        }
    }
    if is_long(&tokens) {
        if let Some(hint) = hint {
            return vec![describe(tables, hint)];
        }
        if !phrases.is_empty() {
            tokens.clear();
        }
    }
    let tokens = tokens.into_iter().map(|kind| describe(tables, kind));
    shortened(phrases.into_iter().map(str::to_owned).chain(tokens).collect())
}

/// The phrases that cover parts of `expected`, largest first, and the tokens that they leave.
fn phrases<'l>(tables: &'l LanguageTables, expected: &TokenSet) -> (Vec<&'l str>, Vec<Kind>) {
    // One token is no evidence of a rule, and is more exact than the rule's name.
    let fits = |starts: &TokenSet| starts.len() > 1 && starts.is_subset(expected);
    let mut fitting: Vec<_> = tables.phrases.iter().filter(|(_, starts)| fits(starts)).collect();
    fitting.sort_by_key(|(_, starts)| Reverse(starts.len()));

    let mut covered = TokenSet::new();
    fitting.retain(|(_, starts)| covered.union_with(starts));
    let phrases = fitting.into_iter().map(|(phrase, _)| phrase.as_str()).collect();
    (phrases, expected.iter().filter(|&kind| !covered.contains(kind)).collect())
}

/// `names` without repeats, and with a count in place of the tail of a long list.
fn shortened(names: Vec<String>) -> Vec<String> {
    let mut seen = hashbrown::HashSet::new();
    let distinct: Vec<_> = names.iter().filter(|&name| seen.insert(name)).collect();
    let kept = if distinct.len() > LONGEST_LIST { LONGEST_LIST - 1 } else { distinct.len() };
    let others =
        (kept < distinct.len()).then(|| format!("one of {} others", distinct.len() - kept));
    distinct[..kept].iter().copied().cloned().chain(others).collect()
}

/// What to call a token whose text would show nothing.
fn spacing(tables: &LanguageTables, kind: Kind) -> Option<&'static str> {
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
fn describe(tables: &LanguageTables, kind: Kind) -> String {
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
