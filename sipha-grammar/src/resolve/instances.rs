//! Gives each rule an id for each list of arguments and each setting of flags that it is called with.

use hashbrown::HashMap;
use sipha_core::TextRange;

use super::flags::FlagSet;
use crate::ir::RuleId;
use crate::model::{Expr, Form, Rule};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// A rule with its arguments, which mention no parameter.
pub(super) struct Instance<'a> {
    pub(super) id: RuleId,
    pub(super) rule: &'a Rule,
    pub(super) arguments: Vec<Expr>,
    pub(super) variant: Variant,
}

/// What else tells the instances of a rule apart.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    /// The flags that are on, of those that it depends on.
    pub(super) flags: FlagSet,
    /// For `@tighter`, the first line of `operators` that it has.
    pub(super) first_line: Option<usize>,
}

impl Instance<'_> {
    /// The rule's name, with the arguments.
    pub(super) fn name(&self) -> String {
        let call = Form::Name(self.rule.name.clone(), self.arguments.clone());
        Expr::new(call, self.rule.name.range).to_string()
    }

    /// The size of what [`Instance::substitute`] gives, at most.
    pub(super) fn size_of(&self, expr: &Expr) -> usize {
        let arguments = expr.descendants().filter_map(|part| self.argument(part));
        expr.size() + arguments.map(Expr::size).sum::<usize>()
    }

    /// `expr`, a part of the rule, with each parameter replaced by its argument.
    pub(super) fn substitute(&self, expr: &Expr) -> Expr {
        match self.argument(expr) {
            Some(argument) => argument.clone(),
            None => Expr::new(expr.form().map(|part| self.substitute(part)), expr.range()),
        }
    }

    fn argument(&self, expr: &Expr) -> Option<&Expr> {
        let Form::Name(name, _) = expr.form() else { return None };
        self.arguments.get(self.rule.parameters.iter().position(|parameter| parameter == name)?)
    }
}

/// The instances that are known, and those of them that are yet to be lowered.
#[derive(Default)]
pub(super) struct Instances<'a> {
    ids: HashMap<(&'a str, Vec<Expr>, Variant), RuleId>,
    pending: std::collections::VecDeque<Instance<'a>>,
    with_arguments: usize,
    id_count: u32,
}

impl<'a> Instances<'a> {
    /// The id of `rule` with these arguments, which is called at `range`.
    pub(super) fn id(
        &mut self,
        rule: &'a Rule,
        arguments: &[Expr],
        variant: Variant,
        range: TextRange,
    ) -> Result<RuleId, GrammarDiagnostic> {
        let key = (rule.name.value.as_str(), arguments.to_vec(), variant);
        if let Some(&id) = self.ids.get(&key) {
            return Ok(id);
        }
        self.with_arguments += usize::from(!arguments.is_empty());
        let message = if arguments.iter().any(|argument| argument.size() > limits::ARGUMENT_SIZE) {
            format!("an argument of `{}` has over {} parts", rule.name, limits::ARGUMENT_SIZE)
        } else if self.with_arguments > limits::INSTANCES {
            format!("rules are called with over {} lists of arguments", limits::INSTANCES)
        } else {
            let id = self.fresh_id();
            self.ids.insert(key, id);
            self.pending.push_back(Instance { id, rule, arguments: arguments.to_vec(), variant });
            return Ok(id);
        };
        Err(GrammarCode::Limit.at(range, message, GROWTH_HELP))
    }

    /// An id that no instance has.
    pub(super) fn fresh_id(&mut self) -> RuleId {
        self.id_count += 1;
        RuleId(self.id_count - 1)
    }

    pub(super) fn next_pending(&mut self) -> Option<Instance<'a>> {
        self.pending.pop_front()
    }
}

/// How to stop arguments from growing.
pub(super) const GROWTH_HELP: &str =
    "a rule that calls itself must pass its parameters on unchanged; give a large argument a rule";
