//! Resolves what tokens say of modes and of each other, and has the lexer built.

use hashbrown::HashMap;
use sipha_core::Kind;
use sipha_core::language::Class;
use sipha_core::language::lexer_tables::{self as tables, Action, Extent, ModeId};

use super::Scope;
use super::declare::Tokens;
use crate::lexer::{self, Lexeme, Lexicon};
use crate::model::{
    Closer, Declaration, KindRef, Layout, MAIN_MODE, Matcher, Text, Token, TokenClass,
};
use crate::suggestion::report_undefined;
use crate::{GrammarCode, limits};

pub(super) fn build(scope: &mut Scope<'_>, tokens: Tokens<'_>) {
    let Some(mut modes) = Modes::new(scope) else { return };
    let (mut lexemes, mut continuations) = (Vec::new(), Vec::new());
    for (kind, token, mode) in tokens.declared {
        describe_error_token(scope, kind, token);
        continuations
            .extend(token.matcher.as_ref().filter(|_| token.continues_line).map(|it| (kind, it)));
        lexemes.extend(lexeme(scope, &mut modes, kind, token, mode));
    }
    let implied = tokens.implied.into_iter();
    lexemes.extend(implied.map(|(kind, text)| Lexeme::plain(kind, Matcher::Literal(text.clone()))));

    let (mut fragments, mut initial_mode, mut layout) = (Vec::new(), ModeId::MAIN, None);
    for declaration in scope.declarations.iter() {
        match declaration {
            Declaration::Fragment { name, pattern } => fragments.push((name, pattern)),
            Declaration::Start(mode) => initial_mode = modes.enter(scope, mode),
            Declaration::Soft { token, keywords } => _ = soften(scope, token, keywords),
            Declaration::Layout(declared) => layout = resolve_layout(scope, declared, &lexemes),
            _ => {}
        }
    }
    modes.report_unused(scope);
    if let Some(layout) = &mut layout {
        layout.continuations.extend(continuations.iter().map(|it| it.0));
    } else if let Some((_, matcher)) = continuations.first() {
        let (message, help) =
            ("`continues line` needs a `layout`", "declare one, or remove this option");
        scope.report(GrammarCode::Misplaced, matcher.text().range, message, help);
    }

    let lexicon = Lexicon {
        kinds: &scope.language.kinds,
        fragments,
        lexemes,
        mode_count: modes.numbers.len(),
        initial_mode,
        ignore_case: scope.ignore_case,
    };
    scope.language.lexer = lexer::build(&lexicon, &mut scope.faults);
    scope.language.lexer.layout = layout;
}

struct Modes<'a> {
    numbers: HashMap<&'a str, ModeId>,
    /// The declared modes that nothing has entered so far.
    unused: Vec<&'a Text>,
}

impl<'a> Modes<'a> {
    fn new(scope: &mut Scope<'a>) -> Option<Self> {
        let mut numbers = HashMap::from([(MAIN_MODE, ModeId::MAIN)]);
        let mut unused = Vec::<&Text>::new();
        for declaration in scope.declarations.iter() {
            let Declaration::Mode { name, .. } = declaration else { continue };
            if !numbers.contains_key(name.value.as_str()) {
                if numbers.len() == limits::MODES {
                    let message = format!("the lexer has more than {} modes", limits::MODES);
                    scope.report(GrammarCode::Limit, name.range, message, "merge similar modes");
                    return None;
                }
                numbers.insert(&name.value, ModeId::new(numbers.len()));
                unused.push(name);
            }
        }
        Some(Self { numbers, unused })
    }

    /// The number of a mode that `push` or `start` names.
    fn enter(&mut self, scope: &mut Scope<'_>, name: &Text) -> ModeId {
        self.unused.retain(|&unused| unused != name);
        self.numbers.get(name.value.as_str()).copied().unwrap_or_else(|| {
            let fix = format!("declare it with `mode {name} {{ … }}`");
            let known = self.numbers.keys().copied();
            report_undefined(&mut scope.faults, "mode", name, known, &fix);
            ModeId::MAIN
        })
    }

    fn report_unused(&self, scope: &mut Scope<'_>) {
        for name in &self.unused {
            let message = format!("the mode `{name}` is never entered");
            let help = format!("write `push {name}` after a token, or `start {name};`");
            scope.report(GrammarCode::UnusedMode, name.range, message, help);
        }
    }
}

fn lexeme(
    scope: &mut Scope<'_>,
    modes: &mut Modes<'_>,
    kind: Kind,
    token: &Token,
    mode: &str,
) -> Option<Lexeme> {
    let action = match (token.pops, token.pushes.as_ref().map(|mode| modes.enter(scope, mode))) {
        (false, None) => Action::Stay,
        (false, Some(mode)) => Action::Push { mode },
        (true, None) => Action::Pop,
        (true, Some(mode)) => Action::Switch { mode },
    };
    let Token { nested, until_pop, at_start, at_line_start, asked, .. } = *token;
    let has_scanning_option = [nested, until_pop, at_start, at_line_start, asked].contains(&true)
        || token.continues_line
        || token.closer.is_some()
        || token.not_before.is_some();
    if let (Some(name), None) = (&token.name, &token.matcher)
        && (action != Action::Stay || has_scanning_option)
    {
        let message = format!("`{name}` has no pattern, so the lexer never matches it");
        let help = "give it a pattern, or remove what follows its name";
        scope.report(GrammarCode::Misplaced, name.range, message, help);
    }
    let matcher = token.matcher.clone()?;
    if let Some((message, help)) = clash_of_options(token) {
        scope.report(GrammarCode::Misplaced, matcher.text().range, message, help);
        return None;
    }
    let extent = match token.class {
        TokenClass::More => Extent::Part,
        _ if until_pop => Extent::UntilPop,
        _ => Extent::Whole,
    };
    let (closer, not_before, mode) =
        (token.closer.clone(), token.not_before.clone(), modes.numbers[mode]);
    Some(Lexeme {
        kind,
        mode,
        matcher,
        closer,
        nested,
        not_before,
        at_start,
        at_line_start,
        asked,
        extent,
        action,
    })
}

