//! From a grammar to its analysis, with all that is wrong with it on the way.

use sipha_core::language::LanguageTables;
use sipha_grammar::analysis::Analysis;
use sipha_grammar::model::Declarations;
use sipha_grammar::{
    Backend, Grammar, GrammarCode, GrammarDiagnostic, GrammarError, Resolved, refused, resolve,
};

use super::{Compile, SourceMap, compile};
use crate::program::Program;

/// A grammar on its way to a program.
pub(crate) struct Checker {
    pub analysis: Option<Analysis>,
    pub diagnostics: Vec<GrammarDiagnostic>,
    /// Whether there are no errors that every backend shares.
    pub is_sound: bool,
    /// The backend that the grammar names.
    pinned: Backend,
    relies_on_order: bool,
    k: u8,
}

impl Checker {
    pub fn new(grammar: &Grammar) -> Self {
        let mut diagnostics = Vec::new();
        let resolved = resolve(Declarations::of(grammar), &mut diagnostics);
        Self::of_resolved(grammar, resolved, diagnostics)
    }

    /// Goes on from what [`resolve`] made of `grammar`.
    pub fn of_resolved(
        grammar: &Grammar,
        resolved: Option<Resolved>,
        mut diagnostics: Vec<GrammarDiagnostic>,
    ) -> Self {
        let analysis = resolved.and_then(|it| Analysis::new(it, &mut diagnostics));
        if diagnostics.iter().any(|it| it.code() == GrammarCode::UndefinedName) {
            // What a misspelt name was meant to use only seems unused.
            use GrammarCode::{UnusedFragment, UnusedMode, UnusedRule, UnusedToken};
            diagnostics.retain(|it| {
                !matches!(it.code(), UnusedFragment | UnusedMode | UnusedRule | UnusedToken)
            });
        }
        let is_sound = !diagnostics.iter().any(GrammarDiagnostic::is_error);
        let declarations = Declarations::of(grammar);
        let (pinned, k) = (declarations.backend(), declarations.lookahead());
        Self {
            analysis,
            diagnostics,
            is_sound,
            pinned,
            relies_on_order: declarations.relies_on_order(),
            k,
        }
    }

    /// The warnings that take a search of their own, which making a parser does without.
    pub fn hidden_alternatives(&self) -> Vec<GrammarDiagnostic> {
        self.analysis.iter().flat_map(|it| it.hidden_alternatives(self.pinned)).collect()
    }

    /// The backend that `asked` comes to before any is tried. It is still `auto` where `pratt` should be.
    pub fn backend(&self, asked: Backend) -> Backend {
        match (asked, self.pinned) {
            (Backend::Auto, Backend::Auto) if self.relies_on_order => Backend::Peg,
            (Backend::Auto, backend) | (backend, _) => backend,
        }
    }

    /// The conflicts that a predictive backend does not get as far as.
    pub fn further_conflicts(&self) -> Vec<GrammarDiagnostic> {
        self.analysis.iter().flat_map(|it| it.further_conflicts(self.k)).collect()
    }

    /// The program for `A`, or what `A` has against the grammar. That is nothing if the grammar has
    /// no analysis.
    pub fn compile<A: Compile>(&self) -> Result<Program<A>, Vec<GrammarDiagnostic>> {
        self.compile_with(None)
    }

    /// The same, and fills `map` if there is one.
    pub fn compile_with<A: Compile>(
        &self,
        map: Option<&mut SourceMap>,
    ) -> Result<Program<A>, Vec<GrammarDiagnostic>> {
        compile(self.analysis.as_ref().ok_or_else(Vec::new)?, self.k, map)
    }

    /// The language and the program for `A`, or everything that is wrong with `grammar` there.
    pub fn finish<A: Compile>(
        self,
        grammar: &Grammar,
    ) -> Result<(LanguageTables, Program<A>), GrammarError> {
        let program = self.compile();
        self.finish_with(program, grammar)
    }

    /// The same, with what some backend has made of the grammar.
    pub fn finish_with<T>(
        mut self,
        made: Result<T, Vec<GrammarDiagnostic>>,
        grammar: &Grammar,
    ) -> Result<(LanguageTables, T), GrammarError> {
        match (made, self.analysis) {
            (Ok(made), Some(analysis)) if self.is_sound => return Ok((analysis.language, made)),
            (Ok(_), _) => {}
            (Err(objections), _) => self.diagnostics.extend(objections),
        }
        Err(refused(grammar, self.diagnostics))
    }
}
