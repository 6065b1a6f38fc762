//! Checks every name in every rule, as it is written, and finds the tokens that none mentions.

use hashbrown::HashMap;
use sipha_core::language::Class;
use sipha_core::{Kind, TextRange, TokenSet};

use super::Scope;
use crate::GrammarCode;
use crate::model::{Declaration, Expr, Form, Rule, Text};
use crate::suggestion::report_undefined;

type Parameters<'a> = HashMap<&'a str, TextRange>;

pub(super) fn check(scope: &mut Scope<'_>) {
    check_entry(scope);
    let (mut used, mut has_any) = (TokenSet::new(), false);
    for (rule, _) in scope.declarations.rules() {
        let parameters = parameters(scope, rule);
        for expr in rule.body.expressions().flat_map(Expr::descendants) {
            let token = match expr.form() {
                Form::Name(name, arguments) => {
                    check_name(scope, name, arguments.len(), &parameters)
                }
                Form::Literal(text) => scope.find_literal(text),
                Form::Any => {
                    has_any = true;
                    None
                }
                Form::Check(kinds) => {
                    kinds.iter().for_each(|kind| _ = scope.find(kind));
                    None
                }
                _ => None,
            };
            if let Some(token) = token.and_then(|token| scope.require_token(token, expr.range())) {
                used.insert(token);
            }
        }
    }
    // `@any` uses whatever ordinary lexing makes.
    for (token, ..) in scope.declarations.tokens().filter(|(token, ..)| has_any && !token.asked) {
        token.name.iter().for_each(|name| used.insert(scope.kinds[name.value.as_str()]));
    }
    report_unused(scope, used);
}

fn check_entry(scope: &mut Scope<'_>) {
    let (range, message, help) =
        match (scope.declarations.named_entry(), scope.declarations.entry()) {
            (Some(name), None) => {
                let known = scope.rules.keys().copied();
                return report_undefined(&mut scope.faults, "rule", name, known, "declare it");
            }
            (None, None) => (
                scope.declarations.name.range,
                "the grammar has no rule",
                "add one, as in `File = item*;`",
            ),
            (_, Some(rule)) if rule.parameters.is_empty() && rule.makes_node() => return,
            (Some(name), Some(_)) => (
                name.range,
                "the entry must make a node, and cannot have parameters",
                "name a rule that starts with a capital and has no `<…>`",
            ),
            (None, Some(rule)) if !rule.parameters.is_empty() => (
                rule.name.range,
                "the first rule is the entry, so it cannot have parameters",
                "put the rule for a whole text before it",
            ),
            (None, Some(rule)) => (
                rule.name.range,
                "the first rule is the entry, so it must make a node",
                "start its name with a capital, or put the rule for a whole text before it",
            ),
        };
    scope.report(GrammarCode::InvalidEntry, range, message, help);
}

fn parameters<'a>(scope: &mut Scope<'_>, rule: &'a Rule) -> Parameters<'a> {
    let mut parameters = Parameters::new();
    for name in &rule.parameters {
        if let Err(first) = parameters.try_insert(&name.value, name.range) {
            scope.report_duplicate(
                &format!("the parameter `{name}`"),
                name.range,
                *first.entry.get(),
            );
        }
    }
    parameters
}

/// Gives the token that `name` is, if it is one.
fn check_name(
    scope: &mut Scope<'_>,
    name: &Text,
    given: usize,
    parameters: &Parameters<'_>,
) -> Option<Kind> {
    let word = name.value.as_str();
    if let Some(&declared) = parameters.get(word) {
        check_count(scope, name, given, 0, declared);
        return None;
    }
    if let Some(&rule) = scope.rules.get(word) {
        check_count(scope, name, given, rule.parameters.len(), rule.name.range);
        return None;
    }
    match scope.kinds.get(word) {
        Some(&kind) if scope.class(kind) == Class::Node => {
            let message = format!("`{name}` is a node, but there is no rule of that name");
            scope.faults.push(
                GrammarCode::UndefinedName
                    .at(
                        name.range,
                        message,
                        format!("call the rule that makes it; `@is({name})` can check it"),
                    )
                    .with_label(scope.ranges[kind.index()], "the node is made here"),
            );
        }
        Some(&kind) => {
            check_count(scope, name, given, 0, scope.ranges[kind.index()]);
            return Some(kind);
        }
        None => {
            let is_token = |kind: Kind| scope.language.info(kind).class == Class::Token;
            let tokens = scope.kinds.iter().filter(|(_, kind)| is_token(**kind));
            let known =
                tokens.map(|(name, _)| name).chain(scope.rules.keys()).chain(parameters.keys());
            let fix = format!("declare it, or write `'{name}'` for that text");
            report_undefined(&mut scope.faults, "rule or token", name, known.copied(), &fix);
        }
    }
    None
}

fn check_count(
    scope: &mut Scope<'_>,
    name: &Text,
    given: usize,
    taken: usize,
    declared: TextRange,
) {
    if given == taken {
        return;
    }
    let (arguments, help) = match taken {
        0 => ("no arguments".to_owned(), "remove the `<…>`".to_owned()),
        1 => ("1 argument".to_owned(), format!("write `{name}<…>`")),
        _ => (format!("{taken} arguments"), format!("write `{name}<…, …>`, with one for each")),
    };
    let message = format!("`{name}` takes {arguments}, but is given {given}");
    scope.faults.push(
        GrammarCode::ArgumentCount
            .at(name.range, message, help)
            .with_label(declared, "declared here"),
    );
}

/// A literal with no name is never reported: declaring one is the way to reserve a word.
fn report_unused(scope: &mut Scope<'_>, mut used: TokenSet) {
    let declarations = scope.declarations;
    for declaration in declarations.iter() {
        if let Declaration::Layout(layout) = declaration {
            let names = [&layout.newline, &layout.indent, &layout.dedent];
            let kinds = names.into_iter().filter_map(|name| scope.kinds.get(name.value.as_str()));
            kinds.for_each(|&kind| used.insert(kind));
        }
    }
    for name in declarations.tokens().filter_map(|(token, ..)| token.name.as_ref()) {
        let kind = scope.kinds[name.value.as_str()];
        let is_shadowed = scope.rules.contains_key(name.value.as_str());
        if scope.class(kind) == Class::Token && !used.contains(kind) && !is_shadowed {
            used.insert(kind);
            let message = format!("the token `{name}` is never used");
            let help =
                "use it in a rule, remove it, or declare it with `skip` if it is to be ignored";
            scope.report(GrammarCode::UnusedToken, name.range, message, help);
        }
    }
}
