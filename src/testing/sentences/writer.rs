//! From words to a text, following its modes and indentation.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use sipha_core::Kind;
use sipha_core::language::Gaps;
use sipha_core::language::lexer_tables::ModeId;
use sipha_grammar::ir::Guard;

use super::expansion::Word;
use super::gaps::Gap;
use super::scans::Tail;
use super::spelling::{Edge, Speller, Spelling, change_mode};

const INDENT: &str = "    ";

pub(super) struct Writer<'s> {
    speller: &'s Speller,
    /// By a word's seed, its kind and its place. Most words outlast many rounds of mending.
    spellings: HashMap<(u64, Kind, (ModeId, Edge)), Option<Spelling<'s>>>,
    trivia: Vec<Kind>,
    text: String,
    modes: Vec<ModeId>,
    /// How many indented blocks are open.
    depth: usize,
    /// The end of the last token. There is none where indentation comes next.
    tail: Option<Tail>,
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
            tail: None,
        }
    }

    /// The text of `words`, and where each is in it. One that its mode does not have is left out.
    pub(super) fn write(
        &mut self,
        words: impl Iterator<Item = (Guard, Option<Word>)>,
        rng: &mut Rng,
    ) -> (String, Vec<Range<usize>>) {
        let has_layout = self.speller.lexer().layout.is_some();
        (self.modes, self.depth) = (Vec::new(), 0);
        self.tail = (!has_layout).then_some(Tail::Closed);
        let mut ranges = Vec::new();
        for (guard, word) in words {
            match word {
                Some(word) => ranges.push(self.word(&guard, word)),
                None if guard == Guard::ALWAYS => {}
                None => self.gap(None, guard.at(Kind::END) & Gaps::END, rng),
            }
        }
        (std::mem::take(&mut self.text), ranges)
    }

    fn word(&mut self, guard: &Guard, word: Word) -> Range<usize> {
        let (layout, rng) = (self.speller.lexer().layout.as_ref(), &mut Rng::with_seed(word.seed));
        let token = match layout {
            Some(layout) if word.kind == layout.indent => {
                self.depth += 1;
                None
            }
            Some(layout) if word.kind == layout.dedent => {
                self.depth = self.depth.saturating_sub(1);
                None
            }
            _ => self.spell(guard, word, rng),
        };
        let Some((kind, token)) = token else { return self.text.len()..self.text.len() };
        self.gap(Some(&token), guard.at(kind) & !Gaps::END, rng);
        let tail = self.speller.tail(&token, self.place()).unwrap_or(Tail::Closed);
        self.tail = layout.is_none_or(|it| kind != it.newline).then_some(tail);
        token.actions.iter().for_each(|&action| change_mode(&mut self.modes, action));
        self.text += &token.text;
        self.text.len() - token.text.len()..self.text.len()
    }

    /// The word's own token, or now and then a soft keyword, whichever `guard` lets through.
    fn spell(&mut self, guard: &Guard, word: Word, rng: &mut Rng) -> Option<(Kind, Spelling<'s>)> {
        let (speller, (mode, edge), seed) = (self.speller, self.place(), rng.u64(..));
        // A gap can make a line start, or take one away.
        let place = (mode, if edge == Edge::TextStart { edge } else { Edge::Other });
        let passes = |&kind: &Kind| guard.at(kind).meets(!Gaps::END);
        let stand_ins: Vec<_> =
            speller.stand_ins(word.kind).iter().copied().filter(passes).collect();
        let mut kinds = [Some(word.kind), rng.choice(stand_ins)];
        if rng.u8(..10) == 0 || !passes(&word.kind) {
            kinds.reverse();
        }
        kinds.into_iter().flatten().find_map(|kind| {
            let spell = || speller.spell(kind, place, &mut Rng::with_seed(seed));
            Some((kind, self.spellings.entry((seed, kind, place)).or_insert_with(spell).clone()?))
        })
    }

    fn gap(&mut self, next: Option<&Spelling<'_>>, allowed: Gaps, rng: &mut Rng) {
        let (speller, trivia, (mode, edge)) = (self.speller, &self.trivia[..], self.place());
        self.text += &match self.tail {
            Some(before) => Gap { speller, trivia, mode, edge, before, next, allowed }.fill(rng),
            None => INDENT.repeat(self.depth),
        };
    }

    /// Where the next scan starts.
    fn place(&self) -> (ModeId, Edge) {
        let mode = self.modes.last().unwrap_or(&self.speller.lexer().initial_mode);
        (*mode, Edge::TextStart.after(&self.text))
    }
}
