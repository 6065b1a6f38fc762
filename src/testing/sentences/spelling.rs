//! The text of one token: which of the lexer's patterns make it, and from which start.

use fastrand::Rng;
use sipha_core::language::lexer_tables::{
    Action, Asked, DEAD, Extent, LexerTables, ModeId, Pattern, StateId,
};
use sipha_core::language::{Class, LanguageTables};
use sipha_core::{Kind, Language, TokenSet};

use super::scans::{Sequel, Tail, matches, run};
use super::walks::{self, WANDER, Walks};

/// How often a token is spelled before it is given up.
const TRIES: usize = 12;
/// How many parts are tried for one token of several.
const PARTS: u8 = 60;

/// The text of a token.
#[derive(Clone)]
pub(super) struct Spelling<'l> {
    pub text: String,
    /// What its matches do to the mode, in turn.
    pub actions: Vec<Action>,
    /// The pattern and the length of its first match.
    head: (u16, usize),
    asked: Option<&'l Asked>,
    /// Its end, if that is not the end of its first match.
    tail: Option<Tail>,
}

/// What comes before a scan, as far as the lexer cares.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Edge {
    TextStart,
    LineStart,
    Other,
}

impl Edge {
    /// The edge after `text`, which starts at this one.
    pub(super) fn after(self, text: &str) -> Self {
        match text.as_bytes().last() {
            None => self,
            Some(b'\n' | b'\r') => Self::LineStart,
            Some(_) => Self::Other,
        }
    }
}

pub(super) struct Speller {
    language: Language,
    walks: Walks,
    /// By kind, the soft keywords that can stand for it.
    stand_ins: Vec<Vec<Kind>>,
    /// By kind, the patterns that give a token that kind.
    patterns: Vec<Vec<u16>>,
    /// Those of `more`.
    parts: Vec<u16>,
}

impl Speller {
    pub(super) fn new(language: &Language) -> Self {
        let tables = LanguageTables::of(language);
        let mut stand_ins = vec![Vec::new(); tables.kinds.len()];
        for kind in language.kinds().filter(|&kind| tables.info(kind).class == Class::Token) {
            if let Some(name) = tables.info(kind).stands_for {
                stand_ins[name.index()].push(kind);
            }
        }
        let (mut patterns, mut parts) = (vec![Vec::new(); tables.kinds.len()], Vec::new());
        for (pattern, index) in tables.lexer.patterns.iter().zip(0..=u16::MAX) {
            match pattern.extent {
                Extent::Part => parts.push(index),
                Extent::Whole | Extent::UntilPop => patterns[pattern.kind.index()].push(index),
            }
        }
        let walks = Walks::new(&tables.lexer);
        Self { language: language.clone(), walks, stand_ins, patterns, parts }
    }

    pub(super) fn language(&self) -> &Language {
        &self.language
    }

    pub(super) fn lexer(&self) -> &LexerTables {
        &LanguageTables::of(&self.language).lexer
    }

    /// The soft keywords that rules take for `kind`.
    pub(super) fn stand_ins(&self, kind: Kind) -> &[Kind] {
        &self.stand_ins[kind.index()]
    }

    /// Those, and `kind` itself.
    pub(super) fn matching(&self, kind: Kind) -> TokenSet {
        self.stand_ins(kind).iter().copied().chain([kind]).collect()
    }

    /// Whether the lexer can make a token that rules take for `kind`.
    pub(super) fn has_text(&self, kind: Kind) -> bool {
        let layout = self.lexer().layout.as_ref();
        !self.patterns[kind.index()].is_empty()
            || !self.stand_ins(kind).is_empty()
            || layout.is_some_and(|it| kind == it.indent || kind == it.dedent)
    }

