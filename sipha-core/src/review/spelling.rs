//! Names that were meant to be keywords.

use std::ops::Range;

use super::proposal::{Proposal, replacement};
use crate::Kind;
use crate::language::Class;
use crate::tree::cell::Tag;
use crate::tree::stored::Fault;
use crate::tree::surroundings::{Surroundings, is_word};

/// How many tokens before an error are taken for any slip of a finger.
const NEAR_TOKENS: usize = 6;
/// How many characters before an error are searched for a keyword with two letters swapped.
const FAR_CHARACTERS: usize = 16 << 10;
/// How many words are tried for one error, near it and again further back.
const MOST_TRIED: usize = 3;
/// In a shorter keyword, one wrong letter makes an everyday name.
const LONG_KEYWORD: usize = 4;

/// For each word at the fault or beside it, the keywords that it is one slip away from.
pub(super) fn near(around: &mut Surroundings<'_>, fault: &Fault) -> Vec<Proposal> {
    let (keywords, mut proposals) = (keywords(around), Vec::new());
    // A decision may have failed by looking one token further.
    let mut token =
        around.real_token_from(fault.end).or_else(|| around.real_token_before(fault.end));
    for _ in 0..NEAR_TOKENS + 2 {
        let Some(word) = token else { break };
        let text = word.token_text();
        if around.tables().info(word.kind()).literal.is_none() {
            let meant = keywords
                .iter()
                .filter(|it| is_swapped(text, it.1))
                .chain(keywords.iter().filter(|it| is_mistyped(text, it.1)));
            proposals
                .extend(meant.map(|&it| proposal(around, word.start..word.end(), word.kind(), it)));
        }
        token = around.real_token_before(word.start);
    }
    proposals.truncate(MOST_TRIED);
    proposals
}

/// The words further back that are a keyword with two letters swapped. After `fucntion(a)`, only the `end` is an error.
pub(super) fn far(around: &mut Surroundings<'_>, fault: &Fault) -> Vec<Proposal> {
    let checksum = |word: &str| {
        (word.len(), word.bytes().map(|it| u32::from(it.to_ascii_lowercase()).pow(2)).sum::<u32>())
    };
    let mut keywords: Vec<_> =
        keywords(around).into_iter().map(|it| (checksum(it.1), it)).collect();
    keywords.sort_unstable();
    let end = (0..NEAR_TOKENS)
        .fold(fault.start, |at, _| around.real_token_before(at).map_or(0, |it| it.start));
    let start = far_before(around, end);
    let text = around.text(start..end);

    let mut proposals = Vec::new();
    for word in text.rsplit(|c| !is_word(c)).filter(|it| it.len() > 1) {
        let sum = checksum(word);
        let alike = keywords[keywords.partition_point(|it| it.0 < sum)..]
            .iter()
            .take_while(|it| it.0 == sum);
        let Some(&(_, keyword)) = alike.into_iter().find(|it| is_swapped(word, it.1.1)) else {
            continue;
        };
        let offset = start + (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
        if let Some(token) =
            around.token_at(offset).filter(|it| it.tag() == Tag::Token && it.token_text() == word)
        {
            proposals.push(proposal(around, token.start..token.end(), token.kind(), keyword));
        }
        if proposals.len() == MOST_TRIED {
            break;
        }
    }
    proposals
}

/// The last place in `range` where a keyword is written as two, the second of which opens a block, as with `else if` for
/// `elseif`. With `indent`, it has to be on a line that has so many blanks.
pub(super) fn split_keyword(
    around: &mut Surroundings<'_>,
    range: Range<u32>,
    indent: Option<u32>,
) -> Option<Proposal> {
    let tables = around.tables();
    let openers = tables
        .brackets
        .iter()
        .filter_map(|it| tables.info(it.0).literal.as_deref())
        .filter(|it| it.starts_with(is_word));
    let keywords = keywords(around);
    let mut splits = openers.flat_map(|opener| {
        let firsts = keywords
            .iter()
            .filter_map(move |&(kind, word)| Some((kind, word, word.strip_suffix(opener)?)));
        firsts
            .filter(|it| tables.with_literal(it.2).is_some())
            .map(move |(kind, word, first)| (kind, word, format!("{first} {opener}")))
    });
    let (kind, keyword, split) = splits.next()?;
    let start = far_before(around, range.end).max(range.start);
    let text = around.text(start..range.end);
    let first = text.rmatch_indices(&split).find_map(|(offset, _)| {
        let token = around
            .token_at(start + offset as u32)
            .filter(|it| it.tag() == Tag::Token && it.start == start + offset as u32)?;
        indent
            .is_none_or(|indent| around.line(token.start).is_some_and(|it| it.indent == indent))
            .then_some(token)
    })?;
    let range = first.start..first.start + split.len() as u32;
    let message =
        format!("`{split}` opens another block, which is never closed; did you mean `{keyword}`?");
    let proposal = Proposal::new(replacement(around, range.clone(), keyword)).saying(message);
    Some(proposal.at(range, first.kind(), [kind].into_iter().collect()))
}

fn far_before(around: &mut Surroundings<'_>, end: u32) -> u32 {
    end - around.before(end).take(FAR_CHARACTERS).map(|it| it.len_utf8() as u32).sum::<u32>()
}

fn keywords<'t>(around: &Surroundings<'t>) -> Vec<(Kind, &'t str)> {
    let tokens =
        (0..).map(Kind::new).zip(&around.tables().kinds).filter(|it| it.1.class == Class::Token);
    let literals = tokens.filter_map(|(kind, info)| Some((kind, info.literal.as_deref()?)));
    literals.filter(|it| it.1.len() > 1 && it.1.chars().all(is_word)).collect()
}

fn proposal(
    around: &mut Surroundings<'_>,
    range: Range<u32>,
    found: Kind,
    (kind, keyword): (Kind, &str),
) -> Proposal {
    let word = around.text(range.clone());
    let is_shouted = around.tables().ignores_case && !word.contains(char::is_lowercase);
    let keyword = if is_shouted { keyword.to_uppercase() } else { keyword.to_owned() };
    let message = format!("`{word}` is not a keyword; did you mean `{keyword}`?");
    let proposal = Proposal::new(replacement(around, range.clone(), &keyword)).saying(message);
    proposal.at(range, found, [kind].into_iter().collect())
}

/// What is left of two words without the start and the end that they share, in any letter case.
fn differences<'w>(a: &'w str, b: &'w str) -> (&'w [u8], &'w [u8]) {
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let start = a.as_bytes().iter().zip(b.as_bytes()).take_while(is_same).count();
    let (a, b) = (&a.as_bytes()[start..], &b.as_bytes()[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(is_same).count();
    (&a[..a.len() - end], &b[..b.len() - end])
}

fn is_swapped(word: &str, keyword: &str) -> bool {
    matches!(differences(word, keyword), ([a, b], [c, d]) if a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c))
}

/// Whether `word` has the wrong letter case, or one letter wrong, left out or added.
fn is_mistyped(word: &str, keyword: &str) -> bool {
    match differences(word, keyword) {
        ([], []) => word != keyword,
        ([] | [_], [] | [_]) => keyword.len() >= LONG_KEYWORD && word.chars().all(is_word),
        _ => false,
    }
}
