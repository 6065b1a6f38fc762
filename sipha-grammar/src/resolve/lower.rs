//! From the rules of the model to those of the [`ir`].
//!
//! Names have been checked, so one that cannot be resolved becomes the error token in silence.

use hashbrown::HashSet;
use sipha_core::language::Class;
use sipha_core::{Kind, Label, TextRange};

use super::Scope;
use super::instances::{GROWTH_HELP, Instance, Instances};
use crate::ir::{self, RuleId};
use crate::model::{
    Expr, Fixity, Form, KindRef, Level, Placement, Repetition, Rule, Text, Trailing, text_size,
};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// A part with more expressions than this is called where it would be copied.
const LARGEST_COPY: usize = 48;

/// Lowering stops at the first limit, since nothing after it would be of use.
type Lowered<T> = Result<T, Box<GrammarDiagnostic>>;

pub(super) fn rules(scope: &mut Scope<'_>) -> Option<Vec<ir::Rule>> {
    let mut lowering =
        Lowering { scope, instances: Instances::default(), rules: Vec::new(), size: 0 };
    if let Err(limit) = lowering.lower_all() {
        lowering.scope.faults.push(*limit);
        return None;
    }
    let mut rules = lowering.rules;
    rules.sort_by_key(|&(id, _)| id);
    (!rules.is_empty()).then(|| rules.into_iter().map(|(_, rule)| rule).collect())
}

struct Lowering<'s, 'a> {
    scope: &'s mut Scope<'a>,
    instances: Instances<'a>,
    rules: Vec<(RuleId, ir::Rule)>,
    /// The expressions made so far.
    size: usize,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    rule: &'a Rule,
    /// What it is inside, if that cannot hold a `->`.
    no_wrap: Option<&'static str>,
}