    /// A token of `kind` that `mode` has at `edge`, or else after a line break.
    pub(super) fn spell(
        &self,
        kind: Kind,
        (mode, edge): (ModeId, Edge),
        rng: &mut Rng,
    ) -> Option<Spelling<'_>> {
        let own = &self.patterns[kind.index()];
        [edge, Edge::LineStart].into_iter().find_map(|edge| {
            let start = self.start(mode, edge);
            let asked = self.lexer().modes.get(mode.index())?.asked.iter();
            let asked = asked.filter(|it| it.kind == kind).map(Some);
            let mut ways = Vec::new();
            for asked in asked.chain([None]) {
                let own = self.live(own, asked.map_or(start, |it| it.start));
                ways.extend(own.into_iter().map(|pattern| (pattern, asked)));
            }
            let direct = ways.len();
            ways.extend(self.live(&self.parts, start).into_iter().map(|it| (it, None)));
            (0..TRIES).find_map(|count| {
                // A `more` may never lead to this kind, so it has only the first turn if there is a choice.
                let ways = if count > 0 && direct > 0 { &ways[..direct] } else { &ways };
                let (pattern, asked) = *rng.choice(ways)?;
                let first = self.one_match(start, pattern, asked, rng)?;
                self.complete(first, kind, (mode, edge), rng)
            })
        })
    }

    /// `text` and its kind, if all of it is one match that leaves the mode alone.
    pub(super) fn plain(
        &self,
        text: &str,
        (mode, edge): (ModeId, Edge),
    ) -> Option<(Kind, Spelling<'_>)> {
        let end = run(self.lexer(), self.start(mode, edge), text.as_bytes());
        let index = matches(self.lexer(), end).next()?;
        let Pattern { kind, action: Action::Stay, closer: None, extent: Extent::Whole, .. } =
            *self.pattern(index)
        else {
            return None;
        };
        let (text, head) = (text.to_owned(), (index, text.len()));
        Some((kind, Spelling { text, actions: Vec::new(), head, asked: None, tail: None }))
    }

    /// The end of `token`, if the lexer can make it at that place.
    pub(super) fn tail(&self, token: &Spelling<'_>, (mode, edge): (ModeId, Edge)) -> Option<Tail> {
        let (lexer, (pattern, len)) = (self.lexer(), token.head);
        let (head, rest) = token.text.as_bytes().split_at(len);
        let ordinary = self.start(mode, edge);
        let (mut state, mut rival) = (run(lexer, ordinary, head), DEAD);
        if let Some(asked) = token.asked {
            (state, rival) = (run(lexer, asked.start, head), state);
            let wins = |it: u16| asked.loses_to.contains(self.pattern(it).kind);
            let commits = |len| lexer.commits_in(run(lexer, ordinary, &head[..len]));
            let is_misplaced = asked.at_line_start && edge == Edge::Other;
            if is_misplaced || matches(lexer, rival).any(wins) || (1..len).any(commits) {
                return None;
            }
        }
        matches(lexer, state).find(|&it| it == pattern)?;
        let open = Tail::Open { pattern, state, rival };
        let is_sound = rest.is_empty()
            || self.pattern(pattern).closer.is_some()
            || open.holds(lexer, Sequel { text: rest, is_last: true });
        is_sound.then(|| token.tail.unwrap_or(open))
    }

    /// The state in which an ordinary scan starts.
    fn start(&self, mode: ModeId, edge: Edge) -> StateId {
        let Some(mode) = self.lexer().modes.get(mode.index()) else { return DEAD };
        let special = match edge {
            Edge::TextStart => self.lexer().text_start.or(mode.line_start),
            Edge::LineStart => mode.line_start,
            Edge::Other => None,
        };
        special.unwrap_or(mode.start)
    }

    fn pattern(&self, index: u16) -> &Pattern {
        &self.lexer().patterns[usize::from(index)]
    }

    /// Those of `patterns` that a scan from `start` can match.
    fn live(&self, patterns: &[u16], start: StateId) -> Vec<u16> {
        patterns.iter().copied().filter(|&it| self.walks.reaches(self.lexer(), start, it)).collect()
    }

    /// A match of the pattern at `index`, through its closer if it has one.
    fn one_match<'l>(
        &'l self,
        ordinary: StateId,
        index: u16,
        asked: Option<&'l Asked>,
        rng: &mut Rng,
    ) -> Option<Spelling<'l>> {
        let (lexer, pattern) = (self.lexer(), self.pattern(index));
        let start = asked.map_or(ordinary, |it| it.start);
        let literal = self.language.literal(pattern.kind);
        // Capitals scan as the same token only where the grammar ignores case.
        let capitals = literal.filter(|_| rng.bool()).map(str::to_ascii_uppercase);
        let mut known = capitals.into_iter().chain(literal.map(str::to_owned));
        let known =
            known.find(|it| matches(lexer, run(lexer, start, it.as_bytes())).any(|it| it == index));
        let mut text = known.or_else(|| self.walks.walk(lexer, start, index, rng))?;
        let head = (index, text.len());
        let tail = pattern.closer.as_ref().map(|closer| {
            text += &walks::rest(lexer, closer, &text, rng);
            if closer.whole_line { Tail::Line } else { Tail::Closed }
        });
        let actions = Vec::from_iter(Some(pattern.action).filter(|&it| it != Action::Stay));
        Some(Spelling { text, actions, head, asked, tail })
    }

    /// Adds parts to `token`, which is one match in `mode`, until it is a whole one of `kind`.
    fn complete<'l>(
        &'l self,
        mut token: Spelling<'l>,
        kind: Kind,
        (mode, edge): (ModeId, Edge),
        rng: &mut Rng,
    ) -> Option<Spelling<'l>> {
        let (mut last, mut tail) = (self.pattern(token.head.0), self.tail(&token, (mode, edge))?);
        if last.extent == Extent::Whole {
            return Some(token);
        }
        let (lexer, mut modes) = (self.lexer(), vec![mode]);
        // The token ends when fewer modes than this are open.
        let mut floor = None;
        let (mut tries, wander) = (0..PARTS, rng.u8(..=2 * WANDER));
        loop {
            change_mode(&mut modes, last.action);
            match floor {
                Some(floor) if modes.len() < floor => break,
                None if last.extent == Extent::Whole => break,
                None if last.extent == Extent::UntilPop => floor = Some(modes.len()),
                Some(_) | None => {}
            }
            let place = (*modes.last()?, Edge::Other.after(&token.text));
            let start = self.start(place.0, place.1);
            let all = self.live(&self.continuations(kind, floor.is_some()), start);
            let is_exit = |&it: &u16| match floor {
                Some(_) => self.pattern(it).action.leaves_mode(),
                None => self.pattern(it).extent != Extent::Part,
            };
            let exits: Vec<_> = all.iter().copied().filter(is_exit).collect();
            let part = tries.find_map(|count| {
                // An exit may run into the part before it, so now and then another comes between.
                let leaves = count >= wander && !exits.is_empty() && rng.u8(..8) > 0;
                let pattern = *rng.choice(if leaves { &exits } else { &all })?;
                let part = self.one_match(start, pattern, None, rng)?;
                let sequel = Sequel { text: part.text.as_bytes(), is_last: false };
                let own = self.tail(&part, place).filter(|_| tail.holds(lexer, sequel))?;
                Some((part, own))
            });
            let (part, own) = part?;
            (last, tail) = (self.pattern(part.head.0), own);
            token.text += &part.text;
            token.actions.extend(part.actions);
        }
        Some(Spelling { tail: Some(tail), ..token })
    }

    /// The patterns that can go on with a token of `kind`. Inside an `until pop`, all valid ones can.
    fn continuations(&self, kind: Kind, is_inside: bool) -> Vec<u16> {
        let tables = LanguageTables::of(&self.language);
        let kinds = self.language.kinds().filter(|&it| match is_inside {
            true => tables.info(it).class != Class::Invalid,
            false => it == kind,
        });
        kinds.flat_map(|it| &self.patterns[it.index()]).chain(&self.parts).copied().collect()
    }
}

/// Does to a stack of modes what the lexer does.
pub(super) fn change_mode(modes: &mut Vec<ModeId>, action: Action) {
    if action.leaves_mode() {
        modes.pop();
    }
    if let Action::Push { mode } | Action::Switch { mode } = action {
        modes.push(mode);
    }
}
