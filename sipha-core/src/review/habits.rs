//! Mistakes that show in a few characters: another language's way to write something, a character that only looks
//! right, and a backslash that starts no escape.

use std::ops::Range;

use super::proposal::{Proposal, edit, replacement};
use crate::diagnostic::lookalikes::Lookalike;
use crate::language::Mistake;
use crate::tree::cell::Tag;
use crate::tree::stored::{Fault, LexicalError, Problem};
use crate::tree::surroundings::Surroundings;
use crate::{Fix, Kind};

/// How many declared mistakes are tried for one error.
const MOST_DECLARED: usize = 3;

pub(super) fn proposals(around: &mut Surroundings<'_>, fault: &Fault) -> Vec<Proposal> {
    let mut proposals = lookalikes(around, fault).unwrap_or_default();
    proposals.extend(stray_backslash(around, fault).into_iter().flatten());
    proposals.extend(declared(around, fault).into_iter().flatten().take(MOST_DECLARED));
    proposals
}

/// The grammar's `mistake`s on the line of the fault or of the token before it, the nearest first. One of a single
/// character has to be at the fault itself.
fn declared(around: &mut Surroundings<'_>, fault: &Fault) -> Option<Vec<Proposal>> {
    let mistakes = &around.tables().mistakes;
    let previous = around.real_token_before(fault.start).map_or(fault.start, |it| it.start);
    let from = around.line(previous).map_or(previous, |it| it.start);
    let mut token =
        around.real_token_from(fault.start).or_else(|| around.real_token_before(fault.start));
    let mut proposals = Vec::new();
    while let Some(start) = token.map(|it| it.start).filter(|&it| it >= from) {
        for Mistake { wrong, right, message } in mistakes {
            let end = start + wrong.len() as u32;
            let is_at_fault =
                start == fault.start && !matches!(fault.problem, Problem::WrongNode { .. });
            let is_there = (wrong.len() > 1 || is_at_fault) && around.has_at(start, wrong);
            let Some(right) = right.as_ref().filter(|_| is_there) else { continue };
            if around
                .token_at(end - 1)
                .is_some_and(|it| it.end() == end || it.kind() == Kind::ERROR)
            {
                let message =
                    message.clone().unwrap_or_else(|| format!("use `{right}`, not `{wrong}`"));
                let proposal =
                    Proposal::new(replacement(around, start..end, right)).saying(message);
                let found = around.token_at(start)?.kind();
                proposals.push(match is_at_fault {
                    true => Proposal { fault: Some(Fault { end, ..fault.clone() }), ..proposal },
                    false => proposal.at(
                        start..end,
                        found,
                        around.tables().with_literal(right).into_iter().collect(),
                    ),
                });
            }
        }
        token = around.real_token_before(start);
    }
    Some(proposals)
}

/// The plain characters for those at the fault: for both quotes of a pair, or for a whole row of spaces.
fn lookalikes(around: &mut Surroundings<'_>, fault: &Fault) -> Option<Vec<Proposal>> {
    let end = around.line_end(fault.start).unwrap_or(fault.end);
    let line = around.text(fault.start..end);
    let place = |(offset, c): (usize, char)| {
        fault.start + offset as u32..fault.start + (offset + c.len_utf8()) as u32
    };
    let first = line.chars().next()?;
    let Some(lookalike) = Lookalike::of(first) else {
        // A string that a typographic quote was meant to close runs on to the end of the line.
        let is_unclosed = matches!(fault.problem, Problem::Lexical(_)) || fault.is_unmatched();
        let closes = |&(_, c): &(usize, char)| {
            Lookalike::of(c).is_some_and(|it| it.is_quote() && it.plain.starts_with(first))
        };
        let closer = line.char_indices().find(closes).filter(|_| is_unclosed)?;
        let message = format!(
            "unclosed string, since `{}` is a typographic quote and not `{first}`",
            closer.1
        );
        return Some(vec![
            Proposal::new(replacement(around, place(closer), &first.to_string())).saying(message),
        ]);
    };
    let proposal = |message: String, ranges: Vec<Range<u32>>, text: &str| {
        Proposal::new(Fix { message, edits: ranges.into_iter().map(|it| edit(it, text)).collect() })
            .saying(lookalike.message(first))
    };
    if lookalike.is_quote() {
        let closes = |&(_, c): &(usize, char)| {
            Lookalike::of(c)
                .map_or(lookalike.plain.starts_with(c), |it| it.plain == lookalike.plain)
        };
        let pair = [(0, first)].into_iter().chain(line.char_indices().skip(1).find(closes));
        let pair: Vec<_> = pair.map(place).collect();
        // The language may have only the other sort of quote.
        let quotes = [&*lookalike.plain, if lookalike.plain == "'" { "\"" } else { "'" }];
        return Some(
            quotes.map(|it| proposal(format!("use plain `{it}` quotes"), pair.clone(), it)).into(),
        );
    }
    let count = line.chars().take_while(|&c| c == first).count();
    let row = fault.start..fault.start + (count * first.len_utf8()) as u32;
    let message = match &*lookalike.plain {
        "" => "remove it".to_owned(),
        " " => "replace it with a plain space".to_owned(),
        plain => format!("replace it with `{plain}`"),
    };
    Some(vec![proposal(message, vec![row], &lookalike.plain.repeat(count))])
}

/// A strict pattern for strings stops at a bad escape, and all after that is lexed as if it were outside the string.
fn stray_backslash(around: &mut Surroundings<'_>, fault: &Fault) -> Option<[Proposal; 2]> {
    let token =
        around.token_at(fault.start).filter(|it| it.tag() == Tag::Token && fault.is_unmatched())?;
    let text = token.token_text();
    let (before, escape) = text
        .rsplit_once('\\')
        .filter(|it| it.0.contains(['"', '\'']) && it.1.chars().all(char::is_alphanumeric))?;
    let start = token.start + before.len() as u32;
    let next = around
        .after(token.end())
        .next()
        .filter(|it| it.is_alphanumeric() || escape.is_empty() && !it.is_control());
    let end = token.end() + next.map_or(0, |it| it.len_utf8() as u32);
    let fixes = [
        Fix::single(r"write a backslash as `\\`".to_owned(), edit(start..start, "\\")),
        Fix::single("remove the backslash".to_owned(), edit(start..start + 1, "")),
    ];
    let fault = Some(Fault {
        start,
        end,
        found: fault.found,
        problem: Problem::Lexical(LexicalError::Unmatched),
    });
    Some(fixes.map(|fix| Proposal {
        fault: fault.clone(),
        ..Proposal::new(fix).saying("invalid escape in a string".to_owned())
    }))
}
