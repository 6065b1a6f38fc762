//! Lays the tokens of all modes out as one automaton, and reads the tables off it.

use sipha_core::language::Class;
use sipha_core::language::lexer_tables::{
    self as tables, Action, LexerTables, Mode, ModeId, Pattern, StateId,
};

use super::reduce::{self, Meaning};
use super::subsets::{self, Dfa, Member, TooLarge};
use super::{Compiled, Lexeme, Lexicon};
use crate::model::Matcher;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// The tables for `compiled`, which is in order of priority. They are empty if over a limit.
pub(super) fn tables<'a>(
    lexicon: &'a Lexicon<'a>,
    compiled: Vec<Compiled<'a>>,
    faults: &mut Vec<GrammarDiagnostic>,
) -> LexerTables {
    let plan = Plan::new(lexicon, compiled);
    match subsets::build(&plan.members, &plan.starts) {
        Ok(dfa) => {
            plan.report_hidden(&dfa, faults);
            plan.into_tables(dfa)
        }
        Err(TooLarge(member)) => {
            let lexeme = plan.lexemes[member];
            let message = format!("{} makes the lexer too large", lexicon.name(lexeme));
            let help = format!(
                "a lexer can have {} states; use smaller counts in `{{…}}`, and do not let a \
                 repetition match what follows it",
                limits::LEXER_STATES
            );
            faults.push(GrammarCode::Limit.at(lexeme.range(), message, help));
            LexerTables::default()
        }
    }
}

/// The automaton to build, and what its parts will mean.
///
/// The members are the tokens, in order of priority, and then two probes for each closer that
/// repeats a part of its opener. The starts are those of the modes, of the text, and of the probes.
struct Plan<'a> {
    lexicon: &'a Lexicon<'a>,
    members: Vec<Member>,
    /// By member.
    lexemes: Vec<&'a Lexeme>,
    /// By member.
    meanings: Vec<Meaning>,
    token_count: usize,
    starts: Vec<Vec<usize>>,
    text_start: Option<usize>,
    /// Until the automaton is built, `repeated` holds indices in `starts`.
    patterns: Vec<Pattern>,
}

impl<'a> Plan<'a> {
    fn new(lexicon: &'a Lexicon<'a>, compiled: Vec<Compiled<'a>>) -> Self {
        let mut plan = Self {
            lexicon,
            members: Vec::new(),
            lexemes: Vec::new(),
            meanings: Vec::new(),
            token_count: compiled.len(),
            starts: vec![Vec::new(); lexicon.mode_count],
            text_start: None,
            patterns: Vec::new(),
        };
        let mut probes = Vec::new();
        for Compiled { lexeme, hir, closer } in compiled {
            let (pieces, repeated) = closer.map(|split| (split.pieces, split.repeated)).unzip();
            let pattern = plan.pattern(lexeme, pieces);
            let is_valid = lexicon.kinds[lexeme.kind.index()].class != Class::Invalid;
            let meaning = Meaning { pattern, valid: is_valid.then_some(lexeme.kind) };
            let member =
                plan.add(Member { hir, commits: lexeme.closer.is_some() }, lexeme, meaning);
            if !lexeme.at_start {
                plan.starts[lexeme.mode.index()].push(member);
            }
            probes.extend(repeated.flatten().map(|hirs| (hirs, lexeme, pattern)));
        }
        if plan.lexemes.iter().any(|lexeme| lexeme.at_start) {
            let is_live = |lexeme: &Lexeme| lexeme.at_start || lexeme.mode == lexicon.initial_mode;
            let live = (0..plan.token_count).filter(|&member| is_live(plan.lexemes[member]));
            plan.text_start = Some(plan.starts.len());
            plan.starts.push(live.collect());
        }
        for (hirs, lexeme, pattern) in probes {
            let starts = hirs.map(|hir| {
                let meaning = Meaning { pattern, valid: None };
                let member = plan.add(Member { hir, commits: false }, lexeme, meaning);
                plan.starts.push(vec![member]);
                (plan.starts.len() - 1) as StateId
            });
            if let Some(closer) = &mut plan.patterns[usize::from(pattern)].closer {
                closer.repeated = Some(starts.into());
            }
        }
        plan
    }

    fn add(&mut self, member: Member, lexeme: &'a Lexeme, meaning: Meaning) -> usize {
        self.members.push(member);
        self.lexemes.push(lexeme);
        self.meanings.push(meaning);
        self.members.len() - 1
    }

    /// Lexemes that mean the same share a pattern, so that modes can share states.
    fn pattern(&mut self, lexeme: &Lexeme, pieces: Option<Vec<String>>) -> u16 {
        let Lexeme { kind, action, .. } = *lexeme;
        let closer = pieces.zip(lexeme.closer.as_ref()).map(|(pieces, closer)| tables::Closer {
            pieces,
            repeated: None,
            whole_line: closer.whole_line,
        });
        let shared = self.patterns.iter().position(|other| {
            (other.kind, other.action) == (kind, action)
                && other.closer.is_none()
                && closer.is_none()
        });
        shared.unwrap_or_else(|| {
            self.patterns.push(Pattern { kind, action, closer });
            self.patterns.len() - 1
        }) as u16
    }

    fn report_hidden(&self, dfa: &Dfa, faults: &mut Vec<GrammarDiagnostic>) {
        let mut wins = vec![false; self.members.len()];
        dfa.winners.iter().flatten().for_each(|&member| wins[member] = true);
        for member in (0..self.token_count).filter(|&member| !wins[member]) {
            let lexeme = self.lexemes[member];
            let name = self.lexicon.name(lexeme);
            let hidden = |why: &str, help: &str| {
                let message = format!("the lexer never makes {name}: {why}");
                GrammarCode::HiddenToken.at(lexeme.range(), message, help)
            };
            faults.push(match dfa.beaten_by[member].map(|winner| self.lexemes[winner]) {
                Some(winner) => {
                    let help = match (&winner.closer, &winner.matcher) {
                        (Some(_), _) => "an opener wins even against a longer match; change one",
                        (None, Matcher::Literal(_)) => "a literal wins at equal length; use that",
                        (None, Matcher::Pattern(_)) => "declare it before the pattern that wins",
                    };
                    hidden("another token always wins", help)
                        .with_label(winner.range(), format!("{} wins", self.lexicon.name(winner)))
                }
                None => hidden("no text matches it", "mend the pattern, or remove it"),
            });
        }
    }

    fn into_tables(mut self, dfa: Dfa) -> LexerTables {
        let (automaton, starts) = reduce::reduce(dfa, &self.meanings, self.starts.len());
        let closers = self.patterns.iter_mut().filter_map(|pattern| pattern.closer.as_mut());
        for (before, group) in closers.filter_map(|closer| closer.repeated.as_mut()) {
            (*before, *group) = (starts[usize::from(*before)], starts[usize::from(*group)]);
        }
        let mode = |mode: ModeId| {
            let lexemes = self.lexicon.lexemes.iter();
            let changes =
                lexemes.filter(|lexeme| lexeme.mode == mode && lexeme.action != Action::Stay);
            let actions = changes.map(|lexeme| (lexeme.kind, lexeme.action)).collect();
            Mode { start: starts[mode.index()], actions }
        };
        LexerTables {
            automaton,
            modes: (0..self.lexicon.mode_count).map(ModeId::new).map(mode).collect(),
            patterns: self.patterns,
            initial_mode: self.lexicon.initial_mode,
            text_start: self.text_start.map(|start| starts[start]),
            layout: None,
        }
    }
}