impl<'a> Lowering<'_, 'a> {
    fn lower_all(&mut self) -> Lowered<()> {
        let declared = self.scope.declarations.rules();
        let rules: Vec<_> =
            declared.map(|(rule, _)| self.scope.rules[rule.name.value.as_str()]).collect();
        for rule in rules.iter().filter(|rule| rule.parameters.is_empty()) {
            self.instances.id(rule, &[], rule.name.range)?;
        }
        let mut lowered = HashSet::new();
        while let Some(instance) = self.instances.next_pending() {
            lowered.insert(&instance.rule.name);
            let rule = self.instance(&instance)?;
            self.rules.push((instance.id, rule));
        }
        // Analysis never sees a rule with no instance. After an error, a call may have been lost.
        if !self.scope.faults.iter().any(GrammarDiagnostic::is_error) {
            let unused = rules.iter().filter(|rule| !lowered.contains(&rule.name));
            for Rule { name, .. } in unused {
                let (message, help) =
                    (format!("the rule `{name}` is never used"), "use it, or remove it");
                self.scope.report(GrammarCode::UnusedRule, name.range, message, help);
            }
        }
        Ok(())
    }

    fn instance(&mut self, instance: &Instance<'a>) -> Lowered<ir::Rule> {
        let rule = instance.rule;
        check_limits(rule)?;
        // Each instance has its own copy of the description.
        self.spend(rule.description.as_deref().map_or(0, text_size), rule.name.range)?;
        let body = self.outermost(instance, rule.body.main(), None)?;
        let operators = self.operators(instance)?;
        Ok(ir::Rule {
            operators,
            name: instance.name(),
            range: rule.name.range,
            node: rule.makes_node().then(|| self.node(&rule.name)),
            description: rule.description.clone(),
            volatile: rule.volatile,
            body,
        })
    }

    fn operators(&mut self, instance: &Instance<'a>) -> Lowered<Vec<ir::Operator>> {
        let mut operators: Vec<ir::Operator> = Vec::new();
        for level in instance.rule.body.levels() {
            let place = match (level.placement, operators.last()) {
                (Placement::Also, Some(last)) => (last.level, last.fixity),
                (Placement::Also, None) => {
                    let message = "`also` adds to the level before it, and there is none";
                    let help = "write `left`, `right`, `none`, `prefix` or `postfix`";
                    return Err(GrammarCode::Syntax.at(level.node.range, message, help).into());
                }
                (Placement::Tighter(fixity), last) => {
                    (last.map_or(0, |last| last.level + 1), fixity)
                }
            };
            operators.push(self.operator(instance, level, place)?);
        }
        Ok(operators)
    }

    fn operator(
        &mut self,
        instance: &Instance<'a>,
        level: &Level,
        (number, fixity): (u16, Fixity),
    ) -> Lowered<ir::Operator> {
        let (before, after) = match fixity {
            Fixity::Prefix => (Label::NONE, self.scope.label("operand")),
            Fixity::Postfix => (self.scope.label("operand"), Label::NONE),
            _ => (self.scope.label("left"), self.scope.label("right")),
        };
        let body = self.outermost(instance, &level.operator, Some("an operator"))?;
        let node = self.node(&level.node);
        Ok(ir::Operator { level: number, fixity, node, body, before, after })
    }

    fn outermost(
        &mut self,
        instance: &Instance<'a>,
        expr: &Expr,
        no_wrap: Option<&'static str>,
    ) -> Lowered<ir::Expr> {
        self.spend(instance.size_of(expr), expr.range())?;
        self.expr(&instance.substitute(expr), Place { rule: instance.rule, no_wrap })
    }

    fn expr(&mut self, expr: &Expr, place: Place<'a>) -> Lowered<ir::Expr> {
        let range = expr.range();
        let ahead = Place { no_wrap: Some("a lookahead"), ..place };
        let form = match expr.form() {
            Form::Name(name, arguments) => self.name(name, arguments, range)?,
            Form::Literal(text) => self.token(self.scope.literal(text).first().copied()),
            Form::Sequence(parts) => return Ok(ir::Expr::sequence(self.all(parts, place)?, range)),
            Form::Choice(parts) => {
                ir::Form::Choice { alternatives: self.all(parts, place)?, optional: false }
            }
            Form::Repeat(part, repetition) => {
                return self.repetition(part, *repetition, range, place);
            }
            Form::Separated(item, separator, trailing) => {
                return self.list(item, separator, *trailing, range, place);
            }
            Form::Labelled(label, part) => {
                let label = self.scope.labels[label.value.as_str()];
                ir::Form::Labelled(label, Box::new(self.expr(part, place)?))
            }
            Form::Ahead(part) => ir::Form::Ahead(Box::new(self.expr(part, ahead)?)),
            Form::NotAhead(part) => ir::Form::NotAhead(Box::new(self.expr(part, ahead)?)),
            Form::Wrap(part, node) => return self.wrap(part, node, range, place),
            Form::Check(kinds) => {
                ir::Form::Check(kinds.iter().filter_map(|kind| self.kind(kind)).collect())
            }
            Form::TooDeep => return Err(too_deep(range)),
        };
        Ok(ir::Expr::new(form, range))
    }

    fn all(&mut self, parts: &[Expr], place: Place<'a>) -> Lowered<Vec<ir::Expr>> {
        let mut lowered = Vec::with_capacity(parts.len());
        for part in parts {
            lowered.push(self.expr(part, place)?);
        }
        Ok(lowered)
    }

    fn name(&mut self, name: &Text, arguments: &[Expr], range: TextRange) -> Lowered<ir::Form> {
        Ok(match self.scope.rules.get(name.value.as_str()) {
            Some(rule) if rule.parameters.len() == arguments.len() => {
                ir::Form::Call(self.instances.id(rule, arguments, range)?)
            }
            _ => self.token(self.scope.kinds.get(name.value.as_str()).copied()),
        })
    }

    fn token(&self, kind: Option<Kind>) -> ir::Form {
        let token = kind.filter(|&kind| self.scope.class(kind) == Class::Token);
        ir::Form::Token(token.unwrap_or(Kind::ERROR))
    }

    fn node(&self, name: &Text) -> Kind {
        let kind = self.scope.kinds.get(name.value.as_str()).copied();
        kind.filter(|&kind| self.scope.class(kind) == Class::Node).unwrap_or(Kind::ERROR)
    }

    fn kind(&self, mentioned: &KindRef) -> Option<Kind> {
        match mentioned {
            KindRef::Name(name) => self.scope.kinds.get(name.value.as_str()).copied(),
            KindRef::Literal(text) => self.scope.literal(text).first().copied(),
        }
    }

    fn wrap(
        &mut self,
        part: &Expr,
        node: &Text,
        range: TextRange,
        place: Place<'a>,
    ) -> Lowered<ir::Expr> {
        let part = self.expr(part, place)?;
        if let Some(container) = place.no_wrap {
            let message = format!("`->` cannot stand inside {container}");
            let help = "move that part into a rule of its own";
            self.scope.report(GrammarCode::Misplaced, node.range, message, help);
            return Ok(part);
        }
        let wrap = ir::Expr::new(ir::Form::Wrap(self.node(node)), node.range);
        Ok(ir::Expr::sequence([part, wrap], range))
    }

    fn repetition(
        &mut self,
        part: &Expr,
        repetition: Repetition,
        range: TextRange,
        place: Place<'a>,
    ) -> Lowered<ir::Expr> {
        let part = self.expr(part, place)?;
        Ok(match repetition {
            Repetition::Optional => part.optional(range),
            Repetition::ZeroOrMore => part.repeated(range),
            Repetition::OneOrMore => {
                let [first, more] = self.twice(part, place)?;
                ir::Expr::sequence([first, more.repeated(range)], range)
            }
        })
    }

    fn list(
        &mut self,
        item: &Expr,
        separator: &Expr,
        trailing: Trailing,
        range: TextRange,
        place: Place<'a>,
    ) -> Lowered<ir::Expr> {
        let (item, separator) = (self.expr(item, place)?, self.expr(separator, place)?);
        let [first, item] = self.twice(item, place)?;
        let more = |separator| ir::Expr::sequence([separator, item], range).repeated(range);
        Ok(match trailing {
            Trailing::Forbidden => ir::Expr::sequence([first, more(separator)], range),
            Trailing::Allowed => {
                let [separator, last] = self.twice(separator, place)?;
                ir::Expr::sequence([first, more(separator), last.optional(range)], range)
            }
        })
    }

    /// Two expressions that match as `part` does. A large one is moved into a rule, so that nested
    /// repetitions do not double in size at each level.
    fn twice(&mut self, mut part: ir::Expr, place: Place<'a>) -> Lowered<[ir::Expr; 2]> {
        let size = part.size();
        let is_movable = !part.has(|form| matches!(form, ir::Form::Wrap(_) | ir::Form::Check(_)));
        if size > LARGEST_COPY && is_movable {
            let id = self.instances.fresh_id();
            let call = ir::Expr::new(ir::Form::Call(id), part.range);
            let hidden = ir::Rule {
                name: place.rule.name.value.clone(),
                range: place.rule.name.range,
                node: None,
                description: None,
                volatile: place.rule.volatile,
                body: std::mem::replace(&mut part, call),
                operators: Vec::new(),
            };
            self.rules.push((id, hidden));
        } else {
            self.spend(size, part.range)?;
        }
        Ok([part.clone(), part])
    }

    fn spend(&mut self, size: usize, range: TextRange) -> Lowered<()> {
        self.size += size;
        if self.size <= limits::EXPRESSIONS {
            return Ok(());
        }
        let message = format!("spelled out, the rules have over {} parts", limits::EXPRESSIONS);
        let help = "give nested `+` and `%`, and large arguments, rules of their own";
        Err(GrammarCode::Limit.at(range, message, help).into())
    }
}

fn check_limits(rule: &Rule) -> Lowered<()> {
    if let Some(level) = rule.body.levels().get(limits::OPERATOR_LEVELS) {
        let message = format!("this rule has more than {} levels", limits::OPERATOR_LEVELS);
        let help = "make the tighter levels a rule of their own";
        return Err(GrammarCode::Limit.at(level.node.range, message, help).into());
    }
    if let Some(parameter) = rule.parameters.get(limits::PARAMETERS) {
        let message = format!("this rule has more than {} parameters", limits::PARAMETERS);
        let help = "split it into several rules";
        return Err(GrammarCode::Limit.at(parameter.range, message, help).into());
    }
    Ok(())
}

/// Only arguments can make an expression too deep here.
fn too_deep(range: TextRange) -> Box<GrammarDiagnostic> {
    GrammarDiagnostic::too_deep(range).with_help(GROWTH_HELP).into()
}
