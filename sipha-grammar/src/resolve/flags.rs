//! Flags: their names, and which of them each rule depends on.
//!
//! A rule is lowered once for each setting of the flags that it depends on, so none is left to test
//! while parsing. With `Block = statement*; Yield = @if(yield) 'yield' expr;`, there are two of `Block`.

use std::ops::{BitAnd, BitOr, Not};

use hashbrown::HashMap;

use super::Scope;
use crate::model::{Declaration, Expr, Form, Rule, Text};
use crate::suggestion::report_undefined;
use crate::{GrammarCode, limits};

/// Some of a grammar's flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct FlagSet(pub u32);

impl BitOr for FlagSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for FlagSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for FlagSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

#[derive(Default)]
pub(super) struct Flags<'a> {
    declared: Vec<&'a Text>,
    /// By rule, the flags whose setting at its start can change what it matches.
    relevant: HashMap<&'a str, FlagSet>,
}

impl<'a> Flags<'a> {
    /// Declares the flags, and checks every mention of one.
    pub fn new(scope: &mut Scope<'a>) -> Self {
        let mut flags = Self::default();
        for declaration in scope.declarations.iter() {
            if let Declaration::Flags(names) = declaration {
                names.iter().for_each(|name| flags.declare(name, scope));
            }
        }
        flags.check_mentions(scope);
        if !flags.declared.is_empty() {
            flags.find_relevant(scope);
        }
        flags
    }

    fn declare(&mut self, name: &'a Text, scope: &mut Scope<'_>) {
        if let Some(first) = self.declared.iter().find(|&&it| it == name) {
            scope.report_duplicate(&format!("the flag `{name}`"), name.range, first.range);
        } else if self.declared.len() == limits::FLAGS {
            let message = format!("the grammar has more than {} flags", limits::FLAGS);
            scope.report(GrammarCode::Limit, name.range, message, "pass a parameter instead");
        } else {
            self.declared.push(name);
        }
    }

    fn check_mentions(&self, scope: &mut Scope<'_>) {
        let mut tested = FlagSet::default();
        let bodies = scope.declarations.rules().flat_map(|(rule, _)| rule.body.expressions());
        for expr in bodies.flat_map(Expr::descendants) {
            let names: Vec<&Text> = match expr.form() {
                Form::If(name) => {
                    tested = tested | self.named(name);
                    vec![name]
                }
                Form::With(_, changes) => changes.iter().map(|(name, _)| name).collect(),
                _ => continue,
            };
            for name in names.into_iter().filter(|name| !self.declared.contains(name)) {
                let known = self.declared.iter().map(|it| it.value.as_str());
                let fix = format!("declare it with `flag {name};`");
                report_undefined(&mut scope.faults, "flag", name, known, &fix);
            }
        }
        for name in self.declared.iter().filter(|name| !self.is_on(name, tested)) {
            let message = format!("the flag `{name}` is never tested");
            let help = format!("write `@if({name})` where it matters, or remove it");
            scope.report(GrammarCode::UnusedFlag, name.range, message, help);
        }
    }

    fn find_relevant(&mut self, scope: &Scope<'a>) {
        let mut callers: HashMap<&str, Vec<&'a Rule>> = HashMap::new();
        let mut pending: Vec<&'a Rule> = scope.declarations.rules().map(|(rule, _)| rule).collect();
        for &rule in &pending {
            for expr in rule.body.expressions().flat_map(Expr::descendants) {
                if let Form::Name(name, _) = expr.form() {
                    callers.entry(&name.value).or_default().push(rule);
                }
            }
        }
        while let Some(rule) = pending.pop() {
            let (name, known) = (rule.name.value.as_str(), self.of_call(&rule.name, &[]));
            let found = rule.body.expressions().fold(known, |all, it| all | self.of_expr(it));
            if found != known {
                self.relevant.insert(name, found);
                pending.extend(callers.get(name).into_iter().flatten());
            }
        }
    }

    /// The flags that a call of the rule `name` depends on.
    pub fn of_call(&self, name: &Text, arguments: &[Expr]) -> FlagSet {
        let own = self.relevant.get(name.value.as_str()).copied().unwrap_or_default();
        arguments.iter().fold(own, |all, it| all | self.of_expr(it))
    }

    fn of_expr(&self, expr: &Expr) -> FlagSet {
        match expr.form() {
            _ if self.declared.is_empty() => FlagSet::default(),
            Form::If(name) => self.named(name),
            Form::Name(name, arguments) => self.of_call(name, arguments),
            Form::With(part, changes) => {
                changes.iter().fold(self.of_expr(part), |all, (name, _)| all & !self.named(name))
            }
            form => form.parts().fold(FlagSet::default(), |all, it| all | self.of_expr(it)),
        }
    }

    /// The flag `name` alone, or none if it is not declared.
    fn named(&self, name: &Text) -> FlagSet {
        FlagSet(self.declared.iter().position(|&it| it == name).map_or(0, |index| 1 << index))
    }

    pub fn is_on(&self, name: &Text, setting: FlagSet) -> bool {
        setting & self.named(name) != FlagSet::default()
    }

    /// `setting` after `changes`.
    pub fn changed(&self, setting: FlagSet, changes: &[(Text, bool)]) -> FlagSet {
        changes.iter().fold(setting, |setting, (name, is_on)| match is_on {
            true => setting | self.named(name),
            false => setting & !self.named(name),
        })
    }
}
