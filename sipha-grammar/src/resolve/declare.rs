//! Numbers the kinds and labels: declared tokens, then the other literals, then nodes.
//!
//! A function here gives `None` if there are too many, which ends resolution.

use hashbrown::{HashMap, HashSet};
use sipha_core::Kind;
use sipha_core::language::{Class, KindInfo};

use super::Scope;
use crate::model::{Declaration, Expr, Form, MAIN_MODE, Rule, Text, Token, TokenClass};
use crate::spelling::Quoted;
use crate::{GrammarCode, GrammarDiagnostic, limits};

/// The tokens of a grammar, with their kinds.
pub(super) struct Tokens<'a> {
    /// Each with the name of its mode. A part of a token has the error kind.
    pub(super) declared: Vec<(Kind, &'a Token, &'a str)>,
    /// The literals that are used but not declared.
    pub(super) implied: Vec<(Kind, &'a Text)>,
}

pub(super) fn tokens<'a>(scope: &mut Scope<'a>) -> Option<Tokens<'a>> {
    let declarations = scope.declarations;
    let distinct = distinct_tokens(scope);

    // A literal with no name is the token that names it, even if that is declared later.
    // One that is asked for leaves its text to any ordinary token that has the same.
    let ordinary =
        distinct.iter().filter(|(token, _)| !token.asked).filter_map(|it| it.0.literal());
    let ordinary: HashSet<String> = ordinary.map(|text| scope.literal_key(text)).collect();
    let names_its_text = |scope: &Scope<'_>, token: &Token| {
        token
            .literal()
            .is_some_and(|text| !token.asked || !ordinary.contains(&scope.literal_key(text)))
    };
    let named = distinct.iter().filter(|it| it.0.name.is_some() && names_its_text(scope, it.0));
    let named: Vec<_> = named.collect();
    for text in named.into_iter().filter_map(|(token, _)| token.literal()) {
        scope.literals.insert(scope.literal_key(text), Vec::new());
    }
    let mut kinds = Vec::new();
    for &(token, _) in &distinct {
        kinds.push(match (&token.name, token.literal()) {
            (Some(name), literal) => {
                let kind = named_token(scope, name, token)?;
                if let Some(text) = literal.filter(|_| names_its_text(scope, token)) {
                    let kinds = scope.literals.entry(scope.literal_key(text)).or_default();
                    kinds.extend((!kinds.contains(&kind)).then_some(kind));
                }
                Some(kind)
            }
            (None, _) if token.class == TokenClass::More => Some(Kind::ERROR),
            (None, Some(text)) if !is_known(scope, text) => {
                Some(new_literal(scope, text, class_of(token))?)
            }
            (None, _) => None,
        });
    }
    let mut declared = Vec::new();
    for ((token, mode), kind) in distinct.into_iter().zip(kinds) {
        if let Some(kind) = kind.or_else(|| scope.find_literal(token.literal()?)) {
            check_class(scope, kind, token);
            declared.push((kind, token, mode));
        }
    }

    for declaration in declarations.iter() {
        if let Declaration::Layout(layout) = declaration {
            for name in [&layout.indent, &layout.dedent] {
                if !scope.kinds.contains_key(name.value.as_str()) {
                    named_kind(scope, name, Class::Token)?;
                }
            }
        }
    }
    let mut implied = Vec::new();
    for text in declarations.iter().flat_map(Declaration::literals) {
        if !is_known(scope, text) {
            implied.push((new_literal(scope, text, Class::Token)?, text));
        }
    }
    Some(Tokens { declared, implied })
}

/// The token declarations with their modes, less those that repeat a name within a mode. A token with
/// `until pop` may do that, once for each of its openers.
fn distinct_tokens<'a>(scope: &mut Scope<'a>) -> Vec<(&'a Token, &'a str)> {
    let (mut names, mut literals) = (HashMap::new(), HashMap::new());
    let mut distinct = Vec::new();
    for (token, _, mode) in scope.declarations.tokens() {
        let mode = mode.map_or(MAIN_MODE, |mode| mode.value.as_str());
        if let Some(name) = &token.name
            && let Err(first) = names.try_insert((mode, &name.value), (name.range, token.until_pop))
            && let (first, has_parts) = *first.entry.get()
            && !(has_parts && token.until_pop)
        {
            scope.report_duplicate(&format!("the token `{name}`"), name.range, first);
            continue;
        }
        if let Some(text) = token.literal()
            && let Err(first) =
                literals.try_insert((mode, conditions(token), scope.literal_key(text)), text.range)
        {
            let what = format!("the literal `{}`", Quoted::literal(&text.value));
            let fault = GrammarDiagnostic::duplicate(&what, text.range, *first.entry.get());
            scope.faults.push(fault.with_help("declare it once in each mode"));
            if token.name.is_none() {
                continue;
            }
        }
        distinct.push((token, mode));
    }
    distinct
}

/// Two tokens of one mode may have the same literal if they differ in where they match.
fn conditions(token: &Token) -> ([bool; 3], Option<&Text>) {
    ([token.at_start, token.at_line_start, token.asked], token.not_before.as_ref())
}

