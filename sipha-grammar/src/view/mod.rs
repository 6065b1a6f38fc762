//! A grammar's resolved rules and their analysis, for a backend of your own to read.
//!
//! Start with [`GrammarView::new`].

mod expr;
mod rule;

use std::fmt;

use sipha_core::Label;
use sipha_core::Language;
use sipha_core::language::LanguageTables;

pub use self::expr::{ExprView, Form};
pub use self::rule::{OperatorView, RuleView};
use crate::analysis::AsWritten;
use crate::ir::RuleId;
use crate::model::Declarations;
use crate::{Grammar, GrammarDiagnostic, GrammarError, refused, resolve};

/// The rules of a grammar with their names resolved, and what each can start with and come before.
///
/// Left recursion and `operators` are as the author wrote them. A rule with parameters is one rule
/// for each list of arguments, and `+`, `%` and `%%` are spelled out: `a % ','` is `a (',' a)*`.
/// Where that would copy a large part, the part becomes a rule that makes no node, under the name
/// of the rule that it came from.
///
/// ```
/// # use sipha_grammar::{Grammar, view::GrammarView};
/// let grammar = Grammar::parse("grammar g; File = sum ';'; sum = sum '+' '1' | '1';")?;
/// let view = GrammarView::new(&grammar)?;
/// let sum = view.rules().find(|rule| rule.name() == "sum").unwrap();
/// let follow: Vec<&str> = sum.follow().map(|kind| view.language().kind_name(kind)).collect();
/// assert_eq!(follow, [";", "+"]);
/// # Ok::<(), sipha_grammar::GrammarError>(())
/// ```
pub struct GrammarView(AsWritten);

impl GrammarView {
    /// Resolves and analyses `grammar`.
    ///
    /// # Errors
    ///
    /// The errors that hold for any backend, such as an undefined name or a rule that can never
    /// finish. Conflicts and left recursion are for the backend to judge.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let mut faults = Vec::new();
        let resolved = resolve(Declarations::of(grammar), &mut faults);
        let analysis = resolved.and_then(|it| AsWritten::new(it, &mut faults));
        faults.retain(GrammarDiagnostic::is_error);
        match analysis {
            Some(analysis) if faults.is_empty() => Ok(Self(analysis)),
            _ => Err(refused(grammar, faults)),
        }
    }

    /// The kinds, labels and lexer, which are those of a `Parser` of the same grammar.
    pub fn language(&self) -> &Language {
        &self.0.language
    }

    /// The default entry. It makes a node.
    pub fn entry(&self) -> RuleView<'_> {
        RuleView::new(self, RuleId(0))
    }

    /// Every rule, in the order of [`RuleView::index`].
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleView<'_>> {
        (0..self.0.rules.len() as u32).map(|id| RuleView::new(self, RuleId(id)))
    }

    fn label_name(&self, label: Label) -> Option<&str> {
        LanguageTables::of(self.language()).label_name(label)
    }
}

impl fmt::Debug for GrammarView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrammarView").field(&self.language().name()).finish()
    }
}
