//! From words to a text: modes, indentation, and the trivia between tokens.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use sipha_core::Kind;
use sipha_core::language::lexer_tables::{Action, DEAD, ModeId, StateId};

use super::derivation::Word;
use super::spelling::{Speller, Spelling};

const INDENT: &str = "    ";

pub(super) struct Writer<'s> {
    speller: &'s Speller,
    /// By a word's seed and the state that it starts in. Most words outlast many rounds of mending.
    spellings: HashMap<(u64, StateId), Option<Spelling<'s>>>,
    trivia: Vec<Kind>,
    text: String,
    modes: Vec<ModeId>,
    /// How many indented blocks are open.
    depth: usize,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    LineStart,
    /// After a token, whose scan stands in this state.
    After(StateId),
    /// After a closer that must be a whole line.
    LineEnd,
}

impl<'s> Writer<'s> {
    pub(super) fn new(speller: &'s Speller) -> Self {
        let language = speller.language();
        Self {
            speller,
            spellings: HashMap::new(),
            trivia: language.kinds().filter(|&kind| language.is_trivia(kind)).collect(),
            text: String::new(),
            modes: Vec::new(),
            depth: 0,
            place: Place::LineStart,
        }
    }

    /// The text of `words`, and where each is in it. One that its mode does not have is left out.
    pub(super) fn write(
        &mut self,
        words: impl Iterator<Item = Word>,
    ) -> (String, Vec<Range<usize>>) {
        (self.modes, self.depth, self.place) = (Vec::new(), 0, Place::LineStart);
        let ranges = words.map(|word| self.word(word)).collect();
        (std::mem::take(&mut self.text), ranges)
    }

    fn word(&mut self, Word { kind, seed }: Word) -> Range<usize> {
        let (speller, start, rng) = (self.speller, self.start(), &mut Rng::with_seed(seed));
        let mut spelling_rng = rng.fork();
        let layout = speller.lexer().layout.as_ref();
        let token = match layout {
            Some(layout) if kind == layout.indent => {
                self.depth += 1;
                None
            }
            Some(layout) if kind == layout.dedent => {
                self.depth = self.depth.saturating_sub(1);
                None
            }
            _ => {
                let spell = || speller.spell(kind, start, &mut spelling_rng);
                self.spellings.entry((seed, start)).or_insert_with(spell).clone()
            }
        };
        let Some(token) = token else { return self.text.len()..self.text.len() };
        match self.place {
            Place::LineStart => self.text += &INDENT.repeat(self.depth),
            Place::LineEnd if token.text.starts_with('\n') => {}
            Place::LineEnd => self.text.push('\n'),
            Place::After(state) => self.text += &self.gap(state, &token.text, rng),
        }
        self.place = match &token.pattern.closer {
            Some(closer) if closer.whole_line => Place::LineEnd,
            _ if layout.is_some_and(|it| kind == it.newline) => Place::LineStart,
            _ => Place::After(token.end),
        };
        match token.pattern.action {
            Action::Stay => {}
            Action::Push { mode } => self.modes.push(mode),
            Action::Pop => drop(self.modes.pop()),
            Action::Switch { mode } => {
                self.modes.pop();
                self.modes.push(mode);
            }
        }
        self.text += &token.text;
        self.text.len() - token.text.len()..self.text.len()
    }

    /// The state in which the next scan starts.
    fn start(&self) -> StateId {
        let lexer = self.speller.lexer();
        let mode = lexer.modes.get(self.modes.last().unwrap_or(&lexer.initial_mode).index());
        let first = lexer.text_start.filter(|_| self.text.is_empty());
        first.or(mode.map(|mode| mode.start)).unwrap_or(DEAD)
    }

    /// Trivia to put before `next`, such that no token runs into the one after it.
    fn gap(&self, before: StateId, next: &str, rng: &mut Rng) -> String {
        let (speller, start) = (self.speller, self.start());
        let stops = |state, text: &str| speller.run(state, &text.as_bytes()[..1]) == DEAD;
        let blank = |text: &str| speller.scan(start, text.to_owned());
        let fitting = |trivia: Spelling<'s>| {
            let Spelling { text, pattern, end } = trivia;
            let is_plain = self.trivia.contains(&pattern.kind) && pattern.action == Action::Stay;
            if !is_plain || !stops(before, &text) {
                None
            } else if stops(end, next) && pattern.closer.as_ref().is_none_or(|it| !it.whole_line) {
                Some(text)
            } else {
                // A line comment, where a line break means nothing.
                let line_break = blank("\n").filter(|it| self.trivia.contains(&it.pattern.kind))?;
                (stops(end, "\n") && stops(line_break.end, next)).then(|| text + "\n")
            }
        };
        let touching = || stops(before, next).then(String::new);
        let wished = match rng.u8(..32) {
            0 => rng.choice(&self.trivia).and_then(|&it| fitting(speller.spell(it, start, rng)?)),
            1..4 => blank("\n").and_then(fitting),
            4..12 => touching(),
            _ if next.starts_with('\n') => touching(),
            _ => None,
        };
        wished
            .or_else(|| fitting(blank(" ")?))
            .or_else(touching)
            .or_else(|| self.trivia.iter().find_map(|&it| fitting(speller.spell(it, start, rng)?)))
            .unwrap_or_default()
    }
}
