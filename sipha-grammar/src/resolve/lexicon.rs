//! Resolves what tokens say of modes and of each other, and has the lexer built.

use hashbrown::HashMap;
use sipha_core::language::Class;
use sipha_core::lexer::tables::{self, Action};
use sipha_core::{Kind, TextRange};

use super::Scope;
use super::declare::{MAIN_MODE, Tokens};
use crate::lexer::{self, Entry, Lexicon};
use crate::model::{Declaration, KindRef, Layout, Matcher, ModeChange, Text, Token, TokenClass};
use crate::suggestion::report_undefined;
use crate::{GrammarCode, limits};

pub(super) fn build(scope: &mut Scope<'_>, tokens: Tokens<'_>) {
    let Some(mut modes) = Modes::new(scope) else { return };
    let mut entries = Vec::new();
    for (kind, token, mode) in tokens.declared {
        spoil(scope, kind, token);
        entries.extend(entry(scope, &mut modes, kind, token, mode));
    }
    let implied = tokens.implied.into_iter();
    entries.extend(implied.map(|(kind, text)| Entry::plain(kind, Matcher::Literal(text.clone()))));

    let (mut fragments, mut initial_mode, mut layout) = (Vec::new(), 0, None);
    for declaration in scope.declarations.iter() {
        match declaration {
            Declaration::Fragment { name, pattern } => fragments.push((name, pattern)),
            Declaration::Start(mode) => initial_mode = modes.enter(scope, mode),
            Declaration::Soft { token, keywords } => _ = soften(scope, token, keywords),
            Declaration::Layout(declared) => layout = resolve_layout(scope, declared, &entries),
            _ => {}
        }
    }
    modes.report_unused(scope);

    let lexicon = Lexicon {
        kinds: &scope.language.kinds,
        fragments,
        entries,
        mode_count: modes.numbers.len() as u16,
        initial_mode,
        ignore_case: scope.ignore_case,
    };
    scope.language.lexer = lexer::build(&lexicon, &mut scope.diagnostics);
    scope.language.lexer.layout = layout;
}

struct Modes<'a> {
    numbers: HashMap<&'a str, u16>,
    /// The declared modes that nothing has entered so far.
    unused: Vec<&'a Text>,
}

impl<'a> Modes<'a> {
    fn new(scope: &mut Scope<'a>) -> Option<Self> {
        let mut numbers = HashMap::from([(MAIN_MODE, 0)]);
        let mut unused = Vec::<&Text>::new();
        for declaration in scope.declarations.iter() {
            let Declaration::Mode { name, .. } = declaration else { continue };
            if let Some(first) = unused.iter().find(|&&first| first == name) {
                scope.report_duplicate(&format!("the mode `{name}`"), name.span, first.span);
            } else if name.value != MAIN_MODE {
                if numbers.len() == limits::MODES {
                    let message = format!("the lexer has more than {} modes", limits::MODES);
                    scope.report(GrammarCode::Limit, name.span, message, "merge similar modes");
                    return None;
                }
                numbers.insert(&name.value, numbers.len() as u16);
                unused.push(name);
            }
        }
        Some(Self { numbers, unused })
    }

    /// The number of a mode that `push` or `start` names.
    fn enter(&mut self, scope: &mut Scope<'_>, name: &Text) -> u16 {
        self.unused.retain(|&unused| unused != name);
        self.numbers.get(name.value.as_str()).copied().unwrap_or_else(|| {
            let fix = format!("declare it with `mode {name} {{ … }}`");
            let known = self.numbers.keys().copied();
            report_undefined(&mut scope.diagnostics, "mode", name, known, &fix);
            0
        })
    }

    fn report_unused(&self, scope: &mut Scope<'_>) {
        for name in &self.unused {
            let message = format!("the mode `{name}` is never entered");
            let help = format!("write `push {name}` after a token, or `start {name};`");
            scope.report(GrammarCode::UnusedMode, name.span, message, help);
        }
    }
}

