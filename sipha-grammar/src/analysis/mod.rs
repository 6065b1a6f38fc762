//! What can be known of a grammar's rules before any text is seen.
//!
//! [`Analysis::new`] runs the passes that every backend needs; a backend then
//! asks for the [`Predictions`] that fit its way of deciding.

mod as_written;
mod call_graph;
mod decision;
mod explorer;
mod facts;
mod first_sets;
mod hiding;
mod left_recursion;
mod network;
mod operands;
mod ordered;
mod prediction;
mod predictive;
mod rewriting;
mod small_lookaheads;
mod soundness;
mod vocabulary;

use sipha_core::language::LanguageTables;
use sipha_core::{Kind, TokenSet};

pub(crate) use self::as_written::AsWritten;
pub use self::call_graph::CallGraph;
pub use self::decision::{AlternativeId, DecisionId};
pub use self::facts::{Conditions, Facts};
pub use self::first_sets::FirstSets;
pub use self::prediction::{Asking, Leaf, Prediction, Predictions};

use self::network::Network;
use crate::ir::{Expr, Form, Rule, RuleId, number_forks};
use crate::{Backend, GrammarCode, GrammarDiagnostic, Resolved};

/// A grammar that some backend can take, with what is known of it.
pub struct Analysis {
    /// The language, complete with what messages and recovery derive from the rules.
    pub language: LanguageTables,
    /// The rules, with any left recursion rewritten as repetition.
    pub rules: Vec<Rule>,
    /// The rules that make a node, as written. The first is the default entry.
    pub entries: Vec<(Kind, RuleId)>,
    /// How many kinds are tokens.
    pub token_count: usize,
    /// What each rule starts with.
    pub sets: FirstSets,
    /// Why only a backend that backtracks takes the grammar, conflicts aside.
    needs_backtracking: Vec<GrammarDiagnostic>,
    network: Network,
}

impl Analysis {
    /// Analyses `resolved`, and adds all that is wrong with its rules to `faults`. Gives
    /// nothing if no backend could run them.
    pub fn new(resolved: Resolved, faults: &mut Vec<GrammarDiagnostic>) -> Option<Self> {
        let token_count = resolved.token_count();
        let Resolved { mut language, mut rules } = resolved;
        let entries = entries(&rules);
        let mut sets = sound_sets(&rules, &language, faults)?;
        operands::check(&rules, &sets, faults);

        if small_lookaheads::to_tests(&mut rules, &sets, &language) {
            sets = FirstSets::new(&rules, &language);
        }
        vocabulary::derive(&rules, &sets, &mut language);

        let mut needs_backtracking = lookaheads(&rules);
        let cycles = left_recursion::cycles(&rules, &sets);
        if !cycles.is_empty() {
            needs_backtracking
                .extend(cycles.iter().map(|it| left_recursion::explain(it, &rules, &sets)));
            if let Err(refusal) = rewriting::rewrite(&mut rules, &cycles, &sets, &language) {
                faults.push(refusal);
                return None;
            }
            sets = FirstSets::new(&rules, &language);
        }
        number_forks(&mut rules);
        let network = Network::new(&rules, &entries, &sets);
        Some(Self { language, rules, entries, token_count, sets, needs_backtracking, network })
    }

    /// Predictions that never backtrack, over `k` tokens at most.
    ///
    /// # Errors
    ///
    /// Every reason why the grammar is not strong LL(k).
    pub fn predictive(&self, k: u8) -> Result<Predictions, Vec<GrammarDiagnostic>> {
        if !self.needs_backtracking.is_empty() {
            return Err(self.needs_backtracking.clone());
        }
        predictive::predictions(self, k.into())
    }

    /// The conflicts that [`predictive`](Self::predictive) does not look for, since the grammar has a large
    /// lookahead. They are the other places at which `peg` backtracks.
    pub fn further_conflicts(&self, k: u8) -> Vec<GrammarDiagnostic> {
        let is_lookahead = |it: &GrammarDiagnostic| it.code() == GrammarCode::NeedsBacktracking;
        if self.needs_backtracking.is_empty() || !self.needs_backtracking.iter().all(is_lookahead) {
            return Vec::new();
        }
        predictive::predictions(self, k.into()).err().unwrap_or_default()
    }

