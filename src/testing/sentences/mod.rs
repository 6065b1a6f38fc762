//! Random sentences of a grammar.
//!
//! A derivation heeds tests and checks, but not greed, the order of choices or what a lookahead sees past
//! one token. So the parser judges its text. Nearly every long text has something to refuse, so only the
//! refused phrases are derived again, all in one round.

mod derivation;
mod expansion;
mod gaps;
mod lookaheads;
mod productions;
mod scans;
mod spelling;
mod translation;
mod walks;
mod writer;

use std::fmt;
use std::ops::{Range, RangeInclusive};

use fastrand::Rng;
use sipha_core::{Kind, TextRange};

use self::derivation::Derivation;
use self::productions::Productions;
use self::spelling::Speller;
use self::writer::Writer;
use crate::grammar::GrammarError;
use crate::{Grammar, Parse, ParseError, Parser};

/// How many derivations are started for one sentence.
const ATTEMPTS: usize = 60;
/// How many of them are started at one size, before it is halved.
const ATTEMPTS_PER_SIZE: usize = 3;
/// How often one derivation is parsed and mended.
const ROUNDS: usize = 100;

/// Makes random texts that a grammar's parser accepts.
///
/// ```
/// # use sipha::{Grammar, testing::Sentences};
/// let grammar = Grammar::parse("grammar list; token N = /[0-9]/; List = '[' (N | List)* ']';")?;
/// let sentences = Sentences::new(&grammar)?;
/// let text = sentences.generate(7, 20)?;
/// assert!(!sentences.parser().parse(text.as_str()).has_errors());
/// assert_eq!(sentences.generate(7, 20)?, text);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sentences {
    parser: Parser,
    productions: Productions,
    speller: Speller,
}

impl Sentences {
    /// The largest size of a sentence, in tokens.
    pub const MAX_SIZE: usize = 1_000_000;

    /// A generator for the first rule of `grammar`.
    ///
    /// # Errors
    ///
    /// Those of [`Parser::new`].
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let sipha_backends::Compilation { parser, rules, .. } =
            sipha_backends::compilation(grammar, sipha_backends::Warnings::Quick)?;
        let speller = Speller::new(parser.language());
        let productions = translation::productions(&rules, &speller);
        Ok(Self { parser, productions, speller })
    }

    /// This generator, for the rule that makes `entry`.
    ///
    /// # Errors
    ///
    /// Those of [`Parser::with_entry`].
    pub fn with_entry(self, entry: Kind) -> Result<Self, ParseError> {
        Ok(Self { parser: self.parser.with_entry(entry)?, ..self })
    }

    /// The parser that accepts every sentence.
    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    /// A sentence of about `size` tokens, or as near to that as the grammar and [`Self::MAX_SIZE`]
    /// allow. In one version of sipha, the same grammar, seed and size give the same text.
    ///
    /// # Errors
    ///
    /// If the rule needs a token that has no pattern, or the parser refuses every text of a
    /// bounded search.
    pub fn generate(&self, seed: u64, size: usize) -> Result<String, NoSentence> {
        // A review would move an error away from the word that the parser refused.
        let options = sipha_core::without_review(crate::ParseOptions::default());
        self.search(seed, size, &mut |text| self.parser.parse_with(text, &options).ok())
    }

    fn search(&self, seed: u64, size: usize, judge: Judge<'_>) -> Result<String, NoSentence> {
        let entry = self.parser.entry();
        let failure =
            |cause| NoSentence { rule: self.parser.language().kind_name(entry).to_owned(), cause };
        let phrase = self.productions.entry(entry);
        let phrase = phrase.filter(|&it| !self.productions[it].least.is_endless());
        let phrase = phrase.ok_or_else(|| failure(Cause::NoDerivation))?;

        let rng = &mut Rng::with_seed(seed);
        let (mut size, mut refusal) = (size.min(Self::MAX_SIZE), String::new());
        for attempt in 1..=ATTEMPTS {
            match self.settle(Derivation::new(&self.productions, phrase, size, rng), judge, rng) {
                Ok(text) => return Ok(text),
                Err(message) => refusal = message,
            }
            if attempt % ATTEMPTS_PER_SIZE == 0 {
                // A shorter text has less to refuse, but the very shortest may all be refused.
                let least = self.productions[phrase].least.tokens as usize;
                size = if size > least { size / 2 } else { least + rng.usize(1..=32) };
            }
        }
        Err(failure(Cause::Refused(refusal)))
    }

    /// Mends `derivation` until the parser accepts its text, or gives the parser's last objection.
    fn settle(
        &self,
        mut derivation: Derivation<'_>,
        judge: Judge<'_>,
        rng: &mut Rng,
    ) -> Result<String, String> {
        let (mut writer, mut rounds) = (Writer::new(&self.speller), 1..ROUNDS);
        loop {
            let (text, words) = writer.write(derivation.words(), rng);
            let Some(parse) = judge(&text) else { return Ok(text) };
            let Some(first) = parse.diagnostics().next() else { return Ok(text) };
            let refused = parse.diagnostics().map(|it| blame(&words, it.range(), rng)).collect();
            if rounds.next().is_none() || !derivation.mend(refused, rng) {
                return Err(first.to_string());
            }
        }
    }
}

/// Parses a text as [`Sentences::parser`] does. If it gives nothing, the search ends with that text.
type Judge<'j> = &'j mut dyn FnMut(&str) -> Option<Parse>;

/// [`Sentences::generate`], with each parse left to `judge`.
///
/// # Errors
///
/// The same.
pub fn generate_judged(
    sentences: &Sentences,
    seed: u64,
    size: usize,
    mut judge: impl FnMut(&str) -> Option<Parse>,
) -> Result<String, NoSentence> {
    sentences.search(seed, size, &mut judge)
}

/// The words to change for an error at `range`. A parser often objects only at the token after a
/// phrase that it cannot take, so half of the time it is the word before.
fn blame(words: &[Range<usize>], range: TextRange, rng: &mut Rng) -> RangeInclusive<usize> {
    let first = words.partition_point(|word| word.end <= range.start().into());
    let first = first.min(words.len().saturating_sub(1));
    let end = words.partition_point(|word| word.start < range.end().into());
    let last = end.saturating_sub(1).max(first);
    if first == last && first > 0 && rng.bool() { first - 1..=first - 1 } else { first..=last }
}

impl fmt::Debug for Sentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").field("parser", &self.parser).finish_non_exhaustive()
    }
}

/// [`Sentences`] found no text that the parser accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoSentence {
    rule: String,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    NoDerivation,
    /// With the parser's last objection.
    Refused(String),
}

impl fmt::Display for NoSentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "found no sentence of `{}`: ", self.rule)?;
        match &self.cause {
            Cause::NoDerivation => {
                f.write_str("each needs a token that has no pattern, or is too long to make")
            }
            Cause::Refused(message) => write!(
                f,
                "the parser refused every text that was tried, as a lookahead, a check or tokens \
                 that run together can make it; it last said: {message}",
            ),
        }
    }
}

impl std::error::Error for NoSentence {}