/// What is wrong with the options of `token` taken together, and how to mend it.
fn clash_of_options(token: &Token) -> Option<(&'static str, &'static str)> {
    let is_part = token.class == TokenClass::More;
    Some(match token {
        Token { nested: true, closer: None | Some(Closer { whole_line: true, .. }), .. } => {
            ("`nested` needs a closer that can stand anywhere", "write `until '…'` before it")
        }
        Token { until_pop: true, pushes: None, .. } => {
            ("`until pop` needs a mode to be left", "write `push MODE` as well")
        }
        Token { until_pop: true, .. } if is_part => {
            ("a part of a token cannot have `until pop`", "declare it with `token`, and name it")
        }
        Token { not_before: Some(_), closer, until_pop, .. } if closer.is_some() || *until_pop => (
            "a token with `until` cannot have `not before`",
            "put what must follow into the opener",
        ),
        Token { continues_line: true, class, .. } if *class != TokenClass::Skip => {
            ("only trivia can continue a line", "declare it with `skip`")
        }
        Token { asked: true, .. } if is_part || token.class == TokenClass::Skip => {
            ("no rule can ask for this, since rules never see it", "remove `asked`")
        }
        Token { asked: true, class: TokenClass::Error, stands_for: None, .. } => {
            ("no rule can ask for an `error` token", "add `as`, with the token that rules ask for")
        }
        Token { asked: true, at_start: true, .. } => {
            ("a token cannot be both `asked` and `at start`", "remove one of them")
        }
        _ => return None,
    })
}

/// Gives an `error` token its message, and the token that it is a broken form of.
fn describe_error_token(scope: &mut Scope<'_>, kind: Kind, token: &Token) {
    if scope.class(kind) == Class::Invalid {
        let message = || match &token.name {
            Some(name) => name.value.replace('_', " ").to_lowercase(),
            None => "invalid token".to_owned(),
        };
        scope.info_mut(kind).description.get_or_insert_with(message);
    }
    let Some(intended) = &token.stands_for else { return };
    if token.class == TokenClass::Error {
        scope.info_mut(kind).stands_for = named_token(scope, intended);
    } else {
        let help = format!("for a keyword that is also a name, write `soft {intended} = …;`");
        scope.report(
            GrammarCode::Misplaced,
            intended.range,
            "only an `error` token takes `as`",
            help,
        );
    }
}

fn named_token(scope: &mut Scope<'_>, name: &Text) -> Option<Kind> {
    let kind = scope.find_name(name)?;
    scope.require_token(kind, name.range)
}

fn soften(scope: &mut Scope<'_>, name: &Text, keywords: &[KindRef]) -> Option<()> {
    let token = named_token(scope, name)?;
    for mentioned in keywords {
        let Some(keyword) = scope.find_token(mentioned) else { continue };
        let range = mentioned.text().range;
        let stands_for = |kind| scope.language.info(kind).stands_for;
        let is_stood_for = scope
            .language
            .kinds
            .iter()
            .any(|other| other.class == Class::Token && other.stands_for == Some(keyword));
        if let Some(first) = stands_for(keyword) {
            let message = format!("`{mentioned}` already stands for {}", scope.mention(first));
            scope.report(GrammarCode::Duplicate, range, message, "list it only once");
        } else if keyword == token || is_stood_for || stands_for(token).is_some() {
            let message = "a soft keyword cannot stand for a soft keyword";
            scope.report(
                GrammarCode::Misplaced,
                range,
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
    lexemes: &[Lexeme],
) -> Option<tables::Layout> {
    let names = [&layout.newline, &layout.indent, &layout.dedent];
    let kinds = names.map(|name| named_token(scope, name));
    let [newline, indent, dedent] = kinds;
    for (index, (name, kind)) in names.into_iter().zip(kinds).enumerate() {
        let Some(kind) = kind else { continue };
        let (is_newline, has_pattern) = (index == 0, lexemes.iter().any(|it| it.kind == kind));
        if is_newline && !has_pattern {
            let (message, help) =
                (format!("`{name}` needs a pattern"), "give it one where it is declared");
            scope.report(GrammarCode::Misplaced, name.range, message, help);
        } else if has_pattern && !is_newline {
            let message = format!("`{name}` is made by `layout`, so it cannot have a pattern");
            scope.report(GrammarCode::Misplaced, name.range, message, "remove the pattern");
        }
        if kinds[..index].contains(&Some(kind)) {
            let (message, help) =
                (format!("`{name}` has two parts in `layout`"), "use a different token for each");
            scope.report(GrammarCode::Duplicate, name.range, message, help);
        }
    }
    let brackets = layout.brackets.iter().filter_map(|(opener, closer)| {
        // Several openers may share a closer, as `{` and `#{` do.
        scope.find_token(opener).zip(scope.find_token(closer))
    });
    let brackets = brackets.collect();
    let continuations = Vec::new();
    Some(tables::Layout {
        newline: newline?,
        indent: indent?,
        dedent: dedent?,
        brackets,
        continuations,
    })
}
