//! From the rules of the model to those of the [`ir`].
//!
//! Names have been checked, so one that cannot be resolved becomes the error token in silence.

use hashbrown::HashSet;
use sipha_core::language::{Class, Gaps};
use sipha_core::{Kind, Label, TextRange};

use super::Scope;
use super::flags::{FlagSet, Flags};
use super::instances::{GROWTH_HELP, Instance, Instances, Variant};
use crate::ir::{self, Guard, RuleId};
use crate::model::{
    Expr, Fixity, Form, Gap, KindRef, Level, Placement, Repetition, Rule, Text, Trailing, text_size,
};
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// A part with more expressions than this is called where it would be copied.
const LARGEST_COPY: usize = 48;

/// Lowering stops at the first limit, since nothing after it would be of use.
type Lowered<T> = Result<T, Box<GrammarDiagnostic>>;

pub(super) fn rules<'a>(scope: &mut Scope<'a>, flags: &Flags<'a>) -> Option<Vec<ir::Rule>> {
    let mut lowering =
        Lowering { scope, flags, instances: Instances::default(), rules: Vec::new(), size: 0 };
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
    flags: &'s Flags<'a>,
    instances: Instances<'a>,
    rules: Vec<(RuleId, ir::Rule)>,
    /// The expressions made so far.
    size: usize,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place<'p, 'a> {
    instance: &'p Instance<'a>,
    /// The flags that are on.
    flags: FlagSet,
    /// The index of the line of `operators` that it is in.
    line: Option<usize>,
    /// What it is inside, if that cannot hold a `->`.
    no_wrap: Option<&'static str>,
    /// Whether it is within an alternative of some decision of its rule, with no lookahead between.
    is_in_decision: bool,
}