    /// Predictions that keep the meaning of ordered choice, and only leave out alternatives that
    /// cannot matter.
    pub fn ordered(&self) -> Predictions {
        ordered::predictions(self)
    }

    /// Warnings for the alternatives that ordered choice or greed would hide, in a grammar that names
    /// `backend`.
    pub fn hidden_alternatives(&self, backend: Backend) -> Vec<GrammarDiagnostic> {
        hiding::warnings(self, backend)
    }

    /// The decision of `expr`, which is a choice or a repetition in [`Analysis::rules`], or a
    /// copy of one.
    pub fn decision(&self, expr: &Expr) -> DecisionId {
        self.network.decision_of(expr)
    }

    /// The two decisions of a rule with operators: among its prefix operators and then its atom,
    /// and among its other operators and then stopping. Both list [`Rule::prefixes`] or
    /// [`Rule::suffixes`] in their order.
    pub fn operator_decisions(&self, rule: RuleId) -> (DecisionId, DecisionId) {
        self.network.operator_decisions[&rule]
    }

    /// Whether nothing but the end of the text can come after `rule`.
    pub fn ends_the_text(&self, rule: RuleId) -> bool {
        // If lines count, a line break may follow any entry but the first, and so what that calls.
        let is_only_first_entry = || {
            let others = (1..self.rules.len() as u32).map(RuleId);
            rule == RuleId(0) && !CallGraph::new(&self.rules).reachable(others)[0]
        };
        (self.language.lexer.layout.is_none() || is_only_first_entry())
            && self.rules[rule.index()].operators.is_empty()
            && self.network.follow[rule.index()].first.iter().all(|token| token == Kind::END)
    }

    /// `tokens` as a message should list them: a soft keyword is not worth naming beside the token
    /// that it stands for.
    pub fn worth_naming(&self, tokens: &TokenSet) -> TokenSet {
        vocabulary::worth_naming(tokens, &self.language)
    }

    /// `tokens` as they might be typed, for an example in a message.
    fn example(&self, tokens: &[Kind]) -> String {
        let spell = |&kind: &Kind| {
            let info = self.language.info(kind);
            info.literal.as_ref().unwrap_or(&info.name).replace(char::is_control, " ")
        };
        let text: Vec<String> =
            tokens.iter().filter(|&&kind| kind != Kind::END).map(spell).collect();
        match (text.is_empty(), tokens.last() == Some(&Kind::END)) {
            (true, _) => "the empty input".to_owned(),
            (false, true) => format!("`{}` at the end of the text", text.join(" ")),
            (false, false) => format!("`{}`", text.join(" ")),
        }
    }
}

fn entries(rules: &[Rule]) -> Vec<(Kind, RuleId)> {
    rules.iter().zip(0..).filter_map(|(rule, id)| Some((rule.node?, RuleId(id)))).collect()
}

/// The first sets of `rules`, if those are sound.
fn sound_sets(
    rules: &[Rule],
    language: &LanguageTables,
    faults: &mut Vec<GrammarDiagnostic>,
) -> Option<FirstSets> {
    let sets = FirstSets::new(rules, language);
    soundness::check(rules, &sets, faults).then_some(sets)
}

fn lookaheads(rules: &[Rule]) -> Vec<GrammarDiagnostic> {
    let mut found = Vec::new();
    for expr in rules.iter().flat_map(Rule::bodies) {
        expr.visit(&mut |expr| {
            if matches!(expr.form, Form::Ahead(_) | Form::NotAhead(_)) {
                let message = "a lookahead past one token needs a backend that backtracks";
                let help = "use the `peg` backend, or look at one token only";
                found.push(GrammarCode::NeedsBacktracking.at(expr.range, message, help));
            }
        });
    }
    found
}
