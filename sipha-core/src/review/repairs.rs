//! Changes of one token, ranked by how far the parse then gets and by how often people make the mistake.

use std::cmp::Reverse;

use super::indentation::closing_at;
use super::proposal::{Proposal, edit, replacement};
use super::trials::Target;
use crate::diagnostic::insertion::insertion;
use crate::language::LanguageTables;
use crate::text::escape::Visible;
use crate::tree::place::Place;
use crate::tree::stored::{Fault, Problem};
use crate::tree::surroundings::{Surroundings, is_blank, is_word};
use crate::{Fix, Kind, TokenSet};

/// How many changes are tried at one token.
const MOST_TRIED: usize = 4;

/// What a backend sees ahead of it at some token.
#[derive(Debug, Default)]
pub struct Prospect {
    /// Every kind of token that could stand there.
    pub expected: TokenSet,
    /// The changes that let the parse go on, each with how many tokens it then gets through, from that one on.
    pub changes: Vec<(Change, usize)>,
}

impl Change {
    /// The token that it puts in.
    fn token(self) -> Option<Kind> {
        match self {
            Self::Insert(kind) | Self::StartWith(kind) | Self::Replace(kind) => Some(kind),
            Self::Delete | Self::Break | Self::Join => None,
        }
    }

    fn is_insertion(self) -> bool {
        matches!(self, Self::Insert(_) | Self::StartWith(_))
    }
}

impl Prospect {
    /// Over how many tokens changes are compared.
    pub const HORIZON: usize = 24;
}

/// A change to the text at one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Another goes before it, straight after the last.
    Insert(Kind),
    /// It starts a line, and another goes before it there.
    StartWith(Kind),
    /// Another takes its place.
    Replace(Kind),
    /// It goes.
    Delete,
    /// It starts a new line.
    Break,
    /// It goes on the line before.
    Join,
}

/// The sorts of mistake, the commonest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Doubled,
    /// A separator, a closer or the one token that the open rules need is missing, or a closer is of the wrong kind.
    Punctuation,
    LineBreak,
    MissingOrStray,
    Replaced,
}