impl<'a> Lowering<'_, 'a> {
    fn lower_all(&mut self) -> Lowered<()> {
        let declared = self.scope.declarations.rules();
        let rules: Vec<_> =
            declared.map(|(rule, _)| self.scope.rules[rule.name.value.as_str()]).collect();
        // The entry comes first, so that it has the first id.
        let entry = self.scope.declarations.entry();
        for rule in entry.iter().chain(&rules).filter(|rule| rule.parameters.is_empty()) {
            self.instances.id(rule, &[], Variant::default(), rule.name.range)?;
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
            flags: instance.variant.flags.0,
            range: rule.name.range,
            node: (rule.makes_node() && instance.variant.first_line.is_none())
                .then(|| self.node(&rule.name)),
            description: rule.description.clone(),
            volatile: rule.volatile,
            body,
        })
    }

    fn operators(&mut self, instance: &Instance<'a>) -> Lowered<Vec<ir::Operator>> {
        let mut operators: Vec<ir::Operator> = Vec::new();
        let lines = instance.rule.body.levels().iter().enumerate();
        for (line, level) in lines.skip(instance.variant.first_line.unwrap_or(0)) {
            let place = match (level.placement, operators.last()) {
                (Placement::Also, Some(last)) => (last.level, last.fixity),
                (Placement::Also, None) => {
                    let message = "`also` adds to the level before it, and there is none";
                    let help = "write `left`, `right`, `none`, `prefix`, `postfix` or `trailing`";
                    return Err(GrammarCode::Syntax.at(level.node.range, message, help).into());
                }
                (Placement::Tighter(fixity), last) => {
                    (last.map_or(0, |last| last.level + 1), fixity)
                }
            };
            operators.push(self.operator(instance, (line, level), place)?);
        }
        operators.retain(|operator| !operator.body.is_never());
        Ok(operators)
    }

    fn operator(
        &mut self,
        instance: &Instance<'a>,
        (line, level): (usize, &Level),
        (number, fixity): (u16, Fixity),
    ) -> Lowered<ir::Operator> {
        let (before, after) = match fixity {
            Fixity::Prefix => (Label::NONE, self.scope.label("operand")),
            Fixity::Postfix | Fixity::Trailing => (self.scope.label("operand"), Label::NONE),
            _ => (self.scope.label("left"), self.scope.label("right")),
        };
        let body = self.outermost(instance, &level.operator, Some(line))?;
        let node = self.node(&level.node);
        Ok(ir::Operator { level: number, fixity, node, body, before, after })
    }

    fn outermost(
        &mut self,
        instance: &Instance<'a>,
        expr: &Expr,
        line: Option<usize>,
    ) -> Lowered<ir::Expr> {
        self.spend(instance.size_of(expr), expr.range())?;
        let (flags, no_wrap) = (instance.variant.flags, line.map(|_| "an operator"));
        let is_in_decision = !instance.rule.body.levels().is_empty();
        self.expr(
            &instance.substitute(expr),
            Place { instance, flags, line, no_wrap, is_in_decision },
        )
    }

    fn expr(&mut self, expr: &Expr, place: Place<'_, 'a>) -> Lowered<ir::Expr> {
        let range = expr.range();
        let ahead = Place { no_wrap: Some("a lookahead"), is_in_decision: false, ..place };
        let chosen = Place { is_in_decision: true, ..place };
        let form = match expr.form() {
            Form::Name(name, arguments) => self.name(name, arguments, range, place)?,
            Form::Literal(text) => self.token(self.scope.literal(text).first().copied()),
            Form::Sequence(parts) => {
                let mut lowered = Vec::with_capacity(parts.len());
                for part in parts {
                    let part = self.expr(part, place)?;
                    if part.is_never() {
                        return Ok(part);
                    }
                    lowered.push(part);
                }
                return Ok(ir::Expr::sequence(lowered, range));
            }
            Form::Choice(parts) => {
                let mut alternatives = self.all(parts, chosen)?;
                alternatives.retain(|it| !it.is_never());
                match ir::Expr::choice(alternatives, range) {
                    Some(choice) => return Ok(choice),
                    None => ir::Form::Test(Guard::NEVER),
                }
            }
            Form::Repeat(part, repetition) => {
                return self.repetition(part, *repetition, range, chosen);
            }
            Form::Separated(item, separator, trailing) => {
                return self.list(item, separator, *trailing, range, chosen);
            }
            Form::Labelled(label, part) => {
                let label = self.scope.labels[label.value.as_str()];
                match self.expr(part, place)? {
                    part if part.is_never() => part.form,
                    part => ir::Form::Labelled(label, Box::new(part)),
                }
            }
            Form::Ahead(part) => ir::Form::Ahead(Box::new(self.expr(part, ahead)?)),
            Form::NotAhead(part) => match self.expr(part, ahead)? {
                ir::Expr { form: ir::Form::Test(guard), .. } => ir::Form::Test(guard.negated()),
                part => ir::Form::NotAhead(Box::new(part)),
            },
            Form::Gap(gap) => ir::Form::Test(Guard::of_gaps(match gap {
                Gap::Joined => Gaps::JOINED,
                Gap::Newline => Gaps::NEWLINE,
                Gap::End => Gaps::END,
            })),
            Form::Base => self.token(None),
            Form::Any => return Ok(self.any(range)),
            Form::Tighter => self.tighter(range, place)?,
            Form::Commit => self.commit(range, place),
            Form::If(flag) if self.flags.is_on(flag, place.flags) => ir::Form::Test(Guard::ALWAYS),
            Form::If(_) => ir::Form::Test(Guard::NEVER),
            Form::With(part, changes) => {
                return self.expr(
                    part,
                    Place { flags: self.flags.changed(place.flags, changes), ..place },
                );
            }
            Form::Wrap(part, node) => return self.wrap(part, node, range, place),
            Form::Check(kinds) => {
                ir::Form::Check(kinds.iter().filter_map(|kind| self.kind(kind)).collect())
            }
            Form::TooDeep => return Err(too_deep(range)),
        };
        Ok(ir::Expr::new(form, range))
    }

    fn all(&mut self, parts: &[Expr], place: Place<'_, 'a>) -> Lowered<Vec<ir::Expr>> {
        let mut lowered = Vec::with_capacity(parts.len());
        for part in parts {
            lowered.push(self.expr(part, place)?);
        }
        Ok(lowered)
    }

    fn name(
        &mut self,
        name: &Text,
        arguments: &[Expr],
        range: TextRange,
        place: Place<'_, 'a>,
    ) -> Lowered<ir::Form> {
        Ok(match self.scope.rules.get(name.value.as_str()) {
            Some(rule) if rule.parameters.len() == arguments.len() => {
                let flags = place.flags & self.flags.of_call(name, arguments);
                let variant = Variant { flags, first_line: None };
                ir::Form::Call(self.instances.id(rule, arguments, variant, range)?)
            }
            _ => self.token(self.scope.kinds.get(name.value.as_str()).copied()),
        })
    }

    /// Where lines count, the lexer ends the last one with a line break that is not in the text.
    fn any(&self, range: TextRange) -> ir::Expr {
        let language = &self.scope.language;
        let layout = language.lexer.layout.as_ref();
        let mut others = language.lexer.asked_kinds();
        let unseen = layout.into_iter().flat_map(|it| [it.indent, it.dedent]);
        unseen.chain([Kind::END, Kind::ERROR]).for_each(|kind| others.insert(kind));
        let kinds = (0..language.kinds.len() as u16).map(Kind::new);
        let kinds =
            kinds.filter(|&kind| self.scope.class(kind) == Class::Token && !others.contains(kind));
        let is_real = layout.map(|_| ir::Form::Test(Guard::of_gaps(!Gaps::END)));
        let forms = is_real.into_iter().chain([ir::Form::Any(kinds.collect())]);
        ir::Expr::sequence(forms.map(|form| ir::Expr::new(form, range)), range)
    }

    /// A call of this rule with only the levels after that of the operator at `place`.
    fn tighter(&mut self, range: TextRange, place: Place<'_, 'a>) -> Lowered<ir::Form> {
        let Place { instance: Instance { rule, arguments, .. }, flags, line: Some(line), .. } =
            place
        else {
            let message = "`@tighter` can stand only in an operator";
            self.scope.report(GrammarCode::Misplaced, range, message, "call the rule by its name");
            return Ok(self.token(None));
        };
        let same_level =
            rule.body.levels()[line + 1..].iter().take_while(|it| it.placement == Placement::Also);
        let flags = flags & self.flags.of_call(&rule.name, arguments);
        let variant = Variant { flags, first_line: Some(line + 1 + same_level.count()) };
        Ok(ir::Form::Call(self.instances.id(rule, arguments, variant, range)?))
    }

    fn commit(&mut self, range: TextRange, place: Place<'_, 'a>) -> ir::Form {
        if !place.is_in_decision {
            let message = "`@commit` has no choice around it in this rule";
            let help = "write it in the rule that has the alternatives";
            self.scope.report(GrammarCode::Misplaced, range, message, help);
        }
        ir::Form::Commit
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
        place: Place<'_, 'a>,
    ) -> Lowered<ir::Expr> {
        let part = self.expr(part, place)?;
        if part.is_never() {
            return Ok(part);
        }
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
        place: Place<'_, 'a>,
    ) -> Lowered<ir::Expr> {
        let part = self.expr(part, place)?;
        Ok(match repetition {
            Repetition::OneOrMore if part.is_never() => part,
            _ if part.is_never() => ir::Expr::empty(range),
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
        place: Place<'_, 'a>,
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
    fn twice(&mut self, mut part: ir::Expr, place: Place<'_, 'a>) -> Lowered<[ir::Expr; 2]> {
        let size = part.size();
        let is_movable = !part
            .has(|form| matches!(form, ir::Form::Wrap(_) | ir::Form::Check(_) | ir::Form::Commit));
        if size > LARGEST_COPY && is_movable {
            let id = self.instances.fresh_id();
            let call = ir::Expr::new(ir::Form::Call(id), part.range);
            let hidden = ir::Rule {
                name: place.instance.rule.name.value.clone(),
                flags: place.flags.0,
                range: place.instance.rule.name.range,
                node: None,
                description: None,
                volatile: place.instance.rule.volatile,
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
