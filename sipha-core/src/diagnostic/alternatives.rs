//! Chooses the few things that a message says were expected, out of all that would have been right.
//!
//! The choice goes by what the open rules need, and not by the repair that recovery chose, so the
//! text after a mistake does not change what is said of it.

use std::cmp::Reverse;

use super::wording::{describe, spacing};
use crate::language::LanguageTables;
use crate::{Kind, TokenSet};

/// A list that is longer than this is cut down to what the open rules need, where that is plain.
const SHORT: usize = 3;
/// The longest list that names operators. An operand can nearly always be followed by one.
const WITH_OPERATORS: usize = 4;
/// The most things that a message lists.
const LONGEST: usize = 6;

/// A short list that stands for `expected`, or none if nothing in it stands out. `needed` is the
/// first token that the open rules cannot do without.
pub(super) fn tokens(
    tables: &LanguageTables,
    expected: &TokenSet,
    needed: Option<Kind>,
) -> Vec<String> {
    let needed = needed.or(Some(Kind::END)).filter(|&kind| expected.contains(kind));
    let is_needed = |kind| Some(kind) == needed;
    let is_comma = |kind| tables.info(kind).literal.as_deref() == Some(",");
    // A soft keyword goes without saying where a name would do.
    let is_soft = |kind| tables.info(kind).stands_for.is_some_and(|it| expected.contains(it));
    let is_worth_naming = |&kind: &Kind| is_needed(kind) || !is_soft(kind);
    let (mut phrases, mut tokens) =
        phrases(tables, &expected.iter().filter(is_worth_naming).collect());
    if !phrases.is_empty() {
        tokens.retain(|&kind| !is_soft(kind));
    }
    if phrases.len() > SHORT {
        // Nearly anything would do, as in the input of a macro.
        phrases.clear();
        tokens.retain(|&kind| is_needed(kind));
    }
    let count = |tokens: &[Kind]| phrases.len() + tokens.len();
    tokens.sort_by_key(|&kind| (kind == Kind::END, tables.is_closer(kind)));

    if count(&tokens) > WITH_OPERATORS {
        let before = tokens.len();
        tokens.retain(|&kind| is_needed(kind) || !tables.operators.contains(kind));
        if tokens.len() < before.min(SHORT + 1)
            && needed.is_some_and(|it| ends_or_divides(tables, it))
        {
            tokens.retain(|&kind| is_needed(kind) || !goes_on_with_an_operand(tables, kind));
        }
        if count(&tokens) == 0 {
            return vec!["an operator".to_owned()];
        }
    }
    let is_closer = |kind| tables.is_closer(kind);
    let is_in_list =
        tokens.iter().any(|&it| is_comma(it)) && tokens.iter().any(|&it| is_closer(it));
    if count(&tokens) > SHORT || is_in_list && !phrases.is_empty() {
        if !phrases.is_empty() {
            tokens.retain(|&kind| is_needed(kind) || is_closer(kind));
        } else if is_in_list {
            tokens.retain(|&kind| is_comma(kind) || is_closer(kind));
        } else if tokens.len() > LONGEST {
            // Of many ways to start something, the one that is needed is only the shortest.
            tokens.retain(|&kind| is_needed(kind) && ends_or_divides(tables, kind));
        }
    }
    let tokens = tokens.into_iter().map(|kind| describe(tables, kind));
    listed(phrases.into_iter().map(str::to_owned).chain(tokens))
}

/// The phrase for the nodes that a check allows, or else their names if those are few.
pub(super) fn nodes(tables: &LanguageTables, allowed: &TokenSet) -> Vec<String> {
    match tables.phrases.iter().find(|(_, kinds)| kinds == allowed) {
        Some((phrase, _)) => vec![phrase.clone()],
        None => listed(allowed.iter().map(|kind| describe(tables, kind))),
    }
}

/// Whether `kind` is a closer, a line break, the end, or a mark that opens nothing.
fn ends_or_divides(tables: &LanguageTables, kind: Kind) -> bool {
    let literal = tables.info(kind).literal.as_deref();
    let is_mark = literal.is_some_and(|it| !it.starts_with(char::is_alphanumeric));
    let is_opener = tables.brackets.iter().any(|&(opener, _)| opener == kind);
    is_mark && !is_opener || tables.is_closer(kind) || spacing(tables, kind).is_some()
}

/// Whether `kind`, after an operand, is likely an operator of sorts, as `:=` is in Python and a string in Lua.
fn goes_on_with_an_operand(tables: &LanguageTables, kind: Kind) -> bool {
    let is_plain = |it: &str| matches!(it, "," | ";" | "=") || it.starts_with(char::is_alphabetic);
    !(kind == Kind::END
        || tables.is_closer(kind)
        || spacing(tables, kind).is_some()
        || tables.info(kind).literal.as_deref().is_some_and(is_plain))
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

/// `names` without repeats, or nothing if they are too many to read.
fn listed(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
        if distinct.len() > LONGEST {
            return Vec::new();
        }
    }
    distinct
}