fn entry(
    scope: &mut Scope<'_>,
    modes: &mut Modes<'_>,
    kind: Kind,
    token: &Token,
    mode: &str,
) -> Option<Entry> {
    let action = match &token.mode_change {
        Some(ModeChange::Push(mode)) => Action::Push { mode: modes.enter(scope, mode) },
        Some(ModeChange::Pop) => Action::Pop,
        None => Action::Stay,
    };
    if let (Some(name), None) = (&token.name, &token.matcher)
        && (action != Action::Stay || token.at_start || token.closer.is_some())
    {
        let message = format!("`{name}` has no pattern, so the lexer never matches it");
        let help = "give it a pattern, or remove what follows its name";
        scope.report(GrammarCode::Misplaced, name.span, message, help);
    }
    Some(Entry {
        kind,
        mode: modes.numbers[mode],
        matcher: token.matcher.clone()?,
        closer: token.closer.clone(),
        at_start: token.at_start,
        action,
    })
}

/// Gives an `error` token its message, and the token that it spoils.
fn spoil(scope: &mut Scope<'_>, kind: Kind, token: &Token) {
    if scope.class(kind) == Class::Invalid {
        let message = || match &token.name {
            Some(name) => name.value.replace('_', " ").to_lowercase(),
            None => "invalid token".to_owned(),
        };
        scope.info_mut(kind).description.get_or_insert_with(message);
    }
    let Some(spoiled) = &token.stands_for else { return };
    if token.class == TokenClass::Error {
        scope.info_mut(kind).stands_for = named_token(scope, spoiled);
    } else {
        let help = format!("for a keyword that is also a name, write `soft {spoiled} = …;`");
        scope.report(
            GrammarCode::Misplaced,
            spoiled.span,
            "only an `error` token takes `as`",
            help,
        );
    }
}

fn named_token(scope: &mut Scope<'_>, name: &Text) -> Option<Kind> {
    let kind = scope.find_name(name)?;
    scope.require_token(kind, name.span)
}

fn soften(scope: &mut Scope<'_>, name: &Text, keywords: &[KindRef]) -> Option<()> {
    let token = named_token(scope, name)?;
    for mentioned in keywords {
        let Some(keyword) = scope.find_token(mentioned) else { continue };
        let span = mentioned.text().span;
        let stands_for = |kind| scope.language.info(kind).stands_for;
        let is_stood_for = scope
            .language
            .kinds
            .iter()
            .any(|other| other.class == Class::Token && other.stands_for == Some(keyword));
        if let Some(first) = stands_for(keyword) {
            let message = format!("`{mentioned}` already stands for {}", scope.mention(first));
            scope.report(GrammarCode::Duplicate, span, message, "list it only once");
        } else if keyword == token || is_stood_for || stands_for(token).is_some() {
            let message = "a soft keyword cannot stand for a soft keyword";
            scope.report(
                GrammarCode::Misplaced,
                span,
                message,
                "make each stand for the name token",
            );
        } else {
            scope.info_mut(keyword).stands_for = Some(token);
        }
    }
    Some(())
}

fn resolve_layout(
    scope: &mut Scope<'_>,
    layout: &Layout,
    entries: &[Entry],
) -> Option<tables::Layout> {
    let mut parts = HashMap::<Kind, TextRange>::new();
    let mut part = |mentioned: &KindRef, is_matched: bool| {
        let (kind, span) = (scope.find_token(mentioned)?, mentioned.text().span);
        if entries.iter().any(|entry| entry.kind == kind) != is_matched {
            let (fault, help) = match is_matched {
                true => ("needs a pattern", "give it one where it is declared"),
                false => ("is made by `layout`, so it cannot have a pattern", "remove the pattern"),
            };
            scope.report(GrammarCode::Misplaced, span, format!("`{mentioned}` {fault}"), help);
        }
        if parts.insert(kind, span).is_some() {
            let message = format!("`{mentioned}` has two parts in `layout`");
            scope.report(GrammarCode::Duplicate, span, message, "use a different token for each");
        }
        Some(kind)
    };
    let [newline, indent, dedent] =
        [(&layout.newline, true), (&layout.indent, false), (&layout.dedent, false)]
            .map(|(name, is_matched)| part(&KindRef::Name(name.clone()), is_matched));
    let brackets = layout.brackets.iter().filter_map(|(opener, closer)| {
        // Several openers may share a closer, as `{` and `#{` do.
        scope.find_token(opener).zip(scope.find_token(closer))
    });
    let brackets = brackets.collect();
    Some(tables::Layout { newline: newline?, indent: indent?, dedent: dedent?, brackets })
}
