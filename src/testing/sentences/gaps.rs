//! The trivia between two tokens: of a sort that the tests there allow, and such that no token runs into
//! the next.

use fastrand::Rng;
use sipha_core::Kind;
use sipha_core::language::Gaps;
use sipha_core::language::lexer_tables::{Action, ModeId};

use super::scans::{Sequel, Tail};
use super::spelling::{Edge, Speller, Spelling};

/// How often each kind of trivia is spelled, where no blank will do.
const TRIES: usize = 16;

/// A place between two tokens, or at an end of the text.
pub(super) struct Gap<'a> {
    pub speller: &'a Speller,
    /// The kinds of trivia.
    pub trivia: &'a [Kind],
    pub mode: ModeId,
    pub edge: Edge,
    pub before: Tail,
    /// There is none at the end of the text.
    pub next: Option<&'a Spelling<'a>>,
    pub allowed: Gaps,
}

/// A piece of trivia that may go into a gap.
#[derive(Clone, Copy)]
enum Piece {
    Space,
    Break,
    Any(Kind),
}

impl Gap<'_> {
    /// Its text. If nothing fits, that is a guess, which the parser will judge.
    pub(super) fn fill(&self, rng: &mut Rng) -> String {
        use Piece::{Any, Break, Space};

        let is_at_edge = self.edge == Edge::TextStart || self.next.is_none();
        let is_tested = [Gaps::SPACED, Gaps::NEWLINE].iter().any(|&it| !self.allowed.meets(it));
        let random = rng.choice(self.trivia).map_or(Space, |&kind| Any(kind));
        let wished: &[&[Piece]] = match rng.u8(..32) {
            // A line comment needs a break after it, and a directive one before it too.
            roll if roll == 0 || is_tested && roll >= 24 => {
                &[&[random], &[random, Break], &[Break, random, Break]]
            }
            1..4 if !is_at_edge => &[&[Break]],
            4..12 => &[&[]],
            _ if is_at_edge || self.next.is_some_and(|it| it.text.starts_with('\n')) => &[&[]],
            _ => &[],
        };
        let usual: [&[Piece]; 4] = [&[Space], &[], &[Break], &[Break, Space]];
        let kinds = self.trivia.iter().cycle().take(TRIES * self.trivia.len());
        let mut others = kinds.flat_map(|&it| [vec![Any(it)], vec![Any(it), Break]]);
        let blanks = wished.iter().chain(&usual).find_map(|pieces| self.attempt(pieces, rng));
        blanks
            .or_else(|| others.find_map(|it| self.attempt(&it, rng)))
            .unwrap_or_else(|| self.guess())
    }

    /// Inside the brackets of a `layout`, a line break is trivia though its kind is not.
    fn guess(&self) -> String {
        let has_break = self.next.is_some_and(|it| it.text.starts_with('\n'));
        let is_demanded =
            self.allowed.meets(Gaps::NEWLINE) && !self.allowed.meets(Gaps::JOINED | Gaps::SPACED);
        let needs_break = matches!(self.before, Tail::Line) && !has_break
            || is_demanded && self.speller.lexer().layout.is_some();
        if needs_break { "\n" } else { "" }.to_owned()
    }

    /// The text of `pieces`, if it fits.
    fn attempt(&self, pieces: &[Piece], rng: &mut Rng) -> Option<String> {
        let speller = self.speller;
        // Where the token before the gap and each piece end.
        let (mut text, mut ends) = (String::new(), vec![(self.before, 0)]);
        for &piece in pieces {
            let place = (self.mode, self.edge.after(&text));
            let blank = |text| speller.plain(text, place).filter(|it| self.trivia.contains(&it.0));
            let spelling = match piece {
                Piece::Space => blank(" ")?.1,
                Piece::Break => blank("\n")?.1,
                Piece::Any(kind) => speller.spell(kind, place, rng).filter(keeps_mode)?,
            };
            text += &spelling.text;
            ends.push((speller.tail(&spelling, place)?, text.len()));
        }
        if !self.allowed.meets(sort_of(&text)) {
            return None;
        }
        let len = text.len();
        if let Some(next) = self.next {
            speller.tail(next, (self.mode, self.edge.after(&text)))?;
            text += &next.text;
        }
        let sequel =
            |at: usize| Sequel { text: &text.as_bytes()[at..], is_last: self.next.is_none() };
        let mut ends = ends.into_iter().enumerate();
        // One blank may run into another, since they are trivia all the same.
        let is_blanks = |index: usize| index == 1 && matches!(pieces, [Piece::Break, Piece::Space]);
        let holds = ends
            .all(|(index, (tail, at))| is_blanks(index) || tail.holds(speller.lexer(), sequel(at)));
        text.truncate(len);
        holds.then_some(text)
    }
}

fn sort_of(gap: &str) -> Gaps {
    match gap {
        "" => Gaps::JOINED,
        _ if gap.contains(['\n', '\r', '\u{2028}', '\u{2029}']) => Gaps::NEWLINE,
        _ => Gaps::SPACED,
    }
}

/// Whether `token` leaves every mode that it enters, and no other.
fn keeps_mode(token: &Spelling<'_>) -> bool {
    let depth = token.actions.iter().try_fold(0_usize, |depth, action| match action {
        Action::Stay => Some(depth),
        Action::Push { .. } => Some(depth + 1),
        Action::Pop => depth.checked_sub(1),
        Action::Switch { .. } => (depth > 0).then_some(depth),
    });
    depth == Some(0)
}