fn class_of(token: &Token) -> Class {
    match token.class {
        TokenClass::Token | TokenClass::More => Class::Token,
        TokenClass::Skip => Class::Trivia,
        TokenClass::Error => Class::Invalid,
    }
}

fn check_class(scope: &mut Scope<'_>, kind: Kind, token: &Token) {
    if let Some(text) = token.name.as_ref().or(token.literal())
        && scope.class(kind) != class_of(token)
    {
        let message = format!("{} is another sort of token in another mode", scope.mention(kind));
        scope.faults.push(
            GrammarCode::Duplicate
                .at(
                    text.range,
                    message,
                    "declare both with the same word, or give them different names",
                )
                .with_label(scope.ranges[kind.index()], "declared here"),
        );
    }
}

fn named_token<'a>(scope: &mut Scope<'a>, name: &'a Text, token: &Token) -> Option<Kind> {
    let literal = token.literal().map(|text| text.value.clone());
    let kind = if let Some(&kind) = scope.kinds.get(name.value.as_str()) {
        scope.info_mut(kind).literal.take_if(|first| Some(&*first) != literal.as_ref());
        kind
    } else {
        let kind = named_kind(scope, name, class_of(token))?;
        scope.info_mut(kind).literal = literal;
        kind
    };
    let info = scope.info_mut(kind);
    info.description = info.description.take().or_else(|| token.description.clone());
    Some(kind)
}

fn named_kind<'a>(scope: &mut Scope<'a>, name: &'a Text, class: Class) -> Option<Kind> {
    if name.value == scope.language.info(Kind::ERROR).name {
        let message = format!("`{name}` is the kind of text that could not be parsed");
        scope.report(GrammarCode::InvalidName, name.range, message, "rename it");
    }
    let kind = scope.add_kind(KindInfo::new(&name.value, class), name.range)?;
    scope.kinds.insert(&name.value, kind);
    Some(kind)
}

/// Whether `text` has a kind, or is due to get one.
fn is_known(scope: &Scope<'_>, text: &Text) -> bool {
    scope.literals.contains_key(&scope.literal_key(text))
}

fn new_literal(scope: &mut Scope<'_>, text: &Text, class: Class) -> Option<Kind> {
    let info = KindInfo { literal: Some(text.value.clone()), ..KindInfo::new(&text.value, class) };
    let kind = scope.add_kind(info, text.range)?;
    scope.literals.insert(scope.literal_key(text), vec![kind]);
    Some(kind)
}

/// Declares the rules, with their nodes and labels.
pub(super) fn rules(scope: &mut Scope<'_>) -> Option<()> {
    for (rule, _) in scope.declarations.rules() {
        declare_rule(scope, rule)?;
        for expr in rule.body.expressions().flat_map(Expr::descendants) {
            match expr.form() {
                Form::Wrap(_, node) => declare_node(scope, node)?,
                Form::Labelled(label, _) => declare_label(scope, label)?,
                _ => {}
            }
        }
        rule.body.levels().iter().try_for_each(|level| declare_node(scope, &level.node))?;
    }
    Some(())
}

fn declare_rule<'a>(scope: &mut Scope<'a>, rule: &'a Rule) -> Option<()> {
    let name = &rule.name;
    if let Some(first) = scope.rules.get(name.value.as_str()) {
        let what = format!("the rule `{name}`");
        let help = "rename one of them, or join their bodies with `|`";
        scope.faults.push(
            GrammarDiagnostic::duplicate(&what, name.range, first.name.range).with_help(help),
        );
        return Some(());
    }
    scope.rules.insert(&name.value, rule);
    if rule.makes_node() {
        return declare_node(scope, name);
    }
    check_is_no_token(scope, name);
    Some(())
}

fn declare_node<'a>(scope: &mut Scope<'a>, name: &'a Text) -> Option<()> {
    if !name.value.starts_with(char::is_uppercase) {
        let message = format!("`{name}` names a node, so it must start with a capital");
        scope.report(GrammarCode::InvalidName, name.range, message, "rename it");
        return Some(());
    }
    check_is_no_token(scope, name);
    if !scope.kinds.contains_key(name.value.as_str()) {
        named_kind(scope, name, Class::Node)?;
    }
    Some(())
}

fn check_is_no_token(scope: &mut Scope<'_>, name: &Text) {
    if let Some(&kind) = scope.kinds.get(name.value.as_str())
        && scope.class(kind) != Class::Node
    {
        let message = format!("`{name}` is already the name of a token");
        scope.faults.push(
            GrammarCode::Duplicate
                .at(name.range, message, "rename one of them")
                .with_label(scope.ranges[kind.index()], "the token is declared here"),
        );
    }
}

fn declare_label<'a>(scope: &mut Scope<'a>, label: &'a Text) -> Option<()> {
    scope.label(&label.value);
    if scope.labels.len() > limits::LABELS {
        let message = format!("the grammar has more than {} labels", limits::LABELS);
        scope.report(GrammarCode::Limit, label.range, message, "use one label in several rules");
        return None;
    }
    Some(())
}