pub(super) fn proposals<'t>(
    around: &mut Surroundings<'t>,
    fault: &Fault,
    target: Target,
    prospect: &Prospect,
) -> Vec<Proposal> {
    let tables = around.tables();
    let is_wrong_node = matches!(fault.problem, Problem::WrongNode { .. });
    let is_at_fault = target.start >= if is_wrong_node { fault.end } else { fault.start };
    let is_real = target.start != fault.start || fault.start < fault.end;
    let is_word_kind =
        |kind| tables.info(kind).literal.as_ref().is_some_and(|it| it.starts_with(is_word));
    let is_keyword = |kind| is_word_kind(kind) && !tables.is_closer(kind);
    let takes_a_name = prospect.changes.iter().any(|&it| matches!(it, (Change::Insert(kind), Prospect::HORIZON) if tables.info(kind).literal.is_none()));
    let gap = match fault.problem {
        Problem::Unexpected { gap, .. } if is_at_fault => gap,
        _ => 0,
    };
    let token = around.token_at(target.start).filter(|_| is_real);
    let previous = around.visible_token_before(target.start);
    let is_inside_phrase = previous.filter(|&it| is_name(tables, it)).is_some_and(|name| {
        let is_first = name.start == 0 || around.indent_before(name.start).is_some();
        let is_close = name.end() == target.start;
        token.is_some_and(|it| is_close || is_first && !tables.is_closer(it.kind()))
            && !target.starts_line
    });
    let site = Site {
        tables,
        start: target.start,
        token,
        previous,
        is_inside_phrase,
        starts_line: target.starts_line,
        is_in_brackets: prospect
            .expected
            .iter()
            .any(|it| tables.is_closer(it) && !is_word_kind(it)),
        is_after_line: around
            .real_token_before(target.start.saturating_sub(gap))
            .is_some_and(|it| it.token_text().trim().is_empty()),
        needed: match fault.problem {
            // After `x.`, a keyword may be the shortest way on, but a name is as likely.
            Problem::Unexpected { needed, .. } if is_at_fault => {
                needed.filter(|&it| !(is_keyword(it) && takes_a_name))
            }
            _ => None,
        },
    };
    // A node that is wrong where it stands has a good message already, unless it is only cut off from what follows.
    let mut changes = prospect.changes.clone();
    // A closer may change how the text after it is lexed, which the prospect does not know.
    if is_at_fault && (tables.lexer.layout.is_some() || tables.lexer.modes.len() > 1) {
        let closers =
            prospect.expected.iter().filter(|&it| tables.is_closer(it) && site.starts_line);
        changes.extend(closers.map(|it| (Change::Insert(it), Prospect::HORIZON)));
    }
    let starts_something = |change: Change| {
        change.token().is_some_and(|it| target.starts_line && is_keyword(it) || site.is_opener(it))
    };
    changes.retain(|&(change, reach)| {
        let is_in_place = is_at_fault
            || reach == Prospect::HORIZON && (change.is_insertion() || change == Change::Join);
        site.can_make(change)
            && site.is_credible(change, reach)
            && is_in_place
            && (!is_wrong_node
                || site.sort(change) == Sort::Punctuation
                || !is_at_fault && starts_something(change))
    });
    changes.sort_by_key(|&(change, reach)| (Reverse(reach), site.sort(change), site.order(change)));

    let mut proposals = Vec::from_iter(site.trailing_comma(around).filter(|_| is_at_fault));
    // Changes that leave the same brackets open lead to the same errors, so the first of them speaks for all.
    let effect = |change| (site.brackets(change), site.sort(change) == Sort::LineBreak);
    while let Some(&(first, reach)) = changes.first().filter(|_| proposals.len() < MOST_TRIED) {
        let alike = changes.extract_if(.., |it| effect(it.0) == effect(first));
        let mut peers: Vec<_> = alike
            .filter(|it| (it.1, site.sort(it.0)) == (reach, site.sort(first)))
            .map(|it| it.0)
            .collect();
        peers.dedup_by_key(|it| it.token().ok_or(*it));
        let Some(mut proposal) = site.proposal(around, &peers) else { continue };
        if is_wrong_node && is_at_fault {
            let end = site.token.map_or(target.start, Place::end);
            proposal = proposal.at(target.start..end, target.kind, prospect.expected.clone());
        }
        proposals.push(proposal);
    }
    proposals
}

fn is_name(tables: &LanguageTables, token: Place<'_>) -> bool {
    tables.info(token.kind()).literal.is_none()
        && token.token_text().starts_with(|it: char| is_word(it) && !it.is_numeric())
}

/// The place of the changes.
struct Site<'t> {
    tables: &'t LanguageTables,
    start: u32,
    /// The token there, unless it has no width.
    token: Option<Place<'t>>,
    previous: Option<Place<'t>>,
    starts_line: bool,
    is_in_brackets: bool,
    /// Whether the token before it is a line break.
    is_after_line: bool,
    /// Whether the token touches a name before it, or comes next on a line that a name starts.
    is_inside_phrase: bool,
    needed: Option<Kind>,
}

