//! Builds the lexer's tables from the tokens of a grammar.
//!
//! [`pattern`] gives each token its meaning, [`plan`] lays them all out, [`subsets`] builds their
//! automaton, and [`reduce`] makes that small.

mod closer;
mod order;
mod pattern;
mod plan;
mod reduce;
mod references;
mod subsets;

use hashbrown::HashMap;
use regex_syntax::hir::{Hir, HirKind};
use sipha_core::language::KindInfo;
use sipha_core::language::lexer_tables::{Action, Extent, LexerTables, ModeId};
use sipha_core::{Kind, TextRange};

use crate::model::{Closer, Matcher, Text};
use crate::spelling::mention;
use crate::{GrammarCode, GrammarDiagnostic, limits};
use pattern::Patterns;

/// What a lexer is built from.
pub(crate) struct Lexicon<'a> {
    /// By [`Kind::index`].
    pub(crate) kinds: &'a [KindInfo],
    /// Names with their patterns.
    pub(crate) fragments: Vec<(&'a Text, &'a Text)>,
    /// In the order of declaration.
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) mode_count: usize,
    pub(crate) initial_mode: ModeId,
    pub(crate) ignore_case: bool,
}

/// One way to match a token in one mode.
pub(crate) struct Lexeme {
    pub(crate) kind: Kind,
    pub(crate) mode: ModeId,
    pub(crate) matcher: Matcher,
    pub(crate) closer: Option<Closer>,
    pub(crate) nested: bool,
    pub(crate) not_before: Option<Text>,
    pub(crate) at_start: bool,
    pub(crate) at_line_start: bool,
    pub(crate) asked: bool,
    pub(crate) extent: Extent,
    pub(crate) action: Action,
}

impl Lexeme {
    /// A lexeme of the main mode that does nothing but match.
    pub(crate) fn plain(kind: Kind, matcher: Matcher) -> Self {
        Self {
            kind,
            mode: ModeId::MAIN,
            matcher,
            closer: None,
            nested: false,
            not_before: None,
            at_start: false,
            at_line_start: false,
            asked: false,
            extent: Extent::Whole,
            action: Action::Stay,
        }
    }

    fn range(&self) -> TextRange {
        self.matcher.text().range
    }
}

/// A lexeme with no fault.
struct Compiled<'a> {
    lexeme: &'a Lexeme,
    hir: Hir,
    closer: Option<closer::Split>,
    not_before: Option<Hir>,
}

/// Builds the tables, but for `layout`. A lexeme with a fault is reported and left out.
pub(crate) fn build(lexicon: &Lexicon<'_>, faults: &mut Vec<GrammarDiagnostic>) -> LexerTables {
    if let Some(lexeme) = lexicon.lexemes.get(limits::PATTERNS) {
        let message = format!("the lexer has more than {} patterns", limits::PATTERNS);
        faults.push(GrammarCode::Limit.at(
            lexeme.range(),
            message,
            "repeat fewer tokens in each mode",
        ));
        return LexerTables::default();
    }
    let compiled = lexicon.compile(faults);
    if compiled.is_empty() {
        return LexerTables::default();
    }
    plan::tables(lexicon, compiled, faults)
}

impl Lexicon<'_> {
    fn compile(&self, faults: &mut Vec<GrammarDiagnostic>) -> Vec<Compiled<'_>> {
        let mut patterns = Patterns::new(&self.fragments, faults);
        // A token that several modes have is one piece of text, and is compiled once.
        let mut known = HashMap::new();
        let mut compile = |text: &Text| {
            known
                .entry((text.value.clone(), text.range))
                .or_insert_with(|| patterns.compile(text))
                .clone()
        };
        let hir = |lexeme: &Lexeme| {
            let own = match &lexeme.matcher {
                Matcher::Literal(text) if self.ignore_case => {
                    Some(pattern::in_any_case(&text.value))
                }
                Matcher::Literal(text) => Some(Hir::literal(text.value.as_bytes())),
                Matcher::Pattern(text) => compile(text),
            };
            match lexeme.not_before.as_ref().map(&mut compile) {
                Some(not_before) => Some((own?, Some(not_before?))),
                None => Some((own?, None)),
            }
        };
        let hirs: Vec<_> = self.lexemes.iter().map(hir).collect();
        patterns.finish();

        let checked = self.lexemes.iter().zip(hirs).filter_map(|(lexeme, hir)| {
            self.check(lexeme, hir?).map_err(|fault| faults.push(fault)).ok()
        });
        checked.collect()
    }

    fn check<'a>(
        &self,
        lexeme: &'a Lexeme,
        (hir, not_before): (Hir, Option<Hir>),
    ) -> Result<Compiled<'a>, GrammarDiagnostic> {
        if can_be_empty(&hir) {
            let message = format!("{} can match the empty text", self.name(lexeme));
            let help = "make it take at least one character, as with `+` in place of `*`";
            return Err(GrammarCode::EmptyToken.at(lexeme.range(), message, help));
        }
        if let Some(text) =
            lexeme.not_before.as_ref().filter(|_| not_before.as_ref().is_some_and(can_be_empty))
        {
            let message = "this matches the empty text, so the token could stand nowhere";
            let help = "make it take at least one character";
            return Err(GrammarCode::InvalidPattern.at(text.range, message, help));
        }
        let closer =
            lexeme.closer.as_ref().map(|closer| closer::split(&hir, closer)).transpose()?;
        Ok(Compiled { lexeme, hir, closer, not_before })
    }

    fn name(&self, lexeme: &Lexeme) -> String {
        match lexeme.extent {
            Extent::Part => "this part".to_owned(),
            Extent::Whole | Extent::UntilPop => mention(&self.kinds[lexeme.kind.index()]),
        }
    }
}

fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(alternatives) => alternatives.iter().any(can_be_empty),
        kind => kind.subs().iter().all(can_be_empty),
    }
}
