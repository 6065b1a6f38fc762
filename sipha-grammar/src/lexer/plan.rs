//! Lays the tokens of all modes out as one automaton, and reads the tables off it.

use sipha_core::TokenSet;
use sipha_core::language::Class;
use sipha_core::language::lexer_tables::{
    self as tables, Action, Asked, Extent, LexerTables, Mode, ModeId, Pattern, StateId,
};

use super::closer::Split;
use super::order::{self, Shared};
use super::reduce::{self, Meaning};
use super::subsets::{self, Dfa, Member, TooLarge};
use super::{Compiled, Lexeme, Lexicon};
use crate::model::Matcher;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// The tables for `compiled`. They are empty if over a limit.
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
/// The members are the tokens, in order of priority, and then the probes: patterns that are run alone,
/// to find a part of an opener, an opener inside its own token, or what may not come after a token.
struct Plan<'a> {
    lexicon: &'a Lexicon<'a>,
    members: Vec<Member>,
    /// By member.
    lexemes: Vec<&'a Lexeme>,
    /// By member.
    meanings: Vec<Meaning>,
    token_count: usize,
    /// For each start of a scan, the members that it tries.
    starts: Vec<Vec<usize>>,
    /// Until the automaton is built, each state in these is an index in `starts`.
    tables: LexerTables,
}

impl<'a> Plan<'a> {
    fn new(lexicon: &'a Lexicon<'a>, compiled: Vec<Compiled<'a>>) -> Self {
        let shared = order::merge(lexicon, compiled);
        let mut plan = Self {
            lexicon,
            members: Vec::new(),
            lexemes: Vec::new(),
            meanings: Vec::new(),
            token_count: shared.len(),
            starts: Vec::new(),
            tables: LexerTables { initial_mode: lexicon.initial_mode, ..LexerTables::default() },
        };
        let mut by_mode = vec![Vec::new(); lexicon.mode_count];
        for Shared { compiled: Compiled { lexeme, hir, closer, .. }, modes } in &shared {
            let pattern = plan.pattern(lexeme, closer.as_ref());
            let is_valid = lexicon.kinds[lexeme.kind.index()].class != Class::Invalid;
            let valid = (is_valid && lexeme.extent != Extent::Part).then_some(lexeme.kind);
            let (commits, may_yield) = (lexeme.closer.is_some(), lexeme.not_before.is_some());
            let member = Member { hir: hir.clone(), commits, may_yield };
            let member = plan.add(member, lexeme, Meaning { pattern, valid });
            modes.iter().for_each(|mode| by_mode[mode.index()].push(member));
        }
        for (members, mode) in by_mode.iter().zip((0..).map(ModeId::new)) {
            let mode = plan.mode(mode, members);
            plan.tables.modes.push(mode);
        }
        let first = &by_mode[lexicon.initial_mode.index()];
        if first.iter().any(|&member| plan.lexemes[member].at_start) {
            plan.tables.text_start = Some(plan.start(first, |lexeme| !lexeme.asked));
        }
        for (member, Shared { compiled, .. }) in shared.into_iter().enumerate() {
            plan.add_probes(member, compiled);
        }
        plan
    }

    fn add(&mut self, member: Member, lexeme: &'a Lexeme, meaning: Meaning) -> usize {
        self.members.push(member);
        self.lexemes.push(lexeme);
        self.meanings.push(meaning);
        self.members.len() - 1
    }

    /// A start that tries those of `members` that are `live`.
    fn start(&mut self, members: &[usize], is_live: impl Fn(&Lexeme) -> bool) -> StateId {
        self.starts.push(members.iter().copied().filter(|&it| is_live(self.lexemes[it])).collect());
        (self.starts.len() - 1) as StateId
    }

    fn mode(&mut self, id: ModeId, members: &[usize]) -> Mode {
        let is_ordinary = |lexeme: &Lexeme| !lexeme.asked && !lexeme.at_start;
        let start = self.start(members, |it| is_ordinary(it) && !it.at_line_start);
        let has_line_start = members.iter().any(|&it| self.lexemes[it].at_line_start);
        let line_start = has_line_start.then(|| self.start(members, is_ordinary));

        let (mut asked, mut earlier) = (Vec::new(), TokenSet::new());
        for &member in members {
            let Lexeme { kind, at_line_start, .. } = *self.lexemes[member];
            if self.lexemes[member].asked {
                let info = &self.lexicon.kinds[kind.index()];
                let kind = info.stands_for.filter(|_| info.class == Class::Invalid).unwrap_or(kind);
                let start = self.start(&[member], |_| true);
                asked.push(Asked { kind, start, at_line_start, loses_to: earlier.clone() });
            }
            earlier.insert(kind);
        }
        let own =
            self.lexicon.lexemes.iter().filter(|it| it.mode == id && it.extent == Extent::Whole);
        let actions = own.filter(|it| it.action != Action::Stay).map(|it| (it.kind, it.action));
        Mode { start, line_start, asked, actions: actions.collect() }
    }

    fn add_probes(
        &mut self,
        member: usize,
        Compiled { lexeme, hir, closer, not_before }: Compiled<'a>,
    ) {
        let pattern = self.meanings[member].pattern;
        let mut probe = |hir| {
            let member = Member { hir, commits: false, may_yield: false };
            let member = self.add(member, lexeme, Meaning { pattern: 0, valid: None });
            self.start(&[member], |_| true)
        };
        let repeated =
            closer.and_then(|split| split.repeated).map(|hirs| hirs.map(&mut probe).into());
        let (opener, not_before) = (lexeme.nested.then(|| probe(hir)), not_before.map(probe));
        let pattern = &mut self.tables.patterns[usize::from(pattern)];
        pattern.not_before = not_before;
        if let Some(closer) = &mut pattern.closer {
            (closer.repeated, closer.opener) = (repeated, opener);
        }
    }

    /// Lexemes that mean the same share a pattern, so that modes can share states.
    fn pattern(&mut self, lexeme: &Lexeme, split: Option<&Split>) -> u16 {
        let Lexeme { kind, action, extent, .. } = *lexeme;
        let is_simple = |it: &Lexeme| it.closer.is_none() && it.not_before.is_none();
        let is_alike = |it: &Lexeme| {
            (it.kind, it.action, it.extent) == (kind, action, extent) && is_simple(it)
        };
        if let Some(member) =
            self.lexemes.iter().position(|it| is_alike(it)).filter(|_| is_simple(lexeme))
        {
            return self.meanings[member].pattern;
        }
        let closer = split.zip(lexeme.closer.as_ref()).map(|(split, closer)| tables::Closer {
            pieces: split.pieces.clone(),
            repeated: None,
            opener: None,
            whole_line: closer.whole_line,
        });
        self.tables.patterns.push(Pattern { kind, action, extent, closer, not_before: None });
        (self.tables.patterns.len() - 1) as u16
    }

    fn report_hidden(&self, dfa: &Dfa, faults: &mut Vec<GrammarDiagnostic>) {
        let mut wins = vec![false; self.members.len()];
        dfa.winners.iter().flatten().for_each(|&member| wins[member] = true);
        let mut hidden: Vec<_> = (0..self.token_count).filter(|&member| !wins[member]).collect();
        hidden.sort_by_key(|&member| self.lexemes[member].range().start());
        for member in hidden {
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

    fn into_tables(self, dfa: Dfa) -> LexerTables {
        let (automaton, starts) = reduce::reduce(dfa, &self.meanings, self.starts.len());
        let mut tables = LexerTables { automaton, ..self.tables };
        tables.starts_mut().for_each(|start| *start = starts[usize::from(*start)]);
        tables
    }
}