impl Site<'_> {
    fn literal(&self, kind: Kind) -> Option<&str> {
        self.tables.info(kind).literal.as_deref()
    }

    fn is_separator(&self, kind: Kind) -> bool {
        matches!(self.literal(kind), Some("," | ";"))
    }

    fn is_at_closer(&self) -> bool {
        self.token.is_some_and(|it| self.tables.is_closer(it.kind()))
    }

    fn can_make(&self, change: Change) -> bool {
        let is_layout = |kind| {
            self.tables
                .lexer
                .layout
                .iter()
                .any(|it| [it.newline, it.indent, it.dedent].contains(&kind))
        };
        let has_token = self.token.is_some_and(|it| !is_layout(it.kind()));
        match change {
            // After a line break that counts, a token can go only on the next line, unless it closes what was open there.
            Change::Insert(kind) if self.is_after_line && !self.tables.is_closer(kind) => false,
            // `print "a"` and `f() = 1` are not two statements each.
            Change::Insert(kind) if self.literal(kind) == Some(";") && !self.is_at_closer() => {
                !self.is_inside_phrase
            }
            Change::Insert(kind) | Change::StartWith(kind) => !is_layout(kind),
            // In `[1 2 3]`, the `2` is not a comma or an operator that was mistyped.
            Change::Replace(kind)
                if self.is_separator(kind) || self.tables.operators.contains(kind) =>
            {
                has_token && self.token.is_some_and(|it| self.literal(it.kind()).is_some())
            }
            Change::Replace(kind) => has_token && !is_layout(kind),
            Change::Delete => has_token,
            Change::Break => has_token && !self.starts_line && !self.is_inside_phrase,
            Change::Join => has_token && self.starts_line,
        }
    }

    /// Where the parse soon fails again, only the commonest mistakes are believed. Any other change fits for a while by chance.
    fn is_credible(&self, change: Change, reach: usize) -> bool {
        let is_plain = self.sort(change) < Sort::Replaced && self.brackets(change) == [None, None];
        reach == Prospect::HORIZON
            || is_plain
            || self.sort(change) <= Sort::Punctuation
                && !matches!(change, Change::Insert(it) if self.is_opener(it))
    }

    fn is_opener(&self, kind: Kind) -> bool {
        self.tables
            .brackets
            .iter()
            .any(|&(opener, closer)| opener == kind && self.tables.is_closer(closer))
    }

    fn sort(&self, change: Change) -> Sort {
        let is_doubled = self.token.zip(self.previous).is_some_and(|(a, b)| {
            a.token_text() == b.token_text() && self.literal(a.kind()).is_some()
        });
        match change {
            Change::Delete if is_doubled => Sort::Doubled,
            // Outside brackets, a comma is one guess among many.
            Change::Insert(kind) if self.literal(kind) == Some(",") && !self.is_in_brackets => {
                Sort::MissingOrStray
            }
            Change::Insert(kind) if self.is_separator(kind) || self.tables.is_closer(kind) => {
                Sort::Punctuation
            }
            Change::Insert(kind) if self.needed == Some(kind) && self.literal(kind).is_some() => {
                Sort::Punctuation
            }
            Change::Replace(kind) if self.tables.is_closer(kind) && self.is_at_closer() => {
                Sort::Punctuation
            }
            // A closer with nothing open is more often one too many than half of an empty pair.
            Change::Insert(kind) | Change::StartWith(kind)
                if self.is_opener(kind) && self.is_at_closer() && !self.is_inside_phrase =>
            {
                Sort::Replaced
            }
            Change::Break | Change::Join => Sort::LineBreak,
            Change::Insert(_) | Change::StartWith(_) | Change::Delete => Sort::MissingOrStray,
            Change::Replace(_) => Sort::Replaced,
        }
    }

    /// Among changes of one sort, the tree comes from the first: a name before a mark, and a mark before a word.
    fn order(&self, change: Change) -> (bool, u8, Option<Kind>, bool) {
        let Some(kind) = change.token() else { return (true, u8::MAX, None, false) };
        let rank = match self.literal(kind) {
            None => 0,
            Some(",") => 1,
            Some(_) if self.tables.is_closer(kind) => 2,
            Some(mark) if !mark.starts_with(is_word) => 3,
            Some(_) => 4,
        };
        // What is not punctuation more often starts a line than ends one, unless that line starts with a closer.
        (
            self.needed != Some(kind),
            rank,
            Some(kind),
            matches!(change, Change::Insert(_)) != self.is_at_closer(),
        )
    }

    /// The bracket that `change` puts in, and the one that it takes out.
    fn brackets(&self, change: Change) -> [Option<Kind>; 2] {
        let is_bracket = |&kind: &Kind| self.is_opener(kind) || self.tables.is_closer(kind);
        let own = self.token.map(Place::kind);
        match change {
            Change::Insert(kind) | Change::StartWith(kind) => [Some(kind), None],
            Change::Replace(kind) => [Some(kind), own],
            Change::Delete => [None, own],
            Change::Break | Change::Join => [None, None],
        }
        .map(|it| it.filter(is_bracket))
    }

    /// The proposal for `peers`, which are all as likely. A person is offered both of two, and none of more.
    fn proposal(&self, around: &mut Surroundings<'_>, peers: &[Change]) -> Option<Proposal> {
        let is_guess = |&it: &Change| it.token().is_some_and(|kind| self.literal(kind).is_none());
        let mut fixes =
            peers.iter().filter_map(|&change| Some((change, self.fix(around, change)?)));
        let (change, fix) = fixes.next()?;
        let is_offered = self.sort(change) <= Sort::Punctuation
            || peers.len() <= 2 && !peers.iter().any(is_guess);
        let rival = fixes.next().filter(|_| is_offered).map(|it| it.1);
        let found = self.token.map_or("", Place::token_text);
        let message = match change {
            Change::Delete if self.sort(change) == Sort::Doubled => {
                Some(format!("`{found}` is written twice"))
            }
            Change::Replace(kind) if self.sort(change) == Sort::Punctuation => self
                .literal(kind)
                .map(|it| format!("expected `{it}`, found `{found}`, which is the wrong closer")),
            Change::Break => Some(format!("expected a line break before `{found:.24}`")),
            Change::Join => Some(format!("a line break may not come before `{found:.24}` here")),
            Change::Insert(_) | Change::StartWith(_) | Change::Replace(_) | Change::Delete => None,
        };
        Some(Proposal {
            fix,
            is_offered,
            rival,
            message,
            fault: None,
            inserts: change.token(),
            keeps_brackets: self.brackets(change) == [None, None],
        })
    }

    fn fix(&self, around: &mut Surroundings<'_>, change: Change) -> Option<Fix> {
        let text = |kind| {
            self.literal(kind).map(str::to_owned).or_else(|| self.tables.lexer.example_of(kind))
        };
        Some(match change {
            Change::Insert(kind)
                if self.tables.is_closer(kind)
                    && let Some(fix) = closing_at(around, kind, self.start) =>
            {
                fix
            }
            Change::Insert(kind) if let Some(previous) = self.previous => {
                insertion(around, &text(kind)?, previous.end())
            }
            Change::Insert(kind) | Change::StartWith(kind) => {
                insertion(around, &text(kind)?, self.start)
            }
            Change::Replace(kind) => {
                replacement(around, self.start..self.token?.end(), &text(kind)?)
            }
            Change::Delete => deletion(around, self.token?),
            Change::Join => {
                let gap = Some(self.previous?.end()..self.start)
                    .filter(|it| around.text(it.clone()).trim().is_empty())?;
                Fix::single("join the two lines".to_owned(), edit(gap, " "))
            }
            Change::Break => {
                let line = around.line(self.start)?;
                let indent = around.text(line.start..line.start + line.indent);
                let blanks =
                    around.before(self.start).take_while(|&it| is_blank(it)).count() as u32;
                Fix::single(
                    "start a new line".to_owned(),
                    edit(self.start - blanks..self.start, format!("\n{indent}")),
                )
            }
        })
    }

    /// In `[1, 2,]` the parse fails at the bracket, and the mistake is the comma.
    fn trailing_comma(&self, around: &mut Surroundings<'_>) -> Option<Proposal> {
        let comma = self.previous.filter(|it| it.token_text() == "," && self.is_at_closer())?;
        let message = "remove the trailing comma".to_owned();
        Some(Proposal::new(Fix { message, ..deletion(around, comma) }))
    }
}

/// The fix that removes `token`, with the blanks on one side of it.
fn deletion(around: &mut Surroundings<'_>, token: Place<'_>) -> Fix {
    let (mut start, mut end) = (token.start, token.end());
    let before = around.before(start).take_while(|&it| is_blank(it)).count() as u32;
    let after = around.after(end).take_while(|&it| is_blank(it)).count() as u32;
    let is_first = start == before || around.indent_before(start).is_some();
    let joins_words = around.before(start - before).next().is_some_and(is_word)
        && around.after(end).next().is_some_and(is_word);
    if is_first {
        end += after;
    } else if !joins_words && (after > 0 || around.after(end).next().is_none_or(|it| !is_word(it)))
    {
        start -= before;
    }
    let message = format!("remove `{}`", Visible(&format!("{:.24}", token.token_text())));
    Fix::single(message, edit(start..end, if joins_words && before == 0 { " " } else { "" }))
}
